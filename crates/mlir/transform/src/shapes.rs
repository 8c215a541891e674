//! Finds the extents that a loop leaves alone, so that nests inside and outside it are seen to agree.

use arr_analysis::{CallGraph, Origin, effects, known_extent};
use arr_dialect::{Dim, Extent};
use arr_ir::scf::{For, While};
use arr_ir::{Builder, Op, Opcode, Predicate, Value};

use crate::simplify;

/// One array that goes round a loop.
struct Carried {
    init: Value,
    /// The array as the loop's regions and results name it.
    names: Vec<Value>,
    next: Value,
}

/// Replaces the extents of loop-carried arrays by those of their first values, where they never change.
pub fn propagate_loop_shapes(root: Op, calls: &CallGraph) {
    // What is found of an inner loop, or of one array, can show more of the loop around it, or of another.
    while root.descendants().into_iter().rev().filter(|&op| propagate(op)).count() > 0 {
        simplify(root, calls);
    }
}

fn carried(op: Op) -> Vec<Carried> {
    if let Some(op) = For::of(op) {
        let (inits, next) = (op.inits(), op.body().yielded());
        let array = |(i, name)| Carried { init: inits[i], names: vec![name, op.result(i)], next: next[i] };
        return op.carried().into_iter().enumerate().map(array).collect();
    }
    let Some(op) = While::of(op) else { return Vec::new() };
    let array = |(i, name): (usize, Value)| {
        let mut names = vec![name];
        if let Some(forwarded) = op.forwarded().iter().position(|&value| value == name) {
            names.extend([op.after().arg(forwarded), op.result(forwarded)]);
        }
        Carried { init: op.operand(i), names, next: op.after().yielded()[i] }
    };
    op.before().args().into_iter().enumerate().map(array).collect()
}

fn propagate(op: Op) -> bool {
    let (all, mut changed) = (carried(op), false);
    for array in &all {
        for axis in 0..array.init.ty().rank() {
            let dims = array.names.iter().flat_map(|name| name.users()).filter_map(Dim::of);
            let dims: Vec<_> = dims.filter(|dim| dim.axis() == axis && dim.result(0).is_used()).collect();
            if !dims.is_empty() && (keeps_extent(array, axis) || is_checked_equal(array, axis, &dims)) {
                let b = Builder::before(op);
                let extent = Dim::build(b, array.init, axis).value(b);
                dims.into_iter().for_each(|dim| dim.result(0).replace_with(extent));
                changed = true;
            }
        }
    }
    if changed {
        hoist_checks(op);
    }
    changed
}

/// Whether every trip checks that the next extent is one of `dims`, the present one. That is then put first in the
/// comparison, so that tidying writes it for the other.
fn is_checked_equal(array: &Carried, axis: usize, dims: &[Dim]) -> bool {
    let Ok(Extent::Dynamic(next)) = known_extent(array.next, axis) else { return false };
    let is_checked = |op: &Op| {
        let is_check = |user: &Op| user.is(Opcode::Check) && user.block() == array.next.block();
        Predicate::of(*op) == Some(Predicate::Eq) && op.result(0).users().iter().any(is_check)
    };
    dims.iter().map(|dim| dim.result(0)).any(|present| {
        let mut comparisons = present.users().into_iter().filter(is_checked);
        let found = comparisons
            .find(|op| op.operands().contains(&next) && array.next.block() == array.names[0].block());
        found.inspect(|comparison| comparison.set_operands(&[present, next])).is_some()
    })
}

/// Moves the checks that no trip changes, and what they compare, before a loop that surely runs.
fn hoist_checks(op: Op) {
    let Some(repeat) = For::of(op).filter(|repeat| repeat.static_trips().is_some_and(|trips| trips > 0))
    else {
        return;
    };
    for inner in repeat.body().body_ops() {
        if !inner.is(Opcode::Check) && !effects::is_speculatable(inner) {
            return;
        }
        let is_fixed = inner.operands().iter().all(|operand| !operand.is_defined_in(op));
        if is_fixed && matches!(inner.opcode(), Opcode::Check | Opcode::CmpI) {
            inner.move_before(op);
        }
    }
}

/// Whether `array` has its first extent on every trip. It may take it from another that the loop carries.
fn keeps_extent(array: &Carried, axis: usize) -> bool {
    Origin::of(array.names[0], axis).equals(&Origin::of(array.init, axis), None)
}
