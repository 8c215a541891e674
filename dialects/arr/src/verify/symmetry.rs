//! Verifiers of coercions, and of the ops that edit polyhedra.

use arr_ir::{Op, Result};

use super::Expect;
use crate::facts::Typed;
use crate::shape::replaced;
use crate::{Downgrade, Polyhedron, Replace, Upgrade};

fn coercion(op: Op) -> Result {
    let (from, to) = (op.operand(0).ty(), op.result(0).ty());
    if from.plain() == to.plain() {
        return Ok(());
    }
    Err(op.error(format_args!("expected a result of type {} with any facts, but got {to}", from.plain())))
}

pub fn upgrade(op: Upgrade) -> Result {
    coercion(*op)?;
    let (from, to) = (op.operand(0).ty().facts(), op.result(0).ty().facts());
    if from.is_subtype_of(&to) {
        return Ok(());
    }
    Err(op.error(format_args!("expected a supertype of <{from}>, but got <{to}>; write 'arr.downgrade'")))
}

pub fn downgrade(op: Downgrade) -> Result {
    coercion(*op)?;
    let (from, to) = (op.operand(0).ty().symmetry(), op.result(0).ty().symmetry());
    if to.parts().is_none() || from.is_subtype_of(&to) {
        return Ok(());
    }
    Err(op.error(format_args!(
        "expected a source of the polyhedron type <{to}>, but got <{from}>; hyperplanes cannot be recovered \
         from elements, so compare affine arrays or write 'arr.polyhedron'"
    )))
}

pub fn replace(op: Replace) -> Result {
    let (source, value, depth) = (op.source().ty(), op.value().ty(), op.position().len());
    if depth > source.rank() {
        return Err(op.error(format_args!("expected at most {} indices, but got {depth}", source.rank())));
    }
    if value.is_tensor() {
        op.expect("a value of rank", source.rank() - depth, value.rank())?;
    }
    op.expect("a value with element type", source.element_type(), value.element_type())?;
    op.expect_results(&replaced(source, value, depth), &[source])
}

pub fn polyhedron(op: Polyhedron) -> Result {
    let table = op.operand(0).ty();
    if table.rank() < 2 {
        return Err(op.error(format_args!("expected a table of at least 2 axes, but got {table}")));
    }
    op.expect_results(&table.shape()[2..], &[table])
}
