//! What can run in vector lanes.

use std::collections::HashSet;
use std::fmt;

use arr_dialect::shape::pick;
use arr_dialect::{Fold, Kind, Nest, Typing, Update};
use arr_ir::func::{Call, Func};
use arr_ir::{Dialect, Op, Opcode};

use crate::{CallGraph, Variance, effects, reuse};

/// Why code cannot run in lanes.
#[derive(Clone, Copy, Debug)]
pub struct Obstacle {
    op: Op,
    reason: &'static str,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{}'", self.op.name())?;
        if let Some(position) = self.op.location().position() {
            write!(f, " at line {}", position.line)?;
        }
        write!(f, " {}", self.reason)
    }
}

/// Whether `op` is a nest with an axis in lanes.
pub fn has_lanes(op: Op) -> bool {
    Nest::of(op).is_some_and(|nest| nest.lanes().is_some())
}

/// [`Variance::along`], or the first thing in the nest, or in a function that it calls, that forbids it.
pub fn lanes_along(nest: Nest, axis: usize, calls: &CallGraph) -> Result<Variance, Obstacle> {
    let in_order = |fold: Fold| fold.kind() != Kind::Commutative;
    let of_arrays = |fold: Fold| fold.result_types().iter().any(|ty| ty.is_tensor());
    let collides = |update: Update| axis + 1 < nest.indices().len() && !reuse::is_injective(update);
    let own = [
        (Fold::of(*nest).is_some_and(in_order), "must combine its terms in order"),
        (Fold::of(*nest).is_some_and(of_arrays), "combines whole arrays"),
        (Update::of(*nest).is_some_and(collides), "may assign one position twice"),
    ];
    if let Some((_, reason)) = own.into_iter().find(|case| case.0) {
        return Err(Obstacle { op: *nest, reason });
    }
    let variance = Variance::along(nest, axis);
    obstacle(&variance, calls).map_or(Ok(variance), Err)
}

/// Checks the lanes and the typings that `func` states.
pub fn check_stated(func: Func, calls: &CallGraph) -> arr_ir::Result {
    for typing in Typing::all(*func)? {
        if let Some(obstacle) = obstacle(&Variance::of_instance(func, &typing), calls) {
            return Err(func.error(format_args!("cannot run as {typing}: {obstacle}")));
        }
    }
    for (nest, lanes) in func.find_all(|op| Nest::of(op).and_then(|nest| Some((nest, nest.lanes()?)))) {
        if nest.ancestors().any(has_lanes) {
            return Err(nest.error("expected one axis with lanes, but a nest around it has them too"));
        }
        if let Err(obstacle) = lanes_along(nest, lanes.axis, calls) {
            return Err(nest.error(format_args!("cannot run axis {} in lanes: {obstacle}", lanes.axis)));
        }
    }
    Ok(())
}

fn obstacle(variance: &Variance, calls: &CallGraph) -> Option<Obstacle> {
    let (mut pending, mut seen) = (Vec::new(), HashSet::new());
    let mut found = local_obstacle(variance, calls, &mut pending);
    while let (None, Some((func, pattern))) = (found, pending.pop()) {
        if seen.insert((func, pattern.clone())) {
            let seeds = pick(&func.body().args(), &pattern, true);
            found = local_obstacle(&Variance::of(*func, &seeds), calls, &mut pending);
        }
    }
    found
}

fn local_obstacle(
    variance: &Variance,
    calls: &CallGraph,
    callees: &mut Vec<(Func, Vec<bool>)>,
) -> Option<Obstacle> {
    variance.scope().descendants().into_iter().find_map(|op| {
        let pattern: Vec<_> = op.operands().into_iter().map(|value| variance.varies(value)).collect();
        let has_arrays = || op.results().into_iter().chain(op.operands()).any(|value| value.ty().is_tensor());
        let known = effects::is_primitive(op)
            || op.dialect() == Dialect::Arr
            || matches!(
                op.opcode(),
                Opcode::If
                    | Opcode::For
                    | Opcode::While
                    | Opcode::ScfYield
                    | Opcode::Condition
                    | Opcode::Return
            );
        let reason = if let Some(call) = Call::of(op) {
            let callee = calls.callee(call).filter(|func| calls.is_pure(call) && func.blocks().len() == 1);
            callees.extend(callee.filter(|_| pattern.contains(&true)).map(|func| (func, pattern)));
            callee.is_none().then_some("calls a function that cannot run in lanes")
        } else if !known || op.results().iter().any(|result| result.ty().lanes().is_some()) {
            Some("has no vector form")
        } else if variance.diverges(op) && has_arrays() || op.is(Opcode::Generate) && pattern.contains(&true)
        {
            Some("gives arrays that may differ in shape from lane to lane")
        } else {
            None
        };
        reason.map(|reason| Obstacle { op, reason })
    })
}
