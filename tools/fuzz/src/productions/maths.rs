//! The `math` ops of several operands, and the elementary functions.

use arr_array::Element;

use super::arithmetic::blend;
use super::elementwise::named;
use super::leaf::{number, spread};
use super::whole::{any_float, exact, leave};
use crate::generator::{Dialects, Generator, Type, Value};

const FUNCTIONS: [&str; 22] = [
    "acos", "acosh", "asin", "asinh", "atan", "atanh", "cbrt", "cos", "cosh", "erf", "erfc", "exp", "exp2",
    "expm1", "log", "log10", "log1p", "log2", "rsqrt", "sin", "sinh", "tan",
];
/// Those that `linalg` has by name too.
const NAMED: [&str; 5] = ["erf", "exp", "log", "rsqrt", "tanh"];

/// A function at one of seven points, rounded to 64ths. None of those values is near a tie, so a few ULPs of error
/// change nothing.
pub fn elementary(g: &mut Generator, ty: &Type) -> Option<Value> {
    let float = ty.with_element(any_float(g));
    let x = eighths(g, &float);
    let y = match g.below(10) {
        0 | 1 | 4 => {
            let name = g.choose(&NAMED);
            spelt_either_way(g, name, &[x])
        }
        2 => {
            let exponent = g.choose(&["1.25", "1.25", "0.5", "-0.5", "1.5", "-1.0"]);
            let exponent = fraction(g, &float, exponent);
            spelt_either_way(g, "powf", &[x, exponent])
        }
        3 => match g.below(4) {
            0 => {
                let abscissa = fraction(g, &float, "-0.75");
                g.op(&float, format!("math.atan2 {x}, {}", abscissa.typed()))
            }
            1 => {
                let power = number(g, &float.with_element(Element::I32), -2);
                g.op(&float, format!("math.fpowi {x}, {power} : {float}, {}", power.ty))
            }
            2 => {
                let both = g.ops(&[float.clone(), float.clone()], format!("math.sincos {}", x.typed()));
                g.forget(&both[1]);
                g.choose(&both)
            }
            _ => over_root(g, &x),
        },
        _ => match g.choose(&FUNCTIONS) {
            "acosh" => {
                let one = number(g, &float, 1);
                let above_one = g.arith("addf", &x, &one);
                g.op(&float, format!("math.acosh {}", above_one.typed()))
            }
            name => g.op(&float, format!("math.{name} {}", x.typed())),
        },
    };
    let scale = number(g, &float, 64);
    let scaled = g.arith("mulf", &y, &scale);
    let rounded = g.op(&float, format!("math.roundeven {}", scaled.typed()));
    Some(leave(g, &rounded, ty.element))
}

/// One of 1/8 to 7/8.
fn eighths(g: &mut Generator, float: &Type) -> Value {
    let integer = float.with_element(Element::I32);
    let (any, seven, one) = (g.value(integer.clone()), number(g, &integer, 7), number(g, &integer, 1));
    let below_seven = g.arith("remui", &any, &seven);
    let count = g.arith("addi", &below_seven, &one);
    let count = g.op(float, format!("arith.sitofp {} to {float}", count.typed()));
    let eighth = fraction(g, float, "0.125");
    g.arith("mulf", &count, &eighth)
}

fn fraction(g: &mut Generator, ty: &Type, literal: &str) -> Value {
    let scalar = g.literal(ty.element, literal);
    spread(g, &scalar, ty)
}

fn spelt_either_way(g: &mut Generator, name: &str, operands: &[Value]) -> Value {
    let ty = &operands[0].ty;
    if ty.is_array() && g.style.dialects != Dialects::Arr {
        return named(g, name, operands, ty);
    }
    g.op(ty, format!("math.{name} {} : {ty}", crate::generator::list(operands)))
}

/// `1 / sqrt(x)` or `1 / (x * sqrt(x))`, for which fast code has estimates.
fn over_root(g: &mut Generator, x: &Value) -> Value {
    let mut divisor = g.op(&x.ty, format!("math.sqrt {}", x.typed()));
    if g.chance(50) {
        divisor = g.arith("mulf", x, &divisor);
    }
    let one = number(g, &x.ty, 1);
    g.arith("divf", &one, &divisor)
}

/// The ops of two or three operands whose results are exact.
pub fn compound(g: &mut Generator, ty: &Type) -> Option<Value> {
    if matches!(ty.element, Element::I1 | Element::Index) {
        return None;
    }
    let x = g.value(ty.clone());
    if !ty.element.is_float() {
        let (any, mask) = (g.value(ty.clone()), number(g, ty, 7));
        let power = if g.style.faults { any } else { g.arith("andi", &any, &mask) };
        return Some(g.op(ty, format!("math.ipowi {x}, {}", power.typed())));
    }
    let text = match g.below(3) {
        // The sign of a NaN is unspecified.
        0 => format!("math.copysign {x}, {}", exact(g, ty, true).typed()),
        1 => format!("math.fma {x}, {}, {}", g.value(ty.clone()), g.value(ty.clone()).typed()),
        _ => format!("math.clampf {x} to [{}, {}] : {ty}", number(g, ty, -1), number(g, ty, 1)),
    };
    Some(g.op(ty, text))
}

pub fn classification(g: &mut Generator, ty: &Type) -> Option<Value> {
    let (element, test) = (g.element(), g.choose(&["isfinite", "isinf", "isnan", "isnormal"]));
    let operand = element.is_float().then(|| g.value(ty.with_element(element)))?;
    let outcome = g.op(&ty.with_element(Element::I1), format!("math.{test} {}", operand.typed()));
    let other = g.value(ty.clone());
    Some(blend(g, &other, &outcome))
}

/// Between an integer and a float that is no NaN, whose bits are unspecified.
pub fn bitcast(g: &mut Generator, ty: &Type) -> Option<Value> {
    let source = match ty.element {
        Element::I32 => exact(g, &ty.with_element(Element::F32), true),
        Element::I64 => exact(g, &ty.with_element(Element::F64), true),
        Element::F32 | Element::F64 => {
            let integer =
                ty.with_element(if ty.element == Element::F32 { Element::I32 } else { Element::I64 });
            let all_but_one_of_the_exponent = !(1 << (ty.element.bits() - 2));
            let (any, mask) = (g.value(integer.clone()), number(g, &integer, all_but_one_of_the_exponent));
            g.arith("andi", &any, &mask)
        }
        _ => return None,
    };
    let dialect = if ty.is_array() && g.chance(50) { "tensor" } else { "arith" };
    Some(g.op(ty, format!("{dialect}.bitcast {} to {ty}", source.typed())))
}
