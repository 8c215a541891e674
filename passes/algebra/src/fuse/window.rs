//! Unrolls the last axis of each longer fold that slides a window along a row, as a filter does. The taps are then
//! constant shifts, which can share their loads.

use arr_analysis::{CallGraph, Linear, effects};
use arr_dialect::{Extent, Extract, Fold, Generate, Kind};
use arr_ir::{Builder, Op, Value};

const SHORTEST_WINDOW: i64 = 5;
const WIDEST_STRIP: i64 = 16;
/// The most ops that one tap may have.
const MOST_OPS: usize = 32;

pub fn unroll_windows(root: Op, calls: &CallGraph) {
    let is_window = |&fold: &Fold| slides(fold) && effects::is_pure(*fold, calls);
    for fold in root.find_all(Fold::of).into_iter().rev().filter(is_window) {
        let (b, mut extents) = (Builder::before(*fold), fold.extents());
        let taps = extents.pop().and_then(Extent::as_static).expect("a window is static");
        let strip = taps.min(WIDEST_STRIP);
        let mut sums = fold.inits();
        for (first, strips, length) in [(0, taps / strip, strip), (taps - taps % strip, 1, taps % strip)] {
            let terms = |b: Builder, at: &[Value]| {
                let (number, outer) = at.split_last().expect("an axis counts the strips");
                let start = b.addi(b.muli(*number, b.index(strip)), b.index(first));
                let term = |tap| b.inline(fold.body(), &[outer, &[b.addi(start, b.index(tap))]].concat());
                (1..length).fold(term(0), |sum, tap| fold.combine(b, &sum, &term(tap)))
            };
            if length > 0 {
                let space = [&extents[..], &[Extent::Static(strips)]].concat();
                let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
                sums = Fold::build(b, fold.kind(), &space, &sums, terms, combine).results();
            }
        }
        fold.replace_with(&sums);
    }
}

fn slides(fold: Fold) -> bool {
    let Some(around) = fold.parent().and_then(Generate::of) else { return false };
    let (Some(&tap), Some(&along)) = (fold.nest().indices().last(), around.nest().indices().last()) else {
        return false;
    };
    let shifts = |read: &Extract| {
        let last = read.indices().last().map(|&index| Linear::of(index)).unwrap_or_default();
        last.coefficient(tap) == 1 && last.coefficient(along) == 1
    };
    let taps = fold.extents().last().and_then(|extent| extent.as_static());
    fold.kind() == Kind::Commutative
        && fold.nest().lanes().is_none()
        && taps.is_some_and(|taps| taps >= SHORTEST_WINDOW)
        && fold.descendants().len() <= MOST_OPS
        && fold.find_all(Fold::of).is_empty()
        && fold.find_all(Extract::of).iter().any(shifts)
}
