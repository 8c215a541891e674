//! Scalar ops on floats.
//!
//! Most compute in `f64` and round to the result's type. For `+`, `-`, `*`, `/` and the square root that is
//! the correctly rounded `f32` too, since `f64` has more than twice its digits.

use std::cmp::Ordering;

use arr_array::{Element, Scalar};

use super::Decoded;
use super::scalar::Form;
use crate::decode::unsupported_because;
use crate::value::{Number, float, integer};

/// `None` if the op is not one of these.
pub fn decode(form: Form) -> Option<Decoded> {
    let element = form.element();
    let (sign, is_single) = (1 << (element.bits() - 1), element == Element::F32);
    let with_bits = move |bits| Scalar::from_bits(element, bits);
    let name = form.op().name();
    if let Some(function) = unary_function(name) {
        return Some(rounded(form, move |[x]| function(x)));
    }
    Some(match name {
        "arith.addf" => rounded(form, |[x, y]| x + y),
        "arith.subf" => rounded(form, |[x, y]| x - y),
        "arith.mulf" => rounded(form, |[x, y]| x * y),
        "arith.divf" => rounded(form, |[x, y]| x / y),
        "arith.remf" => rounded(form, |[x, y]| x % y),
        "arith.maximumf" => rounded(form, |[x, y]| maximum(x, y)),
        "arith.minimumf" => rounded(form, |[x, y]| minimum(x, y)),
        "arith.maxnumf" => rounded(form, |[x, y]| maximum(or_else(x, y), or_else(y, x))),
        "arith.minnumf" => rounded(form, |[x, y]| minimum(or_else(x, y), or_else(y, x))),
        "math.clampf" => rounded(form, |[x, least, most]| maximum(minimum(x, most), least)),
        "math.atan2" => rounded(form, |[y, x]| y.atan2(x)),
        "math.powf" => rounded(form, |[x, y]| x.powf(y)),
        "math.fpowi" => form.total(move |[x, n]| float(element, integer_power(x.real(), n.signed()))),
        "math.sincos" => {
            form.partial(move |[x]| Ok([x.real().sin(), x.real().cos()].map(|y| float(element, y))))
        }
        // A square root and a division, each rounded.
        "math.rsqrt" => rounded(form, move |[x]| 1.0 / float(element, x.sqrt()).real()),
        "math.fma" if is_single => rounded(form, |[x, y, z]| (x as f32).mul_add(y as f32, z as f32).into()),
        "math.fma" => rounded(form, |[x, y, z]| x.mul_add(y, z)),

        // These leave the rest of a NaN's bits alone.
        "arith.negf" => form.total(move |[x]| with_bits(x.to_bits() ^ sign)),
        "math.absf" => form.total(move |[x]| with_bits(x.to_bits() & !sign)),
        "math.copysign" => form.total(move |[x, y]| with_bits(x.to_bits() & !sign | y.to_bits() & sign)),

        "arith.truncf" if form.op().int("roundingmode") != 0 => {
            Err(unsupported_because(form.op(), "the only rounding mode is to_nearest_even"))
        }
        "arith.extf" | "arith.truncf" => rounded(form, |[x]| x),
        "arith.sitofp" if is_single => form.total(|[a]| (a.signed() as f32).into()),
        "arith.sitofp" => form.total(|[a]| (a.signed() as f64).into()),
        "arith.uitofp" if is_single => form.total(|[a]| (a.unsigned() as f32).into()),
        "arith.uitofp" => form.total(|[a]| (a.unsigned() as f64).into()),
        // These saturate, and turn a NaN into 0.
        "arith.fptosi" => {
            let most = i64::MAX >> (64 - element.bits());
            form.total(move |[x]| integer(element, (x.real() as i64).clamp(-1 - most, most)))
        }
        "arith.fptoui" => {
            form.total(move |[x]| with_bits((x.real() as u64).min(with_bits(u64::MAX).to_bits())))
        }

        "math.isfinite" => form.total(|[x]| x.real().is_finite().into()),
        "math.isinf" => form.total(|[x]| x.real().is_infinite().into()),
        "math.isnan" => form.total(|[x]| x.real().is_nan().into()),
        "math.isnormal" => form.total(|[x]| is_normal(x).into()),
        "arith.cmpf" => {
            let accepted = PREDICATES.get(form.op().int("predicate") as usize)?;
            form.total(move |[x, y]| accepted.contains(&x.real().partial_cmp(&y.real())).into())
        }
        _ => return None,
    })
}

