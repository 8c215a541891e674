//! Finds the extents that a loop leaves alone, so that nests inside and outside it are seen to agree.

use arr_analysis::{CallGraph, Origin};
use arr_dialect::Dim;
use arr_ir::scf::{For, While};
use arr_ir::{Builder, Op, Value};

use crate::tidy;

/// One array that goes round a loop.
struct Carried {
    init: Value,
    /// The array as the loop's regions and results name it.
    names: Vec<Value>,
    next: Value,
}

/// Replaces the extents of loop-carried arrays by those of their first values, where they never change.
pub fn settle_loop_shapes(root: Op, calls: &CallGraph) {
    // Settling an inner loop can settle the one around it, and settling one array another.
    while root.descendants().into_iter().rev().filter(|&op| settle(op)).count() > 0 {
        tidy(root, calls);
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

fn settle(op: Op) -> bool {
    let (all, mut changed) = (carried(op), false);
    for array in &all {
        for axis in 0..array.init.ty().rank() {
            let dims = array.names.iter().flat_map(|name| name.users()).filter_map(Dim::of);
            let dims: Vec<_> = dims.filter(|dim| dim.axis() == axis && dim.result(0).is_used()).collect();
            if !dims.is_empty() && keeps_extent(&all, array, axis) {
                let b = Builder::before(op);
                let extent = Dim::build(b, array.init, axis).value(b);
                dims.into_iter().for_each(|dim| dim.result(0).replace_with(extent));
                changed = true;
            }
        }
    }
    changed
}

/// Whether `array` has its first extent on every trip. It may take it from another that the loop carries.
fn keeps_extent(all: &[Carried], array: &Carried, axis: usize) -> bool {
    let mut current = array;
    for _ in all {
        let origin = Origin::of(current.next, axis);
        let Some(other) =
            all.iter().find(|other| other.names.iter().any(|&name| origin == Origin::Axis(name, axis)))
        else {
            return origin == Origin::of(array.init, axis);
        };
        if Origin::of(other.init, axis) != Origin::of(array.init, axis) {
            return false;
        }
        current = other;
    }
    true
}
