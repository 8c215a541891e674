//! `arith` and `math` ops on tensors.

use arr_ir::scf::If;
use arr_ir::{Builder, Op, OpSpec, Opcode, Value};

use crate::shapes::Shapes;
use crate::space;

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
    let types: Vec<_> = op.result_types().iter().map(|ty| ty.element_type()).collect();
    space::map(shapes, b, &op.operands(), |b, operands| {
        scalar(b).operands(operands).attrs_of(op).results(&types).build().results()
    })
}
