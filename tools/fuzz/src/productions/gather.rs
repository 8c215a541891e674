//! The upstream ops that move elements by coordinates, by tiles or to a new shape.

use arr_array::Element;

use super::leaf::{empty, number};
use super::tensor::retyped;
use crate::generator::{Extent, Generator, Type, Value, list};

/// A column of `count` indices into an axis of `extent`, which is never empty. They are all in range unless the
/// program may fault.
fn coordinates(g: &mut Generator, count: Extent, extent: Extent) -> Value {
    let ty = Type::array(Element::Index, &[count, Extent::fixed(1)]);
    let any = g.value(ty.clone());
    if g.style.faults && g.chance(30) {
        return any;
    }
    let size = g.size(extent);
    let size = super::leaf::spread(g, &size, &ty);
    g.arith("remui", &any, &size)
}

/// Takes slices along the first axis.
pub fn gather(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (&count, rest) = ty.extents().split_first()?;
    let length = g.extent(rest);
    let length = g.occupied(length);
    let (source, at) = (g.value(ty.with_extent(0, length)), coordinates(g, count, length));
    Some(g.op(
        ty,
        format!("tensor.gather {source}[{at}] gather_dims([0]) : ({}, {}) -> {ty}", source.ty, at.ty),
    ))
}

/// Replaces one slice along the first axis, since upstream demands that no two have the same place.
pub fn scatter(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (&length, one) = (ty.extents().first().filter(|length| !length.may_be_empty())?, Extent::fixed(1));
    let (target, slices, at) =
        (g.value(ty.clone()), g.value(ty.with_extent(0, one)), coordinates(g, one, length));
    let types = format!("({}, {ty}, {}) -> {ty}", slices.ty, at.ty);
    Some(g.op(ty, format!("tensor.scatter {slices} into {target}[{at}] scatter_dims([0]) unique : {types}")))
}

/// Makes the last axis of `ty` out of tiles of another, of which the last may be padded.
pub fn pack(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (tile, outer) = ty.extents().split_last().filter(|(_, outer)| !outer.is_empty())?;
    let (tile, axis) = (tile.as_static().filter(|&tile| tile > 0)?, g.below(outer.len()));
    let shortfall = if outer[axis].may_be_empty() { 0 } else { g.below(tile as usize) as i64 };
    let whole = g.times(outer[axis], tile);
    let source = ty.with_extents(outer).with_extent(axis, g.plus(whole, -shortfall));
    let (source, padding, output) = (g.value(source), number(g, &ty.element.into(), 1), empty(g, ty));
    let tiles =
        format!("padding_value({}) inner_dims_pos = [{axis}] inner_tiles = [{tile}]", padding.typed());
    Some(g.op(ty, format!("linalg.pack {source} {tiles} into {output} : {} -> {ty}", source.ty)))
}

pub fn unpack(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (axis, tile) = ((1..5).contains(&ty.rank()).then(|| g.below(ty.rank()))?, g.choose(&[1, 2, 4, 16]));
    let rounded = g.plus(ty.extents()[axis], tile - 1);
    let outer = ty.with_extent(axis, g.derive("divui", rounded, Extent::fixed(tile)));
    let order = g.order(ty.rank());
    let shape: Vec<_> =
        order.iter().map(|&axis| outer.extents()[axis]).chain([Extent::fixed(tile)]).collect();
    let (source, output) = (g.value(ty.with_extents(&shape)), empty(g, ty));
    let tiles =
        format!("outer_dims_perm = [{}] inner_dims_pos = [{axis}] inner_tiles = [{tile}]", list(order));
    Some(g.op(ty, format!("linalg.unpack {source} {tiles} into {output} : {} -> {ty}", source.ty)))
}

/// From the same extents in reverse.
pub fn reshape(g: &mut Generator, ty: &Type) -> Option<Value> {
    let reversed: Vec<_> = ty.extents().iter().rev().copied().collect();
    let source = (ty.rank() > 1).then(|| g.value(ty.with_extents(&reversed)))?;
    let sizes: Vec<_> = ty.extents().iter().map(|&extent| g.size(extent)).collect();
    let shape = Type::array(Element::Index, &[Extent::fixed(ty.rank() as i64)]);
    let shape = g.op(&shape, format!("tensor.from_elements {} : {shape}", list(sizes)));
    let hidden = ty.with_extents(&ty.extents().iter().map(|extent| extent.hidden()).collect::<Vec<_>>());
    let result = g
        .op(&hidden, format!("tensor.reshape {source}({shape}) : ({}, {}) -> {hidden}", source.ty, shape.ty));
    Some(retyped(g, result, ty))
}
