//! The gamma function's relatives.

use std::f64::consts::PI;

use arr_ir::FloatPredicate::{Oeq, Ole, Olt, One};
use arr_ir::Opcode::{AbsF, Cos, Exp, Floor, Log, Log1p, PowF, RemF, RoundEven, Sin};
use arr_ir::Value;

use super::term::{Operand, Term};

/// Lanczos's approximation, with g = 7 and Godfrey's nine coefficients.
const G: f64 = 7.0;
const LANCZOS: [f64; 9] = [
    0.999_999_999_999_809_9,
    676.520_368_121_885_1,
    -1_259.139_216_722_402_8,
    771.323_428_777_653_1,
    -176.615_029_162_140_6,
    12.507_343_278_686_905,
    -0.138_571_095_265_720_12,
    9.984_369_578_019_572e-6,
    1.505_632_735_149_311_6e-7,
];

/// The Bernoulli numbers from B₂ to B₂₄.
const BERNOULLI: [f64; 12] = [
    1.0 / 6.0,
    -1.0 / 30.0,
    1.0 / 42.0,
    -1.0 / 30.0,
    5.0 / 66.0,
    -691.0 / 2730.0,
    7.0 / 6.0,
    -3617.0 / 510.0,
    43867.0 / 798.0,
    -174_611.0 / 330.0,
    854_513.0 / 138.0,
    -236_364_091.0 / 2730.0,
];

/// What Lanczos's formula has for Γ(z + 1), where z + 1 is `x` or, below a half, its reflection `1 - x`.
struct Lanczos {
    is_reflected: Value,
    z: Term,
    /// z + g + ½.
    t: Term,
    log_t: Term,
    sum: Term,
    /// The derivative of the sum.
    slope: Term,
}

impl Lanczos {
    fn at(x: Term) -> Self {
        let is_reflected = x.test(Olt, 0.5);
        let z = (x - 1.0).unless(is_reflected, -x);
        let (mut sum, mut slope) = (LANCZOS[0].like(x), 0.0.like(x));
        for (k, &coefficient) in (1..).zip(&LANCZOS[1..]) {
            let pole = z + f64::from(k);
            (sum, slope) = (sum + coefficient / pole, slope - coefficient / (pole * pole));
        }
        let log_t = (z / (G + 0.5)).apply(Log1p) + (G + 0.5).ln();
        Self { is_reflected, z, t: z + (G + 0.5), log_t, sum, slope }
    }
}

/// π times the distance from `x` to the nearest integer, which is exact however large `x` is.
fn angle(x: Term) -> Term {
    (x - x.apply(RoundEven)) * PI
}

fn is_pole(x: Term) -> Value {
    x.b.andi(x.test(Ole, 0.0), x.test(Oeq, x.apply(Floor)))
}

pub fn lgamma(x: Term) -> Term {
    let Lanczos { is_reflected, z, t, log_t, sum, .. } = Lanczos::at(x);
    let direct = (z + 0.5 - t / log_t) * log_t + sum.apply(Log) + (2.0 * PI).ln() / 2.0;
    let reflected = PI.ln() - angle(x).apply(AbsF).apply(Sin).apply(Log) - direct;
    direct.unless(is_reflected, reflected).unless(x.apply(AbsF).test(Oeq, f64::INFINITY), f64::INFINITY)
}

pub fn digamma(x: Term) -> Term {
    let Lanczos { is_reflected, t, log_t, sum, slope, .. } = Lanczos::at(x);
    let direct = log_t + slope / sum - G / t;
    let reflected = direct - PI * angle(x).apply(Cos) / angle(x).apply(Sin);
    direct.unless(is_reflected, reflected).unless(is_pole(x), f64::NAN)
}

/// Hurwitz's zeta function: the first terms, and the rest by the Euler–Maclaurin formula.
pub fn zeta(s: Term, q: Term) -> Term {
    const DIRECT: u32 = 9;
    let term = |k| (q + f64::from(k)).combine(PowF, -s);
    let (head, edge) = ((1..DIRECT).fold(term(0), |sum, k| sum + term(k)), q + f64::from(DIRECT));
    // Each factor is s (s + 1) ... (s + 2 j - 2) / ((2 j)! edge^(2 j - 1)).
    let (mut factor, mut tail) = (s / edge / 2.0, edge / (s - 1.0) + 0.5);
    for (j, bernoulli) in (1..).map(f64::from).zip(BERNOULLI) {
        tail = tail + factor * bernoulli;
        factor = factor * ((s + (2.0 * j - 1.0)) / edge) * ((s + 2.0 * j) / edge)
            / ((2.0 * j + 1.0) * (2.0 * j + 2.0));
    }
    let sum = (head + term(DIRECT) * tail).unless(term(DIRECT).test(Oeq, 0.0), head);
    let at_pole = f64::NAN.like(s).unless(s.combine(RemF, 2.0).test(Oeq, 0.0), f64::INFINITY);
    let is_undefined = s.b.ori(s.test(Olt, 1.0), s.b.andi(q.test(Ole, 0.0), s.test(One, s.apply(Floor))));
    sum.unless(is_pole(q), at_pole).unless(is_undefined, f64::NAN).unless(s.test(Oeq, 1.0), f64::INFINITY)
}

pub fn polygamma(n: Term, x: Term) -> Term {
    let sign = 2.0 * n.combine(RemF, 2.0) - 1.0;
    let value = (sign * lgamma(n + 1.0).apply(Exp) * zeta(n + 1.0, x)).unless(n.test(Oeq, 0.0), digamma(x));
    value.unless(n.b.ori(n.test(Olt, 0.0), n.test(One, n.apply(Floor))), f64::NAN)
}
