//! `cbrt`, and `pow` as `exp(y log|x|)`. The exponential magnifies the error of its argument up to 745 times, so the
//! logarithm and the product are each kept as the sum of a float and a correction, named `_low`.

use crate::coefficients::{ATANH, LN_2, THIRD};
use crate::emitter::{Emitter, Term};
use crate::logarithm::Decomposed;
use crate::{Binary, Function, Lanes, Unary};

impl<'a, L: Lanes> Emitter<'a, L> {
    /// A rough power, and one step of Newton's method. Zero and infinity are their own roots, and would make that NaN.
    pub fn cbrt(&self, x: Term<'a, L>) -> Term<'a, L> {
        let (a, third) = (x.abs(), self.float(1.0 / 3.0));
        let rough = self.exp(self.log(a) * third);
        let is_own = a.equals(self.float(0.0)) | a.equals(self.float(f64::INFINITY));
        is_own.select(a, (a / (rough * rough) - rough).fma(third, rough)).with_sign_of(x)
    }

    pub fn pow(&self, x: Term<'a, L>, y: Term<'a, L>) -> Term<'a, L> {
        let (zero, one) = (self.float(0.0), self.float(1.0));
        if !self.has_fma() {
            // The corrections are the errors of products, which would cost more than the library does.
            return self.or_library(zero.less(one), x, Function::Pow, &[x, y]);
        }
        let base = x.abs();
        let nonzero = x.binary(Binary::NotEqual, zero);
        let (log, log_low) = self.extended_log(base);
        let log = nonzero.select(log, self.float(f64::NEG_INFINITY));
        let magnitude = self.exp_of_product(y, log, log_low);

        let fractional = |v: Term<'a, L>| v.unary(Unary::RoundEven).binary(Binary::NotEqual, v);
        let half = y * self.float(0.5);
        let odd = (half - half.unary(Unary::RoundEven)).abs().binary(Binary::Equal, self.float(0.5));
        let signed = odd.select(magnitude.with_sign_of(x), magnitude);
        let fast = y.binary(Binary::Equal, zero).select(one, signed);

        let hard_base = self.not_positive_normal(base) & nonzero;
        let hard_exponent = self.outside(y.abs(), 0..self.bits_of(f64::INFINITY));
        let complex = x.less(zero) & fractional(y);
        self.or_library(hard_base | hard_exponent | complex, fast, Function::Pow, &[x, y])
    }

    /// `exp(y * (log + log_low))`.
    fn exp_of_product(&self, y: Term<'a, L>, log: Term<'a, L>, log_low: Term<'a, L>) -> Term<'a, L> {
        let product = y * log;
        let product_low = y.fma(log_low, y.fma(log, -product));
        let (n, r) = self.reduce_exp(product);
        // Where the product is clamped, its correction may be huge or NaN.
        let r = product.abs().less(self.float(self.exp_limit())).select(r + product_low, r);
        self.times_power_of_two(self.expm1_near_zero(r, 1.0) + self.float(1.0), n)
    }

    /// `log(x) = n log(2) + 2 atanh(s)`, where `x = 2^n m` and `s = (m - 1) / (m + 1)`.
    fn extended_log(&self, x: Term<'a, L>) -> (Term<'a, L>, Term<'a, L>) {
        let (one, two) = (self.float(1.0), self.float(2.0));
        let Decomposed { exponent: n, mantissa: m, .. } = self.decompose(x);
        let (numerator, denominator) = (m - one, m + one);
        let denominator_low = m - (denominator - one);
        let reciprocal = one / denominator;
        let s = numerator * reciprocal;
        let s_low = (-s).fma(denominator_low, (-s).fma(denominator, numerator)) * reciprocal;
        let (atanh, atanh_low) = self.extended_atanh(s, s_low);

        let [ln_2, ln_2_low] = self.parts(&LN_2, 1.0);
        let log = n.fma(ln_2, atanh + atanh);
        let rounding = atanh.fma(two, n.fma(ln_2, -log));
        (log, n.fma(ln_2_low, atanh_low.fma(two, rounding)))
    }

    /// `atanh(s + s_low)`, as `s + cube * series` plus the derivative times `s_low`.
    fn extended_atanh(&self, s: Term<'a, L>, s_low: Term<'a, L>) -> (Term<'a, L>, Term<'a, L>) {
        let square = s * s;
        let cube = s * square;
        let cube_low = s.fma(s.fma(s, -square), s.fma(square, -cube));

        let [third, third_low] = self.parts(&THIRD, 1.0);
        let tail = self.polynomial(square, &self.numbers(&ATANH));
        let series = square.fma(tail, third);
        let series_low = square.fma(tail, third - series) + third_low;

        let atanh = cube.fma(series, s);
        let rounding = cube.fma(series, s - atanh);
        let derivative = square.fma(square, square) + self.float(1.0);
        (atanh, s_low.fma(derivative, cube_low.fma(series, cube.fma(series_low, rounding))))
    }
}
