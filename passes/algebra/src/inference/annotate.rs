//! Writes the inferred types into the IR.

use std::collections::HashMap;

use arr_dialect::Upgrade;
use arr_dialect::facts::Typed;
use arr_ir::func::Func;
use arr_ir::scf::types_of;
use arr_ir::{Builder, Op, Opcode, Result, Type, Use, Value};
use arr_symmetry::Facts;

use crate::inference::flow::Flows;

/// Gives each array its `facts`, and upgrades the operands that must have another type.
pub fn apply(module: Op, flows: &Flows, facts: &HashMap<Value, Facts>) -> Result {
    let is_kept =
        |array: Value| array.binder().and_then(Func::of).is_some_and(|func| flows.fixed.contains(&func));
    for (array, facts) in facts.iter().filter(|(array, _)| !is_kept(**array)) {
        array.set_type(array.ty().with_facts(facts));
    }
    let funcs = Func::all(module);
    for func in funcs.iter().filter(|func| flows.fixed.contains(func)) {
        let b = Builder::at_start(func.body(), func.location());
        for (parameter, facts) in
            func.body().args().into_iter().filter_map(|arg| Some((arg, facts.get(&arg)?)))
        {
            if *facts != parameter.ty().facts() {
                let chosen = Upgrade::build(b, parameter, parameter.ty().with_facts(facts));
                parameter.replace_where(chosen, |user| Some(user) != chosen.def());
            }
        }
    }
    let merges = flows.merges.iter().map(|&(used, target)| (used, target.ty()));
    merges.chain(flows.required.iter().copied()).try_for_each(|(used, ty)| coerce(used, ty))?;
    for func in funcs.iter().filter(|func| !flows.fixed.contains(func)) {
        let exit =
            func.blocks().into_iter().map(|block| block.terminator()).find(|exit| exit.is(Opcode::Return));
        let results = exit.map_or(func.signature().1, |exit| types_of(&exit.operands()));
        func.set_signature(&types_of(&func.body().args()), &results);
    }
    Ok(())
}

fn coerce(Use { user, position }: Use, ty: Type) -> Result {
    let operand = user.operand(position);
    // An access type that was chosen for a parameter need not be forgotten again.
    let parameter =
        Upgrade::defining(operand).map(|chosen| chosen.operand(0)).filter(|source| source.ty() == ty);
    let (actual, expected) = (operand.ty().facts(), ty.facts());
    if !actual.is_subtype_of(&expected) {
        return Err(user.error(format_args!(
            "expected operand #{position} to have a subtype of <{expected}>, but got <{actual}>; write \
             'arr.downgrade' before it"
        )));
    }
    user.set_operand(
        position,
        parameter.unwrap_or_else(|| Upgrade::build(Builder::before(user), operand, ty)),
    );
    Ok(())
}
