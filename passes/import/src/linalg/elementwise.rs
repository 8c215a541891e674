//! `arith` and `math` ops on tensors.

use arr_dialect::Map;
use arr_ir::scf::If;
use arr_ir::{Builder, Op, OpSpec, Opcode, Value};

use crate::linalg::shapes::Shapes;
use crate::linalg::space::fill_value;

pub fn import(shapes: &mut Shapes, op: Op) -> Vec<Value> {
    // This chooses a whole array, and the other may have any extents.
    if op.is(Opcode::Select) && !op.operand(0).ty().is_tensor() {
        let arm = |position| move |_| vec![op.operand(position)];
        return If::build(Builder::before(op), op.operand(0), arm(1), arm(2)).results();
    }
    map(shapes, op, |b| b.op_named(op.name()))
}

/// Applies the `scalar` op, with the attributes of `op`, to each element of its operands.
pub fn map(shapes: &mut Shapes, op: Op, scalar: impl Fn(Builder) -> OpSpec) -> Vec<Value> {
    let b = Builder::before(op);
    let arrays: Vec<_> = op.operands().into_iter().filter(|operand| operand.ty().is_tensor()).collect();
    let extents: Vec<_> = arrays.iter().map(|&array| shapes.extents(b, array)).collect();
    let common = |axis| shapes.common(b, &extents.iter().map(|own| own[axis]).collect::<Vec<_>>());
    let space: Vec<_> = (0..arrays[0].ty().rank()).map(common).collect();

    // Fills are used as scalars, but one array has to give the shape.
    let mut inputs: Vec<_> = arrays.iter().copied().filter(|&array| fill_value(array).is_none()).collect();
    if inputs.is_empty() {
        inputs.push(arrays[0]);
    }
    inputs.dedup();
    let shaped: Vec<_> = inputs.iter().map(|&input| shapes.shaped(b, input, &space)).collect();
    let map = Map::build(b, &shaped, |b, elements| {
        let element = |operand| match inputs.iter().position(|&input| input == operand) {
            Some(position) => elements[position],
            None => fill_value(operand).unwrap_or(operand),
        };
        let operands: Vec<_> = op.operands().into_iter().map(element).collect();
        let types: Vec<_> = op.result_types().iter().map(|ty| ty.element_type()).collect();
        scalar(b).operands(&operands).attrs_of(op).results(&types).build().results()
    });
    map.results().into_iter().map(|result| shapes.shaped(b, result, &space)).collect()
}
