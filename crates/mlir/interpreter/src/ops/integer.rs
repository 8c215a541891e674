//! Scalar ops on integers. Results wrap, whatever overflow flags an op has.

use arr_array::{Element, Scalar};
use arr_dialect::fault::{DIVISION_OVERFLOW, ZERO_DIVISOR};
use arr_ir::{Opcode, Predicate};

use super::Decoded;
use super::scalar::Form;
use crate::fault::{Result, require};
use crate::value::{Number, integer};

/// `None` if the op is not one of these.
pub fn decode(form: Form) -> Option<Decoded> {
    let width = form.element().bits();
    let bits = u64::from(width);
    Some(match form.op().opcode() {
        Opcode::AddI => signed(form, |[a, b]| a.wrapping_add(b)),
        Opcode::SubI => signed(form, |[a, b]| a.wrapping_sub(b)),
        Opcode::MulI => signed(form, |[a, b]| a.wrapping_mul(b)),
        Opcode::DotPairs => {
            signed(form, |[a, b]| i64::from(a as i16) * i64::from(b as i16) + (a >> 16) * (b >> 16))
        }
        Opcode::AndI => signed(form, |[a, b]| a & b),
        Opcode::OrI => signed(form, |[a, b]| a | b),
        Opcode::XOrI => signed(form, |[a, b]| a ^ b),
        Opcode::MaxSI => signed(form, |[a, b]| a.max(b)),
        Opcode::MinSI => signed(form, |[a, b]| a.min(b)),
        Opcode::MaxUI => unsigned(form, |[a, b]| a.max(b)),
        Opcode::MinUI => unsigned(form, |[a, b]| a.min(b)),
        Opcode::ShLI => unsigned(form, move |[a, by]| if by < bits { a << by } else { 0 }),
        Opcode::ShRUI => unsigned(form, move |[a, by]| if by < bits { a >> by } else { 0 }),
        Opcode::ShRSI => form.total(|[a, by]| integer(a.element(), a.signed() >> by.unsigned().min(63))),
        Opcode::ExtSI | Opcode::TruncI | Opcode::IndexCast => signed(form, |[a]| a),
        Opcode::ExtUI | Opcode::IndexCastUI | Opcode::Bitcast => unsigned(form, |[a]| a),
        Opcode::AbsI => signed(form, |[a]| a.wrapping_abs()),
        Opcode::CtPop => unsigned(form, |[a]| a.count_ones().into()),
        Opcode::CountLeadingZeros => unsigned(form, move |[a]| (a.leading_zeros() - (64 - width)).into()),
        Opcode::CountTrailingZeros => unsigned(form, move |[a]| a.trailing_zeros().min(width).into()),

        Opcode::DivSI => signed_quotient(form, |a, b| a / b),
        Opcode::FloorDivSI => {
            signed_quotient(form, |a, b| a / b - i64::from(a % b != 0 && (a < 0) != (b < 0)))
        }
        Opcode::CeilDivSI => {
            signed_quotient(form, |a, b| a / b + i64::from(a % b != 0 && (a < 0) == (b < 0)))
        }
        Opcode::RemSI => division(form, |a, b| Ok(a.signed().wrapping_rem(b.signed()) as u64)),
        Opcode::DivUI => division(form, |a, b| Ok(a.unsigned() / b.unsigned())),
        Opcode::CeilDivUI => division(form, |a, b| Ok(a.unsigned().div_ceil(b.unsigned()))),
        Opcode::RemUI => division(form, |a, b| Ok(a.unsigned() % b.unsigned())),
        Opcode::IPowI => form.partial(|[a, n]| Ok([integer(a.element(), power(a.signed(), n.signed())?)])),

        Opcode::AddUIExtended => form.partial(|[a, b]| {
            let [sum, carry] = halves(a.element(), u128::from(a.unsigned()) + u128::from(b.unsigned()));
            Ok([sum, carry.is_true().into()])
        }),
        Opcode::MulUIExtended => form
            .partial(|[a, b]| Ok(halves(a.element(), u128::from(a.unsigned()) * u128::from(b.unsigned())))),
        Opcode::MulSIExtended => form.partial(|[a, b]| {
            Ok(halves(a.element(), (i128::from(a.signed()) * i128::from(b.signed())) as u128))
        }),
        Opcode::CmpI => {
            let predicate = Predicate::of(form.op())?;
            form.total(move |[a, b]| compare(predicate, a, b).into())
        }
        _ => return None,
    })
}

fn signed<const N: usize>(form: Form, compute: impl Fn([i64; N]) -> i64 + 'static) -> Decoded {
    let element = form.element();
    form.total(move |operands| integer(element, compute(operands.map(Number::signed))))
}

fn unsigned<const N: usize>(form: Form, compute: impl Fn([u64; N]) -> u64 + 'static) -> Decoded {
    let element = form.element();
    form.total(move |operands| Scalar::from_bits(element, compute(operands.map(Number::unsigned))))
}

fn division(form: Form, compute: impl Fn(Scalar, Scalar) -> Result<u64> + 'static) -> Decoded {
    form.partial(move |[a, b]| {
        require(b.unsigned() != 0, ZERO_DIVISOR, &[])?;
        Ok([Scalar::from_bits(a.element(), compute(a, b)?)])
    })
}

fn signed_quotient(form: Form, compute: fn(i64, i64) -> i64) -> Decoded {
    let least = i64::MIN >> (64 - form.element().bits());
    division(form, move |a, b| {
        require((a.signed(), b.signed()) != (least, -1), DIVISION_OVERFLOW, &[])?;
        Ok(compute(a.signed(), b.signed()) as u64)
    })
}

/// A negative exponent gives the reciprocal, rounded towards zero.
fn power(base: i64, exponent: i64) -> Result<i64> {
    if exponent < 0 {
        require(base != 0, ZERO_DIVISOR, &[])?;
        if !matches!(base, -1 | 1) {
            return Ok(0);
        }
    }
    let exponent = exponent.unsigned_abs();
    let digits = (0..u64::BITS - exponent.leading_zeros()).rev().map(|digit| exponent >> digit & 1 == 1);
    Ok(digits.fold(1i64, |power, set| power.wrapping_mul(power).wrapping_mul(if set { base } else { 1 })))
}

/// The low and the high half of a result of twice the width.
fn halves(element: Element, value: u128) -> [Scalar; 2] {
    [value, value >> element.bits()].map(|half| Scalar::from_bits(element, half as u64))
}

fn compare(predicate: Predicate, a: Scalar, b: Scalar) -> bool {
    match predicate {
        Predicate::Eq => a == b,
        Predicate::Ne => a != b,
        Predicate::Slt => a.signed() < b.signed(),
        Predicate::Sle => a.signed() <= b.signed(),
        Predicate::Sgt => a.signed() > b.signed(),
        Predicate::Sge => a.signed() >= b.signed(),
        Predicate::Ult => a.unsigned() < b.unsigned(),
        Predicate::Ule => a.unsigned() <= b.unsigned(),
        Predicate::Ugt => a.unsigned() > b.unsigned(),
        Predicate::Uge => a.unsigned() >= b.unsigned(),
    }
}
