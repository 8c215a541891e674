//! Unrolls small static axes, so that the fields of a record are plain scalars that can share their work.

use arr_analysis::uncast;
use arr_dialect::shape::{pick, positions, weave};
use arr_dialect::{Array, Extent, Extract, Fold, Generate};
use arr_ir::{Builder, Op, Type, Value};

use crate::fuse::expand::replace;

/// An axis longer than this can fill vector lanes itself.
const LONGEST_AXIS: i64 = 7;
pub const LARGEST_CELL: i64 = 36;
/// A fold of at most this many terms costs less unrolled than a reduction across lanes does.
const LONGEST_FOLD: i64 = 27;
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
