//! `tanh`, `erf` and `erfc`. One formula serves the whole range of each, so no lane computes two branches.

use std::f64::consts::{LN_2, LOG2_E};

use crate::coefficients::{ERF, ERFC};
use crate::emitter::{Emitter, Term};
use crate::{Lanes, Unary};

impl<'a, L: Lanes> Emitter<'a, L> {
    /// `tanh(a) = u / (u + 1)` with `u = expm1(2 a) / 2`.
    pub fn tanh(&self, x: Term<'a, L>) -> Term<'a, L> {
        let a = x.abs().at_most(self.float(self.by_precision(10.0, 20.0)));
        let u = self.moderate_expm1(a, 2.0);
        (u / (u + self.float(1.0))).with_sign_of(x)
    }

    /// `erf(a) = -expm1(-y)`, where `y = -log(1 - erf(a))` is close to a polynomial in `a`.
    pub fn erf(&self, x: Term<'a, L>) -> Term<'a, L> {
        let a = x.abs().at_most(self.float(self.by_precision(4.0, 6.0)));
        let y = self.polynomial(a, &self.numbers(&ERF)).fma(a, a);
        self.moderate_expm1(y, -1.0).with_sign_of(x)
    }

    /// `erfc(a)` is `exp(-a^2)` times a slow function, and `erfc(-a)` is 2 less that.
    pub fn erfc(&self, x: Term<'a, L>) -> Term<'a, L> {
        let (a, zero) = (x.abs().at_most(self.float(self.by_precision(10.5, 28.0))), self.float(0.0));
        let k = self.float(self.by_precision(2.0, 4.0));
        let inverse = self.float(1.0) / (a + k);
        let slow = k * inverse * self.polynomial(a.fma(inverse, self.float(-0.5)), &self.numbers(&ERFC));
        // The square of the leading half of `a` is exact, and the rest is small enough to join the reduced argument.
        let high =
            (a.unary(Unary::ToBits) & self.int(-1 << (self.fraction_bits() / 2 + 1))).unary(Unary::FromBits);
        let (square, rest) = (a * a, (a - high) * (a + high));
        let (n, r) = self.reduce_exp(-square);
        let r = r - ((high * high - square) + rest);
        let tail = self.times_power_of_two(self.expm1_near_zero(r, 1.0).fma(slow, slow), n);
        x.less(zero).select(self.float(2.0) - tail, x.equals(zero).select(self.float(1.0), tail))
    }

    /// `expm1(rate * x) / rate`, far from overflow and underflow. One part of `log(2)` is enough: the error
    /// that leaves grows with `n`, but both callers flatten out much faster.
    fn moderate_expm1(&self, x: Term<'a, L>, rate: f64) -> Term<'a, L> {
        let n = self.round_product(x, LOG2_E * rate, self.exponent_bias());
        let r = n.float.fma(self.float(-LN_2 / rate), x);
        let scale = self.power_of_two(n.bits);
        let at_zero = scale.fma(self.float(1.0 / rate), self.float(-1.0 / rate));
        scale.fma(self.expm1_near_zero(r, rate), at_zero)
    }
}
