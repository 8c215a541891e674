//! Finds the extents that a loop leaves alone, so that nests inside and outside it are seen to agree.

use arr_analysis::{CallGraph, Linear, known_extent};
use arr_dialect::{Dim, Extent};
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
    let mut changed = false;
    for Carried { init, names, next } in carried(op) {
        for axis in 0..init.ty().rank() {
            let dims_of = |array: &Value| {
                array.users().into_iter().filter_map(Dim::of).filter(|dim| dim.axis() == axis)
            };
            let dims: Vec<_> = names.iter().flat_map(dims_of).filter(|dim| dim.result(0).is_used()).collect();
            if dims.is_empty() {
                continue;
            }
            let first = known_extent(init, axis);
            let stays = match known_extent(next, axis) {
                Err(array) => names.contains(&array) || first == Err(array),
                Ok(extent) => {
                    let starts = first.map_or_else(|array| dims_of(&array).collect(), |_| Vec::new());
                    let same = dims.iter().chain(&starts).map(|dim| Extent::Dynamic(dim.result(0)));
                    same.chain(first).any(|other| Linear::same_extent(extent, other))
                }
            };
            if stays {
                let b = Builder::before(op);
                let extent = Dim::build(b, init, axis).value(b);
                dims.into_iter().for_each(|dim| dim.result(0).replace_with(extent));
                changed = true;
            }
        }
    }
    changed
}
