//! Irregular reads, as an inspector and an executor.
//!
//! A copy of the nest, as far as the read, lists the offsets that it would read. Their elements are gathered from
//! their owners, and the nest then reads that table.

use arr_dialect::{Extent, Extract, Gather, Generate, Nest};
use arr_ir::scf::If;
use arr_ir::{Builder, Mapping, Op, Value};

use crate::partition::piece::Piece;
use crate::partition::reads::check_position;

/// The offset of an access that is not reached.
pub const NOWHERE: i64 = -1;

/// Replaces `read`, of the array that has `piece`. Only branches and nests of fixed extents lie between it and `nest`,
/// which has no effects, and the reads before it are local already.
pub fn gather(nest: Nest, read: Extract, piece: &Piece) {
    if !read.in_bounds() {
        check_position(Builder::before(*read), &piece.whole, &read.indices());
    }
    let mut path: Vec<_> =
        std::iter::once(*read).chain(read.ancestors()).take_while(|&op| op != *nest).collect();
    path.reverse();
    let nests: Vec<_> = std::iter::once(nest).chain(path.iter().copied().filter_map(Nest::of)).collect();
    let indices: Vec<_> = nests.iter().flat_map(|nest| nest.indices()).collect();
    let b = Builder::before(*nest).located(read.location());
    let natural = |extent: Extent| b.maxsi(extent.value(b), b.index(0)).into();
    let extents: Vec<_> = nests.iter().flat_map(|nest| nest.extents()).map(natural).collect();
    let offsets =
        Generate::build(b, &extents, |b, at| vec![offset(b, &path, piece, &mut Mapping::of(&indices, at))]);
    let table = Gather::build(b, piece.local, &piece.whole, offsets.result(0));
    read.replace_with(&[Extract::build(Builder::before(*read), table, &indices, true)]);
}

/// Copies all that comes before the read at the end of `path`, checks too, and gives the offset that it reads.
fn offset(b: Builder, path: &[Op], piece: &Piece, copies: &mut Mapping) -> Value {
    let op = path[0];
    for earlier in op.block().ops().into_iter().take_while(|&earlier| earlier != op) {
        copies.clone_op(b, earlier);
    }
    if let Some(read) = Extract::of(op) {
        return piece.offset(b, &copies.get_all(&read.indices()));
    }
    let Some(branch) = If::of(op) else { return offset(b, &path[1..], piece, copies) };
    let condition = copies.get(branch.condition());
    let is_reached = if branch.arm(true) == Some(path[1].block()) { condition } else { b.noti(condition) };
    If::build(b, is_reached, |b| vec![offset(b, &path[1..], piece, copies)], |b| vec![b.index(NOWHERE)])
        .result(0)
}
