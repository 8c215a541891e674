//! `fmod`, exactly: one fused multiply-add takes the nearest multiple of the divisor away.

use crate::emitter::{Emitter, Term};
use crate::{Binary, Function, Lanes, Unary};

impl<'a, L: Lanes> Emitter<'a, L> {
    pub fn fmod(&self, x: Term<'a, L>, y: Term<'a, L>) -> Term<'a, L> {
        if !self.has_fma() {
            let always = self.int(0).binary(Binary::IntLess, self.int(1));
            return self.or_library(always, x, Function::Fmod, &[x, y]);
        }
        let (dividend, divisor) = (x.abs(), y.abs());
        let quotient = (dividend / divisor).unary(Unary::RoundEven);
        let rest = quotient.fma(-divisor, dividend);
        let fast = rest.less(self.float(0.0)).select(rest + divisor, rest).with_sign_of(x);
        // A larger quotient may be off by more than one.
        let is_far = self.float(2f64.powi(self.fraction_bits() as i32 - 1)).less(quotient);
        self.or_library(is_far | divisor.equals(self.float(f64::INFINITY)), fast, Function::Fmod, &[x, y])
    }
}
