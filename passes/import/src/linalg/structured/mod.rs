//! Structured `linalg` ops. A named op has a body and indexing maps as a generic one does, so all go one way.
//!
//! Iterator types say nothing that the maps do not: an output is reduced over the loops that it leaves out.

mod body;
mod combiner;
mod loops;
mod outputs;

use arr_dialect::{Extent, Settings};
use arr_ir::{AffineExpr, Builder, Element, Op, Opcode, Value};

pub use self::body::{Body, cannot_fault};
pub use self::combiner::{Combiner, may_reorder_floats};
use crate::shapes::Shapes;

/// An operand, and how the loops index it.
pub struct Operand {
    value: Value,
    map: Vec<AffineExpr>,
    /// The body's argument for its element.
    element: Value,
}

/// A structured op whose extents have been checked.
struct Structured {
    op: Op,
    inputs: Vec<Operand>,
    outputs: Vec<Operand>,
    /// The extent of each loop.
    loops: Vec<Extent>,
    /// Further arguments of the body, one for each loop, in place of `linalg.index`.
    indices: Vec<Value>,
}

pub fn import(shapes: &mut Shapes, settings: &Settings, op: Op, maps: Vec<Vec<AffineExpr>>) -> Vec<Value> {
    // The body that MLIR makes for a named op has no locations.
    for inner in op.descendants().into_iter().filter(|inner| inner.location().position().is_none()) {
        inner.set_location(op.location());
    }
    let operands = op.operands().into_iter().zip(maps).zip(op.body().args());
    let mut inputs: Vec<_> =
        operands.map(|((value, map), element)| Operand { value, map, element }).collect();
    let loops = loop_extents(shapes, Builder::before(op), &inputs);
    let outputs = inputs.split_off(inputs.len() - op.results().len());
    let structured = Structured { op, inputs, outputs, indices: bind_indices(op, loops.len()), loops };
    outputs::import(shapes, settings, &structured).unwrap_or_else(|| loops::import(shapes, &structured))
}

/// Checks that the axes which one loop indexes directly have one extent, and gives those.
fn loop_extents(shapes: &mut Shapes, b: Builder, operands: &[Operand]) -> Vec<Extent> {
    let mut claims: Vec<Vec<Extent>> = Vec::new();
    for operand in operands {
        for (expr, extent) in operand.map.iter().zip(shapes.extents(b, operand.value)) {
            if let Some(position) = expr.as_input() {
                claims.resize(claims.len().max(position + 1), Vec::new());
                claims[position].push(extent);
            }
        }
    }
    let loops: Vec<_> = claims.iter().map(|extents| shapes.common(b, extents)).collect();
    // A later check may have made an earlier extent static.
    loops.into_iter().map(|extent| shapes.canonical(extent)).collect()
}

fn bind_indices(op: Op, rank: usize) -> Vec<Value> {
    let ty = Builder::before(op).ty(Element::Index);
    let indices: Vec<_> = (0..rank).map(|_| op.body().add_arg(ty, op.location())).collect();
    for index in op.body().ops().into_iter().filter(|inner| inner.is(Opcode::Index)) {
        index.replace_with(&[indices[index.int("dim") as usize]]);
    }
    indices
}
