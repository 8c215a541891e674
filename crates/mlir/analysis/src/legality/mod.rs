//! Which schedules a nest can have, given the code around it and within it.

mod lanes;

use arr_dialect::{Extent, Fold, Generate, Nest, Scheduled, Typing};
use arr_ir::func::Func;
use arr_ir::{Op, Opcode, Result};
use arr_machine::AxisKind;

pub use self::lanes::{Obstacle, has_lanes, lanes_along};
pub(crate) use self::lanes::{may_be_obstacle, own_obstacle};
use crate::{CallGraph, Stencil, Summary, Variance, effects};

/// Whether `fold` has results, and none is an array.
pub fn has_scalar_results(fold: Fold) -> bool {
    !fold.inits().is_empty() && fold.result_types().iter().all(|ty| !ty.is_tensor())
}

/// Whether the nest around `fold` can run once for each piece of it. What comes before the fold is then repeated.
pub fn can_lift(fold: Fold, calls: &CallGraph) -> bool {
    let Some(nest) = fold.parent().and_then(Generate::of) else { return false };
    let is_loop = |op: Op| Nest::of(op).is_some() || matches!(op.opcode(), Opcode::For | Opcode::While);
    let mut earlier = std::iter::successors(fold.previous(), |op| op.previous());
    !fold.extents().is_empty()
        && has_scalar_results(fold)
        && Extent::dynamic(&fold.extents()).iter().all(|extent| !extent.is_defined_in(*nest))
        && !earlier.any(|op| is_loop(op) || op.descendants().into_iter().any(is_loop))
        && effects::is_pure(*nest, calls)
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
    let reorders = [&schedule.tasks, &schedule.tiles.concat()].iter().any(|sizes| !sizes.is_empty())
        || !schedule.order.is_sorted()
        || !schedule.jam.is_empty();
    if reorders && op.is(Opcode::Update) && Summary::of(op).kind(op) != AxisKind::Parallel {
        return refusal("cannot run its points out of order: it may assign one position twice");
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
