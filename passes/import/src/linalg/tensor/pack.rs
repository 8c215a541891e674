//! `linalg.pack` and `linalg.unpack`.

use arr_dialect::Extent;
use arr_ir::{Builder, Op, Value};

use super::slice::embed;
use crate::linear::{Linear, Number};
use crate::shapes::Shapes;
use crate::space;

/// Where one axis of the plain array lies in the packed one.
struct Placement {
    /// The axis that counts its tiles, or is the axis itself.
    outer: usize,
    /// The axis within a tile, if it is tiled.
    inner: Option<usize>,
}

/// The extents of `packed` and the placement of each axis of `plain`. Checks the tiles and the untiled axes.
fn layout(
    shapes: &mut Shapes,
    op: Op,
    plain: Value,
    packed: Value,
    dynamic_tiles: &[Value],
) -> (Vec<Extent>, Vec<Placement>) {
    let (b, rank) = (Builder::before(op), plain.ty().rank());
    let (permutation, tiled) = (op.ints("outer_dims_perm"), op.ints("inner_dims_pos"));
    let extents = shapes.extents(b, packed);
    for (tile, &actual) in Number::list(op, "static_inner_tiles", dynamic_tiles).iter().zip(&extents[rank..])
    {
        shapes.expect_equal(b, tile.extent(b), actual);
    }
    let mut placements = Vec::new();
    for (axis, extent) in shapes.extents(b, plain).into_iter().enumerate() {
        let place_in = |axes: &[i64]| axes.iter().position(|&other| other == axis as i64);
        let (outer, inner) =
            (place_in(&permutation).unwrap_or(axis), place_in(&tiled).map(|tile| rank + tile));
        if inner.is_none() {
            shapes.expect_equal(b, extent, extents[outer]);
        }
        placements.push(Placement { outer, inner });
    }
    (shapes.extents(b, packed), placements)
}

pub fn pack(shapes: &mut Shapes, op: Op) -> Value {
    let (b, plain) = (Builder::before(op), op.operand(0));
    let (space, placements) = layout(shapes, op, plain, op.operand(1), &op.segment(3));
    let (mut indices, mut covered) = (Vec::new(), Vec::new());
    for Placement { outer, inner } in placements {
        let tile = inner.map_or(Number::ONE, |inner| space[inner].into());
        let mut index = Linear::axis(outer, space.len()).scaled(b, tile);
        if let Some(inner) = inner {
            index = index.plus(b, &Linear::axis(inner, space.len()));
        }
        indices.push(index);
        covered.push(tile.times(b, space[outer].into()).extent(b));
    }
    let source = match op.segment(2)[..] {
        [padding] => {
            let padded = space::fill(shapes, b, padding, &covered);
            embed(shapes, b, plain, padded, &vec![Number::ZERO; covered.len()])
        }
        _ => shapes.expect_extents(b, plain, &covered),
    };
    space::read(shapes, b, source, &indices, &space)
}

pub fn unpack(shapes: &mut Shapes, op: Op) -> Value {
    let (b, packed, plain) = (Builder::before(op), op.operand(0), op.operand(1));
    let (extents, placements) = layout(shapes, op, plain, packed, &op.operands()[2..]);
    let space = shapes.extents(b, plain);
    space::gather(shapes, b, packed, &space, |b, indices| {
        let mut position = vec![b.index(0); extents.len()];
        for (Placement { outer, inner }, &index) in placements.into_iter().zip(indices) {
            position[outer] = index;
            if let Some(inner) = inner {
                let tile = extents[inner].value(b);
                (position[outer], position[inner]) = (b.divui(index, tile), b.remui(index, tile));
            }
        }
        position
    })
}
