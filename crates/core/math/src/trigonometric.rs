//! `sin`, `cos` and `tan`, from the sine or cosine of `r = |x| - n pi / 2` with `|r|` about `pi / 4` at most.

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

    pub fn tan(&self, x: Term<'a, L>) -> Term<'a, L> {
        let (n, [sine, cosine]) = self.reduced(x.abs(), 0);
        let odd = self.as_sign(n, 0).binary(Binary::IntLess, self.int(0));
        let fast =
            self.flip_sign(odd.select(-cosine, sine) / odd.select(sine, cosine), x.unary(Unary::ToBits));
        self.or_library(self.too_large_to_reduce(x), fast, Function::Tan, &[x])
    }

    /// Below these limits `r` stays in the interval of the polynomials, and the parts of `pi / 2` are enough.
    fn too_large_to_reduce(&self, x: Term<'a, L>) -> Term<'a, L> {
        self.float(2f64.powi(self.reducible_bits() as i32)).less(x.abs())
    }

    fn reducible_bits(&self) -> i64 {
        if self.has_fma() { self.by_precision(18, 40) } else { self.by_precision(11, 20) }
    }

    /// The bits of `n + quadrants`, and the sine and the cosine of `r`.
    fn reduced(&self, a: Term<'a, L>, quadrants: i64) -> (Term<'a, L>, [Term<'a, L>; 2]) {
        let n = self.round_product(a, FRAC_2_PI, quadrants);
        let r = self.minus_multiple(a, n.float, &HALF_PI, self.reducible_bits(), 4);
        let square = r * r;
        let sine = (r * square).fma(self.polynomial(square, &self.numbers(&SIN)), r);
        let cosine = square.fma(self.polynomial(square, &self.numbers(&COS)), self.float(1.0));
        (n.bits, [sine, cosine])
    }

    /// `sin(a + quadrants * pi / 2)`.
    fn shifted_sine(&self, a: Term<'a, L>, quadrants: i64) -> Term<'a, L> {
        let (n, [sine, cosine]) = self.reduced(a, quadrants);
        // Bit 0 of the quadrant chooses the cosine, and bit 1 negates.
        let odd = self.as_sign(n, 0).binary(Binary::IntLess, self.int(0));
        self.flip_sign(odd.select(cosine, sine), self.as_sign(n, 1))
    }

    /// An integer that is negative where `bit` of `n` is set.
    fn as_sign(&self, n: Term<'a, L>, bit: i64) -> Term<'a, L> {
        n.binary(Binary::Shl, self.int(self.width() - 1 - bit))
    }

    /// `x`, negated where the integer `sign` is negative.
    fn flip_sign(&self, x: Term<'a, L>, sign: Term<'a, L>) -> Term<'a, L> {
        x.unary(Unary::ToBits).binary(Binary::Xor, sign & self.int(self.least_int())).unary(Unary::FromBits)
    }
}
