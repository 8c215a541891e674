//! Floats that hold small whole numbers. No order of sums and products rounds them, and as integers again they have
//! no signed zero, so work on them may take any liberty and must still give the same bits.

use arr_array::Element;

use super::arithmetic::convert;
use super::leaf::number;
use crate::generator::{Floats, Generator, Type, Value};

/// A value that floats can add up and multiply in any order with no rounding, where the mode demands that.
pub fn exact(g: &mut Generator, ty: &Type, always: bool) -> Value {
    if !ty.element.is_float() || g.style.floats == Floats::Strict && !always {
        return g.value(ty.clone());
    }
    let any = g.value(ty.with_element(Element::I32));
    enter(g, &any, ty.element, 4)
}

/// `integer` as a float of magnitude below `2^bits`.
pub fn enter(g: &mut Generator, integer: &Value, float: Element, bits: u32) -> Value {
    let (modulus, ty) = (number(g, &integer.ty, 1 << bits), integer.ty.with_element(float));
    let small = g.arith("remsi", integer, &modulus);
    g.op(&ty, format!("arith.sitofp {} to {ty}", small.typed()))
}

/// The whole part of `value`, with elements of type `to`.
pub fn leave(g: &mut Generator, value: &Value, to: Element) -> Value {
    if !value.ty.element.is_float() {
        return convert(g, value, to);
    }
    let ty = value.ty.with_element(Element::I64);
    let integer = g.op(&ty, format!("arith.fptosi {} to {ty}", value.typed()));
    convert(g, &integer, to)
}

pub fn any_float(g: &mut Generator) -> Element {
    g.choose(&[Element::F32, Element::F64])
}
