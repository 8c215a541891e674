//! What can run in vector lanes.

use std::collections::HashSet;
use std::fmt;

use arr_dialect::shape::pick;
use arr_dialect::{Fold, Kind, Nest};
use arr_ir::func::{Call, Func};
use arr_ir::{Dialect, Op, Opcode};
use arr_machine::AxisKind;

use crate::{CallGraph, Summary, Variance, effects, flow};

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

/// What `nest` itself, whose axes are of these `kinds`, has against lanes on `axis`.
pub(crate) fn own_obstacle(nest: Nest, axis: usize, kinds: &[AxisKind]) -> Option<Obstacle> {
    let in_order = |fold: Fold| fold.kind() != Kind::Commutative;
    let of_arrays = |fold: Fold| fold.result_types().iter().any(|ty| ty.is_tensor());
    let is_ordered = |kind: &AxisKind| *kind != AxisKind::Parallel;
    let collides =
        nest.is(Opcode::Update) && is_ordered(&kinds[axis]) && kinds[axis + 1..].iter().any(is_ordered);
    let own = [
        (Fold::of(*nest).is_some_and(in_order), "must combine its terms in order"),
        (Fold::of(*nest).is_some_and(of_arrays), "combines whole arrays"),
        (collides, "may assign one position twice"),
    ];
    own.into_iter().find(|case| case.0).map(|(_, reason)| Obstacle { op: *nest, reason })
}

/// Whether `op` may be an obstacle to lanes on some axis around it. If none is, no search for one is needed.
pub(crate) fn may_be_obstacle(op: Op, summary: &Summary) -> bool {
    let scalars: Vec<_> = op.operands().into_iter().filter(|value| !value.ty().is_tensor()).collect();
    let may_diverge = op.is(Opcode::While) || !summary.any_varies(&scalars).is_empty();
    !has_vector_form(op) || op.region(0).is_some() && may_diverge && has_arrays(op)
}

fn has_vector_form(op: Op) -> bool {
    let is_known = effects::is_primitive(op)
        || op.dialect() == Dialect::Arr
            && !matches!(op.opcode(), Opcode::Filter | Opcode::SortKeys | Opcode::Routine)
        || flow::is_control_flow(op)
        || matches!(op.opcode(), Opcode::ScfYield | Opcode::Condition | Opcode::Return);
    is_known && op.results().iter().all(|result| result.ty().lanes().is_none())
}

fn has_arrays(op: Op) -> bool {
    op.results().into_iter().chain(op.operands()).any(|value| value.ty().is_tensor())
}

/// [`Variance::along`], or the first thing in the nest, or in a function that it calls, that forbids it.
pub fn lanes_along(nest: Nest, axis: usize, calls: &CallGraph) -> Result<Variance, Obstacle> {
    let kinds = if nest.is(Opcode::Update) { Summary::of(*nest).kinds(*nest) } else { Vec::new() };
    own_obstacle(nest, axis, &kinds).map_or(Ok(()), Err)?;
    let variance = Variance::along(nest, axis);
    obstacle(&variance, calls).map_or(Ok(variance), Err)
}

pub(super) fn obstacle(variance: &Variance, calls: &CallGraph) -> Option<Obstacle> {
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
        let reason = if let Some(call) = Call::of(op) {
            let callee = calls.callee(call).filter(|func| calls.is_pure(call) && func.blocks().len() == 1);
            callees.extend(callee.filter(|_| pattern.contains(&true)).map(|func| (func, pattern)));
            callee.is_none().then_some("calls a function that cannot run in lanes")
        } else if !has_vector_form(op) {
            Some("has no vector form")
        } else if variance.diverges(op) && has_arrays(op)
            || op.is(Opcode::Generate) && pattern.contains(&true)
        {
            Some("gives arrays that may differ in shape from lane to lane")
        } else {
            None
        };
        reason.map(|reason| Obstacle { op, reason })
    })
}
