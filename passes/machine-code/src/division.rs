//! `--arr-expand-vector-division` divides vectors of integers as floating-point numbers, since processors divide
//! integers one at a time.
//!
//! A quotient of integers below 2^(p-1), rounded to p bits, never rounds to or past a whole number that it was not,
//! so the results are exact. Larger 64-bit integers take the slow way.

use arr_analysis::effects;
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::If;
use arr_ir::{Builder, Element, Op, Opcode, Predicate, Value};
use arr_machine::Target;

use crate::scalar_ops;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-expand-vector-division",
    summary: "Divide vectors of integers as floats, where that is exact",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let target = arr_dialect::target::of(pass.module)?;
    for op in scalar_ops(pass.module, effects::is_division) {
        if let Some(result) = by_floats(op, &target) {
            op.replace_with(&[result]);
        }
    }
    Ok(())
}

/// What can take the place of the division or remainder `op`.
fn by_floats(op: Op, target: &Target) -> Option<Value> {
    let (b, ty) = (Builder::before(op), op.result(0).ty());
    // The only divisor of one bit is -1, and the quotient for a remainder would overflow.
    let bits = ty.lanes().and(ty.element()).map(Element::bits).filter(|&bits| bits > 1)?;
    // LLVM multiplies or shifts for a constant, but has no high product of 64-bit lanes.
    let constant = op.operand(1).constant().and_then(|divisor| divisor.as_splat()?.as_int());
    if constant.is_some_and(|divisor| bits < 64 || divisor.unsigned_abs().is_power_of_two()) {
        return None;
    }
    if bits < 64 {
        return Some(exact(b, op, if bits <= 16 { Element::F32 } else { Element::F64 }));
    }
    if target.is_x86() && !target.has("avx512dq") {
        return None;
    }
    let large = b.cmpi(Predicate::Uge, b.ori(op.operand(0), op.operand(1)), b.int(ty, 1 << 52));
    let slow = |b: Builder| vec![b.op_named(op.name()).operands(&op.operands()).value(ty)];
    Some(If::build(b, b.any(large), slow, |b| vec![exact(b, op, Element::F64)]).result(0))
}

fn exact(b: Builder, op: Op, float: Element) -> Value {
    let (ty, is_signed) = (op.result(0).ty(), effects::is_signed_division(op));
    let element = ty.element().expect("a vector of integers");
    let integer = if element == Element::Index { Element::I64 } else { element };
    let (widen, narrow) =
        if is_signed { (Opcode::SIToFP, Opcode::FPToSI) } else { (Opcode::UIToFP, Opcode::FPToUI) };
    let [dividend, divisor] =
        [0, 1].map(|i| b.convert(widen, b.resize(op.operand(i), integer), ty.with_element(float)));
    let quotient = b.binary(Opcode::DivF, dividend, divisor);
    let rounded = match op.opcode() {
        Opcode::FloorDivSI => b.unary(Opcode::Floor, quotient),
        Opcode::CeilDivSI | Opcode::CeilDivUI => b.unary(Opcode::Ceil, quotient),
        _ => quotient,
    };
    let quotient = b.resize(b.convert(narrow, rounded, ty.with_element(integer)), element);
    let is_remainder = matches!(op.opcode(), Opcode::RemSI | Opcode::RemUI);
    if is_remainder { b.subi(op.operand(0), b.muli(quotient, op.operand(1))) } else { quotient }
}
