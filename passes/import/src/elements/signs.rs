//! Unsigned integers. Front ends compute on signless ones, but keep `ui8` to `ui64` in the types of functions and arrays,
//! often with a `builtin.unrealized_conversion_cast` at each border.

use arr_dialect::{ENTRY, data_types};
use arr_ir::func::Func;
use arr_ir::scf::types_of;
use arr_ir::{Dialect, Op, Opcode, Type, Value};

/// Gives every value of such a program its signless type, and drops the casts. Says whether there was any.
pub fn erase_signs(module: Op) -> bool {
    let casts = module.find_all(|op| only_changes_sign(op).then_some(op));
    // The ops of other dialects may care about the sign.
    let is_known = |op: &Op| {
        matches!(
            op.dialect(),
            Dialect::Arr | Dialect::Func | Dialect::Scf | Dialect::Tensor | Dialect::Linalg
        ) || arr_readers::is_stablehlo(*op)
    };
    let ops = module.find_all(|op| Some(op).filter(is_known));
    let has_sign = |op: &Op| {
        let is_ours = |value: &Value| {
            value.ty().is_tensor() || op.dialect() == Dialect::Arr || op.attr(ENTRY).is_some()
        };
        op.defined().iter().filter(|value| is_ours(value)).any(|value| value.ty() != value.ty().signless())
    };
    if casts.is_empty() && !ops.iter().any(has_sign) {
        return false;
    }
    for op in ops {
        op.defined().into_iter().for_each(erase_sign);
        if let Some(func) = Func::of(op) {
            data_types::record(func);
            let signless = |types: Vec<Type>| types.into_iter().map(Type::signless).collect::<Vec<_>>();
            let (parameters, results) = func.signature();
            func.set_signature(&signless(parameters), &signless(results));
        }
    }
    for cast in casts {
        cast.results().into_iter().for_each(erase_sign);
        // What another dialect's op gives keeps its sign, and so its cast.
        if types_of(&cast.operands()) == cast.result_types() {
            cast.replace_with(&cast.operands());
        }
    }
    true
}

fn erase_sign(value: Value) {
    value.set_type(value.ty().signless());
}

fn only_changes_sign(op: Op) -> bool {
    let signless = |values: Vec<Value>| values.iter().map(|value| value.ty().signless()).collect::<Vec<_>>();
    op.is(Opcode::UnrealizedConversionCast) && signless(op.operands()) == signless(op.results())
}
