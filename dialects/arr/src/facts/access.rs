//! The access signature of each op.

use std::ops::Range;

use arr_ir::{Error, Op, Opcode, Value};
use arr_symmetry::mask::complement;
use arr_symmetry::signature::{Origin, Port, Signature, Violation};
use arr_symmetry::{Access, Symmetry};

use super::body::LOOKBACK;
use crate::{Accumulate, Affine, Concatenate, Kind, Map, Nest, Orient, Project, Reduce};

/// The signature of `op`, if it has one. `symmetry` gives the type of an index, if that is known.
pub fn access_signature(op: Op, symmetry: impl Fn(Value) -> Option<Symmetry>) -> Option<Signature> {
    let operands = op.operands();
    // An array is aligned with itself, so it counts once.
    let arrays = |range: Range<usize>| -> Vec<_> {
        let is_new =
            |&i: &usize| operands[i].ty().is_tensor() && !operands[range.start..i].contains(&operands[i]);
        range.clone().filter(is_new).collect()
    };
    let all = || arrays(0..operands.len());
    let result_rank = || op.result(0).ty().rank();
    let leading = |count: usize| (0..operands[0].ty().rank()).map(|axis| axis < count).collect::<Vec<_>>();
    Some(match op.opcode() {
        Opcode::Map => Signature::reduce(&all(), &[], &Map::of(op)?.mask(), Access::Locator),
        Opcode::Juxtapose | Opcode::Cast | Opcode::Update => Signature::juxtapose(&all(), result_rank()),
        Opcode::Reduce => {
            let reduce = Reduce::of(op)?;
            let needed = match reduce.kind() {
                Kind::Ordered => Access::Locator,
                Kind::Associative => Access::Sequencer,
                Kind::Commutative => Access::Collector,
            };
            let inputs = reduce.inputs().len();
            Signature::reduce(&arrays(0..inputs), &arrays(inputs..operands.len()), &reduce.mask(), needed)
        }
        Opcode::Scan | Opcode::Sort | Opcode::Compress => {
            Signature::in_order(&all(), result_rank(), op.int("axis") as usize)
        }
        Opcode::Accumulate => {
            let (accumulate, terms) =
                (Accumulate::of(op)?, [arrays(0..1), arrays(2..operands.len())].concat());
            let needed =
                if accumulate.kind() == Kind::Commutative { Access::Collector } else { Access::Sequencer };
            Signature::accumulate(1, result_rank(), &terms, accumulate.depth(), needed)
        }
        Opcode::ArrSelect => {
            Signature::select(&operands[1..].iter().copied().map(symmetry).collect::<Vec<_>>(), result_rank())
        }
        Opcode::Concatenate => {
            Signature::concatenate(operands.len(), result_rank(), Concatenate::of(op)?.axis())
        }
        Opcode::Orient => Signature::orient(&all(), &Orient::of(op)?.mask()),
        Opcode::Affine => Signature::orient(&all(), &complement(&Affine::of(op)?.mask())),
        Opcode::Project => {
            Signature::reduce(&[0], &[], &complement(&Project::of(op)?.mask()), Access::Sequencer)
        }
        Opcode::Polyhedron => Signature::reduce(&[0], &[], &leading(2), Access::Collector),
        Opcode::Extract => {
            let nest = op.ancestors().filter_map(Nest::of).last();
            let is_strided = |&index: &Value| nest.is_some_and(|nest| is_affine_in(nest, index, LOOKBACK));
            Signature::extract(&operands[1..].iter().map(is_strided).collect::<Vec<_>>())
        }
        Opcode::Replace => {
            let depth = operands.len() - 2;
            let mut signature = Signature::reduce(&[0], &arrays(1..2), &leading(depth), Access::Sequencer);
            let kept = (0..depth).map(|axis| Origin::Juxtaposed(vec![Port { operand: 0, axis }]));
            signature.results.splice(0..0, kept);
            signature
        }
        _ => return None,
    })
}

/// Whether `index` is affine in the indices of `nest` and of the nests within it, as `depth` definitions show.
fn is_affine_in(nest: Nest, index: Value, depth: usize) -> bool {
    let is_invariant = |value: Value| !value.is_defined_in(*nest) || value.constant().is_some();
    if is_invariant(index) {
        return true;
    }
    let Some(op) = index.def() else {
        return index.binder().and_then(Nest::of).is_some_and(|inner| inner.body() == index.block());
    };
    let is_linear = match op.opcode() {
        Opcode::AddI | Opcode::SubI | Opcode::IndexCast => true,
        Opcode::MulI => op.operands().into_iter().any(is_invariant),
        _ => false,
    };
    is_linear && depth > 0 && op.operands().into_iter().all(|operand| is_affine_in(nest, operand, depth - 1))
}

/// The error of an op whose operands do not fit its signature.
pub fn explain(op: Op, violation: &Violation) -> Error {
    match violation {
        Violation::TooSenior { port: Port { operand, axis }, needed, actual } => op.error(format_args!(
            "expected axis {axis} of operand #{operand} to have a subtype of '{needed}', but got '{actual}'; \
             write 'arr.downgrade' before it"
        )),
        Violation::Unordered { port: Port { operand, axis }, before, actual } => op.error(format_args!(
            "expected axis {axis} of operand #{operand} to be aligned with '{before}', but got '{actual}'; a \
             collector has no order, so write 'arr.downgrade' to a sequencer before it"
        )),
    }
}
