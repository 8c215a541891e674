//! Constants, arguments and values that are at hand.

use arr_array::Element;

use super::{arithmetic, read};
use crate::generator::{Dialects, Generator, LEAF, Type, Value, list};

pub fn leaf(g: &mut Generator, ty: &Type) -> Value {
    if ty.is_array() {
        return match (g.below(12), ty.static_size()) {
            (0, _) => constant(g, ty),
            (1, Some(size @ 1..=40)) => dense(g, ty, size),
            _ => g.argument(ty),
        };
    }
    let (near, reads) = (g.pick(|value| !value.ty.is_array()), g.fuel() > LEAF && !g.loops().is_empty());
    match (g.below(10), near) {
        (0..5, _) if reads => read::element(g, ty).expect("any scalar can be read"),
        (0..7, Some(near)) => arithmetic::convert(g, &near, ty.element),
        (0..8, _) => g.argument(ty),
        _ => constant(g, ty),
    }
}

fn literal(g: &mut Generator, element: Element) -> String {
    let least = i64::MIN >> (64 - element.bits());
    match element {
        Element::I1 => g.choose(&["0", "1"]).to_owned(),
        Element::F32 | Element::F64 => {
            g.choose(&["0.0", "-0.0", "1.0", "-1.0", "2.0", "0.1", "-3.5"]).to_owned()
        }
        _ => g.choose(&[0, 1, 1, -1, 2, 3, 4, 7, -5, 16, 100, least + 1, !least]).to_string(),
    }
}

pub fn constant(g: &mut Generator, ty: &Type) -> Value {
    let literal = literal(g, ty.element);
    let scalar = g.literal(ty.element, &literal);
    spread(g, &scalar, ty)
}

/// A small whole number, in a scalar or in every element of an array.
pub fn number(g: &mut Generator, ty: &Type, number: i64) -> Value {
    let literal = match ty.element {
        Element::I1 => (number & 1).to_string(),
        Element::F32 | Element::F64 => format!("{number}.0"),
        _ => number.to_string(),
    };
    let scalar = g.literal(ty.element, &literal);
    spread(g, &scalar, ty)
}

/// `scalar` in every element of `ty`.
pub fn spread(g: &mut Generator, scalar: &Value, ty: &Type) -> Value {
    if !ty.is_array() {
        return scalar.clone();
    }
    let text = if g.style.dialects == Dialects::Arr && ty.rank() > 0 {
        let (mask, extents) = (list(vec![0; ty.rank()]), list(g.spell_all(ty.extents())));
        format!("arr.orient {scalar} [{mask}] to [{extents}] : {} -> {ty}", scalar.ty)
    } else if g.chance(50) {
        format!("linalg.fill ins({}) outs({}) -> {ty}", scalar.typed(), empty(g, ty).typed())
    } else if ty.static_size().is_some() {
        format!("tensor.splat {scalar} : {ty}")
    } else {
        format!("tensor.splat {scalar}[{}] : {ty}", list(g.dynamic_sizes(ty.extents())))
    };
    g.op(ty, text)
}

/// An array that only gives a shape: upstream leaves its elements undefined.
pub fn empty(g: &mut Generator, ty: &Type) -> Value {
    let op = if g.chance(90) { "tensor.empty" } else { "bufferization.alloc_tensor" };
    let text = format!("{op}({}) : {ty}", list(g.dynamic_sizes(ty.extents())));
    g.op(ty, text)
}

fn dense(g: &mut Generator, ty: &Type, size: i64) -> Value {
    let mut items: Vec<_> = (0..size).map(|_| literal(g, ty.element)).collect();
    for extent in ty.extents().iter().rev() {
        items = items.chunks(extent.sizes[0] as usize).map(|row| format!("[{}]", list(row))).collect();
    }
    g.op(ty, format!("arith.constant dense<{}> : {ty}", items[0]))
}
