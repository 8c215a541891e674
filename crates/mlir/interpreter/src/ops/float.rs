//! Scalar ops on floats.
//!
//! Most compute in `f64` and round to the result's type. For `+`, `-`, `*`, `/` and the square root that is
//! the correctly rounded `f32` too, since `f64` has more than twice its digits.

use std::cmp::Ordering;

use arr_array::{Float, Scalar};
use arr_dialect::{Decode, Encode};
use arr_ir::Opcode;

use super::Decoded;
use super::scalar::Form;
use crate::value::{Number, float, integer};

/// `None` if the op is not one of these.
pub fn decode(form: Form) -> Option<Decoded> {
    let element = form.element();
    let sign = 1 << (element.bits() - 1);
    let with_bits = move |bits| Scalar::from_bits(element, bits);
    let opcode = form.op().opcode();
    if let Some(function) = unary_function(opcode) {
        return Some(rounded(form, move |[x]| function(x)));
    }
    Some(match opcode {
        Opcode::AddF => rounded(form, |[x, y]| x + y),
        Opcode::SubF => rounded(form, |[x, y]| x - y),
        Opcode::MulF => rounded(form, |[x, y]| x * y),
        Opcode::DivF => rounded(form, |[x, y]| x / y),
        Opcode::RemF => rounded(form, |[x, y]| x % y),
        Opcode::MaximumF => rounded(form, |[x, y]| maximum(x, y)),
        Opcode::MinimumF => rounded(form, |[x, y]| minimum(x, y)),
        Opcode::MaxNumF => rounded(form, |[x, y]| maximum(or_else(x, y), or_else(y, x))),
        Opcode::MinNumF => rounded(form, |[x, y]| minimum(or_else(x, y), or_else(y, x))),
        Opcode::ClampF => rounded(form, |[x, least, most]| maximum(minimum(x, most), least)),
        Opcode::Atan2 => rounded(form, |[y, x]| y.atan2(x)),
        Opcode::PowF => rounded(form, |[x, y]| x.powf(y)),
        Opcode::FPowI => form.total(move |[x, n]| float(element, integer_power(x.real(), n.signed()))),
        Opcode::SinCos => {
            form.partial(move |[x]| Ok([x.real().sin(), x.real().cos()].map(|y| float(element, y))))
        }
        // A square root and a division, each rounded.
        Opcode::Rsqrt => rounded(form, move |[x]| 1.0 / float(element, x.sqrt()).real()),
        Opcode::Fma => match element.as_float()? {
            Float::F32 => rounded(form, |[x, y, z]| (x as f32).mul_add(y as f32, z as f32).into()),
            Float::F64 => rounded(form, |[x, y, z]| x.mul_add(y, z)),
        },

        // These leave the rest of a NaN's bits alone.
        Opcode::NegF => form.total(move |[x]| with_bits(x.to_bits() ^ sign)),
        Opcode::AbsF => form.total(move |[x]| with_bits(x.to_bits() & !sign)),
        Opcode::CopySign => form.total(move |[x, y]| with_bits(x.to_bits() & !sign | y.to_bits() & sign)),

        Opcode::TruncF if form.op().int("roundingmode") != 0 => {
            let mode = form.op().int("roundingmode");
            form.total(move |[x]| narrowed(x.real(), mode).into())
        }
        Opcode::ExtF | Opcode::TruncF => rounded(form, |[x]| x),
        Opcode::Decode => {
            let format = Decode::of(form.op())?.format();
            form.total(move |[bits]| format.decode(bits.to_bits() as u16).into())
        }
        Opcode::Encode => {
            let format = Encode::of(form.op())?.format();
            form.total(move |[x]| with_bits(format.encode(x.real()).into()))
        }
        Opcode::SIToFP => match element.as_float()? {
            Float::F32 => form.total(|[a]| (a.signed() as f32).into()),
            Float::F64 => form.total(|[a]| (a.signed() as f64).into()),
        },
        Opcode::UIToFP => match element.as_float()? {
            Float::F32 => form.total(|[a]| (a.unsigned() as f32).into()),
            Float::F64 => form.total(|[a]| (a.unsigned() as f64).into()),
        },
        // These saturate, and turn a NaN into 0.
        Opcode::FPToSI => {
            let most = i64::MAX >> (64 - element.bits());
            form.total(move |[x]| integer(element, (x.real() as i64).clamp(-1 - most, most)))
        }
        Opcode::FPToUI => {
            form.total(move |[x]| with_bits((x.real() as u64).min(with_bits(u64::MAX).to_bits())))
        }

        Opcode::IsFinite => form.total(|[x]| x.real().is_finite().into()),
        Opcode::IsInf => form.total(|[x]| x.real().is_infinite().into()),
        Opcode::IsNaN => form.total(|[x]| x.real().is_nan().into()),
        Opcode::IsNormal => form.total(|[x]| is_normal(x).into()),
        Opcode::CmpF => {
            let accepted = PREDICATES.get(form.op().int("predicate") as usize)?;
            form.total(move |[x, y]| accepted.contains(&x.real().partial_cmp(&y.real())).into())
        }
        _ => return None,
    })
}

fn unary_function(opcode: Opcode) -> Option<fn(f64) -> f64> {
    Some(match opcode {
        Opcode::Acos => f64::acos,
        Opcode::Acosh => libm::acosh,
        Opcode::Asin => f64::asin,
        Opcode::Asinh => libm::asinh,
        Opcode::Atan => f64::atan,
        Opcode::Atanh => libm::atanh,
        Opcode::Cbrt => f64::cbrt,
        Opcode::Ceil => f64::ceil,
        Opcode::Cos => f64::cos,
        Opcode::Cosh => f64::cosh,
        Opcode::Erf => libm::erf,
        Opcode::Erfc => libm::erfc,
        Opcode::Exp => f64::exp,
        Opcode::Exp2 => f64::exp2,
        Opcode::ExpM1 => f64::exp_m1,
        Opcode::Floor => f64::floor,
        Opcode::Log => f64::ln,
        Opcode::Log10 => f64::log10,
        Opcode::Log1p => f64::ln_1p,
        Opcode::Log2 => f64::log2,
        Opcode::Round => f64::round,
        Opcode::RoundEven => f64::round_ties_even,
        Opcode::Sin => f64::sin,
        Opcode::Sinh => f64::sinh,
        Opcode::Sqrt => f64::sqrt,
        Opcode::Tan => f64::tan,
        Opcode::Tanh => f64::tanh,
        Opcode::Trunc => f64::trunc,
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

/// The sign is found apart, because a large exponent loses its parity as a float.
fn integer_power(x: f64, n: i64) -> f64 {
    let magnitude = x.abs().powf(n as f64);
    if n % 2 == 0 { magnitude } else { magnitude.copysign(x) }
}

fn is_normal(x: Scalar) -> bool {
    x.element().as_float().is_some_and(|float| x.real().is_finite() && x.real().abs() >= float.least_normal())
}

/// `x` in one of upstream's rounding modes: downward, upward, toward zero, or else to the nearest with ties away from zero.
fn narrowed(x: f64, mode: i64) -> f32 {
    let nearest = x as f32;
    let below = if f64::from(nearest) > x { nearest.next_down() } else { nearest };
    let above = if f64::from(nearest) < x { nearest.next_up() } else { nearest };
    let (inner, outer) = if x < 0.0 { (above, below) } else { (below, above) };
    match mode {
        1 => below,
        2 => above,
        3 => inner,
        _ if x - f64::from(below) == f64::from(above) - x => outer,
        _ => nearest,
    }
}
