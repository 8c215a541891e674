//! Parts of folds.

use arr_dialect::{Fold, Generate, Schedule, Scheduled};
use arr_ir::{Builder, Mapping, Value};

/// A copy of `fold` over `length` indices of its first axis from `start`. What it uses from outside goes through
/// `mapping`.
pub fn fold_part(
    b: Builder,
    fold: Fold,
    [start, length]: [Value; 2],
    inits: &[Value],
    mapping: &Mapping,
) -> Vec<Value> {
    let extents = [&[length.into()], &fold.extents()[1..]].concat();
    let terms = |b: Builder, at: &[Value]| {
        mapping.clone().clone_body(b, fold.body(), &[&[b.addi(start, at[0])], &at[1..]].concat())
    };
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| {
        mapping.clone().clone_body(b, fold.combiner(), &[sums, terms].concat())
    };
    let piece = Fold::build(b, fold.kind(), &extents, inits, terms, combine);
    if fold.states_schedule() {
        piece.set_schedule(&Schedule { split: None, block: None, ..fold.schedule() });
    }
    piece.results()
}

/// Copies the ops that come before `fold` in the body of `nest`, for its indices `at`.
pub fn copy_up_to(b: Builder, nest: Generate, fold: Fold, at: &[Value]) -> Mapping {
    let mut mapping = Mapping::of(&nest.nest().indices(), at);
    fold.block().ops().into_iter().take_while(|&op| op != *fold).for_each(|op| _ = mapping.clone_op(b, op));
    mapping
}
