//! Whether an update can read the array that it is overwriting.

use arr_dialect::{Extract, Scheduled, Update};
use arr_ir::{Op, Value};
use arr_machine::AxisKind;

use crate::{Linear, Prover, Summary, uncast};

/// Whether no point of `update` reads an element of its source that another point writes.
pub fn is_in_place(update: Update) -> bool {
    let (source, indices) = (uncast(update.source()), update.nest().indices());
    let position: Vec<_> = update.position().into_iter().map(Linear::exact).collect();
    let is_injective = Summary::of(*update).kinds(*update).iter().all(|&kind| kind == AxisKind::Parallel);

    // The first and the last index that is written on an axis.
    let span = |form: &Linear| {
        let along = indices.iter().position(|&index| form.coefficient(index) == 1);
        let first = along.map_or(form.clone(), |axis| form.without(indices[axis]));
        let length = along.map_or(1.into(), |axis| Linear::of_extent(update.extents()[axis]));
        let is_fixed = first.terms().iter().all(|term| !term.0.is_defined_in(*update));
        (is_fixed && first.is_moderate() && length.is_moderate()).then(|| [first.clone(), first + length - 1])
    };
    let is_safe = |read: Extract| {
        let (at, prover): (Vec<_>, _) =
            (read.indices().into_iter().map(Linear::exact).collect(), Prover::at(*read));
        let is_apart = |(at, written): (&Linear, &Linear)| {
            let beside = |[first, last]: [Linear; 2]| [first - at.clone() - 1, at.clone() - last - 1];
            at.is_moderate() && span(written).into_iter().flat_map(beside).any(|gap| prover.proves(&gap))
        };
        is_injective && at == position || at.iter().zip(&position).any(is_apart)
    };
    let uses_source =
        |op: &Op| op.operands().into_iter().any(|it: Value| it.ty().is_tensor() && uncast(it) == source);
    // A jam may run a point twice.
    update.combine().is_none()
        && update.schedule().jam.is_empty()
        && update.descendants().into_iter().filter(uses_source).all(|op| Extract::of(op).is_some_and(is_safe))
}
