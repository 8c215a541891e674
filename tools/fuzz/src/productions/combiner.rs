//! The operators of reductions. Each truly has the properties that its kind promises.

use arr_array::Element;

use super::arithmetic::function_of;
use super::leaf::number;
use super::whole::exact;
use crate::generator::{Floats, Generator, Type, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Combiner {
    /// A commutative op of `arith`.
    Known(&'static str),
    /// A minimum or a maximum of integers, as a choice by this comparison.
    Extreme(&'static str),
    /// `a + b + a * b`: commutative, with an identity that the compiler does not know.
    Ring,
    /// The last term that is not zero: only associative.
    Latest,
    /// Any function at all.
    Arbitrary,
}

impl Combiner {
    pub fn choose(g: &mut Generator, element: Element) -> Self {
        match g.below(10) {
            // Outside strict mode, the importer may reorder a float sum that came about by chance.
            0 | 1 if g.style.floats == Floats::Strict || !element.is_float() => Self::Arbitrary,
            2 => Self::Latest,
            _ if element.is_float() => {
                Self::Known(g.choose(&["addf", "addf", "addf", "maximumf", "minimumf", "maxnumf", "minnumf"]))
            }
            3 => Self::Ring,
            4 => Self::Extreme(g.choose(&["slt", "sge", "ule", "ugt"])),
            5..8 => Self::Known("addi"),
            _ => Self::Known(g.choose(&["muli", "andi", "ori", "xori", "minsi", "maxsi", "minui", "maxui"])),
        }
    }

    /// A kind that holds for all of `combiners`.
    pub fn kind(g: &mut Generator, combiners: &[Self]) -> &'static str {
        match g.below(10) {
            _ if combiners.contains(&Self::Arbitrary) => "ordered",
            0 => "ordered",
            1 => "associative",
            _ if combiners.contains(&Self::Latest) => "associative",
            _ => "commutative",
        }
    }

    /// Terms or start values on which the promise holds to the bit.
    pub fn operand(self, g: &mut Generator, ty: &Type) -> Value {
        if self == Self::Known("addf") { exact(g, ty, true) } else { g.value(ty.clone()) }
    }

    pub fn apply(self, g: &mut Generator, total: &Value, term: &Value) -> Value {
        match self {
            Self::Known(op) => g.arith(op, total, term),
            Self::Extreme(predicate) => {
                let keeps = g.compare(predicate, total, term);
                g.select(&keeps, total, term)
            }
            Self::Ring => {
                let (sum, product) = (g.arith("addi", total, term), g.arith("muli", total, term));
                g.arith("addi", &sum, &product)
            }
            Self::Latest => {
                let zero = number(g, &term.ty, 0);
                let is_set = g.compare(if term.ty.element.is_float() { "one" } else { "ne" }, term, &zero);
                g.select(&is_set, term, total)
            }
            Self::Arbitrary => function_of(g, &total.ty, &[total.clone(), term.clone()]),
        }
    }
}
