//! Verifiers of the element level.

use arr_ir::scf::types_of;
use arr_ir::{Element, Opcode, Result, Type};

use super::Expect;
use crate::{Extent, Extract, Fold, Generate, Kind, Nest, Update};

const MOST_LANES: i64 = 1024;
const MOST_JAM: i64 = 32;

/// Checks the index space, of which `operands` extents are values, and gives the types of the indices.
fn space(op: Nest, operands: usize) -> Result<Vec<Type>> {
    let rank = op.ints("static_extents").len();
    op.expect_extents(rank, operands)?;
    if let Some(jam) = op.jam().filter(|_| !op.is(Opcode::Generate)) {
        return Err(op.error(format_args!("expected no 'jam' outside a generate, but got {}", jam.count)));
    }
    for (name, most) in [("lanes", MOST_LANES), ("jam", MOST_JAM)] {
        if op.attr(name).is_none() {
            continue;
        }
        let counts = op.ints(name);
        op.expect_count(&format!("'{name}' entry|'{name}' entries, one for each axis"), rank, counts.len())?;
        if let Some(count) = counts.iter().find(|count| !(1..=most).contains(count)) {
            return Err(op.error(format_args!("expected '{name}' from 1 to {most}, but got {count}")));
        }
        op.expect_count(
            &format!("axis with '{name}'"),
            1,
            counts.iter().filter(|&&count| count > 1).count(),
        )?;
    }
    if let Some(lanes) = op.lanes() {
        if !lanes.count.is_power_of_two() {
            return Err(
                op.error(format_args!("expected 'lanes' to be a power of two, but got {}", lanes.count))
            );
        }
        if op.jam().is_some_and(|jam| jam.axis == lanes.axis) {
            return Err(op.error(format_args!(
                "expected 'lanes' and 'jam' on two axes, but got both on {}",
                lanes.axis
            )));
        }
    }
    Ok(vec![Type::scalar(op.context(), Element::Index); rank])
}

pub fn generate(op: Generate) -> Result {
    let indices = space(op.nest(), op.segment(0).len())?;
    let cells = op.expect_body(&indices, true)?;
    op.expect_count("result|results", cells.len(), op.results().len())?;
    for (i, (cell, result)) in cells.iter().zip(op.result_types()).enumerate() {
        op.expect_result(i, &[Extent::shape(&op.extents()), cell.shape()].concat(), *cell)?;
        let whole = [&result.shape()[..indices.len()], &cell.shape()].concat();
        let expected = Type::encoded_tensor(&whole, cell.element_type(), result.encoding());
        op.expect(format_args!("result #{i} to have type"), expected, result)?;
    }
    let dynamic = cells.iter().flat_map(|cell| cell.shape()).filter(Option::is_none).count();
    op.expect_count("cell extent|cell extents, one for each ?", dynamic, op.segment(1).len())
}

pub fn fold(op: Fold) -> Result {
    let terms = op.expect_body(&space(op.nest(), op.segment(0).len())?, true)?;
    let accumulators = types_of(&op.inits());
    op.expect_combiner("'combine'", op.combiner(), &accumulators, &terms)?;
    if op.nest().lanes().is_some() {
        if op.kind() != Kind::Commutative {
            return Err(
                op.error("expected a commutative fold for 'lanes', but got one that must keep its order")
            );
        }
        if let Some(array) = accumulators.iter().find(|ty| ty.is_tensor()) {
            return Err(op.error(format_args!("expected a fold of scalars for 'lanes', but got {array}")));
        }
    }
    op.expect_types("results", &accumulators, &op.results())
}

pub fn extract(op: Extract) -> Result {
    op.expect_count("index|indices, one for each axis", op.source().ty().rank(), op.indices().len())
}

pub fn update(op: Update) -> Result {
    let source = op.source().ty();
    op.expect_block("the body", op.body(), &space(op.nest(), op.operands().len() - 1)?, Opcode::Assign)?;
    op.expect("an assigned element of type", source.element_type(), op.value().ty())?;
    op.expect_count("position|positions, one for each axis", source.rank(), op.position().len())?;
    op.expect_results(&source.shape(), &[source])
}
