//! Checks each expansion against its stated error bound and against C99's special values.

mod reference;
mod scalar;

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, LN_2, SQRT_2};

use arr_math::Function::{self, *};
use arr_math::Precision::{self, Double, Single};
use scalar::{Scalar, library, round};

const FUNCTIONS: [Function; 25] = [
    Exp, Exp2, Expm1, Log, Log2, Log10, Log1p, Sin, Cos, Tanh, Erf, Pow, Tan, Asin, Acos, Atan, Atan2, Sinh,
    Cosh, Asinh, Acosh, Atanh, Erfc, Cbrt, Fmod,
];

/// The SplitMix64 generator.
struct Random(u64);

impl Random {
    fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        z ^ (z >> 31)
    }

    /// Uniform between `-limit` and `limit`.
    fn within(&mut self, limit: f64) -> f64 {
        self.next() as i64 as f64 / i64::MAX as f64 * limit
    }

    /// Of either sign, and spread evenly over the binades from `2^low` to `2^high`.
    fn spread(&mut self, low: f64, high: f64) -> f64 {
        self.within(1.0) * ((low + high + self.within(high - low)) / 2.0).exp2()
    }

    fn any_float(&mut self, precision: Precision) -> f64 {
        match precision {
            Single => f32::from_bits(self.next() as u32).into(),
            Double => f64::from_bits(self.next()),
        }
    }

    /// Any float, a small one, or one from the two ranges where `function` is hardest.
    fn arguments(&mut self, function: Function, precision: Precision) -> (f64, f64) {
        let (digits, exp_range, sin_binades) = match precision {
            Single => (24.0, 106.0, 19.0),
            Double => (53.0, 748.0, 41.0),
        };
        let x = match (self.next() % 4, function) {
            (0, _) => self.any_float(precision),
            (1, _) => self.spread(-digits, 6.0),
            (2, Log | Log2 | Log10 | Pow | Acosh) => 1.0 + self.spread(-digits, 0.0),
            (_, Log | Log2 | Log10 | Pow) => 1.5 + self.within(1.0),
            (2, Exp | Expm1 | Sinh | Cosh) => self.within(exp_range),
            (2, Exp2) => self.within(exp_range / LN_2),
            (2, Log1p | Asin | Acos | Atanh) => self.spread(-digits, 0.0).abs() - 1.0,
            (2, Sin | Cos | Tan) => self.spread(0.0, sin_binades).round() * FRAC_PI_2,
            (_, Sin | Cos | Tan | Fmod) => self.spread(0.0, sin_binades),
            (2, Erfc) => self.within(exp_range.sqrt()),
            (2, Tanh | Erf) => self.spread(1.0, 4.5),
            _ => self.within(1.5),
        };
        let x = round(precision, x);
        // An exponent that takes the power anywhere in the range of floats.
        let y = self.within(exp_range) / x.abs().ln();
        let y = match self.next() % 4 {
            0 => self.within(8.0),
            1 => y.round(),
            _ => y,
        };
        (x, round(precision, y))
    }
}

/// The error of `actual` in ULPs. It is infinite unless NaN, infinities and signs are just as in the library.
fn ulps(function: Function, precision: Precision, x: f64, y: f64, actual: f64) -> f64 {
    let expected = library(function, x, y);
    let rounded = round(precision, expected);
    let special_argument = |v: f64| v == 0.0 || !v.is_finite();
    let must_match = !rounded.is_finite()
        || !actual.is_finite()
        || expected == 0.0
        || special_argument(x)
        || function == Fmod
        || (function == Atan2 && special_argument(y))
        || (function == Pow && (special_argument(y) || x.abs() == 1.0))
        || actual.is_sign_negative() != expected.is_sign_negative();
    if must_match {
        let same = actual.to_bits() == rounded.to_bits() || (actual.is_nan() && rounded.is_nan());
        return if same { 0.0 } else { f64::INFINITY };
    }
    match precision {
        Single => libm::scalbn((actual - expected).abs(), 23 - libm::ilogb(expected).max(-126)),
        Double => reference::double_ulps(function, x, y, actual),
    }
}

/// Checks the bound, and that the result does not depend on whether the target has `scale`.
fn check(function: Function, precision: Precision, has_fma: bool, x: f64, y: f64) -> f64 {
    let [actual, scaled] =
        [false, true].map(|has| Scalar::new(precision, has).with_fma(has_fma).evaluate(function, x, y));
    let case =
        || format!("{precision:?} {function:?} of {x:e} (and {y:e}) gives {actual:e} (FMA: {has_fma})");
    let same = actual.to_bits() == scaled.to_bits() || (actual.is_nan() && scaled.is_nan());
    assert!(same, "{}, but {scaled:e} with `scale`", case());
    let error = ulps(function, precision, x, y, actual);
    assert!(error <= function.max_ulps(precision, has_fma), "{}, {error} ULPs off", case());
    error
}

