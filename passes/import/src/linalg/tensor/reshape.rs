//! The three reshapes.

use std::ops::Range;

use arr_dialect::{Extent, Extract};
use arr_ir::{Attr, Builder, Element, Op, Value};

use crate::linear::Number;
use crate::reshape::{product, reshape, to_extents};
use crate::shapes::Shapes;

pub fn expand(shapes: &mut Shapes, op: Op) -> Value {
    let b = Builder::before(op);
    let written = Number::list(op, "static_output_shape", &op.operands()[1..]);
    let space: Vec<_> = written.into_iter().map(|extent| extent.extent(b)).collect();
    let (extents, runs) = (shapes.extents(b, op.operand(0)), reassociation(op, space.len()));
    for (one, many) in runs.clone() {
        shapes.expect_equal(b, product(b, &extents[one]), product(b, &space[many]));
    }
    reshape(shapes, b, op.operand(0), &space, runs)
}

pub fn collapse(shapes: &mut Shapes, op: Op) -> Value {
    let b = Builder::before(op);
    let extents = shapes.extents(b, op.operand(0));
    let runs = reassociation(op, extents.len());
    let joined = runs.iter().filter(|(one, _)| !one.is_empty());
    let space: Vec<_> = joined.map(|(_, many)| product(b, &extents[many.clone()])).collect();
    reshape(shapes, b, op.operand(0), &space, runs.into_iter().map(|(one, many)| (many, one)).collect())
}

pub fn general(shapes: &mut Shapes, op: Op) -> Value {
    let (b, source) = (Builder::before(op), op.operand(0));
    let extent = |(axis, fixed): (i64, Option<i64>)| {
        let given = b.resize(Extract::build(b, op.operand(1), &[b.index(axis)], true), Element::Index).into();
        let extent = fixed.map_or(given, Extent::Static);
        shapes.expect_equal(b, extent, given);
        extent
    };
    let space: Vec<_> = (0..).zip(op.result(0).ty().shape()).map(extent).collect();
    to_extents(shapes, b, source, &space)
}

/// Each axis of the lower rank with its run of the `rank` axes of the higher. Rank 0 has an empty run.
fn reassociation(op: Op, rank: usize) -> Vec<(Range<usize>, Range<usize>)> {
    let groups = op.attr("reassociation").and_then(Attr::as_list).unwrap_or_default();
    if groups.is_empty() {
        return vec![(0..0, 0..rank)];
    }
    let mut end = 0;
    let run = |(axis, group): (usize, Attr)| {
        let start = end;
        end += group.as_list().map_or(0, |axes| axes.len());
        (axis..axis + 1, start..end)
    };
    groups.into_iter().enumerate().map(run).collect()
}
