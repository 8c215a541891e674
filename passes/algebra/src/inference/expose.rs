//! Rewrites the `arith` ops on arrays whose types could not show their symmetry.

use arr_dialect::{Affine, Extent, Orient};
use arr_ir::scf::If;
use arr_ir::{Attr, Builder, Dialect, Element, Op, Opcode, Value};

use crate::inference::flow::is_array;

/// A symmetric constant becomes a skeleton, since a constant's type is its attribute's, and a choice between two
/// arrays becomes a branch.
pub fn apply(module: Op) {
    let gives_array = |op: &Op| op.dialect() == Dialect::Arith && op.results().into_iter().any(is_array);
    for op in module.find_all(|op| Some(op).filter(gives_array)) {
        let (b, array) = (Builder::before(op), op.result(0));
        let exposed = match array.constant() {
            Some(elements) => constant(b, array, elements),
            None => choice(b, op),
        };
        if let Some(exposed) = exposed {
            op.replace_with(&[exposed]);
        }
    }
}

fn choice(b: Builder, op: Op) -> Option<Value> {
    let is_choice = op.is(Opcode::Select) && !op.operand(0).ty().is_shaped();
    is_choice.then(|| If::build(b, op.operand(0), |_| vec![op.operand(1)], |_| vec![op.operand(2)]).result(0))
}

fn constant(b: Builder, array: Value, elements: Attr) -> Option<Value> {
    let ty = Some(array.ty()).filter(|ty| ty.rank() > 0 && ty.encoding().is_none())?;
    let shape: Vec<_> = ty.shape().into_iter().flatten().collect();
    let extents: Vec<_> = shape.iter().copied().map(Extent::Static).collect();
    if let Some(element) = elements.as_splat() {
        return Some(Orient::fill(b, b.constant(ty.element_type(), element), &extents));
    }
    let integer = ty.element().filter(|&element| !element.is_float() && element != Element::I1)?;
    let coefficients = coefficients(&elements.element_bytes()?, integer, &shape)?;
    let coefficients: Vec<_> =
        coefficients.into_iter().map(|value| b.int(ty.element_type(), value)).collect();
    Some(Affine::build(b, coefficients[0], &coefficients[1..], &extents))
}

/// The offset and the steps of the row-major integers in `bytes`, if they are affine and more than those.
fn coefficients(bytes: &[u8], integer: Element, shape: &[i64]) -> Option<Vec<i64>> {
    let count = (bytes.len() / integer.bytes()) as i64;
    if count <= 1 + shape.len() as i64 {
        return None;
    }
    let at = |position: i64| {
        let element = &bytes[position as usize * integer.bytes()..][..integer.bytes()];
        integer.wrap(element.iter().rev().fold(0, |value, &byte| value << 8 | i64::from(byte)))
    };
    let strides: Vec<i64> = (0..shape.len()).map(|axis| shape[axis + 1..].iter().product()).collect();
    let step = |axis: usize| if shape[axis] > 1 { at(strides[axis]).wrapping_sub(at(0)) } else { 0 };
    let steps: Vec<_> = (0..shape.len()).map(|axis| integer.wrap(step(axis))).collect();
    let predicted = |position: i64| {
        let term = |axis: usize| steps[axis].wrapping_mul(position / strides[axis] % shape[axis]);
        integer.wrap((0..shape.len()).map(term).fold(at(0), i64::wrapping_add))
    };
    (0..count).all(|position| at(position) == predicted(position)).then(|| [&[at(0)], &steps[..]].concat())
}
