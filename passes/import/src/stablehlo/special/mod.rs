//! The functions that are formulas in others. None has a branch, so all run in lanes.

mod gamma;
mod term;

use std::f64::consts::{FRAC_2_SQRT_PI, PI};

use arr_ir::FloatPredicate::{Oeq, Oge, Ogt, Olt};
use arr_ir::Opcode::{
    AbsF, Asinh, Atan2, ComplexConj, ComplexExp, ComplexLog1p, ComplexSqrt, CopySign, Cos, Cosh, Erf, Erfc,
    Exp, Log1p, Sin, Sinh, Sqrt,
};
use arr_ir::{Builder, DataType, Element, Value};
use arr_transform::{Class, convert};

use self::term::Term;
use super::arithmetic::Function;

/// The function `name` on scalars of type `ty`, if it is one of these.
pub fn function(name: &str, ty: DataType) -> Option<Function> {
    let (arity, formula): (_, fn(&[Term]) -> Term) = match (name, Class::of(ty)) {
        ("logistic", Class::Float) => (1, |x| 1.0 / (1.0 + (-x[0]).apply(Exp))),
        ("logistic", Class::Complex) => (1, |x| 1.0 / (1.0 + (-x[0]).apply(ComplexExp))),
        ("erf_inv", Class::Float) => (1, |x| erf_inv(x[0])),
        ("bessel_i1e", Class::Float) => (1, |x| bessel_i1e(x[0])),
        ("lgamma", Class::Float) => (1, |x| gamma::lgamma(x[0])),
        ("digamma", Class::Float) => (1, |x| gamma::digamma(x[0])),
        ("zeta", Class::Float) => (2, |x| gamma::zeta(x[0], x[1])),
        ("polygamma", Class::Float) => (2, |x| gamma::polygamma(x[0], x[1])),
        ("sinh", Class::Complex) => (1, |z| hyperbolic(z[0], [Sinh, Cosh])),
        ("cosh", Class::Complex) => (1, |z| hyperbolic(z[0], [Cosh, Sinh])),
        ("asin", Class::Complex) => (1, |z| asin(z[0])),
        ("acos", Class::Complex) => (1, |z| acos(z[0])),
        ("asinh", Class::Complex) => (1, |z| rotated(asin, z[0])),
        ("acosh", Class::Complex) => (1, |z| acosh(z[0])),
        ("atanh", Class::Complex) => (1, |z| atanh(z[0])),
        ("atan", Class::Complex) => (1, |z| rotated(atanh, z[0])),
        _ => return None,
    };
    // A formula must not round to 16 bits at each step.
    let working = ty.as_half().map_or(ty, |_| Element::F32.into());
    let function = move |b: Builder, operands: &[Value]| {
        let terms: Vec<_> = operands.iter().map(|&x| Term { b, value: convert(b, x, ty, working) }).collect();
        convert(b, formula(&terms).value, working, ty)
    };
    Some((arity, Box::new(function)))
}

fn erf_inv(x: Term) -> Term {
    /// From M. Giles, *Approximating the erfinv function* (2010).
    const CENTRE: [f64; 9] = [
        2.810_226_36e-8,
        3.432_739_39e-7,
        -3.523_387_7e-6,
        -4.391_506_54e-6,
        2.185_808_7e-4,
        -1.253_725_03e-3,
        -4.177_681_64e-3,
        0.246_640_727,
        1.501_409_41,
    ];
    const TAIL: [f64; 9] = [
        -2.002_142_57e-4,
        1.009_505_58e-4,
        1.349_343_22e-3,
        -3.673_428_44e-3,
        5.739_507_73e-3,
        -7.622_461_3e-3,
        9.438_870_47e-3,
        1.001_674_06,
        2.832_976_82,
    ];
    let size = x.apply(AbsF);
    let w = -((-size).apply(Log1p) + size.apply(Log1p));
    let mut y =
        (w - 2.5).polynomial(&CENTRE).unless(w.test(Oge, 5.0), (w.apply(Sqrt) - 3.0).polynomial(&TAIL))
            * size;
    if !x.is_single() {
        // Beyond what an `f32` can be, start from erfc(y) ≈ exp(-y²) / (y √π). Halley's method then triples the digits.
        let far = w + 2f64.ln();
        y = y.unless(w.test(Ogt, 15.0), (far - (far * PI).apply(arr_ir::Opcode::Log) * 0.5).apply(Sqrt));
        for _ in 0..3 {
            let excess = (y.apply(Erf) - size).unless(size.test(Ogt, 0.5), (1.0 - size) - y.apply(Erfc));
            let newton = excess * (y * y).apply(Exp) / FRAC_2_SQRT_PI;
            y = y - newton / (1.0 + y * newton);
        }
    }
    y.unless(size.test(Oeq, 1.0), f64::INFINITY).combine(CopySign, x)
}

