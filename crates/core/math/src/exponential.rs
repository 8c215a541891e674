//! `exp`, `exp2` and `expm1`, by `exp(x) = 2^n exp(r)` with `r = x - n log(2)` and `|r| <= log(2) / 2`.

use std::f64::consts;

use crate::coefficients::{EXP, EXPM1, LN_2};
use crate::emitter::{Emitter, Rounded, Term};
use crate::{Binary, Lanes};

impl<'a, L: Lanes> Emitter<'a, L> {
    pub fn exp(&self, x: Term<'a, L>) -> Term<'a, L> {
        let (n, r) = self.reduce_exp(x);
        self.times_power_of_two(self.exp_near_zero(r), n)
    }

    pub fn exp2(&self, x: Term<'a, L>) -> Term<'a, L> {
        let limit = (self.exp_limit() * consts::LOG2_E).round();
        let x = x.at_most(self.float(limit)).at_least(self.float(-limit));
        let n = self.round_product(x, 1.0, 2 * self.exponent_bias());
        let r = (x - n.float) * self.float(consts::LN_2);
        self.times_power_of_two(self.exp_near_zero(r), n)
    }

    pub fn expm1(&self, x: Term<'a, L>) -> Term<'a, L> {
        // Past these limits the result is -1 or overflows.
        let clamped = x.at_most(self.float(self.by_precision(89.0, 710.0))).at_least(self.float(-40.0));
        // Work on half the result, as `2^n` overflows before the result does.
        let n = self.round_product(clamped, consts::LOG2_E, self.exponent_bias() - 1);
        let half_scale = self.power_of_two(n.bits);
        let reduced = self.expm1_near_zero(self.minus_multiple_of_ln_2(clamped, n.float), 1.0);
        let half = half_scale.fma(reduced, half_scale - self.float(0.5));
        // Halving loses the last bit of a subnormal and the sign of zero.
        x.abs().less(self.float(f64::EPSILON / 4.0)).select(x, half + half)
    }

    /// A magnitude past which `exp` is infinite or zero. It is well past the subnormal results, which are slow
    /// on some processors, yet half of its `n` is still a normal exponent.
    pub fn exp_limit(&self) -> f64 {
        self.by_precision(150.0, 1000.0)
    }

    /// `n` and `r` for `x` clamped to [`Self::exp_limit`].
    pub fn reduce_exp(&self, x: Term<'a, L>) -> (Rounded<'a, L>, Term<'a, L>) {
        let x = x.at_most(self.float(self.exp_limit())).at_least(self.float(-self.exp_limit()));
        let n = self.round_product(x, consts::LOG2_E, 2 * self.exponent_bias());
        let r = self.minus_multiple_of_ln_2(x, n.float);
        (n, r)
    }

    /// `value * 2^n`, for a `value` near 1 and an `n` whose offset is twice the exponent bias.
    pub fn times_power_of_two(&self, value: Term<'a, L>, n: Rounded<'a, L>) -> Term<'a, L> {
        self.scale(value, n.float).unwrap_or_else(|| {
            // Each half of `n` gives a normal float, so only the second product rounds.
            let half = n.bits.binary(Binary::ShrUnsigned, self.int(1));
            let rest = n.bits.binary(Binary::IntSub, half);
            value * self.power_of_two(half) * self.power_of_two(rest)
        })
    }

    /// `expm1(rate * r) / rate`, for `|rate * r| <= log(2) / 2`. The rate is plus or minus a power of two,
    /// which the coefficients absorb exactly.
    pub fn expm1_near_zero(&self, r: Term<'a, L>, rate: f64) -> Term<'a, L> {
        let coefficients: Vec<f64> =
            self.numbers(&EXPM1).iter().zip(1..).map(|(c, degree)| c * rate.powi(degree)).collect();
        (r * r).fma(self.polynomial(r, &coefficients), r)
    }

    fn exp_near_zero(&self, r: Term<'a, L>) -> Term<'a, L> {
        self.polynomial(r, &self.numbers(&EXP)).fma(r, self.float(1.0))
    }

    fn minus_multiple_of_ln_2(&self, x: Term<'a, L>, n: Term<'a, L>) -> Term<'a, L> {
        self.minus_multiple(x, n, &LN_2, self.by_precision(8, 11), 2)
    }
}
