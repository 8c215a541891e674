//! `arith` and `math` ops, on scalars and on whole arrays. Only those whose results are exact to the bit.

use arr_array::Element;

use super::control::guarded;
use super::leaf::{constant, number};
use super::whole::exact;
use crate::generator::{Dialects, Generator, Type, Value};

const ON_INTEGERS: [&str; 15] = [
    "addi", "addi", "addi", "subi", "subi", "muli", "muli", "andi", "ori", "xori", "xori", "minsi", "maxsi",
    "minui", "maxui",
];
const ON_FLOATS: [&str; 11] =
    ["maxnumf", "minnumf", "addf", "addf", "subf", "mulf", "mulf", "divf", "maximumf", "minimumf", "remf"];
const DIVISIONS: [&str; 7] = ["divsi", "divui", "remsi", "remui", "floordivsi", "ceildivsi", "ceildivui"];

fn is_upstream(g: &Generator) -> bool {
    g.style.dialects == Dialects::Upstream
}

pub fn binary(g: &mut Generator, ty: &Type) -> Option<Value> {
    if !ty.element.is_float() && g.chance(12) {
        return Some(shift(g, ty));
    }
    let op = g.choose(if ty.element.is_float() { &ON_FLOATS[..] } else { &ON_INTEGERS });
    let [lhs, rhs] = [(); 2].map(|()| if op == "mulf" { exact(g, ty, false) } else { g.value(ty.clone()) });
    Some(g.arith(op, &lhs, &rhs))
}

fn shift(g: &mut Generator, ty: &Type) -> Value {
    let (op, value, mut amount) =
        (g.choose(&["shli", "shrsi", "shrui"]), g.value(ty.clone()), g.value(ty.clone()));
    if is_upstream(g) || g.chance(50) {
        let mask = number(g, ty, i64::from(ty.element.bits() - 1).min(7));
        amount = g.arith("andi", &amount, &mask);
    }
    g.arith(op, &value, &amount)
}

pub fn unary(g: &mut Generator, ty: &Type) -> Option<Value> {
    let op = match ty.element {
        Element::F32 | Element::F64 => g.choose(&[
            "arith.negf",
            "math.absf",
            "math.sqrt",
            "math.floor",
            "math.ceil",
            "math.round",
            "math.roundeven",
            "math.trunc",
        ]),
        Element::Index if is_upstream(g) => return None,
        _ => g.choose(&["math.absi", "math.ctpop", "math.ctlz", "math.cttz"]),
    };
    let operand = g.value(ty.clone());
    Some(g.op(ty, format!("{op} {}", operand.typed())))
}

pub fn comparison(g: &mut Generator, ty: &Type) -> Option<Value> {
    if ty.element != Element::I1 {
        return None;
    }
    let element = if !ty.is_array() && g.chance(35) { Element::Index } else { g.element() };
    let predicate = g.choose(match element.is_float() {
        true => &[
            "oeq", "ogt", "oge", "olt", "ole", "one", "ord", "ueq", "ugt", "ule", "une", "uno", "uge", "ult",
        ][..],
        false => &["eq", "ne", "slt", "sle", "sgt", "sge", "ult", "ule", "ugt", "uge"],
    });
    let [lhs, rhs] = [(); 2].map(|()| g.value(ty.with_element(element)));
    Some(g.compare(predicate, &lhs, &rhs))
}

/// A Boolean that is seldom the same everywhere.
pub fn condition(g: &mut Generator, ty: &Type) -> Value {
    let ty = ty.with_element(Element::I1);
    if g.chance(70) { comparison(g, &ty) } else { None }.unwrap_or_else(|| g.value(ty))
}

pub fn selection(g: &mut Generator, ty: &Type) -> Option<Value> {
    let shape = if g.chance(20) { ty.element.into() } else { ty.clone() };
    let (condition, then, otherwise) = (condition(g, &shape), g.value(ty.clone()), g.value(ty.clone()));
    Some(g.select(&condition, &then, &otherwise))
}

