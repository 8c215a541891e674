//! The widths and register blocks worth pricing for one axis of a nest.

use arr_analysis::{Variance, cost, reuse};
use arr_dialect::{Factor, Fold, Generate, Nest};
use arr_ir::scf::{For, While};
use arr_ir::{Element, Op, Value};
use arr_target::Target;

/// More vectors in flight than this hide no more latency.
const MOST_VECTORS: usize = 4;
const MOST_ROWS: usize = 12;
/// A jammed body of more ops than this is bound by its arithmetic, not by its loads.
const MOST_JAMMED_OPS: usize = 400;

/// One way to run a nest in lanes.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub lanes: Factor,
    pub jam: Option<Factor>,
}

/// The vector registers that `value` takes at `width` lanes. Masks have registers of their own, or pack tight.
pub fn registers(target: &Target, value: Value, width: usize) -> usize {
    let element = value.ty().element().filter(|&element| element != Element::I1);
    element.map_or(1, |element| width.div_ceil(target.lanes(element)))
}

fn is_loop(op: Op) -> bool {
    matches!(op.name(), Fold::NAME | For::NAME | While::NAME)
}

pub fn candidates(nest: Nest, axis: usize, variance: &Variance, target: &Target) -> Vec<Candidate> {
    let ops = nest.descendants();
    let varying = |values: Vec<Value>| -> Vec<Value> {
        values.into_iter().filter(|&value| variance.varies(value) && !value.ty().is_tensor()).collect()
    };
    let data = varying(ops.iter().flat_map(|op| op.results()).collect())
        .into_iter()
        .filter_map(|value| value.ty().element());
    let data: Vec<_> = data
        .filter(|element| !matches!(element, Element::I1 | Element::Index))
        .map(|element| target.lanes(element))
        .collect();
    let usual = target.lanes(Element::I32);
    let (fewest, most) =
        (data.iter().copied().min().unwrap_or(usual), data.iter().copied().max().unwrap_or(usual));
    let extent = cost::extent(nest.extents()[axis]) as usize;
    let widest = extent.clamp(2, 1024).next_power_of_two();

    // What a loop keeps in registers from one trip to the next.
    let loops: Vec<_> = ops.iter().copied().filter(|&op| is_loop(op)).collect();
    let mut held: Vec<_> = loops.iter().map(|op| varying([op.results(), op.captures()].concat())).collect();
    held.extend(Fold::of(*nest).map(|fold| fold.results()));
    let pressure = |values: &[Value], width| -> usize {
        let kept = values.iter().filter(|value| value.ty().element() != Some(Element::Index));
        kept.map(|&value| registers(target, value, width)).sum()
    };
    // Lanes that have left a loop wait for the rest, so a wider vector wastes more.
    let in_flight =
        if loops.iter().any(|&op| variance.diverges(op)) { MOST_VECTORS / 2 } else { MOST_VECTORS };
    let limit = if held.is_empty() { most } else { most * in_flight };
    let widths: Vec<_> = std::iter::successors(Some(fewest.min(widest)), |width| Some(width * 2))
        .take_while(|&width| width <= limit.min(widest))
        .collect();

    let roomy = |width: usize| {
        width == widths[0]
            || held.iter().all(|values| pressure(values, width) <= target.vector_registers() / 2)
    };
    let plain = widths.iter().copied().filter(|&width| roomy(width));
    let mut found: Vec<_> =
        plain.map(|count| Candidate { lanes: Factor { axis, count }, jam: None }).collect();

    let shared = |&row: &usize| {
        row != axis && cost::extent(nest.extents()[row]) >= 2.0 && reuse::shares_panel(nest, row, axis)
    };
    let yields_scalars = nest.body().yielded().iter().all(|value| !value.ty().is_tensor());
    if let Some(row) =
        (0..nest.indices().len()).rfind(shared).filter(|_| nest.is(Generate::NAME) && yields_scalars)
    {
        for &width in &widths {
            let sums = loops.iter().map(|op| pressure(&op.results(), width)).max().unwrap_or(1).max(1);
            // A row of the panel and two temporaries share the registers with the sums.
            let room = target.vector_registers().saturating_sub(width.div_ceil(most) + 2) / sums;
            let rows = room
                .min(MOST_ROWS)
                .min(MOST_JAMMED_OPS / ops.len())
                .min(cost::extent(nest.extents()[row]) as usize);
            let jam = Some(Factor { axis: row, count: rows });
            found.extend((rows > 1).then_some(Candidate { lanes: Factor { axis, count: width }, jam }));
        }
    }
    found
}
