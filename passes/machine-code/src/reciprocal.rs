//! Replaces division by a square root with an estimate and one correction, where approximate reciprocals are
//! allowed. The divider is slow and not pipelined, and the result is still within a few ULPs.

use arr_dialect::Settings;
use arr_ir::{Builder, Element, Op, Value};
use arr_machine::Target;

use crate::x86;

/// What can take the place of `op`. It has no `fastmath` flags, since it relies on NaN.
pub fn estimate(op: Op, settings: &Settings, target: &Target) -> Option<Value> {
    let b = Builder::before(op);
    match op.name() {
        "math.rsqrt" if settings.allows(op, "arcp") => inverse_root(b, target, op.operand(0)),
        "arith.divf" if settings.allows(op, "arcp") => match powers_of_root(op.operand(1))? {
            (square, 1) => Some(times(b, op.operand(0), inverse_root(b, target, square)?)),
            (square, _) => over_cubed_root(b, target, op.operand(0), square),
        },
        _ => None,
    }
}

/// `(x, 1)` for `sqrt(x)`, and `(x, 3)` for `x * sqrt(x)`.
fn powers_of_root(value: Value) -> Option<(Value, u32)> {
    let square_of = |root: Value| Some(root.defined_by("math.sqrt")?.operand(0));
    let cube = || {
        let factors = value.defined_by("arith.mulf")?.operands();
        (0..2).find(|&i| square_of(factors[i]) == Some(factors[1 - i])).map(|i| (factors[1 - i], 3))
    };
    square_of(value).map(|square| (square, 1)).or_else(cube)
}

fn times(b: Builder, this: Value, that: Value) -> Value {
    b.binary("arith.mulf", this, that)
}

/// `minuend - this * that`, which is about `minuend - 1`. At zero and infinity an estimate is exact and this would be
/// NaN, so it is capped.
fn shortfall(b: Builder, minuend: f64, this: Value, that: Value) -> Value {
    let [minuend, cap] = [minuend, minuend - 0.75].map(|number| b.float(this.ty(), number));
    let difference =
        b.op("math.fma").operands(&[b.unary("arith.negf", this), that, minuend]).value(this.ty());
    b.select(b.cmpf("olt", difference, cap), difference, cap)
}

/// `rough * (1 - error)^-power`, by as much of the binomial series as takes 14 bits to those of an `f64`.
fn corrected(b: Builder, rough: Value, error: Value, power: f64) -> Value {
    let second = power * (power + 1.0) / 2.0;
    let [first, second, third] =
        [power, second, second * (power + 2.0) / 3.0].map(|factor| b.float(error.ty(), factor));
    let fma = |this, that, plus| b.op("math.fma").operands(&[this, that, plus]).value(error.ty());
    // As a product, since `rough` may be infinite.
    times(b, rough, fma(fma(fma(third, error, second), error, first), error, b.float(error.ty(), 1.0)))
}

fn inverse_root(b: Builder, target: &Target, square: Value) -> Option<Value> {
    let (root, ty) = (x86::rsqrt_estimate(b, target, square)?, square.ty());
    if ty.element() == Some(Element::F64) {
        return Some(corrected(b, root, shortfall(b, 1.0, times(b, square, root), root), 0.5));
    }
    let error = shortfall(b, 1.0, times(b, square, root), root);
    Some(b.op("math.fma").operands(&[times(b, root, b.float(ty, 0.5)), error, root]).value(ty))
}

/// `dividend / square^1.5`, with the step applied to the cube of the estimate y: 1.5 y³ (5/3 - square y²).
fn over_cubed_root(b: Builder, target: &Target, dividend: Value, square: Value) -> Option<Value> {
    let root = x86::rsqrt_estimate(b, target, square)?;
    if square.ty().element() == Some(Element::F64) {
        let inverse = times(b, root, root);
        let rough = times(b, times(b, dividend, root), inverse);
        return Some(corrected(b, rough, shortfall(b, 1.0, square, inverse), 1.5));
    }
    let (inverse, scaled) = (times(b, root, root), times(b, dividend, b.float(square.ty(), 1.5)));
    Some(times(b, times(b, scaled, root), times(b, inverse, shortfall(b, 5.0 / 3.0, square, inverse))))
}
