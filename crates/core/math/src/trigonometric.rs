//! `sin` and `cos`, from the sine or cosine of `r = |x| - n pi / 2` with `|r|` about `pi / 4` at most.

use std::f64::consts::FRAC_2_PI;

use crate::coefficients::{COS, HALF_PI, SIN};
use crate::emitter::{Emitter, Term};
use crate::{Binary, Function, Lanes, Unary};

impl<'a, L: Lanes> Emitter<'a, L> {
    pub fn sin(&self, x: Term<'a, L>) -> Term<'a, L> {
        let fast = self.flip_sign(self.shifted_sine(x.abs(), 0), x.unary(Unary::ToBits));
        self.or_library(self.too_large_to_reduce(x), fast, Function::Sin, &[x])
    }

    pub fn cos(&self, x: Term<'a, L>) -> Term<'a, L> {
        self.or_library(self.too_large_to_reduce(x), self.shifted_sine(x.abs(), 1), Function::Cos, &[x])
    }

    /// Below these limits `r` stays in the interval of the polynomials, and the parts of `pi / 2` are enough.
    fn too_large_to_reduce(&self, x: Term<'a, L>) -> Term<'a, L> {
        self.float(2f64.powi(self.reducible_bits() as i32)).less(x.abs())
    }

    fn reducible_bits(&self) -> i64 {
        if self.has_fma() { self.by_precision(18, 40) } else { self.by_precision(11, 20) }
    }

    /// `sin(a + quadrants * pi / 2)`.
    fn shifted_sine(&self, a: Term<'a, L>, quadrants: i64) -> Term<'a, L> {
        let n = self.round_product(a, FRAC_2_PI, quadrants);
        let r = self.minus_multiple(a, n.float, &HALF_PI, self.reducible_bits(), 4);
        let square = r * r;
        let sine = (r * square).fma(self.polynomial(square, &self.numbers(&SIN)), r);
        let cosine = square.fma(self.polynomial(square, &self.numbers(&COS)), self.float(1.0));
        // Bit 0 of the quadrant chooses the cosine, and bit 1 negates.
        let as_sign = |bit: i64| n.bits.binary(Binary::Shl, self.int(self.width() - 1 - bit));
        let odd = as_sign(0).binary(Binary::IntLess, self.int(0));
        self.flip_sign(odd.select(cosine, sine), as_sign(1))
    }

    /// `x`, negated where the integer `sign` is negative.
    fn flip_sign(&self, x: Term<'a, L>, sign: Term<'a, L>) -> Term<'a, L> {
        x.unary(Unary::ToBits).binary(Binary::Xor, sign & self.int(self.least_int())).unary(Unary::FromBits)
    }
}