fn unary_function(name: &str) -> Option<fn(f64) -> f64> {
    Some(match name.strip_prefix("math.")? {
        "acos" => f64::acos,
        "acosh" => libm::acosh,
        "asin" => f64::asin,
        "asinh" => libm::asinh,
        "atan" => f64::atan,
        "atanh" => libm::atanh,
        "cbrt" => f64::cbrt,
        "ceil" => f64::ceil,
        "cos" => f64::cos,
        "cosh" => f64::cosh,
        "erf" => libm::erf,
        "erfc" => libm::erfc,
        "exp" => f64::exp,
        "exp2" => f64::exp2,
        "expm1" => f64::exp_m1,
        "floor" => f64::floor,
        "log" => f64::ln,
        "log10" => f64::log10,
        "log1p" => f64::ln_1p,
        "log2" => f64::log2,
        "round" => f64::round,
        "roundeven" => f64::round_ties_even,
        "sin" => f64::sin,
        "sinh" => f64::sinh,
        "sqrt" => f64::sqrt,
        "tan" => f64::tan,
        "tanh" => f64::tanh,
        "trunc" => f64::trunc,
        _ => return None,
    })
}

const LESS: Option<Ordering> = Some(Ordering::Less);
const EQUAL: Option<Ordering> = Some(Ordering::Equal);
const GREATER: Option<Ordering> = Some(Ordering::Greater);
const UNORDERED: Option<Ordering> = None;

/// The outcomes for which each predicate of `arith.cmpf` holds, in upstream's order.
static PREDICATES: [&[Option<Ordering>]; 16] = [
    &[],                                // false
    &[EQUAL],                           // oeq
    &[GREATER],                         // ogt
    &[GREATER, EQUAL],                  // oge
    &[LESS],                            // olt
    &[LESS, EQUAL],                     // ole
    &[LESS, GREATER],                   // one
    &[LESS, EQUAL, GREATER],            // ord
    &[UNORDERED, EQUAL],                // ueq
    &[UNORDERED, GREATER],              // ugt
    &[UNORDERED, GREATER, EQUAL],       // uge
    &[UNORDERED, LESS],                 // ult
    &[UNORDERED, LESS, EQUAL],          // ule
    &[UNORDERED, LESS, GREATER],        // une
    &[UNORDERED],                       // uno
    &[UNORDERED, LESS, EQUAL, GREATER], // true
];

fn rounded<const N: usize>(form: Form, compute: impl Fn([f64; N]) -> f64 + 'static) -> Decoded {
    let element = form.element();
    form.total(move |operands| float(element, compute(operands.map(Number::real))))
}

/// A NaN wins, and -0 is below +0.
fn maximum(x: f64, y: f64) -> f64 {
    if x.is_nan() || y.is_nan() { f64::NAN } else { std::cmp::max_by(x, y, f64::total_cmp) }
}

/// A NaN wins, and -0 is below +0.
fn minimum(x: f64, y: f64) -> f64 {
    if x.is_nan() || y.is_nan() { f64::NAN } else { std::cmp::min_by(x, y, f64::total_cmp) }
}

/// `x`, unless it is a NaN.
fn or_else(x: f64, y: f64) -> f64 {
    if x.is_nan() { y } else { x }
}

/// The sign is settled apart, because a large exponent loses its parity as a float.
fn integer_power(x: f64, n: i64) -> f64 {
    let magnitude = x.abs().powf(n as f64);
    if n % 2 == 0 { magnitude } else { magnitude.copysign(x) }
}

fn is_normal(x: Scalar) -> bool {
    if x.element() == Element::F32 { (x.real() as f32).is_normal() } else { x.real().is_normal() }
}
