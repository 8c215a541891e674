//! Checks that the facts of an op's results follow from those of its operands.

use arr_ir::{Dialect, Op, Result, Value};
use arr_symmetry::signature::Port;
use arr_symmetry::{Axis, Symmetry};

use crate::facts::{Rule, Typed, access_signature, explain, has_facts};
use crate::is_coercion;

pub fn verify(op: Op) -> Result {
    let annotated = op.operands().into_iter().chain(op.results()).any(|value| has_facts(value.ty()));
    if !annotated || is_coercion(op) {
        return Ok(());
    }
    symmetry(op)?;
    access(op)
}

/// Whether the verifier will accept the symmetries that the results of `op` state.
pub fn has_derived_symmetry(op: Op) -> bool {
    op.dialect() != Dialect::Arr || is_coercion(op) || symmetry(op).is_ok()
}

fn symmetry(op: Op) -> Result {
    let mut rule = Rule::of(op, |operand| operand.ty().symmetry());
    for (position, ty) in op.result_types().into_iter().enumerate() {
        let stated = ty.symmetry();
        if !rule.as_mut().map_or(stated.is_general(), |rule| rule.admits(position, &stated)) {
            let least = rule.map_or(Symmetry::general(ty.rank()), |mut rule| rule.least(position));
            return Err(op.error(format_args!(
                "expected result #{position} to have a supertype of <{least}>, but got <{stated}>; write \
                 'arr.downgrade' after it"
            )));
        }
    }
    Ok(())
}

fn access(op: Op) -> Result {
    let known =
        |index: Value| (has_facts(index.ty()) || !index.ty().is_tensor()).then(|| index.ty().symmetry());
    let Some(signature) = access_signature(op, known) else { return Ok(()) };
    let of = |port: Port| op.operand(port.operand).ty().facts().access()[port.axis].clone();
    let derived = signature.apply(of).map_err(|violation| explain(op, &violation))?;
    for (position, facts) in op.result_types().into_iter().map(Typed::facts).enumerate() {
        for (axis, (derived, stated)) in derived.iter().zip(facts.access()).enumerate() {
            if let (Some(derived), Some(stated), Axis::General) =
                (derived, stated, facts.symmetry().axis(axis))
                && !derived.is_subtype_of(stated)
            {
                return Err(op.error(format_args!(
                    "expected axis {axis} of result #{position} to have a supertype of '{derived}', but got \
                     '{stated}'; write 'arr.downgrade' after it"
                )));
            }
        }
    }
    Ok(())
}
