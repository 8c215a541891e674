//! Time loops of stencils, for which one deep halo serves several steps.
//!
//! Each rank then repeats a little of its neighbours' work. In return it waits for them less often, and is left with a
//! loop that has no message in it, which can run a tile at a time in its caches.

use std::collections::HashSet;

use arr_analysis::{CallGraph, Prover, cost, effects, flow, same_extent};
use arr_dialect::Extent;
use arr_distribution::{Format, Grid, Mapping, Range};
use arr_ir::scf::{For, If};
use arr_ir::{Op, Opcode, Value};

use crate::footprint::{Plan, Site, mapping_of};

/// The most repeated work along one axis, as a share of a rank's own.
const REPEATED_SHARE: f64 = 0.1;
/// With fewer steps at once, widening and cropping the arrays would cost more than it saves.
const FEWEST_STEPS: i64 = 4;
const MOST_STEPS: i64 = 64;
/// With more work than this at each point, neither memory nor latency is the bottleneck.
const MOST_WORK: f64 = 60.0;
const LONGEST_STRIDE: i64 = 1 << 16;

/// How far below and above its own index something reads, on each axis.
pub type Margins = Vec<[i64; 2]>;

/// A loop that can run several steps on widened pieces.
pub struct Overlap {
    /// The loop.
    pub repeat: For,
    /// The generates of its body, which all have one index space.
    pub stages: Vec<(Site, Margins)>,
    /// The mapping of that space, and of every distributed array that they read.
    pub mapping: Mapping,
    /// Those of the arrays that are from outside the loop.
    pub invariants: Vec<Value>,
    /// The steps that one exchange serves.
    pub steps: i64,
    /// How much wider the pieces must be for that.
    pub margins: Margins,
}

/// Whether `op` can do no harm whatever the elements are, as it must where they are stale. Reads are judged apart.
fn is_harmless(op: Op) -> bool {
    let is_terminator = op.next().is_none();
    let is_arithmetic = effects::is_primitive(op) && effects::is_speculatable(op);
    let gives_scalars = op.results().iter().all(|result| !result.ty().is_tensor());
    gives_scalars && (is_arithmetic || is_terminator || matches!(op.opcode(), Opcode::Extract | Opcode::If))
}

/// Whether the reads of `site` stay in range whatever the elements are. `in_bounds` speaks only of the true ones, so no
/// subscript may come from them, and a read that they guard needs a proof.
fn reads_in_range(site: &Site) -> bool {
    let reads = site.reads();
    let from_elements: HashSet<_> =
        reads.iter().flat_map(|read| flow::dependents(site.op, read.result(0))).collect();
    reads.into_iter().all(|read| {
        let mut branches = read.ancestors().filter_map(If::of);
        let is_guarded = branches.any(|branch| from_elements.contains(&branch.condition()));
        read.in_bounds()
            && read.indices().iter().all(|index| !from_elements.contains(index))
            && (!is_guarded || Prover::at(*read).proves_in_bounds(read))
    })
}

/// Whether the step of `repeat` is static, and so small that many at once cannot overflow.
fn has_small_step(repeat: For) -> bool {
    let step = repeat.bounds()[2];
    step.as_int().is_some_and(|step| (1..=LONGEST_STRIDE).contains(&step))
        && step.ty().element().is_some_and(|element| element.bits() >= 32)
}

/// The margins of `plan`, if it reads each distributed array with its own mapping, and only at constant shifts.
fn margins(plan: &Plan, grid: &Grid, invariants: &mut Vec<Value>, repeat: For) -> Option<Margins> {
    let (site, mut margins) = (plan.site, vec![[0; 2]; plan.site.indices.len()]);
    for read in site.reads().into_iter().filter(|read| !mapping_of(read.source().ty(), grid).is_replicated())
    {
        let (array, access) = (read.source(), site.access(read.source(), &read.indices()));
        if mapping_of(array.ty(), grid) != plan.mapping
            || !(0..margins.len()).all(|axis| site.is_equal(array, axis, axis))
        {
            return None;
        }
        for (axis, margin) in
            margins.iter_mut().enumerate().filter(|(axis, _)| plan.mapping.ranges[*axis].is_some())
        {
            let subscript = &access.subscripts[axis];
            let [low, high] = subscript.constants.filter(|_| subscript.follows() == Some((axis, 1)))?;
            *margin = [margin[0].max(low.checked_neg()?), margin[1].max(high)];
        }
        if !array.is_defined_in(*repeat) && !invariants.contains(&array) {
            invariants.push(array);
        }
    }
    margins.as_flattened().iter().all(|&margin| margin <= LONGEST_STRIDE).then_some(margins)
}

