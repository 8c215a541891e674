//! Collapses the last two axes of a nest into one, where rows are too short to fill vectors or register blocks: the
//! channels of a pixel, or the rows of a small map.
//!
//! ```mlir
//! generate (%i, %j < 640, %c < 3) { %a[%i, %j + 1, %c] }          // becomes a view of
//! generate (%i, %p < 1920) { %a[%i, %p / 3 + 1, %p % 3] }
//! ```

use arr_analysis::{CallGraph, effects};
use arr_dialect::{Extent, Extract, Generate, Scheduled, Settings};
use arr_ir::Builder;
use arr_machine::costs::LARGEST_JAMMED;

use super::price::Prices;
use super::producer::{Producer, is_view};
use crate::expand::replace;

/// The elements of the widest vector of floats, and the most of a row that is short.
const VECTOR: i64 = 16;
const SHORT: i64 = 4 * VECTOR;
/// The readers may lose a little, so the nest must gain this much.
const MARGIN: f64 = 0.95;

pub fn collapse(nest: Generate, prices: &Prices, calls: &CallGraph, settings: &Settings) -> Option<()> {
    let extents = nest.extents();
    // A nest of two axes holds records, which layouts serve better.
    let (others @ [_, ..], &[Extent::Static(rows), Extent::Static(length)]) = extents.split_last_chunk()?
    else {
        return None;
    };
    let points = rows.checked_mul(length).filter(|&points| points as f64 > LARGEST_JAMMED[1])?;
    let fits = (2..SHORT).contains(&length)
        && length % VECTOR != 0
        && rows > 1
        && !is_view(nest)
        && nest.body().yielded().iter().all(|it| !it.ty().is_shaped())
        && !nest.descendants().into_iter().chain([*nest]).any(|op| op.states_schedule())
        && effects::is_pure(*nest, calls);
    fits.then_some(())?;

    let (b, last) = (Builder::before(*nest), others.len());
    let flat = Generate::build(b, &[others, &[Extent::Static(points)]].concat(), |b, at| {
        b.inline(
            nest.body(),
            &[&at[..last], &[b.divui(at[last], b.index(length)), b.remui(at[last], b.index(length))]]
                .concat(),
        )
    });
    arr_transform::simplify(*flat, calls);
    let view = Generate::build(b, &extents, |b, at| {
        let at = [&at[..last], &[b.addi(b.muli(at[last], b.index(length)), at[last + 1])]].concat();
        Extract::each(b, &flat.results(), &at)
    });
    let is_copied =
        nest.results().iter().flat_map(|array| array.users()).any(|user| Extract::of(user).is_none());
    let copy = if is_copied { prices.of(*view) } else { 0.0 };
    if prices.of(*flat) + copy > MARGIN * prices.of(*nest) {
        [view, flat].into_iter().for_each(|it| it.erase());
        return None;
    }
    settings.remark(*nest, "its last two axes run as one");
    replace(*nest, &view.results());
    match Producer::new(view, calls) {
        producer if producer.reason_to_store().is_none() => producer.recompute(),
        producer => producer.bypass(),
    }
    Some(())
}
