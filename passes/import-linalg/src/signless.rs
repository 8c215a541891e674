//! Unsigned integers. Front ends compute on signless ones, but keep `ui8` to `ui64` in the types of functions,
//! with a `builtin.unrealized_conversion_cast` at each border.

use arr_ir::func::Func;
use arr_ir::{Op, Type, Value};

/// Gives every value of such a program its signless type, and drops the casts. Says whether there was any.
pub fn erase_signs(module: Op) -> bool {
    let casts = module.find_all(|op| only_changes_sign(op).then_some(op));
    if casts.is_empty() {
        return false;
    }
    // The ops of other dialects may care about the sign.
    let ops =
        module.find_all(|op| matches!(op.dialect(), "func" | "scf" | "tensor" | "linalg").then_some(op));
    for op in ops {
        let arguments = op.blocks().into_iter().flat_map(|block| block.args());
        arguments.chain(op.results()).for_each(|value| value.set_type(value.ty().signless()));
        if let Some(func) = Func::of(op) {
            let signless = |types: Vec<Type>| types.into_iter().map(Type::signless).collect::<Vec<_>>();
            let (parameters, results) = func.signature();
            func.set_signature(&signless(parameters), &signless(results));
        }
    }
    casts.into_iter().for_each(|cast| cast.replace_with(&cast.operands()));
    true
}

fn only_changes_sign(op: Op) -> bool {
    let signless = |values: Vec<Value>| values.iter().map(|value| value.ty().signless()).collect::<Vec<_>>();
    op.is("builtin.unrealized_conversion_cast") && signless(op.operands()) == signless(op.results())
}
