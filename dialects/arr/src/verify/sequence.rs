//! Verifiers of scan, accumulate, sort and compress.

use arr_ir::scf::types_of;
use arr_ir::{Element, Opcode, Result, Type, Value};

use super::Expect;
use super::skeleton::expect_integers;
use crate::shape::juxtaposed;
use crate::{Accumulate, Compress, Scan, Sort};

fn elements(values: &[Value]) -> Vec<Type> {
    values.iter().map(|value| value.ty().element_type()).collect()
}

pub fn scan(op: Scan) -> Result {
    let (inputs, inits) = (op.inputs(), types_of(&op.inits()));
    op.expect_axis(op.axis(), op.input_rank(&inputs)?)?;
    op.expect_some("start value", inits.len())?;
    op.expect_combiner("the body", op.body(), &inits, &elements(&inputs))?;
    op.expect_results(&juxtaposed(&types_of(&inputs)), &inits)
}

pub fn accumulate(op: Accumulate) -> Result {
    let (target, values, indices) = (op.target().ty(), op.values().ty(), op.indices());
    let Some(slice) = target.rank().checked_sub(indices.len()) else {
        let (rank, count) = (target.rank(), indices.len());
        return Err(
            op.error(format_args!("expected at most {rank} indices, one for each axis, but got {count}"))
        );
    };
    indices.iter().try_for_each(|&index| expect_integers(op, "indices", index))?;
    let depth = op.common_rank("index", &indices)?.unwrap_or(0);
    if values.is_tensor() {
        op.expect("the values to have rank", depth + slice, values.rank())?;
    }
    op.expect_combiner("the body", op.body(), &[target.element_type()], &[values.element_type()])?;
    op.expect_results(&target.shape(), &[target])
}

pub fn sort(op: Sort) -> Result {
    let inputs = op.operands();
    op.expect_axis(op.axis(), op.input_rank(&inputs)?)?;
    let yielded = op.expect_block("the body", op.body(), &elements(&inputs).repeat(2), Opcode::ArrYield)?;
    op.expect_types("the body to yield", &[Type::scalar(op.context(), Element::I1)], &yielded)?;
    op.expect_results(&juxtaposed(&types_of(&inputs)), &elements(&inputs))
}

pub fn compress(op: Compress) -> Result {
    op.expect_some("input", op.inputs().len())?;
    op.expect("operands of rank", 1, op.input_rank(&op.operands())?)?;
    op.expect_results(&[None], &elements(&op.inputs()))
}
