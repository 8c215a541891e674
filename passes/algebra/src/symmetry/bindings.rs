//! Keeps the access types that the user has written, for placement to read.
//!
//! They stay in public signatures and on the results of `arr.downgrade`. An `arr.upgrade` gives every other op
//! the plain array, so no nest has an access signature to meet.

use arr_dialect::facts::Typed;
use arr_dialect::{Downgrade, Upgrade};
use arr_ir::func::{Call, Func};
use arr_ir::{Builder, Op, Opcode, Type, Value};
use arr_symmetry::{Facts, Symmetry};

/// The parameter and result types of the public functions that state access types, with those facts alone.
pub struct Signatures(Vec<(Func, [Vec<Type>; 2])>);

impl Signatures {
    pub fn of(module: Op) -> Self {
        let written = |func: Func| {
            let (inputs, results) = func.signature();
            let binds = inputs.iter().chain(&results).any(|ty| ty.facts().states_access());
            let types = [inputs, results].map(|types| types.into_iter().map(access_only).collect());
            (func.is_public() && binds).then_some((func, types))
        };
        Self(Func::all(module).into_iter().filter_map(written).collect())
    }

    /// Puts the signatures back on a `module` whose types have become plain.
    pub fn restore(self, module: Op) {
        let calls = module.find_all(Call::of);
        for (func, [inputs, results]) in self.0 {
            func.set_signature(&inputs, &results);
            func.body().args().into_iter().zip(&inputs).for_each(|(parameter, &ty)| bind(parameter, ty));
            for exit in func.blocks().into_iter().map(|block| block.terminator()) {
                if exit.is(Opcode::Return) {
                    bind_operands(exit, &results);
                }
            }
            for call in calls.iter().filter(|call| call.callee() == func.symbol()) {
                bind_operands(**call, &inputs);
                call.results().into_iter().zip(&results).for_each(|(result, &ty)| bind(result, ty));
            }
        }
    }
}

fn access_only(ty: Type) -> Type {
    let (facts, general) = (ty.facts(), Symmetry::general(ty.rank()));
    ty.with_facts(&Facts::new(general, if facts.states_access() { facts.access() } else { &[] }))
}

/// Gives the plain `value` the type `ty`, which its users do not see.
pub fn bind(value: Value, ty: Type) {
    let plain = value.ty();
    value.set_type(ty);
    let upgraded = Upgrade::build(Builder::after_value(value), value, plain);
    value.replace_where(upgraded, |user| Some(user) != upgraded.def());
}

fn bind_operands(op: Op, types: &[Type]) {
    for (position, &ty) in types.iter().enumerate().filter(|(_, ty)| ty.facts().states_access()) {
        op.set_operand(position, Downgrade::build(Builder::before(op), op.operand(position), ty));
    }
}
