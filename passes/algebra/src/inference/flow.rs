//! Where an operand's type must equal another type.

use std::collections::{HashMap, HashSet};

use arr_analysis::flow::targets;
use arr_dialect::facts::{Typed, access_signature};
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::{Op, Opcode, Type, Use, Value};

/// Whether `value` is an array that can have facts.
pub fn is_array(value: Value) -> bool {
    let ty = value.ty();
    ty.is_tensor() && ty.element().is_some() && ty.plain().encoding().is_none()
}

/// Each use of an array by `user`.
pub fn array_uses(user: Op) -> impl Iterator<Item = (Use, Value)> {
    let operands = user.operands().into_iter().enumerate();
    operands
        .filter(|&(_, operand)| is_array(operand))
        .map(move |(position, operand)| (Use { user, position }, operand))
}

/// The uses whose types are not free, in the whole module.
pub struct Flows {
    /// Each use that becomes another value, whose type is inferred, with that value.
    pub merges: Vec<(Use, Value)>,
    /// Each use that must keep the type that it has.
    pub required: Vec<(Use, Type)>,
    /// The functions whose signatures stay.
    pub fixed: HashSet<Func>,
    /// For a value that shares its type with others, the one that stands for them all.
    leaders: HashMap<Value, Value>,
}

impl Flows {
    /// Finds the flows of `module`, and removes its upgrades. The signatures of `fixed` stay.
    pub fn of(module: Op, fixed: &HashSet<Func>) -> Self {
        let mut flows =
            Self { merges: Vec::new(), required: Vec::new(), fixed: fixed.clone(), leaders: HashMap::new() };
        let symbols = Symbols::of(module);
        let callee = |op| symbols.function(Call::of(op)?.callee()).filter(|callee| !fixed.contains(callee));
        let ops = ops_of(module);
        let mut first_calls = HashMap::new();
        for &op in &ops {
            if let Some(callee) = callee(op) {
                let first: Op = *first_calls.entry(callee).or_insert(op);
                flows.leaders.extend(op.results().into_iter().zip(first.results()));
            }
        }
        for (used, operand) in ops.iter().copied().flat_map(array_uses) {
            let Use { user, position } = used;
            let returned_to =
                || first_calls.get(&Func::of(user.parent()?)?).filter(|_| user.is(Opcode::Return));
            if let Some(targets) = targets(used) {
                flows.leaders.extend(targets.iter().map(|&target| (target, targets[0])));
                flows.merges.push((used, targets[0]));
            } else if let Some(callee) = callee(user) {
                flows.merges.push((used, callee.body().arg(position)));
            } else if let Some(call) = returned_to() {
                flows.merges.push((used, call.result(position)));
            } else if user.is(Opcode::Return) {
                flows.required.extend(Func::enclosing(user).map(|func| (used, func.signature().1[position])));
            } else if !accepts_any_facts(user) {
                flows.required.push((used, operand.ty()));
            }
        }
        for upgrade in ops.into_iter().filter(|op| op.is(Opcode::Upgrade)) {
            upgrade.replace_with(&upgrade.operands());
        }
        flows
    }

    /// The value that stands for all that share a type with `value`.
    pub fn leader(&self, value: Value) -> Value {
        self.leaders.get(&value).copied().unwrap_or(value)
    }
}

/// The ops of every function.
pub fn ops_of(module: Op) -> Vec<Op> {
    Func::all(module).into_iter().flat_map(|func| func.descendants()).collect()
}

fn accepts_any_facts(op: Op) -> bool {
    matches!(op.opcode(), Opcode::Dim | Opcode::Upgrade | Opcode::Downgrade)
        || access_signature(op, |_| None).is_some()
}
