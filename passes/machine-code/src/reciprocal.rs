//! Replaces division by a square root with an estimate and one correction, where approximate reciprocals are
//! allowed. The divider is slow and not pipelined, and the result is still within a few ULPs.

use arr_dialect::Settings;
use arr_ir::{Builder, FastMath, Float, FloatPredicate, Op, Opcode, Value};
use arr_machine::Target;

use crate::x86;

/// What can take the place of `op`. It has no `fastmath` flags, since it relies on NaN.
pub fn estimate(op: Op, settings: &Settings, target: &Target) -> Option<Value> {
    let b = Builder::before(op);
    match op.opcode() {
        Opcode::Rsqrt if settings.allows(op, FastMath::Arcp) => inverse_root(b, target, op.operand(0)),
        Opcode::DivF if settings.allows(op, FastMath::Arcp) => match powers_of_root(op.operand(1))? {
            (square, 1) => Some(times(b, op.operand(0), inverse_root(b, target, square)?)),
            (square, _) => over_cubed_root(b, target, op.operand(0), square),
        },
        _ => None,
    }
}

/// `(x, 1)` for `sqrt(x)`, and `(x, 3)` for `x * sqrt(x)`.
fn powers_of_root(value: Value) -> Option<(Value, u32)> {
    let square_of = |root: Value| Some(root.defined_by(Opcode::Sqrt)?.operand(0));
    let cube = || {
        let factors = value.defined_by(Opcode::MulF)?.operands();
        (0..2).find(|&i| square_of(factors[i]) == Some(factors[1 - i])).map(|i| (factors[1 - i], 3))
    };
    square_of(value).map(|square| (square, 1)).or_else(cube)
}

fn times(b: Builder, this: Value, that: Value) -> Value {
    b.binary(Opcode::MulF, this, that)
}

/// `minuend - this * that`, which is about `minuend - 1`. At zero and infinity an estimate is exact and this would be
/// NaN, so it is capped.
fn shortfall(b: Builder, minuend: f64, this: Value, that: Value) -> Value {
    let [minuend, cap] = [minuend, minuend - 0.75].map(|number| b.float(this.ty(), number));
    let difference =
        b.op(Opcode::Fma).operands(&[b.unary(Opcode::NegF, this), that, minuend]).value(this.ty());
    b.select(b.cmpf(FloatPredicate::Olt, difference, cap), difference, cap)
}

/// `rough * (1 - error)^-power`, by as much of the binomial series as takes 14 bits to those of an `f64`.
fn corrected(b: Builder, rough: Value, error: Value, power: f64) -> Value {
    let second = power * (power + 1.0) / 2.0;
    let [first, second, third] =
        [power, second, second * (power + 2.0) / 3.0].map(|factor| b.float(error.ty(), factor));
    let fma = |this, that, plus| b.op(Opcode::Fma).operands(&[this, that, plus]).value(error.ty());
    // As a product, since `rough` may be infinite.
    times(b, rough, fma(fma(fma(third, error, second), error, first), error, b.float(error.ty(), 1.0)))
}

fn inverse_root(b: Builder, target: &Target, square: Value) -> Option<Value> {
    let (root, ty) = (x86::rsqrt_estimate(b, target, square)?, square.ty());
    let error = shortfall(b, 1.0, times(b, square, root), root);
    Some(match ty.float()? {
        Float::F32 => b.op(Opcode::Fma).operands(&[times(b, root, b.float(ty, 0.5)), error, root]).value(ty),
        Float::F64 => corrected(b, root, error, 0.5),
    })
}

/// `dividend / square^1.5`, with the step applied to the cube of the estimate y: 1.5 y³ (5/3 - square y²).
fn over_cubed_root(b: Builder, target: &Target, dividend: Value, square: Value) -> Option<Value> {
    let root = x86::rsqrt_estimate(b, target, square)?;
    let inverse = times(b, root, root);
    Some(match square.ty().float()? {
        Float::F32 => {
            let scaled = times(b, dividend, b.float(square.ty(), 1.5));
            times(b, times(b, scaled, root), times(b, inverse, shortfall(b, 5.0 / 3.0, square, inverse)))
        }
        Float::F64 => {
            let rough = times(b, times(b, dividend, root), inverse);
            corrected(b, rough, shortfall(b, 1.0, square, inverse), 1.5)
        }
    })
}
