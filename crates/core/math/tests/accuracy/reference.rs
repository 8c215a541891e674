//! The functions to at least 70 bits, by Taylor series and Newton's method on sums of two doubles.

use std::f64::consts;
use std::ops::{Add, Div, Mul, Sub};

use arr_math::Function;

use crate::scalar::library;

/// A double and a correction below its last place.
#[derive(Clone, Copy)]
struct Wide(f64, f64);

const ONE: Wide = Wide(1.0, 0.0);
const LN_2: Wide = Wide(consts::LN_2, 2.3190468138462996e-17);
const LN_10: Wide = Wide(consts::LN_10, -2.1707562233822494e-16);
const FRAC_2_SQRT_PI: Wide = Wide(consts::FRAC_2_SQRT_PI, 1.533545961316588e-17);
const HALF_PI: [f64; 3] = [consts::FRAC_PI_2, 6.123233995736766e-17, -1.4973849048591698e-33];

fn wide(x: f64) -> Wide {
    Wide(x, 0.0)
}

fn exact_sum(a: f64, b: f64) -> Wide {
    let sum = a + b;
    let from_b = sum - a;
    Wide(sum, (a - (sum - from_b)) + (b - from_b))
}

impl Add for Wide {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        let (high, low) = (exact_sum(self.0, other.0), exact_sum(self.1, other.1));
        let sum = exact_sum(high.0, high.1 + low.0);
        exact_sum(sum.0, sum.1 + low.1)
    }
}

impl Sub for Wide {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(Wide(-other.0, -other.1))
    }
}

impl Mul for Wide {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let product = self.0 * other.0;
        exact_sum(product, self.0.mul_add(other.0, -product) + (self.0 * other.1 + self.1 * other.0))
    }
}

impl Div for Wide {
    type Output = Self;

    fn div(self, other: Self) -> Self {
        let quotient = self.0 / other.0;
        exact_sum(quotient, (self - other * wide(quotient)).0 / other.0)
    }
}

fn scale(x: Wide, exponent: i32) -> Wide {
    Wide(libm::scalbn(x.0, exponent), libm::scalbn(x.1, exponent))
}

/// The sum of the series whose term `k` is term `k - 1` times `factor / divisor(k)`.
fn series(first: Wide, factor: Wide, divisor: impl Fn(f64) -> f64) -> Wide {
    let (mut sum, mut term, mut k) = (first, first, 1.0);
    while term.0.abs() > sum.0.abs() * 1e-25 {
        term = term * factor / wide(divisor(k));
        sum = sum + term;
        k += 1.0;
    }
    sum
}

/// `exp(x) * 2^shift`.
fn exp(x: Wide, shift: i32) -> Wide {
    let n = (x.0 / LN_2.0).round();
    scale(series(ONE, x - LN_2 * wide(n), |k| k), n as i32 + shift)
}

fn expm1(x: Wide) -> Wide {
    if x.0.abs() < 0.5 { series(x, x, |k| k + 1.0) } else { exp(x, 0) - ONE }
}

fn log1p(x: Wide) -> Wide {
    let guess = wide(x.0.ln_1p());
    let back = expm1(guess);
    guess + (x - back) / (back + ONE)
}

fn log(x: Wide) -> Wide {
    let n = x.0.log2().round();
    LN_2 * wide(n) + log1p(scale(x, -n as i32) - ONE)
}

/// `sin(x + quadrants * pi / 2)`.
fn sin(x: f64, quadrants: i64) -> Wide {
    let n = (x / HALF_PI[0]).round();
    let r = HALF_PI.iter().fold(wide(x), |r, &part| r - wide(n) * wide(part));
    let quadrant = n as i64 + quadrants;
    let value = match quadrant & 1 {
        0 => series(r, r * r, |k| -2.0 * k * (2.0 * k + 1.0)),
        _ => series(ONE, r * r, |k| -2.0 * k * (2.0 * k - 1.0)),
    };
    value * wide(if quadrant & 2 == 0 { 1.0 } else { -1.0 })
}

fn sqrt(x: Wide) -> Wide {
    let guess = wide(x.0.sqrt());
    if x.0 == 0.0 { x } else { (guess + x / guess) * wide(0.5) }
}

