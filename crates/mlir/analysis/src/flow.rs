//! How values pass through loops and branches.

use std::collections::HashSet;

use arr_ir::scf::{For, While};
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

/// The values that a result or an argument of a loop may be, if `value` is one that the loop carries.
pub fn sources(value: Value) -> Option<Vec<Value>> {
    let (owner, position) = (value.def().or(value.binder())?, value.position());
    if let Some(repeat) = For::of(owner) {
        let position = position.checked_sub(usize::from(value.def().is_none()))?;
        return Some(vec![repeat.inits()[position], repeat.body().yielded()[position]]);
    }
    let repeat = While::of(owner)?;
    Some(match value.def().is_none() && value.block() == repeat.before() {
        true => vec![repeat.operand(position), repeat.after().yielded()[position]],
        false => vec![repeat.forwarded()[position]],
    })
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
