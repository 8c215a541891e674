//! Drops the facts that have done their work.

use arr_dialect::facts::Typed;
use arr_dialect::is_coercion;
use arr_ir::func::Func;
use arr_ir::{Op, Type};
use arr_symmetry::Symmetry;

/// Removes the symmetry and the access types from every type in `module`. Coercions stay.
pub fn forget_facts(module: Op) {
    for op in module.descendants() {
        op.defined().into_iter().for_each(|value| value.set_type(forgotten(value.ty())));
        if let Some(func) = Func::of(op) {
            let (inputs, results) = func.signature();
            let [inputs, results] =
                [inputs, results].map(|types| types.into_iter().map(forgotten).collect::<Vec<_>>());
            func.set_signature(&inputs, &results);
        }
    }
}

/// Removes the coercions that fusion has left for placement to read, with their facts.
pub fn drop_coercions(module: Op) {
    forget_facts(module);
    for coercion in module.find_all(|op| is_coercion(op).then_some(op)) {
        coercion.replace_with(&coercion.operands());
    }
}

fn forgotten(ty: Type) -> Type {
    if ty.facts().is_plain() { ty } else { ty.with_facts(&Symmetry::general(ty.rank()).into()) }
}
