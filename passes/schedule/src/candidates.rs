//! The widths and register blocks worth pricing for one axis of a nest.

use std::fmt;

use arr_analysis::{Variance, cost, reuse};
use arr_dialect::{Factor, Fold, Nest};
use arr_ir::{Element, Op, Opcode, Value};
use arr_machine::Target;

/// More vectors in flight than this hide no more latency.
const MOST_VECTORS: usize = 4;
/// Each row takes a register for its address.
const MOST_ROWS: usize = 12;
/// A jammed body of more ops than this is bound by its arithmetic, not by its loads.
const MOST_JAMMED_OPS: usize = 400;

/// One way to run a nest in lanes.
#[derive(Clone, Copy)]
pub struct Candidate {
    pub lanes: Factor,
    pub jam: Option<Factor>,
}

impl fmt::Display for Candidate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "axis {} in {} lanes", self.lanes.axis, self.lanes.count)?;
        self.jam.map_or(Ok(()), |jam| write!(f, " with axis {} in blocks of {}", jam.axis, jam.count))
    }
}

/// The vector registers that `value` takes at `width` lanes. Masks have registers of their own, or pack tight.
pub fn registers(target: &Target, value: Value, width: usize) -> usize {
    let element = value.ty().element().filter(|&element| element != Element::I1);
    element.map_or(1, |element| width.div_ceil(target.lanes(element)))
}

/// The candidates, narrowest first. `stated` are the widths of the layouts that the user gave the nest's arrays.
pub fn candidates(
    nest: Nest,
    axis: usize,
    variance: &Variance,
    target: &Target,
    stated: &[usize],
) -> Vec<Candidate> {
    let ops = nest.descendants();
    let data = ops.iter().flat_map(|op| op.results()).filter(|&value| variance.varies(value));
    let data =
        data.filter_map(|value| value.ty().element()).filter(|x| !matches!(x, Element::I1 | Element::Index));
    let natural: Vec<_> = data.map(|element| target.lanes(element)).collect();
    let usual = target.lanes(Element::I32);
    let fewest = natural.iter().copied().min().unwrap_or(usual);
    let most = natural.iter().copied().max().unwrap_or(usual);

    let widest = (cost::extent(nest.extents()[axis]) as usize).clamp(2, 1024).next_power_of_two();
    let narrowest = stated.iter().copied().filter(|&width| width > 1).fold(fewest.min(widest), usize::min);
    let widths = std::iter::successors(Some(narrowest), |width| Some(width * 2));
    let widths: Vec<_> =
        widths.take_while(|&width| width <= widest.min(most.max(fewest * MOST_VECTORS))).collect();
    let mut found: Vec<_> =
        widths.iter().map(|&count| Candidate { lanes: Factor { axis, count }, jam: None }).collect();

    let Some(row) = row_axis(nest, axis) else { return found };
    let per_row = reuse::dependents(*nest, nest.indices()[row]);
    let is_step =
        |op: &&Op| op.results().iter().any(|value| per_row.contains(value) && variance.varies(*value));
    let steps = |fold: Fold| fold.body().ops().iter().filter(is_step).count();
    let has_compound_terms = nest.find_all(Fold::of).into_iter().any(|fold| steps(fold) > fold.inits().len());
    for width in widths {
        let sums = |op: &Op| op.results().into_iter().map(|sum| registers(target, sum, width)).sum::<usize>();
        let sums = ops.iter().filter(|op| op.is(Opcode::Fold)).map(sums).max().unwrap_or(1).max(1);
        // A row of the panel and two scalars share the registers with the sums, as does a term of several steps.
        let row_of_panel = width.div_ceil(most);
        let shared = row_of_panel + 2 + if has_compound_terms { row_of_panel } else { 0 };
        let room = target.vector_registers().saturating_sub(shared) / sums;
        let extent = cost::extent(nest.extents()[row]) as usize;
        let most_rows = room.min(MOST_ROWS).min(MOST_JAMMED_OPS / ops.len()).min(extent);
        // A slightly smaller block may divide the axis better.
        for count in (most_rows.saturating_sub(2).max(2)..=most_rows).rev() {
            found.push(Candidate {
                lanes: Factor { axis, count: width },
                jam: Some(Factor { axis: row, count }),
            });
        }
    }
    found
}

/// The axis whose points could share what they read along `lane_axis`.
fn row_axis(nest: Nest, lane_axis: usize) -> Option<usize> {
    let yields_scalars = nest.body().yielded().iter().all(|value| !value.ty().is_tensor());
    let shares = |&row: &usize| {
        row != lane_axis
            && cost::extent(nest.extents()[row]) >= 2.0
            && reuse::shares_panel(nest, row, lane_axis)
    };
    (nest.is(Opcode::Generate) && yields_scalars).then(|| (0..nest.indices().len()).rfind(shares))?
}
