//! Reshapes. Each pairs runs of source axes with runs of result axes that hold the same elements.

use std::ops::Range;

use arr_dialect::{Extent, Map, Select};
use arr_ir::{Builder, Value};
use arr_transform::delinearize;

use crate::linear::{Linear, Number};
use crate::shapes::{Shapes, sharpest};
use crate::space;

/// `source` with any extents `space`. It is an error if they have another number of elements.
pub fn to_extents(shapes: &mut Shapes, b: Builder, source: Value, space: &[Extent]) -> Value {
    let (extents, space): (_, Vec<_>) =
        (shapes.extents(b, source), space.iter().map(|&it| shapes.canonical(it)).collect());
    shapes.expect_equal(b, product(b, &extents), product(b, &space));
    // The runs end wherever the elements before, or those after, are seen to be as many on both sides.
    let (mut runs, mut start) = (Vec::new(), (0, 0));
    for from in 1..extents.len() {
        let is_cut = |&to: &usize| {
            are_as_many(&extents[start.0..from], &space[start.1..to])
                || are_as_many(&extents[from..], &space[to..])
        };
        if let Some(to) = (start.1..=space.len()).find(is_cut) {
            runs.push((start.0..from, start.1..to));
            start = (from, to);
        }
    }
    runs.push((start.0..extents.len(), start.1..space.len()));
    reshape(shapes, b, source, &space, runs)
}

/// Whether two lists of extents are known to have one product, which is not 0.
fn are_as_many(these: &[Extent], those: &[Extent]) -> bool {
    let factors = |extents: &[Extent]| {
        let fixed = extents.iter().filter_map(|it| it.as_static()).try_fold(1i64, i64::checked_mul);
        fixed.filter(|&it| it > 0).map(|fixed| (fixed, Extent::dynamic(extents)))
    };
    factors(these).is_some() && factors(these) == factors(those)
}

pub fn product(b: Builder, extents: &[Extent]) -> Extent {
    extents.iter().fold(Number::ONE, |product, &extent| product.times(b, extent.into())).extent(b)
}

/// The axes of `run` that are not of extent 1, or else its last.
fn significant(extents: &[Extent], run: Range<usize>) -> Vec<usize> {
    let axes: Vec<_> = run.clone().filter(|&axis| extents[axis] != Extent::Static(1)).collect();
    if axes.is_empty() { run.last().into_iter().collect() } else { axes }
}

/// `source` with the extents `space`, given the `runs` of its axes and of the result's that match.
pub fn reshape(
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
