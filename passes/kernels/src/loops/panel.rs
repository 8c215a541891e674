//! What the rows of a [register block](super::jam) share is first packed into a panel. All the rows of a task then read
//! it from cache, consecutively, however it was laid out or computed.

use super::space::bounded;
use arr_analysis::effects;
use arr_dialect::{Extent, Extract, Fold, Generate};
use arr_ir::{Builder, Mapping, Op, Opcode, Value};
use std::collections::HashSet;

const MOST_STATIC_POINTS: i64 = 1 << 20;

/// Values within a fold that are the same in every row.
pub struct Panel {
    fold: Fold,
    pub values: Vec<Value>,
    /// The ops that compute them from the indices, in order.
    slice: Vec<Op>,
}

/// The panels of `generate`, given the values that change from row to row and from lane to lane.
pub fn panels(generate: Generate, per_row: &HashSet<Value>, per_lane: &HashSet<Value>) -> Vec<Panel> {
    let ops = generate.descendants();
    let is_outer =
        |fold: &Fold| fold.ancestors().take_while(|&op| op != *generate).all(|op| op.is(Opcode::If));
    let is_fixed =
        |fold: &Fold| Extent::dynamic(&fold.extents()).iter().all(|extent| !extent.is_defined_in(*generate));
    let may_stop = effects::may_check(*generate);
    let panel = |fold: Fold| {
        let is_shared =
            |value: &Value| per_lane.contains(value) && !per_row.contains(value) && !value.ty().is_tensor();
        let feeds_rows = |value: &Value| {
            value.users().into_iter().any(|user| !user.results().first().is_some_and(is_shared))
        };
        let is_data = |value: &Value| value.ty().element() != Some(arr_ir::Element::Index);
        let results = fold.body().body_ops().into_iter().flat_map(Op::results);
        let values: Vec<_> =
            results.filter(|value| is_shared(value) && feeds_rows(value) && is_data(value)).collect();
        let (mut needed, mut pending) = (HashSet::new(), values.clone());
        while let Some(value) = pending.pop() {
            let op = value.def().filter(|&op| generate.contains(op) && needed.insert(op));
            pending.extend(op.into_iter().flat_map(Op::inputs_and_captures));
        }
        let slice: Vec<_> = ops.iter().copied().filter(|op| needed.contains(op)).collect();
        // Packing is early, and does not ask the guards.
        let is_safe = fold.block() == generate.body() && !may_stop
            || slice.iter().all(|&op| effects::is_safe_unguarded(op));
        (!values.is_empty() && is_safe).then_some(Panel { fold, values, slice })
    };
    ops.iter()
        .copied()
        .filter_map(Fold::of)
        .filter(|fold| is_outer(fold) && is_fixed(fold) && fits_memory(*fold))
        .filter_map(panel)
        .collect()
}

/// Whether a panel for `fold` is in proportion to the arrays that exist. One that reads none may be of any length.
fn fits_memory(fold: Fold) -> bool {
    let lengths = fold.extents().into_iter().filter_map(Extent::as_static);
    effects::is_bounded(fold) && lengths.fold(1, i64::saturating_mul) <= MOST_STATIC_POINTS
}

impl Panel {
    /// Stores the values for every index of the fold, which from then on reads them back.
    pub fn pack(&self, b: Builder, mut mapping: Mapping) {
        let indices = self.fold.nest().indices();
        let extents: Vec<_> =
            self.fold.extents().into_iter().map(|extent| bounded(b, extent).into()).collect();
        let packed = Generate::build(b, &extents, |b, at| {
            mapping.bind(&indices, at);
            self.slice.iter().for_each(|&op| _ = mapping.clone_op(b, op));
            mapping.get_all(&self.values)
        });
        let start = Builder::at_start(self.fold.body(), b.location());
        for (value, array) in self.values.iter().zip(packed.results()) {
            value.replace_with(Extract::build(start, array, &indices, true));
        }
    }
}
