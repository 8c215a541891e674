//! `ml_program` globals become values. Each call of a public function starts from their initial ones.

use std::collections::HashMap;

use arr_ir::func::{Call, Func};
use arr_ir::{Attr, Builder, Dialect, Op, Opcode, Result};

/// Replaces each load by what was last stored, and says whether there was a global.
pub fn forward(module: Op) -> Result<bool> {
    let (globals, accesses): (Vec<_>, Vec<_>) = module
        .find_all(|op| (op.dialect() == Dialect::MlProgram).then_some(op))
        .into_iter()
        .partition(|op| op.is(Opcode::MlProgramGlobal));
    let name_of = |access: Op| access.attr("global").and_then(Attr::as_str);
    let stored: Vec<_> =
        accesses.iter().filter(|op| op.is(Opcode::MlProgramStore)).map(|&op| name_of(op)).collect();
    let called: Vec<_> = module.find_all(|op| Call::of(op).map(Call::callee));
    let mut latest = HashMap::new();
    for access in accesses {
        let refuse = |reason: &str| access.error(format_args!("cannot be imported: {reason}"));
        let (name, func) = (name_of(access), access.ancestors().find_map(Func::of));
        let global = globals.iter().find(|global| global.attr("sym_name").and_then(Attr::as_str) == name);
        let (Some(global), Some(func)) = (global, func) else {
            return Err(refuse("expected a load or a store of a global, within a function"));
        };
        let is_store = access.is(Opcode::MlProgramStore);
        if stored.contains(&name) && called.contains(&func.symbol())
            || is_store && access.block() != func.body()
        {
            return Err(refuse(
                "a global that changes must do so at the top of a function that no other calls; \
                               pass it as an argument and a result",
            ));
        }
        if is_store {
            latest.insert((func.symbol(), name), access.operand(0));
            access.erase();
            continue;
        }
        let is_load = matches!(access.opcode(), Opcode::MlProgramLoad | Opcode::MlProgramLoadConstant);
        let ty = *access
            .result_types()
            .first()
            .filter(|_| is_load)
            .ok_or_else(|| refuse("arr has no graph regions"))?;
        let initial = || {
            let value =
                global.attr("value").filter(|it| it.elements_type() == Some(ty) || !ty.is_shaped())?;
            Some(Builder::before(access).constant(ty, value))
        };
        let value = latest.get(&(func.symbol(), name)).copied().or_else(initial);
        access.replace_with(&[
            value.ok_or_else(|| refuse("its global has no value; pass that as an argument"))?
        ]);
    }
    globals.iter().for_each(|global| global.erase());
    Ok(!globals.is_empty())
}
