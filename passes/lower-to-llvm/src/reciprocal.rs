//! Replaces division by a square root with an estimate and one Newton step, where approximate reciprocals are
//! allowed. The divider is slow and not pipelined, and the result is still within a few ULPs.

use arr_dialect::Settings;
use arr_ir::{Builder, Op, Value};
use arr_target::Target;

use crate::x86;

/// What can take the place of `op`. It has no `fastmath` flags, since it relies on NaN.
pub fn estimate(op: Op, settings: &Settings, target: &Target) -> Option<Value> {
    let b = Builder::before(op);
    let times = |this, that| b.binary("arith.mulf", this, that);
    match op.name() {
        "math.rsqrt" if settings.allows(op, "arcp") => rsqrt(b, target, op.operand(0)),
        "arith.divf" if settings.allows(op, "arcp") => {
            let (square, power) = powers_of_root(op.operand(1))?;
            let root = rsqrt(b, target, square)?;
            let once = times(op.operand(0), root);
            Some(if power == 1 { once } else { times(once, times(root, root)) })
        }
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

fn rsqrt(b: Builder, target: &Target, square: Value) -> Option<Value> {
    let root = x86::rsqrt_estimate(b, target, square)?;
    let (ty, times) = (square.ty(), |this, that| b.binary("arith.mulf", this, that));
    let fma = |this, that, plus| b.op("math.fma").operands(&[this, that, plus]).value(ty);
    let error = fma(b.unary("arith.negf", times(square, root)), root, b.float(ty, 1.0));
    // At zero and infinity the estimate is exact and the error is NaN, which this minimum drops.
    let quarter = b.float(ty, 0.25);
    let error = b.select(b.cmpf("olt", error, quarter), error, quarter);
    Some(fma(times(root, b.float(ty, 0.5)), error, root))
}
