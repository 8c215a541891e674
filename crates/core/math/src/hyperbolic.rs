//! `sinh`, `cosh` and the inverse hyperbolic functions, in forms of `expm1` and `log1p` that do not cancel near zero.

use crate::emitter::{Emitter, Term};
use crate::{Function, Lanes};

impl<'a, L: Lanes> Emitter<'a, L> {
    pub fn sinh(&self, x: Term<'a, L>) -> Term<'a, L> {
        let t = self.expm1(x.abs());
        let fast = (t + t / (t + self.float(1.0))) * self.float(0.5);
        self.or_library(self.exp_overflows(x), fast.with_sign_of(x), Function::Sinh, &[x])
    }

    pub fn cosh(&self, x: Term<'a, L>) -> Term<'a, L> {
        let (e, half) = (self.exp(x.abs()), self.float(0.5));
        self.or_library(self.exp_overflows(x), e.fma(half, half / e), Function::Cosh, &[x])
    }

    pub fn asinh(&self, x: Term<'a, L>) -> Term<'a, L> {
        let (a, one) = (x.abs(), self.float(1.0));
        let fast = self.log1p(a.fma(a / (one + a.fma(a, one).sqrt()), a));
        self.or_library(self.square_overflows(a), fast.with_sign_of(x), Function::Asinh, &[x])
    }

    pub fn acosh(&self, x: Term<'a, L>) -> Term<'a, L> {
        let one = self.float(1.0);
        // Spare lanes hold zeros, which must not go to the library.
        let t = x.at_least(one) - one;
        let fast = x.less(one).select(self.float(f64::NAN), self.log1p(t + t.fma(t, t + t).sqrt()));
        self.or_library(self.square_overflows(x), fast, Function::Acosh, &[x])
    }

    pub fn atanh(&self, x: Term<'a, L>) -> Term<'a, L> {
        let a = x.abs();
        (self.log1p((a + a) / (self.float(1.0) - a)) * self.float(0.5)).with_sign_of(x)
    }

    /// The results are twice as small as `exp`, and so last a little longer.
    fn exp_overflows(&self, x: Term<'a, L>) -> Term<'a, L> {
        self.float(self.by_precision(88.0, 709.0)).less(x.abs())
    }

    fn square_overflows(&self, a: Term<'a, L>) -> Term<'a, L> {
        self.float(2f64.powi(self.exponent_bias() as i32 / 2 - 1)).less(a)
    }
}
