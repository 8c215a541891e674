//! Operator notation over [`Lanes`], and the steps that several functions share.

use std::ops;

use crate::coefficients::Coefficients;
use crate::{Binary, Function, Lanes, Precision, Unary};

/// A target and the precision to compute in. The other modules add a method for each function.
pub(crate) struct Emitter<'a, L> {
    lanes: &'a L,
    pub precision: Precision,
}

/// A value of the target. `+`, `-`, `*` and `/` work on floats; `&` and `|` on integers and masks.
pub(crate) struct Term<'a, L: Lanes> {
    lanes: &'a L,
    pub value: L::Value,
}

/// An integer `n`, as [`Emitter::round_product`] leaves it.
pub(crate) struct Rounded<'a, L: Lanes> {
    /// `n` as a float.
    pub float: Term<'a, L>,
    /// An integer whose lower half is `n` plus an offset, in two's complement.
    pub bits: Term<'a, L>,
}

/// The most coefficients to evaluate in one chain of dependent operations.
const LONGEST_CHAIN: usize = 12;

impl<'a, L: Lanes> Emitter<'a, L> {
    pub fn new(lanes: &'a L, precision: Precision) -> Self {
        Self { lanes, precision }
    }

    pub fn wrap(&self, value: L::Value) -> Term<'a, L> {
        Term { lanes: self.lanes, value }
    }

    pub fn float(&self, value: f64) -> Term<'a, L> {
        self.wrap(self.lanes.float(value))
    }

    pub fn int(&self, value: i64) -> Term<'a, L> {
        self.wrap(self.lanes.int(value))
    }

    pub fn by_precision<T>(&self, single: T, double: T) -> T {
        match self.precision {
            Precision::Single => single,
            Precision::Double => double,
        }
    }

    pub fn width(&self) -> i64 {
        self.by_precision(32, 64)
    }

    /// The integer with only its sign bit set.
    pub fn least_int(&self) -> i64 {
        -1 << (self.width() - 1)
    }

    pub fn fraction_bits(&self) -> i64 {
        self.by_precision(23, 52)
    }

    pub fn exponent_bias(&self) -> i64 {
        self.by_precision(127, 1023)
    }

    /// The bits of the float nearest to `value`, which is positive.
    pub fn bits_of(&self, value: f64) -> i64 {
        self.by_precision((value as f32).to_bits().into(), value.to_bits().cast_signed())
    }

    pub fn numbers(&self, coefficients: &Coefficients) -> Vec<f64> {
        let single = coefficients.single.iter().copied().map(f64::from).collect();
        self.by_precision(single, coefficients.double.to_vec())
    }

    /// The leading parts of a split constant, each times `factor`.
    pub fn parts<const N: usize>(&self, constant: &Coefficients, factor: f64) -> [Term<'a, L>; N] {
        let parts = self.numbers(constant);
        std::array::from_fn(|index| self.float(parts[index] * factor))
    }

    pub fn has_fma(&self) -> bool {
        self.lanes.has_fma()
    }

    /// `x - n * constant`, by Cody and Waite's method, for an integer `n` below `2^n_bits` that cancels most of `x`.
    /// Without FMA the constant is cut into `short_parts` parts instead, whose products with `n` are exact but for the last.
    pub fn minus_multiple(
        &self,
        x: Term<'a, L>,
        n: Term<'a, L>,
        constant: &Coefficients,
        n_bits: i64,
        short_parts: usize,
    ) -> Term<'a, L> {
        let mut parts = self.numbers(constant);
        if !self.has_fma() {
            parts = shortened(parts, self.fraction_bits() + 1 - n_bits, short_parts);
        }
        parts.into_iter().fold(x, |rest, part| n.fma(self.float(-part), rest))
    }

    /// The polynomial in `x` with these coefficients, lowest degree first.
    pub fn polynomial(&self, x: Term<'a, L>, coefficients: &[f64]) -> Term<'a, L> {
        let horner = |x, start, rest: &[f64]| {
            rest.iter().rev().fold(start, |sum: Term<'a, L>, &next| sum.fma(x, self.float(next)))
        };
        if let [rest @ .., last] = coefficients
            && coefficients.len() <= LONGEST_CHAIN
        {
            return horner(x, self.float(*last), rest);
        }
        // Even and odd powers run side by side, except the lowest, whose roundings matter most.
        let (low, high) = coefficients.split_at(3);
        let square = x * x;
        let [even, odd] = [0, 1].map(|first| {
            let alternate: Vec<f64> = high[first..].iter().step_by(2).copied().collect();
            self.polynomial(square, &alternate)
        });
        horner(x, odd.fma(x, even), low)
    }

    /// The integer nearest to `x * factor`, with `offset` added to its bits. Adding a float whose last place
    /// is 1 does the rounding, with no conversion. The product must be far below that float.
    pub fn round_product(&self, x: Term<'a, L>, factor: f64, offset: i64) -> Rounded<'a, L> {
        let shifter = self.float(((3 << (self.fraction_bits() - 1)) + offset) as f64);
        let shifted = x.fma(self.float(factor), shifter);
        Rounded { float: shifted - shifter, bits: shifted.unary(Unary::ToBits) }
    }

    /// The power of two whose biased exponent is in the lowest bits of `biased`.
    pub fn power_of_two(&self, biased: Term<'a, L>) -> Term<'a, L> {
        biased.binary(Binary::Shl, self.int(self.fraction_bits())).unary(Unary::FromBits)
    }

    /// The mask of the lanes whose bits are not in `range`, which is a range of positive floats.
    pub fn outside(&self, x: Term<'a, L>, range: ops::Range<i64>) -> Term<'a, L> {
        // AVX2 compares only signed integers, so move the start of the range to the least of them.
        let least = self.least_int();
        let moved = x.unary(Unary::ToBits).binary(Binary::IntSub, self.int(least + range.start));
        self.int(least + (range.end - range.start - 1)).binary(Binary::IntLess, moved)
    }

    pub fn scale(&self, value: Term<'a, L>, exponent: Term<'a, L>) -> Option<Term<'a, L>> {
        self.lanes.scale(value.value, exponent.value).map(|scaled| self.wrap(scaled))
    }

    pub fn or_library(
        &self,
        mask: Term<'a, L>,
        fast: Term<'a, L>,
        function: Function,
        arguments: &[Term<'a, L>],
    ) -> Term<'a, L> {
        let arguments: Vec<_> = arguments.iter().map(|argument| argument.value).collect();
        self.wrap(self.lanes.or_library(mask.value, fast.value, function, &arguments))
    }
}

/// The sum of `parts`, which do not overlap, as `count` others, of which all but the last have `bits` significant bits.
fn shortened(mut parts: Vec<f64>, bits: i64, count: usize) -> Vec<f64> {
    let sum = |parts: &[f64]| parts.iter().sum::<f64>();
    let mut short = Vec::new();
    while short.len() + 1 < count {
        let leading = f64::from_bits(sum(&parts).to_bits() & u64::MAX << (53 - bits));
        // These differences are exact: the first cancels, and so leaves room for the next part's leading bits.
        let rest = parts[0] - leading;
        let merged = rest + parts[1];
        (parts[0], parts[1]) = (merged, parts[1] - (merged - rest));
        short.push(leading);
    }
    short.push(sum(&parts));
    short
}

impl<L: Lanes> Term<'_, L> {
    pub fn unary(self, op: Unary) -> Self {
        Self { value: self.lanes.unary(op, self.value), ..self }
    }

    pub fn binary(self, op: Binary, other: Self) -> Self {
        Self { value: self.lanes.binary(op, self.value, other.value), ..self }
    }

    /// `self * factor + addend`, rounded once if the target can.
    pub fn fma(self, factor: Self, addend: Self) -> Self {
        if !self.lanes.has_fma() {
            return self * factor + addend;
        }
        Self { value: self.lanes.fma(self.value, factor.value, addend.value), ..self }
    }

    /// `then` where this mask holds, and `otherwise` elsewhere.
    pub fn select(self, then: Self, otherwise: Self) -> Self {
        Self { value: self.lanes.select(self.value, then.value, otherwise.value), ..self }
    }

    pub fn abs(self) -> Self {
        self.unary(Unary::Abs)
    }

    pub fn sqrt(self) -> Self {
        self.unary(Unary::Sqrt)
    }

    pub fn equals(self, other: Self) -> Self {
        self.binary(Binary::Equal, other)
    }

    pub fn less(self, other: Self) -> Self {
        self.binary(Binary::Less, other)
    }

    pub fn with_sign_of(self, other: Self) -> Self {
        self.binary(Binary::CopySign, other)
    }

    /// A minimum that keeps NaN, in the form that is one instruction on x86.
    pub fn at_most(self, limit: Self) -> Self {
        limit.less(self).select(limit, self)
    }

    /// A maximum that keeps NaN, in the form that is one instruction on x86.
    pub fn at_least(self, limit: Self) -> Self {
        self.less(limit).select(limit, self)
    }
}

impl<L: Lanes> Clone for Term<'_, L> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<L: Lanes> Copy for Term<'_, L> {}

impl<L: Lanes> ops::Neg for Term<'_, L> {
    type Output = Self;

    fn neg(self) -> Self {
        self.unary(Unary::Neg)
    }
}

macro_rules! operators {
    ($($name:ident $method:ident $op:ident),*) => {$(
        impl<L: Lanes> ops::$name for Term<'_, L> {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                self.binary(Binary::$op, other)
            }
        }
    )*};
}

operators!(Add add Add, Sub sub Sub, Mul mul Mul, Div div Div, BitAnd bitand And, BitOr bitor Or);
