//! Unrolls small static axes, so that the fields of a record are plain scalars that can share their work.

use arr_analysis::{CallGraph, Linear, effects, uncast};
use arr_dialect::shape::{pick, positions, weave};
use arr_dialect::{Array, Extent, Extract, Fold, Generate, Kind};
use arr_ir::{Builder, Op, Type, Value};

use crate::expand::replace;

/// An axis longer than this can fill vector lanes itself.
const LONGEST_AXIS: i64 = 7;
pub const LARGEST_CELL: i64 = 36;
/// A fold of at most this many terms costs less unrolled than a reduction across lanes does.
const LONGEST_FOLD: i64 = 27;
const SHORTEST_WINDOW: i64 = 5;
const WIDEST_STRIP: i64 = 16;
const MOST_OPS: i64 = 2048;

/// What became of a nest.
pub enum Unrolled {
    Nothing,
    /// A nest over the axes that remain, whose body yields `arr.array`s.
    Cells(Generate),
    /// Plain code where the nest stood.
    Whole,
}

/// The elements of a scalar or of a static array, in row-major order.
pub fn elements(b: Builder, value: Value) -> Vec<Value> {
    if !value.ty().is_tensor() {
        return vec![value];
    }
    let shape: Vec<_> = value.ty().shape().into_iter().flatten().collect();
    positions(b, &shape).iter().map(|at| Extract::build(b, uncast(value), at, true)).collect()
}

fn size(op: Op) -> i64 {
    op.descendants().len() as i64
}

/// Unrolls a short fold, and says whether it did.
pub fn fold(fold: Fold) -> bool {
    let Some(extents) =
        fold.extents().into_iter().map(|extent| extent.folded().as_static()).collect::<Option<Vec<_>>>()
    else {
        return false;
    };
    let count = extents.iter().fold(1i64, |count, &extent| count.saturating_mul(extent));
    if count > LONGEST_FOLD || count > 1 && count * size(*fold) > MOST_OPS || fold.nest().lanes().is_some() {
        return false;
    }
    let b = Builder::before(*fold);
    let step = |sums: Vec<Value>, at: &Vec<Value>| fold.combine(b, &sums, &b.inline(fold.body(), at));
    let all = if count == 0 { Vec::new() } else { positions(b, &extents) };
    fold.replace_with(&all.iter().fold(fold.inits(), step));
    true
}

/// Unrolls the last axis of each longer fold that slides a window along a row, as a filter does. The taps are then
/// constant shifts, which can share their loads.
pub fn windows(root: Op, calls: &CallGraph) {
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
        && size(*fold) * WIDEST_STRIP <= MOST_OPS / 4
        && fold.find_all(Fold::of).is_empty()
        && fold.find_all(Extract::of).iter().any(shifts)
}

/// Replaces a fold that has axes of one point by one without them.
pub fn without_unit_axes(fold: Fold) -> Fold {
    let is_long: Vec<_> = fold.extents().into_iter().map(|extent| extent != Extent::Static(1)).collect();
    if !is_long.contains(&false) || fold.nest().lanes().is_some() {
        return fold;
    }
    let b = Builder::before(*fold);
    let terms = |b: Builder, at: &[Value]| {
        b.take_body(fold.body(), &weave(&is_long, at, &vec![b.index(0); is_long.len()]))
    };
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
    let lean =
        Fold::build(b, fold.kind(), &pick(&fold.extents(), &is_long, true), &fold.inits(), terms, combine);
    fold.replace_with(&lean.results());
    lean
}

/// Unrolls the trailing small axes of a nest that is to be stored.
pub fn small_axes(generate: Generate) -> Unrolled {
    let extents = generate.extents();
    let cells: Option<Vec<_>> =
        generate.body().yielded().iter().map(|cell| cell.ty().static_size()).collect();
    let Some(cell) =
        cells.and_then(|sizes| sizes.into_iter().max()).filter(|_| generate.nest().lanes().is_none())
    else {
        return Unrolled::Nothing;
    };
    let (ops, mut count) = (size(*generate), 1);
    let fits = |extent: &Extent| {
        let extent = extent.folded().as_static().filter(|extent| (1..=LONGEST_AXIS).contains(extent))?;
        count *= extent;
        (cell <= LARGEST_CELL / count && (count == 1 || count * ops <= MOST_OPS)).then_some(extent)
    };
    let mut small: Vec<_> = extents.iter().rev().map_while(fits).collect();
    small.reverse();
    let outer = &extents[..extents.len() - small.len()];
    if small.is_empty() && !outer.is_empty() || cell > LARGEST_CELL {
        return Unrolled::Nothing;
    }
    let cells = |b: Builder, outer: &[Value]| {
        let copies: Vec<_> = positions(b, &small)
            .iter()
            .map(|inner| b.inline(generate.body(), &[outer, inner].concat()))
            .collect();
        let array = |(result, cell): (usize, Value)| {
            let shape: Vec<_> = small.iter().map(|&extent| Some(extent)).chain(cell.ty().shape()).collect();
            let all: Vec<_> = copies.iter().flat_map(|copy| elements(b, copy[result])).collect();
            Array::build(b, Type::tensor(&shape, cell.ty().element_type()), &all)
        };
        generate.body().yielded().into_iter().enumerate().map(array).collect::<Vec<_>>()
    };
    let b = Builder::before(*generate);
    if outer.is_empty() {
        replace(*generate, &cells(b, &[]));
        return Unrolled::Whole;
    }
    let unrolled = Generate::build(b, outer, cells);
    replace(*generate, &unrolled.results());
    Unrolled::Cells(unrolled)
}
