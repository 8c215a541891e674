//! Numbers as their bits.

use arr_ir::{Builder, DataType, Element, Opcode, Predicate, Type, Value};

/// The integer that is as wide as a real number of type `ty`.
pub fn integer_of(ty: DataType) -> Option<Element> {
    let element = ty.element();
    (!ty.is_complex() && element != Element::Index)
        .then(|| element.as_float().map_or(element, |float| float.integer()))
}

pub fn reinterpret(b: Builder, scalar: Value, ty: Type) -> Value {
    if scalar.ty() == ty { scalar } else { b.op(Opcode::Bitcast).operands(&[scalar]).value(ty) }
}

/// A signed integer that has the place of `float` in IEEE 754's total order.
pub fn total_order(b: Builder, ty: DataType, float: Value) -> Value {
    let bits = bits_of(b, ty, float);
    b.select(
        b.cmpi(Predicate::Slt, bits, b.zero(bits.ty())),
        b.xori(bits, b.int(bits.ty(), most(bits))),
        bits,
    )
}

pub fn bits_of(b: Builder, ty: DataType, float: Value) -> Value {
    reinterpret(b, float, b.ty(integer_of(ty).expect("a float")))
}

/// The greatest signed integer of the type of `integer`.
pub fn most(integer: Value) -> i64 {
    i64::MAX >> (64 - integer.ty().element().map_or(64, Element::bits))
}
