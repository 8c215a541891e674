//! Work in 16-bit floats and in complex numbers, on small whole values, and the rule that one value has one rounding.

use arr_array::Element;

use super::arithmetic::function_of;
use super::skeleton::bindings;
use super::whole::{any_float, enter, leave};
use crate::generator::{Generator, Type, Value};

/// Writes an op whose type no production knows, and gives its name.
fn hidden(g: &mut Generator, text: String) -> String {
    let name = g.fresh(&Element::I1.into()).name;
    g.line(format!("{name} = {text}"));
    name
}

/// `work` on two floats of a few bits, for each element of a value of type `ty`.
fn on_small_floats(
    g: &mut Generator,
    ty: &Type,
    float: Element,
    work: impl Fn(&mut Generator, [Value; 2]) -> String,
) -> Value {
    let inputs = [(); 2].map(|()| g.value(ty.with_element(Element::I32)));
    let one = |g: &mut Generator, pair: &[Value; 2]| {
        let floats = pair.each_ref().map(|integer| enter(g, integer, float, 3));
        let last = work(g, floats);
        let result = g.op(&float.into(), last);
        let whole = leave(g, &result, ty.element);
        g.forget(&result);
        whole
    };
    if !ty.is_array() {
        return one(g, &inputs);
    }
    let pair = [(); 2].map(|()| g.fresh(&Element::I32.into()));
    let body = g.body(ty.extents(), &pair, |g| format!("arr.yield {}", one(g, &pair).typed()));
    g.op(ty, format!("arr.map ({}) -> {ty} {body}", bindings(&pair, &inputs)))
}

pub fn half(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (format, op) = (g.choose(&["f16", "bf16"]), g.choose(&["addf", "subf", "mulf", "maximumf"]));
    Some(on_small_floats(g, ty, Element::F32, |g, pair| {
        let [x, y] = pair.map(|it| hidden(g, format!("arith.truncf {it} : f32 to {format}")));
        format!("arith.extf {} : {format} to f32", hidden(g, format!("arith.{op} {x}, {y} : {format}")))
    }))
}

pub fn complex(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (float, op, part) = (any_float(g), g.choose(&["add", "sub", "mul"]), g.choose(&["re", "im"]));
    Some(on_small_floats(g, ty, float, |g, [x, y]| {
        let z = hidden(g, format!("complex.create {x}, {y} : complex<{float}>"));
        let w = hidden(g, format!("complex.create {y}, {y} : complex<{float}>"));
        let w = hidden(g, format!("complex.conj {w} : complex<{float}>"));
        format!(
            "complex.{part} {} : complex<{float}>",
            hidden(g, format!("complex.{op} {z}, {w} : complex<{float}>"))
        )
    }))
}

/// The greatest of `x - max(x)`, for inexact products `x`. It is 0 however they are rounded, if each is rounded once.
pub fn one_rounding(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (float, extent) = (any_float(g), g.extent(&[]));
    let any = g.value(Type::array(Element::I32, &[extent]));
    let source = enter(g, &any, float, 10);
    let (vector, factor, least) = (&source.ty, g.literal(float, "0.37"), g.literal(float, "-1.0e9"));
    let [x, y, z] = [(); 3].map(|()| g.fresh(&float.into()));
    let greatest = |g: &mut Generator, of: &str| {
        let body = format!("{{ {z} = arith.maximumf {x}, {y} : {float}\n arr.yield {z} : {float} }}");
        let head = format!("({y} = {of} : {vector}) from ({x} = {least} : {float})");
        let all = hidden(g, format!("arr.reduce commutative [1] {head} -> tensor<{float}> {body}"));
        hidden(g, format!("arr.extract {all}[] : tensor<{float}>"))
    };
    let with = |g: &mut Generator, of: &str, op: &str, other: &str| {
        let body = format!("{{ {z} = arith.{op} {x}, {other} : {float}\n arr.yield {z} : {float} }}");
        hidden(g, format!("arr.map ({x} = {of} : {vector}) -> {vector} {body}"))
    };
    let products = with(g, &source.name, "mulf", &factor.name);
    let most = greatest(g, &products);
    let differences = with(g, &products, "subf", &most);
    let (nearest, zero) = (greatest(g, &differences), g.literal(float, "0.0"));
    let is_zero = g.op(&Element::I1.into(), format!("arith.cmpf oeq, {nearest}, {zero} : {float}"));
    Some(function_of(g, ty, &[is_zero]))
}
