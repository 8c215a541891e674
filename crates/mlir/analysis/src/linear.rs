//! Integer values as linear forms.

use std::cell::Cell;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Mul, Neg, Sub};

use arr_dialect::Extent;
use arr_ir::{Builder, Element, Opcode, Value};
use smallvec::{SmallVec, smallvec};

use crate::Range;

/// How many definitions one query may visit; what lies deeper stays an atom.
const BUDGET: u32 = 128;

/// The likely value of an atom, if it can tell, given a way to find that of the forms that it is made from.
type Guess = fn(Value, &dyn Fn(Linear) -> f64) -> Option<f64>;

/// `constant + Σ coefficient · atom`, where an atom is any integer value, read as signed.
///
/// Arithmetic on forms wraps at 64 bits, as `index` does. Terms keep the order in which they were met, so
/// that building a form is deterministic, but equality ignores it.
#[derive(Clone, Debug, Default)]
pub struct Linear {
    /// The constant term.
    pub constant: i64,
    terms: Terms,
}

type Terms = SmallVec<[(Value, i64); 4]>;

impl Linear {
    /// A form that equals `value` modulo the width of its type.
    pub fn of(value: Value) -> Self {
        Self::search(value, &mut { BUDGET })
    }

    /// A form that equals `value` as a number, so that inequalities carry over.
    pub fn exact(value: Value) -> Self {
        Self::search_exact(value, &mut { BUDGET })
    }

    /// [`Self::exact`] of an extent.
    pub fn of_extent(extent: Extent) -> Self {
        match extent {
            Extent::Static(extent) => extent.into(),
            Extent::Dynamic(value) => Self::exact(value),
        }
    }

    /// `value`, not looked into.
    pub fn atom(value: Value) -> Self {
        Self { constant: 0, terms: smallvec![(value, 1)] }
    }

    /// The atoms with their coefficients, none of which is zero.
    pub fn terms(&self) -> &[(Value, i64)] {
        &self.terms
    }

    /// The coefficient of `atom`.
    pub fn coefficient(&self, atom: Value) -> i64 {
        self.terms.iter().find(|term| term.0 == atom).map_or(0, |term| term.1)
    }

    /// The form less its term in `atom`.
    #[must_use]
    pub fn without(&self, atom: Value) -> Self {
        Self {
            constant: self.constant,
            terms: self.terms.iter().copied().filter(|term| term.0 != atom).collect(),
        }
    }

