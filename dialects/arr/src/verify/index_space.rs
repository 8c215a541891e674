//! Verifiers of the element level.

use arr_ir::scf::types_of;
use arr_ir::{Element, Op, Opcode, Result, Type, Value};

use super::Expect;
use arr_routines::Routine;

use crate::{
    Combine, Extent, Extract, Filter, Fold, Generate, Kind, Nest, RoutineCall, Running, SortKeys, Sweep,
    Update,
};

/// Checks the index space, of which `operands` extents are values, and gives the types of the indices.
fn space(op: Nest, operands: usize) -> Result<Vec<Type>> {
    let rank = op.ints("static_extents").len();
    op.expect_extents(rank, operands)?;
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
    let (source, combine) = (op.source().ty(), op.body().last().and_then(Combine::of));
    let end = if combine.is_some() { Opcode::Combine } else { Opcode::Assign };
    op.expect_block("the body", op.body(), &space(op.nest(), op.operands().len() - 1)?, end)?;
    match combine {
        Some(combine) => {
            combine.expect_combiner(
                "the combiner",
                combine.body(),
                &[source.element_type()],
                &[op.value().ty()],
            )?;
            expect_invariant(*combine, "a combiner", &combine.captures())?;
        }
        None => op.expect("an assigned element of type", source.element_type(), op.value().ty())?,
    }
    op.expect_count("position|positions, one for each axis", source.rank(), op.position().len())?;
    op.expect_results(&source.shape(), &[source])
}

/// Checks that none of `values`, which `op` uses, comes from the nest around it.
fn expect_invariant(op: Op, what: &str, values: &[Value]) -> Result {
    let Some(nest) = op.parent().filter(|&nest| values.iter().any(|value| value.is_defined_in(nest))) else {
        return Ok(());
    };
    Err(op.error(format_args!("expected {what} that needs nothing from the body of its '{}'", nest.name())))
}

pub fn sweep(op: Sweep) -> Result {
    let indices = space(op.nest(), op.operands().len())?;
    op.expect_some("axis", indices.len())?;
    op.expect_results(&Extent::shape(&op.extents()), &op.expect_body(&indices, false)?)
}

pub fn running(op: Running) -> Result {
    let accumulators = types_of(&op.inits());
    op.expect_some("start value", accumulators.len())?;
    op.expect_combiner("the combiner", op.body(), &accumulators, &types_of(&op.terms()))?;
    expect_invariant(*op, "a start value", &op.inits())?;
    expect_invariant(*op, "a combiner", &op.captures())?;
    op.expect_types("results", &accumulators, &op.results())
}

pub fn filter(op: Filter) -> Result {
    let indices = space(op.nest(), op.operands().len() - 1)?;
    op.expect_count("axis", 1, indices.len())?;
    op.expect("a mask of rank", 1, op.mask().ty().rank())?;
    op.expect_some("result", op.results().len())?;
    op.expect_results(&[None], &op.expect_body(&indices, false)?)
}

pub fn sort_keys(op: SortKeys) -> Result {
    op.expect_some("axis", op.input_rank(&op.operands())?)?;
    op.expect_results(&SortKeys::shape(op.operand(0).ty(), op.first()), &types_of(&op.operands()))
}

pub fn routine(op: RoutineCall) -> Result {
    let Some(routine) = Routine::named(op.stated()) else {
        let names = Routine::ALL.iter().map(|it| it.name()).collect::<Vec<_>>().join(", ");
        return Err(op.error(format_args!("expected one of {names}, but got {}", op.stated())));
    };
    op.expect_count("input|inputs", routine.inputs().len(), op.inputs().len())?;
    op.expect_count("result|results", routine.results().len(), op.results().len())?;
    let real = op.operand(0).ty().element().filter(|it| it.is_float()).unwrap_or(arr_ir::Element::F32);
    let arrays = op.inputs().into_iter().chain(op.results());
    for (array, parameter) in arrays.zip(routine.inputs().iter().chain(routine.results())) {
        let mut shape = array.ty().shape();
        shape.resize(op.batch_rank() + parameter.1.len(), None);
        shape.extend(parameter.has_pairs(op.is_complex()).then_some(Some(2)));
        let element = if parameter.0 == arr_routines::Kind::Integer { arr_ir::Element::I32 } else { real };
        let expected = arr_ir::Type::tensor(&shape, array.ty().element_type().with_element(element));
        op.expect("an array of type", expected, array.ty())?;
    }
    let dynamic = op.result_types().iter().flat_map(|ty| ty.shape()).filter(Option::is_none).count();
    op.expect_count("dynamic extent|dynamic extents", dynamic, op.segment(1).len())
}
