//! Verifiers of the memory ops, and of kernels.

use arr_ir::scf::types_of;
use arr_ir::{Dialect, Element, Opcode, Result, Type, Value};

use super::Expect;
use crate::{Append, Build, Kernel, Load, Modify, Parallel, Reload, Store};

pub fn build(op: Build) -> Result {
    let results = op.result_types();
    op.expect_some("result", results.len())?;
    op.expect_count("yielded values", 0, op.expect_body(&Build::buffer_types(&results), false)?.len())?;
    let mut dynamic = results.iter().flat_map(|ty| ty.shape()).filter(Option::is_none).count();
    if let Some(source) = op.source() {
        op.expect_types("results", &[source.ty()], &op.results())?;
        dynamic = 0;
    }
    op.expect_count("extent|extents", dynamic, op.extents().len())
}

pub fn parallel(op: Parallel) -> Result {
    let yielded = op.expect_body(&[Type::scalar(op.context(), Element::Index)], false)?;
    op.expect_count("yielded values", 0, yielded.len())
}

pub fn kernel(op: Kernel) -> Result {
    let yielded = op.expect_block("the body", op.body(), &[], Opcode::ArrYield)?;
    op.expect_types("the body to yield", &op.result_types(), &yielded)?;
    match op.ancestors().find(|around| around.dialect() == Dialect::Arr) {
        Some(around) => {
            Err(op.error(format_args!("expected no arr op around it, but got '{}'", around.name())))
        }
        None => Ok(()),
    }
}

pub fn load(op: Load) -> Result {
    access(op, op.source(), op.result(0), op.offset(), op.mask())
}

pub fn store(op: Store) -> Result {
    access(op, op.buffer(), op.value(), op.offset(), op.mask())
}

pub fn reload(op: Reload) -> Result {
    access(op, op.operand(0), op.result(0), op.operand(1), op.operands().get(2).copied())
}

pub fn modify(op: Modify) -> Result {
    let elements: Vec<_> = op.buffers().iter().map(|buffer| buffer.ty().element_type()).collect();
    op.expect_some("buffer", elements.len())?;
    op.expect_combiner("the combiner", op.body(), &elements, &types_of(&op.terms()))?;
    op.expect_types("results", &elements.repeat(2), &op.results())
}

pub fn append(op: Append) -> Result {
    let [value, keep, buffer, _] = op.parts().map(Value::ty);
    op.expect("element type", buffer.element_type(), value.element_type())?;
    op.expect("a condition of type", value.with_element(Element::I1), keep)
}

fn access(op: impl Expect, memory: Value, value: Value, offset: Value, mask: Option<Value>) -> Result {
    op.expect("element type", memory.ty().element_type(), value.ty().element_type())?;
    let mut vectors = [Some(offset), mask].into_iter().flatten().filter_map(|operand| operand.ty().lanes());
    vectors.try_for_each(|lanes| {
        op.expect_count("lane in the value|lanes in the value", lanes, value.ty().lanes().unwrap_or(0))
    })
}