/// exp(-|x|) I₁(x), by its power series near 0 and its asymptotic series beyond.
fn bessel_i1e(x: Term) -> Term {
    let (edge, near, far) = if x.is_single() { (10.0, 20, 12) } else { (20.0, 38, 26) };
    let size = x.apply(AbsF);
    let (square, inverse) = (size * size * 0.25, 0.125 / size);
    let series = |count: u32, ratio: fn(f64) -> f64, variable: Term| {
        let nested = |sum: Term, k| 1.0 + sum * (variable * ratio(f64::from(k)));
        (1..count).rev().fold(1.0 + variable * ratio(count.into()), nested)
    };
    let small = series(near, |k| 1.0 / (k * (k + 1.0)), square) * size * 0.5 * (-size).apply(Exp);
    let large =
        series(far, |k| ((2.0 * k - 1.0).powi(2) - 4.0) / k, inverse) / (size * (2.0 * PI)).apply(Sqrt);
    large.unless(size.test(Olt, edge), small).combine(CopySign, x)
}

fn hyperbolic(z: Term, [first, second]: [arr_ir::Opcode; 2]) -> Term {
    let [x, y] = z.parts();
    (x.apply(first) * y.apply(Cos)).with_imaginary(x.apply(second) * y.apply(Sin))
}

/// -i f(i z).
fn rotated(f: fn(Term) -> Term, z: Term) -> Term {
    let [x, y] = z.parts();
    let [u, v] = f((-y).with_imaginary(x)).parts();
    v.with_imaginary(-u)
}

/// The roots of `offset + z`, which keeps the sign of a zero imaginary part.
fn root(offset: f64, z: Term) -> Term {
    let [x, y] = z.parts();
    (x + offset).with_imaginary(y).apply(ComplexSqrt)
}

// The inverse functions are those of W. Kahan, *Branch cuts for complex elementary functions* (1987).

fn asin(z: Term) -> Term {
    let (below, above) = (root(1.0, -z), root(1.0, z));
    let real = z.parts()[0].combine(Atan2, (below * above).parts()[0]);
    real.with_imaginary((below.apply(ComplexConj) * above).parts()[1].apply(Asinh))
}

fn acos(z: Term) -> Term {
    let (below, above) = (root(1.0, -z), root(1.0, z));
    let real = below.parts()[0].combine(Atan2, above.parts()[0]) * 2.0;
    real.with_imaginary((above.apply(ComplexConj) * below).parts()[1].apply(Asinh))
}

fn acosh(z: Term) -> Term {
    let (below, above) = (root(-1.0, z), root(1.0, z));
    let real = (below.apply(ComplexConj) * above).parts()[0].apply(Asinh);
    real.with_imaginary(below.parts()[1].combine(Atan2, above.parts()[0]) * 2.0)
}

fn atanh(z: Term) -> Term {
    let [x, y] = (z.apply(ComplexLog1p) - (-z).apply(ComplexLog1p)).parts();
    (x * 0.5).with_imaginary(y * 0.5)
}