/// The angle of a point, times `2^shift`.
fn angle(y: Wide, x: Wide, shift: i32) -> Wide {
    let guess = y.0.atan2(x.0);
    let size = -libm::ilogb(x.0.abs().max(y.0.abs()));
    if guess.abs() < 1e-30 {
        return scale(y, size + shift) / scale(x, size);
    }
    let (x, y, sine, cosine) = (scale(x, size), scale(y, size), sin(guess, 0), sin(guess, 1));
    scale(wide(guess) + (y * cosine - x * sine) / (x * cosine + y * sine), shift)
}

/// `erf(x) * 2^shift`.
fn erf(x: f64, shift: i32) -> Wide {
    let w = wide(x.clamp(-7.0, 7.0));
    series(scale(w, shift), w * w, |k| k + 0.5) * exp(wide(0.0) - w * w, 0) * FRAC_2_SQRT_PI
}

/// The distance of `actual` from the exact result in ULPs of a double. The result must be finite and not zero.
pub fn double_ulps(function: Function, x: f64, y: f64, actual: f64) -> f64 {
    let rounded = library(function, x, y);
    // Measuring in units of the last place keeps the correction of a tiny result from underflowing.
    let shift = 52 - libm::ilogb(rounded).max(-1022);
    let (w, a, sign) = (wide(x), wide(x.abs()), wide(x.signum()));
    let exact = match function {
        Function::Exp => exp(w, shift),
        Function::Exp2 => exp(w * LN_2, shift),
        Function::Pow => exp(wide(y) * log(wide(x.abs())), shift) * wide(rounded.signum()),
        Function::Expm1 if x.abs() < 1e-30 => scale(w, shift),
        Function::Expm1 => scale(expm1(wide(x.max(-100.0))), shift),
        Function::Log => scale(log(w), shift),
        Function::Log2 => scale(log(w) / LN_2, shift),
        Function::Log10 => scale(log(w) / LN_10, shift),
        Function::Log1p => scale(if x.abs() < 0.25 { log1p(w) } else { log(w + ONE) }, shift),
        // Arguments this large are the library's in any case.
        Function::Sin | Function::Cos | Function::Tan if x.abs() > 1e13 => scale(wide(rounded), shift),
        Function::Sin => scale(sin(x, 0), shift),
        Function::Cos => scale(sin(x, 1), shift),
        Function::Tanh => {
            let u = expm1(wide(2.0 * x.clamp(-40.0, 40.0)));
            scale(u, shift) / (u + wide(2.0))
        }
        Function::Erf => erf(x, shift),
        Function::Erfc if x < 2.0 => scale(ONE - erf(x, 0), shift),
        Function::Erfc => {
            let fraction = (1..300).rev().fold(w, |rest, k| w + wide(f64::from(k) / 2.0) / rest);
            exp(wide(0.0) - w * w, shift - 1) * FRAC_2_SQRT_PI / fraction
        }
        Function::Tan | Function::Sinh | Function::Asinh | Function::Atanh if x.abs() < 1e-30 => {
            scale(w, shift)
        }
        Function::Tan => scale(sin(x, 0) / sin(x, 1), shift),
        Function::Asin => angle(w, sqrt(ONE - w * w), shift),
        Function::Acos => angle(sqrt(ONE - w * w), w, shift),
        Function::Atan => angle(w, ONE, shift),
        Function::Atan2 => angle(w, wide(y), shift),
        Function::Sinh if x.abs() < 1.0 => scale(expm1(w) - expm1(wide(-x)), shift - 1),
        Function::Sinh => exp(w, shift - 1) - exp(wide(-x), shift - 1),
        Function::Cosh => exp(w, shift - 1) + exp(wide(-x), shift - 1),
        Function::Asinh | Function::Acosh if x.abs() > 1e30 => scale(log(a) + LN_2, shift) * sign,
        Function::Asinh => scale(log1p(a + a * a / (ONE + sqrt(a * a + ONE))), shift) * sign,
        Function::Acosh => scale(log(w + sqrt(w * w - ONE)), shift),
        Function::Atanh => scale(log1p((a + a) / (ONE - a)), shift - 1) * sign,
        Function::Cbrt => exp(log(a) / wide(3.0), shift) * sign,
        Function::Fmod => scale(wide(rounded), shift),
    };
    (scale(wide(actual), shift) - exact).0.abs()
}
