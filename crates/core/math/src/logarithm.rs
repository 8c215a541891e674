//! The logarithms, by `log(x) = n log(2) + log(1 + f)` with `x = 2^n (1 + f)` and `1 + f` within a factor of
//! `sqrt(2)` of 1.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2};

use crate::coefficients::{Coefficients, LOG1P, LOG2_E, LOG10_2, LOG10_E};
use crate::emitter::{Emitter, Term};
use crate::{Binary, Function, Lanes, Precision, Unary};

/// A positive normal float as `2^exponent * mantissa`, with `sqrt(1/2) <= mantissa < sqrt(2)`.
pub(crate) struct Decomposed<'a, L: Lanes> {
    pub exponent: Term<'a, L>,
    pub mantissa: Term<'a, L>,
    /// The exponent as an integer, shifted to where a float keeps it.
    field: Term<'a, L>,
}

impl<'a, L: Lanes> Emitter<'a, L> {
    pub fn log(&self, x: Term<'a, L>) -> Term<'a, L> {
        let Decomposed { exponent, mantissa, .. } = self.decompose(x);
        let fast = self.natural_log(exponent, mantissa - self.float(1.0));
        self.with_log_specials(x, fast, Function::Log)
    }

    pub fn log2(&self, x: Term<'a, L>) -> Term<'a, L> {
        let Decomposed { exponent, mantissa, .. } = self.decompose(x);
        self.with_log_specials(x, exponent + self.scaled_log(mantissa, &LOG2_E), Function::Log2)
    }

    pub fn log10(&self, x: Term<'a, L>) -> Term<'a, L> {
        let Decomposed { exponent, mantissa, .. } = self.decompose(x);
        let [high, low] = self.parts(&LOG10_2, 1.0);
        let fast = exponent.fma(high, exponent.fma(low, self.scaled_log(mantissa, &LOG10_E)));
        self.with_log_specials(x, fast, Function::Log10)
    }

    pub fn log1p(&self, x: Term<'a, L>) -> Term<'a, L> {
        let one = self.float(1.0);
        let sum = x + one;
        let Decomposed { exponent, field, .. } = self.decompose(sum);
        // The sum has lost the low bits of `x`, so take `f = 2^-n x + (2^-n - 1)` from `x` itself.
        let scale = self.int(self.bits_of(1.0)).binary(Binary::IntSub, field).unary(Unary::FromBits);
        let fast = self.natural_log(exponent, x.fma(scale, scale - one)).with_sign_of(x);
        // `2^-n` must be normal.
        let limit = 2f64.powi(self.exponent_bias() as i32 - 1);
        self.or_library(self.outside(sum, 1..self.bits_of(limit)), fast, Function::Log1p, &[x])
    }

    pub fn decompose(&self, x: Term<'a, L>) -> Decomposed<'a, L> {
        let bits = x.unary(Unary::ToBits);
        let shift = self.int(self.fraction_bits());
        let relative = bits.binary(Binary::IntSub, self.int(self.bits_of(FRAC_1_SQRT_2)));
        let field = relative & self.int(-1 << self.fraction_bits());
        let exponent = match self.precision {
            Precision::Single => relative.binary(Binary::ShrSigned, shift).unary(Unary::IntToFloat),
            // AVX2 has neither of those for 64 bits. Write the 12 bits of the exponent, with the sign flipped to
            // make them `n + 2048`, into a float whose last place is 1.
            Precision::Double => {
                let shifter = ((1_i64 << 52) + 2048) as f64;
                let unsigned = relative.binary(Binary::ShrUnsigned, shift);
                let shifted = unsigned.binary(Binary::Xor, self.int(self.bits_of(shifter)));
                shifted.unary(Unary::FromBits) - self.float(shifter)
            }
        };
        Decomposed { exponent, mantissa: bits.binary(Binary::IntSub, field).unary(Unary::FromBits), field }
    }

    /// The mask of the lanes that [`Self::decompose`] cannot take.
    pub fn not_positive_normal(&self, x: Term<'a, L>) -> Term<'a, L> {
        self.outside(x, 1 << self.fraction_bits()..self.bits_of(f64::INFINITY))
    }

    /// `n log(2) + log(1 + f)`.
    fn natural_log(&self, n: Term<'a, L>, f: Term<'a, L>) -> Term<'a, L> {
        n.fma(self.float(LN_2), (f * f).fma(self.polynomial(f, &self.numbers(&LOG1P)), f))
    }

    /// `factor * log(mantissa)`, with the leading term rounded only once.
    fn scaled_log(&self, mantissa: Term<'a, L>, factor: &Coefficients) -> Term<'a, L> {
        let [high, low] = self.parts(factor, 1.0);
        let f = mantissa - self.float(1.0);
        let rest = (f * self.polynomial(f, &self.numbers(&LOG1P))).fma(high, low);
        f.fma(high, f * rest)
    }

    /// `fast` where `x` is positive and normal. Spare lanes hold zeros, so zero does not go to the library.
    fn with_log_specials(&self, x: Term<'a, L>, fast: Term<'a, L>, function: Function) -> Term<'a, L> {
        let nonzero = x.binary(Binary::NotEqual, self.float(0.0));
        let fast = nonzero.select(fast, self.float(f64::NEG_INFINITY));
        self.or_library(self.not_positive_normal(x) & nonzero, fast, function, &[x])
    }
}
