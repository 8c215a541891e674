//! Checks that an array has the symmetry that its type states.

use arr_array::Scalar;
use arr_dialect::fault::ASYMMETRIC;
use arr_symmetry::{Axis, Parts, Symmetry};

use crate::fault::{Result, require};
use crate::tensor::{Index, Tensor, for_each_index, stored_extents};
use crate::value::{Number, integer};

/// A loop may hand one array to a function, or round to its next trip, as often as the array has elements.
pub fn require_symmetry(array: &Tensor, symmetry: &Symmetry) -> Result {
    array.check_once(symmetry, || check_elements(array, symmetry))
}

fn check_elements(array: &Tensor, symmetry: &Symmetry) -> Result {
    let extents = stored_extents(&array.axes());
    for_each_index(&extents, |index| {
        let element = array.at(index);
        let repeats = element == array.at(&at_origin(index, symmetry, Axis::Replicated));
        let follows = match symmetry.parts() {
            Some(parts) => affine_axes(symmetry)
                .filter(|&axis| index[axis] == 0)
                .all(|axis| crosses(&line(array, index, axis, extents[axis]), parts)),
            None => element == extrapolated(array, index, symmetry),
        };
        let is_within =
            symmetry.range().is_none_or(|range| (range.least..=range.most).contains(&element.signed()));
        require(repeats && follows && is_within, ASYMMETRIC, &[])
    })
}

fn affine_axes(symmetry: &Symmetry) -> impl Iterator<Item = usize> {
    (0..symmetry.axes().len()).filter(|&axis| symmetry.axis(axis) == Axis::Affine)
}

/// `index`, with 0 along the axes of one `kind`.
fn at_origin(index: &[i64], symmetry: &Symmetry, kind: Axis) -> Index {
    index.iter().zip(symmetry.axes()).map(|(&at, &axis)| if axis == kind { 0 } else { at }).collect()
}

/// The element at `index`, if the first step along each affine axis is repeated.
fn extrapolated(array: &Tensor, index: &[i64], symmetry: &Symmetry) -> Scalar {
    let origin = at_origin(index, symmetry, Axis::Affine);
    let offset = array.at(&origin);
    affine_axes(symmetry).filter(|&axis| index[axis] > 0).fold(offset, |sum, axis| {
        let mut next = origin.clone();
        next[axis] = 1;
        let step = array.at(&next).signed().wrapping_sub(offset.signed());
        integer(offset.element(), sum.signed().wrapping_add(step.wrapping_mul(index[axis])))
    })
}

/// The Booleans along `axis` through `index`.
fn line(array: &Tensor, index: &[i64], axis: usize, extent: i64) -> Vec<bool> {
    let mut index = Index::from_slice(index);
    let element = |at| {
        index[axis] = at;
        array.at(&index).is_true()
    };
    (0..extent).map(element).collect()
}

/// Whether `line` can be a line through a polyhedron: it meets each part once, and each hyperplane. That is all
/// that is checked of one, since elements do not tell its hyperplanes.
fn crosses(line: &[bool], parts: &Parts) -> bool {
    let runs: Vec<_> = line.chunk_by(bool::eq).map(|run| run[0]).collect();
    runs.iter().filter(|&&inside| inside).count() <= parts.sizes().len()
        && runs.len() <= 1 + parts.sizes().iter().sum::<usize>()
}
