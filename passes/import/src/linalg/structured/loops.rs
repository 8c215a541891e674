//! A structured op that no skeleton describes, as the loops that define it.

use arr_dialect::{Cast, Extract, Update};
use arr_ir::scf::For;
use arr_ir::{Builder, Value};

use super::{Operand, Structured};
use crate::linalg::scalar::evaluate;
use crate::shapes::Shapes;

pub fn import(shapes: &mut Shapes, nest: &Structured) -> Vec<Value> {
    let b = Builder::before(nest.op);
    let outputs: Vec<_> = nest.outputs.iter().map(|output| output.value).collect();
    let results = iterate(b, nest, &[], &outputs);
    let shaped = |(result, output)| {
        let extents = shapes.extents(b, output);
        shapes.shaped(b, result, &extents)
    };
    results.into_iter().zip(outputs).map(shaped).collect()
}

/// The `outputs` after the loops within those that have `indices`.
fn iterate(b: Builder, nest: &Structured, indices: &[Value], outputs: &[Value]) -> Vec<Value> {
    if let Some(extent) = nest.loops.get(indices.len()) {
        let body = |b, index, outputs: &[Value]| iterate(b, nest, &[indices, &[index]].concat(), outputs);
        return For::count(b, extent.value(b), outputs, body).results();
    }
    let position = |b, operand: &Operand| operand.map.iter().map(|expr| evaluate(b, expr, indices)).collect();
    let element = |(operand, value): (&Operand, Value)| {
        let position: Vec<_> = position(b, operand);
        if value.ty().is_tensor() { Extract::build(b, value, &position, false) } else { value }
    };
    let inputs = nest.inputs.iter().map(|input| (input, input.value));
    let outputs = nest.outputs.iter().zip(outputs.iter().copied());
    let arguments: Vec<_> = inputs.chain(outputs.clone()).map(element).chain(indices.to_vec()).collect();
    let assign = |((operand, array), value)| {
        let update = Update::build(b, array, &[], |b, _| (value, position(b, operand)));
        Cast::build(b, update.result(0), Value::ty(array))
    };
    outputs.zip(b.inline(nest.op.body(), &arguments)).map(assign).collect()
}
