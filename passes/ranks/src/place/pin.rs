//! Takes the mappings that a program states out of its types, so that other passes need know nothing of them.
//!
//! That of a value goes onto an `arr.distribute` after it, and those of a public function's signature into its
//! attribute `arr.mapped`.

use crate::footprint::{Scope, collective_ops};
use arr_dialect::facts::Typed;
use arr_dialect::{Distribute, MAPPED};
use arr_ir::func::Func;
use arr_ir::{Attr, Builder, Op, Opcode, Result, Type, Value};

fn unmapped(ty: Type) -> Type {
    if ty.mapping().is_some() { ty.with_mapping(None) } else { ty }
}

/// Removes every mapping from the types of `module`. They are forgotten unless it `has_grid`.
pub fn pin(module: Op, has_grid: bool) -> Result {
    let mut pins = Vec::new();
    for op in module.descendants() {
        for array in op.defined().into_iter().filter(|value| value.ty().mapping().is_some()) {
            if array.constant().is_some() {
                return Err(op.error("expected a constant with no mapping; write 'arr.distribute' after it"));
            }
            let is_stated_elsewhere = matches!(op.opcode(), Opcode::Call | Opcode::Distribute)
                || Func::of(op).is_some_and(Func::is_public);
            if has_grid && !is_stated_elsewhere && array.ty().symmetry().is_general() {
                pins.push((array, array.ty()));
            }
            array.set_type(unmapped(array.ty()));
        }
        if let Some(func) = Func::of(op) {
            unmap_signature(func, has_grid);
        }
    }
    pins.into_iter().for_each(|(array, stated)| pin_value(array, stated));
    if !has_grid {
        module.find_all(Distribute::of).into_iter().for_each(drop_pin);
    }
    Ok(())
}

fn unmap_signature(func: Func, has_grid: bool) {
    let (inputs, results) = func.signature();
    if inputs.iter().chain(&results).any(|ty| ty.mapping().is_some()) {
        if has_grid && func.is_public() {
            func.set_attr(MAPPED, Attr::of_type(Type::function(func.context(), &inputs, &results)));
        }
        let [inputs, results] =
            [inputs, results].map(|types| types.into_iter().map(unmapped).collect::<Vec<_>>());
        func.set_signature(&inputs, &results);
    }
}

fn pin_value(array: Value, stated: Type) {
    let Some(mapping) = stated.mapping() else { return };
    let pinned = Distribute::build(Builder::after_value(array), array, &mapping, array.ty());
    array.replace_where(pinned, |user| Some(user) != pinned.def());
}

fn drop_pin(pin: Distribute) {
    let (source, ty) = (pin.operand(0), pin.result(0).ty());
    let restate = if source.ty().layout() == ty.layout() { Opcode::Downgrade } else { Opcode::Relayout };
    let same = if source.ty() == ty {
        source
    } else {
        Builder::before(*pin).op(restate).operands(&[source]).value(ty)
    };
    pin.replace_with(&[same]);
}

/// Forgets the mappings of the arrays that are one process's own: those within nests, and in the functions that nests
/// call.
pub fn drop_local(module: Op, scope: &Scope) {
    let collective: std::collections::HashSet<_> =
        scope.functions().iter().flat_map(|func| collective_ops(func.body())).collect();
    module.find_all(Distribute::of).into_iter().filter(|pin| !collective.contains(&**pin)).for_each(drop_pin);
    Func::all(module)
        .into_iter()
        .filter(|&func| !scope.contains(func))
        .for_each(|func| func.remove_attr(MAPPED));
}
