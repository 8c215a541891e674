//! Arrays over an index space: the skeletons that stand for an access pattern.

use arr_dialect::shape::pick;
use arr_dialect::{Affine, Concatenate, Extent, Extract, Map, Orient, Select, Update};
use arr_ir::{Builder, Value};

use crate::linear::{Linear, Number};
use crate::shapes::{Shapes, sharpest};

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

/// The arrays of what `body` makes of the elements of `operands`, which are scalars and at least one array. It is an
/// error if the arrays' shapes differ.
pub fn map(
    shapes: &mut Shapes,
    b: Builder,
    operands: &[Value],
    body: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
) -> Vec<Value> {
    let arrays: Vec<_> = operands.iter().copied().filter(|operand| operand.ty().is_tensor()).collect();
    let extents: Vec<_> = arrays.iter().map(|&array| shapes.extents(b, array)).collect();
    let common = |axis| shapes.common(b, &extents.iter().map(|own| own[axis]).collect::<Vec<_>>());
    let space: Vec<_> = (0..arrays[0].ty().rank()).map(common).collect();

    // Fills are used as scalars, but one array has to give the shape.
    let mut inputs: Vec<_> = arrays.iter().copied().filter(|&array| fill_value(array).is_none()).collect();
    if inputs.is_empty() {
        inputs.push(arrays[0]);
    }
    inputs.dedup();
    let shaped: Vec<_> = inputs.iter().map(|&input| shapes.shaped(b, input, &space)).collect();
    let map = Map::build(b, &shaped, |b, elements| {
        let element = |operand| match inputs.iter().position(|&input| input == operand) {
            Some(position) => elements[position],
            None => fill_value(operand).unwrap_or(operand),
        };
        body(b, &operands.iter().copied().map(element).collect::<Vec<_>>())
    });
    map.results().into_iter().map(|result| shapes.shaped(b, result, &space)).collect()
}

/// `arrays` end to end along the axis `joined`. It is an error if they differ along another.
pub fn concatenate(shapes: &mut Shapes, b: Builder, arrays: &[Value], joined: usize) -> Value {
    let parts: Vec<_> = arrays.iter().map(|&part| (part, shapes.extents(b, part))).collect();
    let extent = |axis: usize| {
        let extents: Vec<_> = parts.iter().map(|(_, extents)| extents[axis]).collect();
        match axis == joined {
            true => extents.into_iter().fold(Number::ZERO, |sum, part| sum.plus(b, part.into())).extent(b),
            false => shapes.common(b, &extents),
        }
    };
    let space: Vec<_> = (0..arrays[0].ty().rank()).map(extent).collect();
    let inputs: Vec<_> = parts.iter().map(|(part, extents)| shapes.shaped(b, *part, extents)).collect();
    shapes.shaped(b, Concatenate::build(b, &inputs, joined), &space)
}

/// `whole` with each element of `part` written at the `position` of its index.
pub fn write(shapes: &mut Shapes, b: Builder, part: Value, whole: Value, position: &[Linear]) -> Value {
    let space = shapes.extents(b, part);
    let is_aligned = position.iter().enumerate().all(|(axis, index)| index.as_axis() == Some(axis));
    if is_aligned && space == shapes.extents(b, whole) {
        return part;
    }
    update(shapes, b, whole, &space, |b, indices| {
        let element = fill_value(part).unwrap_or_else(|| Extract::build(b, part, indices, true));
        (element, position.iter().map(|index| index.at(b, indices)).collect())
    })
}

/// `target` with the element and position that `assign` gives for each index of `space`.
pub fn update(
    shapes: &mut Shapes,
    b: Builder,
    target: Value,
    space: &[Extent],
    assign: impl FnOnce(Builder, &[Value]) -> (Value, Vec<Value>),
) -> Value {
    let extents = shapes.extents(b, target);
    shapes.shaped(b, Update::build(b, sharpest(target), space, assign).result(0), &extents)
}

/// The array over `space` that is full of `scalar`.
pub fn fill(shapes: &mut Shapes, b: Builder, scalar: Value, space: &[Extent]) -> Value {
    shapes.shaped(b, Orient::fill(b, scalar, space), space)
}

/// The scalar that `array` is full of.
pub fn fill_value(array: Value) -> Option<Value> {
    Orient::defining(arr_analysis::uncast(array))
        .map(Orient::source)
        .filter(|source| !source.ty().is_tensor())
}
