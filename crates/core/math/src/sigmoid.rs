//! `tanh` and `erf`. One formula in `expm1` serves the whole range of each, so no lane computes two branches.

use std::f64::consts::{LN_2, LOG2_E};

use crate::Lanes;
use crate::coefficients::ERF;
use crate::emitter::{Emitter, Term};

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