impl Overlap {
    /// `op`, in a placed function, if it is such a loop and that is likely to pay.
    pub fn of(op: Op, grid: &Grid, calls: &CallGraph) -> Option<Self> {
        let repeat = For::of(op)?;
        if repeat.is_unsigned() || repeat.results().is_empty() || !has_small_step(repeat) {
            return None;
        }
        let (nests, others): (Vec<_>, Vec<_>) =
            repeat.body().body_ops().into_iter().partition(|op| op.is(Opcode::Generate));
        let first = Site::of(*nests.first()?)?;
        let mapping = mapping_of(repeat.result(0).ty(), grid);
        let is_plain = |range: Range| range == Range::new(range.dimension, Format::Block);
        let is_state = |(init, next): (Value, Value)| {
            let is_alike = mapping_of(init.ty(), grid) == mapping && init.ty().rank() == first.indices.len();
            is_alike
                && nests.iter().any(|nest| next.def() == Some(*nest))
                && (0..init.ty().rank()).all(|axis| first.is_equal(init, axis, axis))
        };
        let work: f64 = nests.iter().map(|nest| cost::of_block(nest.body())).sum();
        let fits = mapping.locations.is_empty()
            && mapping.all_ranges().all(is_plain)
            && work <= MOST_WORK
            && Extent::dynamic(&first.extents).iter().all(|extent| !extent.is_defined_in(op))
            && repeat.inits().into_iter().zip(repeat.body().yielded()).all(is_state)
            && others.into_iter().all(|op| effects::is_primitive(op) && is_harmless(op))
            && nests.iter().flat_map(|nest| nest.descendants()).all(is_harmless);
        if !fits {
            return None;
        }
        let (mut stages, mut invariants) = (Vec::new(), Vec::new());
        for site in nests.into_iter().filter_map(Site::of) {
            let plan = Plan::of(&site, grid, calls);
            let mut extents = site.extents.iter().zip(&first.extents);
            let is_alike = plan.mapping == mapping
                && site.op.result_types().into_iter().all(|ty| mapping_of(ty, grid) == mapping)
                && extents.all(|(&this, &that)| same_extent(this, that));
            if !is_alike || !reads_in_range(&site) {
                return None;
            }
            let margins = margins(&plan, grid, &mut invariants, repeat)?;
            stages.push((site, margins));
        }
        let per_step = |axis: usize| {
            [0, 1].map(|side| stages.iter().map(|(_, margins)| margins[axis][side]).sum::<i64>())
        };
        let per_step: Margins = (0..first.indices.len()).map(per_step).collect();
        let steps = steps_at_once(repeat, &first, &mapping, grid, &per_step)?;
        let margins = per_step.into_iter().map(|sides| sides.map(|side| side * steps)).collect();
        Some(Self { repeat, stages, mapping, invariants, steps, margins })
    }
}

fn steps_at_once(
    repeat: For,
    space: &Site,
    mapping: &Mapping,
    grid: &Grid,
    per_step: &Margins,
) -> Option<i64> {
    let affordable = |(axis, &[below, above]): (usize, &[i64; 2])| {
        let processes = grid.extents()[mapping.ranges[axis]?.dimension];
        let margin = Some(if processes == 2 { below.max(above) } else { below + above })
            .filter(|&margin| margin > 0)?;
        Some((REPEATED_SHARE * space.space.likely[axis] as f64 / processes as f64) as i64 / margin)
    };
    let most = per_step.iter().enumerate().filter_map(affordable).min()?.clamp(1, MOST_STEPS) as u64;
    // Rounds of equal length waste least.
    let steps = repeat.static_trips().map_or(most, |trips| {
        let rounds = (trips as u64).div_ceil(most).max(1);
        (trips as u64).div_ceil(rounds)
    });
    Some(steps as i64).filter(|&steps| steps >= FEWEST_STEPS)
}