    /// The form's value, if it has no atoms.
    pub fn as_constant(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// The atom that the form is, if it is just that.
    pub fn as_atom(&self) -> Option<Value> {
        match self.terms[..] {
            [(atom, 1)] if self.constant == 0 => Some(atom),
            _ => None,
        }
    }

    /// Bounds on the form, taken without wrapping.
    pub fn range(&self) -> Range {
        self.range_with(Range::of)
    }

    pub(crate) fn range_with(&self, range_of: impl Fn(Value) -> Range) -> Range {
        let term = |&(atom, factor): &(Value, i64)| range_of(atom).times(Range::exactly(factor.into()));
        self.terms.iter().map(term).fold(Range::exactly(self.constant.into()), Range::plus)
    }

    /// The likely value of the form. An atom that `guess` makes nothing of is `unknown`, as far as its range allows.
    pub fn estimate(&self, unknown: f64, guess: Guess) -> f64 {
        self.estimate_within(unknown, guess, &Cell::new(BUDGET))
    }

    fn estimate_within(&self, unknown: f64, guess: Guess, budget: &Cell<u32>) -> f64 {
        let term = |&(atom, factor): &(Value, i64)| {
            let guessed = budget.get().checked_sub(1).and_then(|rest| {
                budget.set(rest);
                guess(atom, &|form| form.estimate_within(unknown, guess, budget))
            });
            let range = Range::of(atom);
            guessed.unwrap_or(unknown).clamp(range.low as f64, range.high as f64) * factor as f64
        };
        self.terms.iter().map(term).sum::<f64>() + self.constant as f64
    }

    /// Whether the numbers in the form are so small that a few sums of such forms cannot wrap.
    pub fn is_moderate(&self) -> bool {
        self.constant.unsigned_abs() < 1 << 58
            && self.terms.iter().all(|term| term.1.unsigned_abs() < 1 << 40)
    }

    /// `(quotient, rest)` with `self = divisor · quotient + rest`, for a positive `divisor`. The rest has the
    /// terms that it does not divide, and a constant from 0 up to it.
    pub fn split(&self, divisor: i64) -> (Self, Self) {
        let (whole, rest): (Terms, Terms) =
            self.terms.iter().copied().partition(|term| term.1 % divisor == 0);
        let terms = whole.into_iter().map(|(atom, factor)| (atom, factor / divisor)).collect();
        let quotient = Self { constant: self.constant.div_euclid(divisor), terms };
        (quotient, Self { constant: self.constant.rem_euclid(divisor), terms: rest })
    }

    /// The form as an `index`.
    pub fn build(&self, b: Builder) -> Value {
        self.build_with(b, |atom| atom)
    }

    /// The form as an `index`, with another value in place of each atom.
    pub fn build_with(&self, b: Builder, substitute: impl Fn(Value) -> Value) -> Value {
        let term = |&(atom, factor)| {
            let atom = b.resize(substitute(atom), Element::Index);
            if factor == 1 { atom } else { b.muli(atom, b.index(factor)) }
        };
        match self.terms.iter().map(term).reduce(|sum, term| b.addi(sum, term)) {
            Some(sum) if self.constant == 0 => sum,
            Some(sum) => b.addi(sum, b.index(self.constant)),
            None => b.index(self.constant),
        }
    }

    fn search_exact(value: Value, budget: &mut u32) -> Self {
        let form = Self::search(value, budget);
        let full = Range::full(value.ty().element().unwrap_or(Element::I64));
        if form.range().within(full) { form } else { Self::atom(value) }
    }

    fn search(value: Value, budget: &mut u32) -> Self {
        if let Some(constant) = value.as_int() {
            return constant.into();
        }
        let (Some(op), Some(rest)) = (value.def(), budget.checked_sub(1)) else { return Self::atom(value) };
        *budget = rest;
        let bits = |value: Value| value.ty().element().map_or(0, Element::bits);
        let mut operand = |i| Self::search(op.operand(i), budget);
        match op.opcode() {
            Opcode::AddI => (operand(0) + operand(1)).rejoined(budget),
            Opcode::SubI => operand(0) - operand(1),
            Opcode::MulI => match [operand(0), operand(1)] {
                [form, factor] | [factor, form] if factor.terms.is_empty() => form * factor.constant,
                _ => Self::atom(value),
            },
            Opcode::TruncI | Opcode::IndexCast if bits(value) <= bits(op.operand(0)) => operand(0),
            Opcode::ExtSI | Opcode::IndexCast => Self::search_exact(op.operand(0), budget),
            _ => Self::atom(value),
        }
    }

    /// Turns `n · (x / n) + x % n`, as a reshape leaves it, back into `x`.
    fn rejoined(self, budget: &mut u32) -> Self {
        for &(remainder, factor) in &self.terms {
            let Some(op) = remainder.defined_by(Opcode::RemUI) else { continue };
            if remainder.ty().element() != Some(Element::Index) {
                continue;
            }
            let (dividend, divisor) = (op.operand(0), op.operand(1));
            let is_quotient = |value: Value| {
                value.defined_by(Opcode::DivUI).is_some_and(|div| div.operands() == op.operands())
            };
            let is_partner =
                |&&(atom, scale): &&(Value, i64)| match (divisor.as_int(), atom.defined_by(Opcode::MulI)) {
                    (Some(divisor), _) => is_quotient(atom) && scale == factor.wrapping_mul(divisor),
                    (None, Some(product)) => {
                        let operands = product.operands();
                        scale == factor
                            && operands.contains(&divisor)
                            && operands.into_iter().any(is_quotient)
                    }
                    (None, None) => false,
                };
            if let Some(&(partner, _)) = self.terms.iter().find(is_partner) {
                let joined =
                    self.without(remainder).without(partner) + Self::search(dividend, budget) * factor;
                return joined.rejoined(budget);
            }
        }
        self
    }
}

impl From<i64> for Linear {
    fn from(constant: i64) -> Self {
        Self { constant, terms: Terms::new() }
    }
}

impl<T: Into<Linear>> Add<T> for Linear {
    type Output = Self;

    fn add(mut self, other: T) -> Self {
        let other = other.into();
        self.constant = self.constant.wrapping_add(other.constant);
        for (atom, factor) in other.terms {
            match self.terms.iter_mut().find(|term| term.0 == atom) {
                Some(term) => term.1 = term.1.wrapping_add(factor),
                None => self.terms.push((atom, factor)),
            }
        }
        self.terms.retain(|term| term.1 != 0);
        self
    }
}

impl<T: Into<Linear>> Sub<T> for Linear {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self.add(other.into().neg())
    }
}

impl Neg for Linear {
    type Output = Self;

    fn neg(self) -> Self {
        self.mul(-1)
    }
}

impl Mul<i64> for Linear {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        let terms = self.terms.into_iter().map(|(atom, scale)| (atom, scale.wrapping_mul(factor)));
        Self {
            constant: self.constant.wrapping_mul(factor),
            terms: terms.filter(|term| term.1 != 0).collect(),
        }
    }
}

impl PartialEq for Linear {
    fn eq(&self, other: &Self) -> bool {
        self.constant == other.constant
            && self.terms.len() == other.terms.len()
            && self.terms.iter().all(|term| other.terms.contains(term))
    }
}

impl Eq for Linear {}

impl Hash for Linear {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let term = |&(atom, factor): &(Value, i64)| (atom.raw().ptr as i64).wrapping_mul(factor);
        (self.constant, self.terms.iter().map(term).fold(0, i64::wrapping_add)).hash(state);
    }
}
