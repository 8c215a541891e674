//! `--arr-legalize-arith` gives `arith` ops the meaning that our semantics state, where LLVM's would be poison or
//! unspecified: integers wrap, long shifts shift everything out, conversions saturate, and -0 is below +0.
//!
//! ```mlir
//! %r = arith.shrsi %x, %by : i32          // becomes
//! %most = arith.minui %by, %c31 : i32
//! %r = arith.shrsi %x, %most : i32
//! ```

use arr_analysis::effects;
use arr_dialect::attribute::RARE;
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::If;
use arr_ir::{Attr, Builder, Element, FastMath, FloatPredicate, Op, Opcode, Predicate, Value};
use arr_transform::round_directed;

use crate::scalar_ops;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-legalize-arith",
    summary: "Make shifts, conversions and overflow total, where LLVM would give poison",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let wraps = Attr::no_overflow_flags(pass.module.context());
    for op in scalar_ops(pass.module, effects::is_primitive) {
        let b = Builder::before(op);
        if op.attr("overflowFlags").is_some() {
            op.set_attr("overflowFlags", wraps);
        }
        op.remove_attr("isExact");
        let total = match op.opcode() {
            Opcode::ShLI | Opcode::ShRUI | Opcode::ShRSI => shift(b, op),
            Opcode::FPToSI | Opcode::FPToUI => saturate(b, op),
            Opcode::TruncF if op.attr("roundingmode").is_some() => round(b, op),
            Opcode::MaxNumF | Opcode::MinNumF if !op.has_fastmath(FastMath::Nsz) => order_zeros(b, op),
            Opcode::AddUIExtended => {
                op.replace_with(&add_with_carry(b, op));
                continue;
            }
            _ => None,
        };
        if let Some(total) = total {
            op.replace_with(&[total]);
        }
    }
    Ok(())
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

/// LLVM takes a rounding mode as a promise about the environment. So round to the nearest, and then move by one where needed.
fn round(b: Builder, op: Op) -> Option<Value> {
    let (x, ty) = (op.operand(0), op.result(0).ty());
    let nearest =
        b.convert(Opcode::Bitcast, b.convert(Opcode::TruncF, x, ty), ty.with_element(ty.float()?.integer()));
    let widened = |bits: Value| b.convert(Opcode::ExtF, b.convert(Opcode::Bitcast, bits, ty), x.ty());
    Some(b.convert(Opcode::Bitcast, round_directed(b, x, op.int("roundingmode"), nearest, widened), ty))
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
    let [lowest, limit, zero] = [least, beyond, 0].map(|number| b.float(value.ty(), number as f64));
    let in_full = |b: Builder| {
        let (low, high) =
            (b.cmpf(FloatPredicate::Olt, value, lowest), b.cmpf(FloatPredicate::Oge, value, limit));
        let inside = b.andi(b.cmpf(FloatPredicate::Oge, value, lowest), b.noti(high));
        let converted = b.convert(op.opcode(), b.select(inside, value, zero), ty);
        vec![b.select(
            low,
            b.int(ty, least as i64),
            b.select(high, b.int(ty, (beyond - 1) as i64), converted),
        )]
    };
    if ty.is_shaped() || !signed {
        return Some(in_full(b)[0]);
    }
    // LLVM would make three branches of the choices, and take each in the usual case.
    let is_outside = b.cmpf(FloatPredicate::Uge, b.unary(Opcode::AbsF, value), limit);
    let branch = If::build(b, is_outside, in_full, |b| vec![b.convert(op.opcode(), value, ty)]);
    branch.set_attr(RARE, Attr::unit(b.context()));
    Some(branch.result(0))
}