fn sweep(precision: Precision) {
    let samples = std::env::var("ARR_MATH_SAMPLES").map_or(20_000, |count| count.parse().expect("a count"));
    for (function, has_fma) in
        FUNCTIONS.into_iter().flat_map(|function| [(function, true), (function, false)])
    {
        let mut random = Random(function as u64);
        let errors = (0..samples).map(|_: u64| {
            let (x, y) = random.arguments(function, precision);
            check(function, precision, has_fma, x, y)
        });
        println!("{precision:?} {function:?} (FMA: {has_fma}): {:.2} ULPs", errors.fold(0.0, f64::max));
    }
}

#[test]
fn single_precision_is_within_its_bounds() {
    sweep(Single);
}

#[test]
fn double_precision_is_within_its_bounds() {
    sweep(Double);
}

/// The special values, the places where an algorithm or a result changes its kind, and their neighbours.
fn edges(precision: Precision) -> Vec<f64> {
    let (least, normal, greatest, epsilon) = match precision {
        Single => (f32::from_bits(1).into(), f32::MIN_POSITIVE.into(), f32::MAX.into(), f32::EPSILON.into()),
        Double => (f64::from_bits(1), f64::MIN_POSITIVE, f64::MAX, f64::EPSILON),
    };
    let limits = [least, normal, 1.0 / normal, greatest, epsilon, 1.0 / epsilon, 2.0 / epsilon];
    let others = [
        0.0,
        0.5,
        1.0,
        2.0,
        3.0,
        4.0,
        6.0,
        SQRT_2,
        FRAC_1_SQRT_2,
        2f64.powi(18),
        2f64.powi(40),
        2048.0,
        2f64.powi(20),
    ];
    let logarithms = [least, normal, greatest].into_iter().flat_map(|x| [x.ln(), x.log2()]);
    (limits.into_iter().chain(others).chain(logarithms))
        .flat_map(|x| match precision {
            Single => [(x as f32).next_down(), x as f32, (x as f32).next_up()].map(f64::from),
            Double => [x.next_down(), x, x.next_up()],
        })
        .chain([f64::NAN])
        .flat_map(|x| [x, -x])
        .collect()
}

#[test]
fn edges_follow_c99() {
    for precision in [Single, Double] {
        let edges = edges(precision);
        for function in FUNCTIONS {
            for &x in &edges {
                for &y in if function.arity() == 2 { &edges[..] } else { &[0.0] } {
                    check(function, precision, true, x, y);
                    check(function, precision, false, x, y);
                }
            }
        }
    }
}

#[test]
fn powers_of_two_are_exact() {
    for (precision, exponents) in [(Single, -149..128), (Double, -1074..1024)] {
        for (n, has_fma) in exponents.flat_map(|n| [(n, true), (n, false)]) {
            let scalar = Scalar::new(precision, false).with_fma(has_fma);
            let power = libm::scalbn(1.0, n);
            assert_eq!(scalar.evaluate(Exp2, n.into(), 0.0), power);
            assert_eq!(scalar.evaluate(Pow, 2.0, n.into()), power);
            assert_eq!(scalar.evaluate(Log2, power, 0.0), n.into());
        }
    }
}

#[test]
fn bounded_functions_stay_within_one() {
    let mut random = Random(0);
    for (precision, has_fma) in [(Single, true), (Double, true), (Single, false), (Double, false)] {
        let scalar = Scalar::new(precision, false).with_fma(has_fma);
        for function in [Sin, Cos, Tanh, Erf] {
            for _ in 0..5_000 {
                let x = random.spread(1.0, 5.0);
                assert!(scalar.evaluate(function, x, 0.0).abs() <= 1.0, "{precision:?} {function:?} of {x}");
            }
        }
    }
}

#[test]
fn common_arguments_avoid_the_library() {
    let largest = |function| match function {
        Atanh => [0.5, 0.999],
        Sinh | Cosh => [1.0, 80.0],
        _ => [1.0, 1e5],
    };
    let everywhere = FUNCTIONS.into_iter().flat_map(|f| {
        [0.0, 1e-20].into_iter().chain(largest(f)).map(move |x| (f, x, if f == Fmod { 3.0 } else { 0.0 }))
    });
    let saturated = [Exp, Exp2, Expm1, Tanh, Erf, Erfc, Atan]
        .into_iter()
        .flat_map(|f| [f64::NEG_INFINITY, -1e30, f64::INFINITY].map(|x| (f, x, 0.0)));
    let powers = [(Pow, 0.0, 1.5), (Pow, 0.0, -1.0), (Pow, -2.5, 3.0), (Pow, 0.5, 1e9)];
    for (function, x, y) in everywhere.chain(saturated).chain(powers) {
        for precision in [Single, Double] {
            let scalar = Scalar::new(precision, false);
            scalar.evaluate(function, x, y);
            assert!(!scalar.used_library(), "{precision:?} {function:?} of {x:e} (and {y:e})");
        }
    }
}
