//! Finds the concatenations that a front end has written as one `tensor.insert_slice` after another.

use arr_analysis::{Linear, effects};
use arr_dialect::{Concatenate, Extent, Extract, Orient, Update};
use arr_ir::{Builder, Op, Value};

use crate::rewrite::emit::in_place_of;

/// An update that copies an array, or fills with a scalar, a box of static size.
struct Tile {
    update: Update,
    contents: Value,
    corner: Vec<i64>,
    shape: Vec<i64>,
}

/// Replaces each run of updates within `root` that covers its array, slab by slab, with an `arr.concatenate`.
pub fn join_tiles(root: Op) {
    // Only an update and those before it are erased, so the handles that are still to come stay good.
    for last in root.find_all(Update::assigning) {
        let Some((axis, tiles)) = slabs(last) else { continue };
        let b = Builder::before(*last);
        let part = |Tile { contents, shape, .. }: &Tile| match contents.ty().is_tensor() {
            true => *contents,
            false => {
                Orient::fill(b, *contents, &shape.iter().copied().map(Extent::Static).collect::<Vec<_>>())
            }
        };
        let joined = Concatenate::build(b, &tiles.iter().rev().map(part).collect::<Vec<_>>(), axis);
        last.result(0).replace_with(in_place_of(b, last.result(0), joined));
        for tile in tiles.iter().take_while(|tile| !tile.update.result(0).is_used()) {
            tile.update.erase();
        }
    }
}

/// The axis along which `last` and the updates before it cover their array, and those updates, last first.
fn slabs(last: Update) -> Option<(usize, Vec<Tile>)> {
    let whole = last.result(0).ty().shape().into_iter().collect::<Option<Vec<_>>>()?;
    let axis = Tile::of(last)?.corner.iter().position(|&start| start != 0)?;
    let (mut tiles, mut array, mut end) = (Vec::new(), last.result(0), whole[axis]);
    while end > 0 {
        let tile = Tile::of(Update::assigning(array.def()?)?)?;
        let fits = |other: usize| match other == axis {
            true => tile.corner[axis] >= 0 && tile.shape[axis] == end - tile.corner[axis],
            false => tile.corner[other] == 0 && tile.shape[other] == whole[other],
        };
        if !(0..whole.len()).all(fits) {
            return None;
        }
        (array, end) = (tile.update.source(), tile.corner[axis]);
        tiles.push(tile);
    }
    // An empty array needs no tile, but a concatenation needs a part.
    (!tiles.is_empty()).then_some((axis, tiles))
}

impl Tile {
    fn of(update: Update) -> Option<Self> {
        let (indices, position) = (update.nest().indices(), update.position());
        let read = Extract::defining(update.value()).filter(|read| read.indices() == indices);
        let contents = read.map_or(update.value(), Extract::source);
        let start = |(&at, &index)| (Linear::of(at) - Linear::atom(index)).as_constant();
        let corner = position.iter().zip(&indices).map(start).collect::<Option<_>>()?;
        let shape = Extent::shape(&update.extents());
        let is_plain = update
            .body()
            .body_ops()
            .into_iter()
            .all(|op| Some(op) == read.map(|read| *read) || effects::is_speculatable(op));
        let is_copy = !contents.is_defined_in(*update) && read.is_none_or(|_| contents.ty().shape() == shape);
        let shape = shape.into_iter().collect::<Option<_>>()?;
        (is_plain && is_copy && position.len() == indices.len()).then_some(Self {
            update,
            contents,
            corner,
            shape,
        })
    }
}
