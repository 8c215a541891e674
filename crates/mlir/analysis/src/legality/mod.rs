//! Which schedules a nest can have, given the code around it and within it.

mod lanes;

use arr_dialect::{Extent, Fold, Generate, Kind, Nest, Running, Schedule, Scheduled, Typing};
use arr_ir::func::Func;
use arr_ir::{Op, Opcode, Result, Value};
use arr_machine::AxisKind;

pub use self::lanes::{Obstacle, has_lanes, lanes_along};
pub(crate) use self::lanes::{may_be_obstacle, own_obstacle};
use crate::{CallGraph, Stencil, Summary, Variance, combiner, effects, flow, is_loop};

/// Whether `fold` has results, and none is an array.
pub fn has_scalar_results(fold: Fold) -> bool {
    !fold.inits().is_empty() && fold.result_types().iter().all(|ty| !ty.is_tensor())
}

/// Whether the nest around `fold` can run once for each piece of it. What comes before the fold is then repeated.
pub fn can_lift(fold: Fold, calls: &CallGraph) -> bool {
    let Some(nest) = fold.parent().and_then(Generate::of) else { return false };
    let mut earlier = std::iter::successors(fold.previous(), |op| op.previous());
    !fold.extents().is_empty()
        && has_scalar_results(fold)
        && Extent::dynamic(&fold.extents()).iter().all(|extent| !extent.is_defined_in(*nest))
        && !earlier.any(|op| is_loop(op) || op.descendants().into_iter().any(is_loop))
        && effects::is_pure(*nest, calls)
}

/// Why the first axis of a nest with state cannot be cut into chunks that start apart, if it cannot.
pub fn obstacle_to_chunks(nest: Nest, calls: &CallGraph) -> Option<&'static str> {
    let combining = nest.combining_ops();
    let lacks_identity = || nest.is(Opcode::Update) && !combiner::has_identities(combining[0].body());
    // A first pass runs what comes before the last running result, and has none of those.
    let feeds_another = |running: Running| {
        let dependents = running.results().into_iter().flat_map(|it| flow::dependents(*nest, it));
        let mut users = dependents.flat_map(Value::users).filter_map(|user| user.ancestor_in(nest.body()));
        combining.last().is_some_and(|&last| last != *running && users.any(|user| !last.is_before(user)))
    };
    Some(match () {
        () if combining.iter().any(|&op| Kind::of(op) == Kind::Ordered) => {
            "it must combine its terms in order"
        }
        () if lacks_identity() => "its combiner has no known identity",
        () if nest.is(Opcode::Sweep) && nest.indices().len() > 1 => "it has other axes for tasks",
        () if combining.iter().filter_map(|&op| Running::of(op)).any(feeds_another) => {
            "one running result is used before the next"
        }
        () if !effects::is_pure(*nest, calls) => "its body has effects",
        () => return None,
    })
}

/// Whether `schedule` could change the order of two points that differ on axes of `kinds` that are not parallel.
fn disturbs_order(schedule: &Schedule, kinds: &[AxisKind]) -> bool {
    let ordered: Vec<_> = (0..kinds.len()).filter(|&axis| kinds[axis] != AxisKind::Parallel).collect();
    let interleaves = !schedule.tiles.is_empty() || !schedule.order.is_sorted();
    ordered.iter().any(|&axis| schedule.tasks.get(axis).is_some_and(|&size| size > 0))
        || !ordered.is_empty() && !schedule.jam.is_empty()
        || ordered.len() > 1 && interleaves
}

/// Checks the schedules and the typings that `func` states.
pub fn check_stated(func: Func, calls: &CallGraph) -> Result {
    for typing in Typing::all(*func)? {
        if let Some(obstacle) = lanes::obstacle(&Variance::of_instance(func, &typing), calls) {
            return Err(func.error(format_args!("cannot run as {typing}: {obstacle}")));
        }
    }
    func.descendants().into_iter().filter(Op::states_schedule).try_for_each(|op| check_schedule(op, calls))
}

/// Checks the schedule of `op`, which the verifier has passed.
pub fn check_schedule(op: Op, calls: &CallGraph) -> Result {
    let (schedule, refusal) = (op.schedule(), |problem: &str| Err(op.error(problem)));
    if let Some((nest, lanes)) = Nest::of(op).zip(schedule.lanes) {
        if op.ancestors().any(has_lanes) {
            return refusal("expected one axis with lanes, but a nest around it has them too");
        }
        if let Err(obstacle) = lanes_along(nest, lanes.axis, calls) {
            return refusal(&format!("cannot run axis {} in lanes: {obstacle}", lanes.axis));
        }
    }
    let stateful = Nest::of(op).filter(|nest| nest.has_state());
    if (op.is(Opcode::Update) || stateful.is_some()) && disturbs_order(&schedule, &Summary::of(op).kinds(op))
    {
        return refusal(match op.opcode() {
            Opcode::Update => "cannot run its points out of order: it may assign one position twice",
            _ => "cannot run its points out of order: each needs the one before",
        });
    }
    if let Some(obstacle) =
        stateful.filter(|_| schedule.split.is_some()).and_then(|it| obstacle_to_chunks(it, calls))
    {
        return refusal(&format!("cannot be split: {obstacle}"));
    }
    if !schedule.jam.is_empty() && !effects::is_pure(op, calls) {
        return refusal("cannot be jammed: its body has effects, which each point must have once");
    }

    let is_cut = schedule.split.or(schedule.block).is_some();
    let lifted_to = op.parent().filter(|_| is_cut && Fold::of(op).is_some_and(|fold| can_lift(fold, calls)));
    if schedule.block.is_some() && lifted_to.is_none() {
        return refusal(
            "cannot run in blocks: it must be the first loop in the body of a generate without effects, and have the \
             same extents at each point of that",
        );
    }
    let mut around = lifted_to.unwrap_or(op).ancestors();
    if (is_cut || schedule.has_threads()) && around.any(has_lanes) {
        return refusal("cannot be cut into tasks or blocks: a nest around it has lanes");
    }
    if !schedule.overlap.is_empty() {
        let Some(stencil) = Stencil::ending_in(op) else {
            return refusal(
                "cannot run in overlapped tiles: expected row-major arrays of fixed extents, which nests make in turn \
                 and read only near their own index",
            );
        };
        if stencil.near() < schedule.overlap.len() {
            let (near, cut) = (stencil.near(), schedule.overlap.len());
            return refusal(&format!(
                "expected 'overlap' to cut at most the {near} axes on which reads are near, but got {cut}"
            ));
        }
    }
    Ok(())
}
