//! Arrays over an index space: the skeletons that stand for an access pattern.

use arr_dialect::shape::pick;
use arr_dialect::{Affine, Cast, Extent, Map, Orient, Select};
use arr_ir::{Builder, Value};

use crate::linalg::linear::{Linear, Number};
use crate::linalg::shapes::{Shapes, sharpest};

/// The array over `space` of `source` at `indices`: the source itself, a select, an orientation, or both.
pub fn read(shapes: &mut Shapes, b: Builder, source: Value, indices: &[Linear], space: &[Extent]) -> Value {
    let bounds = shapes.extents(b, source);
    let space: Vec<_> = space.iter().map(|&extent| shapes.canonical(extent)).collect();
    let in_range = indices.iter().zip(&bounds).all(|(index, &bound)| index.is_within(&space, bound));
    if in_range && let Some(scalar) = fill_value(source) {
        return fill(shapes, b, scalar, &space);
    }

    // An empty space reads nothing, so a select that can fault must span every axis that can be empty.
    let is_spanned = |axis: usize| {
        indices.iter().any(|index| index.steps[axis] != Number::ZERO)
            || !in_range && !matches!(space[axis], Extent::Static(1..))
    };
    let mask: Vec<_> = (0..space.len()).map(is_spanned).collect();
    let axes: Vec<_> = (0..space.len()).filter(|&axis| mask[axis]).collect();
    let indices: Vec<_> = indices.iter().map(|index| index.along(&axes)).collect();
    let spanned = pick(&space, &mask, true);

    let mut array = shapes.shaped(b, source, &bounds);
    if bounds != spanned || indices.iter().enumerate().any(|(axis, index)| index.as_axis() != Some(axis)) {
        let scalars_fit = spanned.is_empty() || !indices.iter().all(Linear::is_constant);
        let operand = |index: &Linear| match scalars_fit && index.is_constant() {
            true => index.offset.value(b),
            false => index.array(b, &spanned),
        };
        array = Select::build(b, array, &indices.iter().map(operand).collect::<Vec<_>>());
    }
    if mask.contains(&false) {
        array = Orient::build(b, array, &mask, &pick(&space, &mask, false));
    }
    shapes.shaped(b, array, &space)
}

/// The array over `space` of `source` at the position that `locate` computes from each index.
pub fn gather(
    shapes: &mut Shapes,
    b: Builder,
    source: Value,
    space: &[Extent],
    locate: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
) -> Value {
    let iotas: Vec<_> = (0..space.len()).map(|axis| Affine::iota(b, axis, space)).collect();
    let array = Select::build(b, sharpest(source), &Map::build(b, &iotas, locate).results());
    shapes.shaped(b, array, space)
}

/// The array over `space` that is full of `scalar`.
pub fn fill(shapes: &mut Shapes, b: Builder, scalar: Value, space: &[Extent]) -> Value {
    shapes.shaped(b, Orient::fill(b, scalar, space), space)
}

/// The scalar that `array` is full of.
pub fn fill_value(array: Value) -> Option<Value> {
    let uncast =
        std::iter::successors(Some(array), |&array| Cast::defining(array).map(Cast::source)).last()?;
    Orient::defining(uncast).map(Orient::source).filter(|source| !source.ty().is_tensor())
}
