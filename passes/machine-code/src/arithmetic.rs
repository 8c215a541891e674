//! Gives `arith` ops the meaning that our semantics state, where LLVM's would be poison, and the floating-point
//! freedom that the mode allows.

use arr_analysis::effects;
use arr_dialect::Settings;
use arr_ir::{Attr, Builder, Dialect, Element, FastMath, FloatPredicate, Op, Opcode, Predicate, Value};
use arr_machine::Target;

use crate::{division, reciprocal, x86};

/// The flags that LLVM gets. With `arcp` or `afn` it would estimate reciprocals in a way that turns infinities
/// into NaN, so we use those two ourselves.
const FLAGS: [FastMath; 5] =
    [FastMath::Reassoc, FastMath::NNan, FastMath::NInf, FastMath::Nsz, FastMath::Contract];

pub fn settle(root: Op, settings: &Settings, target: &Target) {
    for shuffle in root.find_all(|op| op.is(Opcode::Shuffle).then_some(op)) {
        if let Some(shifted) = x86::shift_across(Builder::before(shuffle), target, shuffle) {
            shuffle.replace_with(&[shifted]);
        }
    }
    for op in
        root.descendants().into_iter().filter(|op| matches!(op.dialect(), Dialect::Arith | Dialect::Math))
    {
        let b = Builder::before(op);
        let estimate = reciprocal::estimate(op, settings, target);
        if op.attr("overflowFlags").is_some() {
            op.set_attr("overflowFlags", Attr::literal(b.context(), "#arith.overflow<none>"));
        }
        op.remove_attr("isExact");
        if op.attr("fastmath").is_some() {
            let flags = FLAGS.into_iter().filter(|&flag| settings.allows(op, flag));
            op.set_attr("fastmath", Attr::fastmath(b.context(), flags));
        }
        let total = match op.opcode() {
            Opcode::ShLI | Opcode::ShRUI | Opcode::ShRSI => shift(b, op),
            Opcode::FPToSI | Opcode::FPToUI => saturate(b, op),
            Opcode::MaxNumF | Opcode::MinNumF if !op.has_fastmath(FastMath::Nsz) => order_zeros(b, op),
            Opcode::AddUIExtended => {
                op.replace_with(&add_with_carry(b, op));
                continue;
            }
            _ if effects::is_division(op) => division::by_floats(op, target),
            _ => estimate,
        };
        if let Some(total) = total {
            op.replace_with(&[total]);
        }
    }
}

/// LLVM may give either of two zeros, and we take -0 to be the smaller. Equal numbers differ in no other bit.
fn order_zeros(b: Builder, op: Op) -> Option<Value> {
    let (operands, ty) = (op.operands(), op.result(0).ty());
    let integer = ty.with_element(ty.float()?.integer());
    let [this, that] = [0, 1].map(|position| b.convert(Opcode::Bitcast, operands[position], integer));
    let tied = if op.is(Opcode::MaxNumF) { b.andi(this, that) } else { b.ori(this, that) };
    let either = b.op_named(op.name()).operands(&operands).attrs_of(op).value(ty);
    Some(b.select(
        b.cmpf(FloatPredicate::Oeq, operands[0], operands[1]),
        b.convert(Opcode::Bitcast, tied, ty),
        either,
    ))
}

/// Upstream's conversion cannot take an `index`.
fn add_with_carry(b: Builder, op: Op) -> Vec<Value> {
    let sum = b.addi(op.operand(0), op.operand(1));
    vec![sum, b.cmpi(Predicate::Ult, sum, op.operand(0))]
}

/// A shift by the width or more shifts everything out.
fn shift(b: Builder, op: Op) -> Option<Value> {
    let (value, amount, ty) = (op.operand(0), op.operand(1), op.result(0).ty());
    let most = b.int(ty, i64::from(ty.element()?.bits()) - 1);
    Some(match op.opcode() {
        Opcode::ShRSI => b.binary(op.opcode(), value, b.binary(Opcode::MinUI, amount, most)),
        _ => b.select(b.cmpi(Predicate::Ule, amount, most), b.binary(op.opcode(), value, amount), b.zero(ty)),
    })
}

/// A float out of range becomes the nearest integer in range, and NaN becomes 0.
fn saturate(b: Builder, op: Op) -> Option<Value> {
    let (value, ty) = (op.operand(0), op.result(0).ty());
    let (bits, signed) = (ty.element().map(Element::bits)?, op.is(Opcode::FPToSI));
    let (least, beyond) = if signed { (-1i128 << (bits - 1), 1i128 << (bits - 1)) } else { (0, 1 << bits) };
    let float = |number: i128| b.float(value.ty(), number as f64);
    let (low, high) =
        (b.cmpf(FloatPredicate::Olt, value, float(least)), b.cmpf(FloatPredicate::Oge, value, float(beyond)));
    let inside = b.andi(b.cmpf(FloatPredicate::Oge, value, float(least)), b.noti(high));
    let converted = b.convert(op.opcode(), b.select(inside, value, float(0)), ty);
    Some(b.select(low, b.int(ty, least as i64), b.select(high, b.int(ty, (beyond - 1) as i64), converted)))
}
