//! How values pass through loops and branches.

use std::collections::HashSet;

use arr_ir::scf::For;
use arr_ir::{Op, Opcode, Use, Value};

/// Whether `op` is a loop or a branch, whose results and arguments are the [`targets`] of some uses.
pub fn is_control_flow(op: Op) -> bool {
    matches!(op.opcode(), Opcode::For | Opcode::If | Opcode::While)
}

/// The values, all of one type, that an operand of a loop or of an `scf` terminator becomes.
pub fn targets(Use { user, position }: Use) -> Option<Vec<Value>> {
    let carried =
        |counted: Op, position: usize| vec![counted.result(position), counted.body().arg(position + 1)];
    let parent = user.parent()?;
    Some(match (user.opcode(), parent.opcode()) {
        (Opcode::For, _) => carried(user, position - 3),
        (Opcode::While, _) => vec![user.body().arg(position)],
        (Opcode::ScfYield, Opcode::For) => carried(parent, position),
        (Opcode::ScfYield, Opcode::If) => vec![parent.result(position)],
        (Opcode::ScfYield, Opcode::While) => vec![parent.body().arg(position)],
        (Opcode::Condition, _) => vec![parent.result(position - 1), parent.region(1)?.arg(position - 1)],
        _ => return None,
    })
}

/// The inverse of [`targets`]: the uses that become `value`, a loop's start first.
pub fn incoming(value: Value) -> Option<Vec<Use>> {
    let (owner, position) = (value.def().or(value.binder())?, value.position());
    let end = |region: usize, position| Some(Use { user: owner.region(region)?.terminator(), position });
    Some(match owner.opcode() {
        Opcode::For => {
            let position = position.checked_sub(usize::from(value.def().is_none()))?;
            vec![Use { user: owner, position: position + 3 }, end(0, position)?]
        }
        Opcode::If => vec![end(0, position)?, end(1, position)?],
        Opcode::While if value.def().is_none() && value.block() == owner.body() => {
            vec![Use { user: owner, position }, end(1, position)?]
        }
        Opcode::While => vec![end(0, position + 1)?],
        _ => return None,
    })
}

/// The values that a result or an argument of a loop may be, if `value` is one that the loop carries.
pub fn sources(value: Value) -> Option<Vec<Value>> {
    let uses = incoming(value).filter(|_| value.defined_by(Opcode::If).is_none())?;
    Some(uses.into_iter().map(|used| used.user.operand(used.position)).collect())
}

/// What a counted loop starts from and what it goes on with, for a `value` that it carries.
pub fn first_and_next(value: Value) -> Option<[Value; 2]> {
    For::of(value.def().or(value.binder())?)?;
    sources(value)?.try_into().ok()
}

/// The values through which one start of a loop, the `entry`, goes round it, if nothing else joins them. Beside loops
/// and branches, a value may come from the one that `derived` names.
pub fn circuit(entry: Use, derived: impl Fn(Value) -> Option<Value>) -> Option<Vec<Value>> {
    let mut members = vec![*targets(entry)?.last()?];
    let mut seen = HashSet::from([members[0]]);
    for next in 0.. {
        let Some(&member) = members.get(next) else { break };
        let earlier = match incoming(member) {
            Some(uses) => {
                uses.into_iter().filter(|&it| it != entry).map(|it| it.user.operand(it.position)).collect()
            }
            None => vec![derived(member)?],
        };
        for value in earlier {
            value.is_defined_in(entry.user).then_some(())?;
            members.extend(seen.insert(value).then_some(value));
        }
    }
    Some(members)
}

/// The values in `scope` that may change when `seed` does.
pub fn dependents(scope: Op, seed: Value) -> HashSet<Value> {
    let mut found = HashSet::from([seed]);
    let mut pending = vec![seed];
    while let Some(value) = pending.pop() {
        for user in value.users().into_iter().filter(|&user| user != scope && scope.contains(user)) {
            // What uses the value within a region changes what the ops around it give and carry.
            let holders =
                user.ancestors().take_while(|&holder| holder != scope && !value.is_defined_in(holder));
            let changed = std::iter::once(user).chain(holders).flat_map(Op::defined);
            pending.extend(changed.filter(|&value| found.insert(value)));
        }
    }
    found
}