pub fn conversion(g: &mut Generator, ty: &Type) -> Option<Value> {
    let element = g.element();
    let source = (element != ty.element).then(|| g.value(ty.with_element(element)))?;
    Some(convert(g, &source, ty.element))
}

/// `value` with elements of type `to`.
pub fn convert(g: &mut Generator, value: &Value, to: Element) -> Value {
    let (from, signed) = (value.ty.element, g.chance(70));
    let either = |this, that| if signed { this } else { that };
    let op = match (from.is_float(), to.is_float()) {
        _ if from == to => return value.clone(),
        (true, true) if to == Element::F64 => "extf",
        (true, true) => "truncf",
        (true, _) | (_, true) if from == Element::Index || to == Element::Index => {
            let between = convert(g, value, Element::I64);
            return convert(g, &between, to);
        }
        // Upstream leaves a float that is out of range undefined.
        (true, false) if is_upstream(g) => {
            let zero = number(g, &value.ty, 0);
            let positive = g.compare("ogt", value, &zero);
            return convert(g, &positive, to);
        }
        (true, false) => either("fptosi", "fptoui"),
        (false, true) => either("sitofp", "uitofp"),
        _ if from == Element::Index || to == Element::Index => either("index_cast", "index_castui"),
        _ if from.bits() < to.bits() => either("extsi", "extui"),
        _ => "trunci",
    };
    let ty = value.ty.with_element(to);
    g.op(&ty, format!("arith.{op} {} to {ty}", value.typed()))
}

/// By a constant, by a divisor that is made safe, under a guard, or with no care at all.
pub fn division(g: &mut Generator, ty: &Type) -> Option<Value> {
    if ty.element.is_float() || ty.element == Element::I1 {
        return None;
    }
    let (op, dividend) = (g.choose(&DIVISIONS), g.value(ty.clone()));
    if g.chance(40) {
        let divisor = g.choose(&[1, 2, 3, 4, 7, 16, -2]);
        let divisor = number(g, ty, divisor);
        return Some(g.arith(op, &dividend, &divisor));
    }
    let divisor = g.value(ty.clone());
    if g.style.faults && g.chance(40) {
        return Some(g.arith(op, &dividend, &divisor));
    }
    let zero = number(g, ty, 0);
    let positive = g.compare("sgt", &divisor, &zero);
    if ty.is_array() {
        let one = number(g, ty, 1);
        let divisor = g.select(&positive, &divisor, &one);
        return Some(g.arith(op, &dividend, &divisor));
    }
    Some(guarded(g, &positive, |g| g.arith(op, &dividend, &divisor), |g| constant(g, ty)))
}

pub fn extended(g: &mut Generator, ty: &Type) -> Option<Value> {
    if ty.element.is_float() || ty.element == Element::Index {
        return None;
    }
    let (lhs, rhs) = (g.value(ty.clone()), g.value(ty.clone()));
    let (op, high, suffix) = g.choose(&[
        ("addui_extended", Element::I1, ", i1"),
        ("mulsi_extended", ty.element, ""),
        ("mului_extended", ty.element, ""),
    ]);
    let halves = g.ops(&[ty.clone(), high.into()], format!("arith.{op} {lhs}, {}{suffix}", rhs.typed()));
    Some(blend(g, &halves[0], &halves[1]))
}

/// A value of the type of `value` that depends on `other` too, which has the same shape.
pub fn blend(g: &mut Generator, value: &Value, other: &Value) -> Value {
    let other = convert(g, other, value.ty.element);
    let op =
        g.choose(if value.ty.element.is_float() { &["addf", "subf"][..] } else { &["addi", "subi", "xori"] });
    g.arith(op, value, &other)
}

/// A value of type `ty` that depends on each of `arguments`, which have that shape.
pub fn function_of(g: &mut Generator, ty: &Type, arguments: &[Value]) -> Value {
    let mut value = g.value(ty.clone());
    for argument in arguments {
        if !g.has_used(argument) && argument.name != value.name {
            value = blend(g, &value, argument);
        }
    }
    value
}
