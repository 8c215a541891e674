//! The named `linalg` ops that work element by element, and those that stand alone.

use arr_array::Element;

use super::arithmetic::{condition, convert};
use super::leaf::{empty, number};
use super::whole::exact;
use crate::generator::{Floats, Generator, Type, Value, operands};

const ON_FLOATS: [&str; 8] = ["abs", "ceil", "floor", "negf", "reciprocal", "round", "sqrt", "square"];

/// `linalg.NAME` of `inputs`, or the same as a `linalg.elementwise`.
pub fn named(g: &mut Generator, name: &str, inputs: &[Value], ty: &Type) -> Value {
    let has_kind = !matches!(name, "copy" | "max" | "min" | "select");
    let op = if has_kind && g.chance(25) {
        format!("elementwise kind = #linalg.elementwise_kind<{name}>")
    } else {
        name.to_owned()
    };
    let output = empty(g, ty);
    g.op(ty, format!("linalg.{op} ins({}) outs({}) -> {ty}", operands(inputs), output.typed()))
}

pub fn elementwise(g: &mut Generator, ty: &Type) -> Option<Value> {
    if matches!(ty.element, Element::I1 | Element::Index) {
        return None;
    }
    let name = match g.below(3) {
        0 if ty.element.is_float() => g.choose(&ON_FLOATS),
        1 if !ty.element.is_float() && g.chance(30) => "div_unsigned",
        _ => g.choose(&["add", "sub", "mul", "div", "max", "min", "select", "copy"]),
    };
    let inputs = match name {
        "square" => vec![exact(g, ty, false)],
        "mul" => vec![exact(g, ty, false), exact(g, ty, false)],
        "div" | "div_unsigned" if !ty.element.is_float() => vec![g.value(ty.clone()), number(g, ty, 3)],
        "add" | "sub" | "div" | "max" | "min" => vec![g.value(ty.clone()), g.value(ty.clone())],
        "select" => vec![condition(g, ty), g.value(ty.clone()), g.value(ty.clone())],
        _ => vec![g.value(ty.clone())],
    };
    Some(named(g, name, &inputs, ty))
}

/// Of scores that are so far apart that each exponential is 0 or 1.
pub fn softmax(g: &mut Generator, ty: &Type) -> Option<Value> {
    if !ty.element.is_float() || ty.rank() == 0 || g.style.floats != Floats::Strict {
        return None;
    }
    let flags = condition(g, ty);
    let (units, gap) = (convert(g, &flags, ty.element), number(g, ty, 1000));
    let (scores, axis, output) = (g.arith("mulf", &units, &gap), g.below(ty.rank()), empty(g, ty));
    let text = format!("linalg.softmax dimension({axis}) ins({}) outs({})", scores.typed(), output.typed());
    Some(g.op(ty, format!("{text} -> {ty}")))
}

pub fn random_fill(g: &mut Generator, ty: &Type) -> Option<Value> {
    if !ty.element.is_float() || ty.rank() != 2 || g.style.floats != Floats::Strict {
        return None;
    }
    let inputs = [g.literal(Element::F64, "-1.0"), g.literal(Element::F64, "2.0"), g.value(Element::I32)];
    let output = empty(g, ty);
    Some(g.op(ty, format!("linalg.fill_rng_2d ins({}) outs({}) -> {ty}", operands(&inputs), output.typed())))
}
