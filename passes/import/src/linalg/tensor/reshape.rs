//! Reshapes. Each pairs runs of source axes with runs of result axes that hold the same elements.

use std::ops::Range;

use arr_dialect::{Extent, Extract, Map, Select};
use arr_ir::{Attr, Builder, Element, Op, Value};
use arr_transform::delinearize;

use crate::linalg::linear::{Linear, Number};
use crate::linalg::shapes::{Shapes, sharpest};
use crate::linalg::space;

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
    let extents = shapes.extents(b, source);
    shapes.expect_equal(b, product(b, &extents), product(b, &space));
    reshape(shapes, b, source, &space, vec![(0..extents.len(), 0..space.len())])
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

fn product(b: Builder, extents: &[Extent]) -> Extent {
    extents.iter().fold(Number::ONE, |product, &extent| product.times(b, extent.into())).extent(b)
}

/// The axes of `run` that are not of extent 1, or else its last.
fn significant(extents: &[Extent], run: Range<usize>) -> Vec<usize> {
    let axes: Vec<_> = run.clone().filter(|&axis| extents[axis] != Extent::Static(1)).collect();
    if axes.is_empty() { run.last().into_iter().collect() } else { axes }
}

/// `source` with the extents `space`, given the `runs` of its axes and of the result's that match.
fn reshape(
    shapes: &mut Shapes,
    b: Builder,
    source: Value,
    space: &[Extent],
    runs: Vec<(Range<usize>, Range<usize>)>,
) -> Value {
    let extents = shapes.extents(b, source);
    let mut indices = vec![Linear::constant(Number::ZERO, space.len()); extents.len()];
    // The runs in which several source axes share one row-major position.
    let mut shared = Vec::new();
    for (from, to) in runs {
        let mut position = Linear::constant(Number::ZERO, space.len());
        for axis in significant(space, to) {
            position = position.scaled(b, space[axis].into()).plus(b, &Linear::axis(axis, space.len()));
        }
        match significant(&extents, from)[..] {
            [] => {}
            [axis] => indices[axis] = position,
            ref axes => shared.push((axes.to_vec(), position)),
        }
    }
    if shared.is_empty() {
        return space::read(shapes, b, source, &indices, space);
    }

    let operand = |index: &Linear| if index.is_constant() { b.index(0) } else { index.array(b, space) };
    let mut indices: Vec<_> = indices.iter().map(operand).collect();
    for (axes, position) in shared {
        let radices: Vec<_> = axes.iter().map(|&axis| extents[axis].value(b)).collect();
        let split =
            Map::build(b, &[position.array(b, space)], |b, position| delinearize(b, position[0], &radices));
        for (axis, index) in axes.into_iter().zip(split.results()) {
            indices[axis] = index;
        }
    }
    shapes.shaped(b, Select::build(b, sharpest(source), &indices), space)
}
