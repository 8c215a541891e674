//! A power with a constant exponent, whole or half, becomes products and a square root.
//!
//! ```mlir
//! %y = math.powf %x, %two : f32          // becomes
//! %y = arith.mulf %x, %x {arr.exact} : f32
//! ```

use arr_dialect::Settings;
use arr_dialect::attribute::EXACT;
use arr_ir::{Attr, Builder, FastMath, FloatPredicate, Op, Opcode, Value};

/// These exponents take at most two roundings, and overflow only where the power does, so they keep the bound of `pow`.
const ACCURATE: std::ops::RangeInclusive<f64> = -1.0..=2.0;
const CUBE: f64 = 3.0;
/// The largest exponent where approximations are allowed. The error grows with it.
const MOST_APPROXIMATE: f64 = 16.0;

pub fn reduce(root: Op, settings: &Settings) {
    for (op, exponent) in root.find_all(|op| Some((op, constant_exponent(op)?))) {
        let is_approximate = settings.allows(op, FastMath::Afn) && exponent.abs() <= MOST_APPROXIMATE;
        if (2.0 * exponent).fract() == 0.0
            && (is_approximate || ACCURATE.contains(&exponent) || exponent == CUBE)
        {
            op.replace_with(&[power(Builder::before(op), op.operand(0), exponent)]);
        }
    }
}

fn constant_exponent(op: Op) -> Option<f64> {
    match op.opcode() {
        Opcode::PowF => op.operand(1).as_float(),
        Opcode::FPowI => op.operand(1).as_int().map(|it| it as f64),
        _ => None,
    }
    .filter(|_| !op.result(0).ty().is_shaped())
}

fn power(b: Builder, base: Value, exponent: f64) -> Value {
    let has_root = exponent.fract() != 0.0;
    let base = if has_root { without_signed_limits(b, base) } else { base };
    let factors =
        [whole_power(b, base, exponent.abs() as u32), has_root.then(|| b.unary(Opcode::Sqrt, base))];
    let one = b.float(base.ty(), 1.0);
    let product = factors.into_iter().flatten().reduce(|x, y| rounded(b, Opcode::MulF, x, y)).unwrap_or(one);
    if exponent < 0.0 { rounded(b, Opcode::DivF, one, product) } else { product }
}

/// By squaring. The empty product is left to the caller.
fn whole_power(b: Builder, base: Value, exponent: u32) -> Option<Value> {
    let square = (exponent > 1).then(|| rounded(b, Opcode::MulF, base, base));
    let even = square.and_then(|square| whole_power(b, square, exponent / 2));
    even.into_iter().chain((exponent % 2 == 1).then_some(base)).reduce(|x, y| rounded(b, Opcode::MulF, x, y))
}

/// A fractional power takes -0 as 0 and -inf as inf, which a square root does not.
fn without_signed_limits(b: Builder, x: Value) -> Value {
    let is = |limit: f64| b.cmpf(FloatPredicate::Oeq, x, b.float(x.ty(), limit));
    b.select(b.ori(is(0.0), is(f64::NEG_INFINITY)), b.unary(Opcode::AbsF, x), x)
}

/// Fusion may have copied the power already, and every copy must round alike.
fn rounded(b: Builder, opcode: Opcode, x: Value, y: Value) -> Value {
    let result = b.binary(opcode, x, y);
    result.def().into_iter().for_each(|op| op.set_attr(EXACT, Attr::unit(b.context())));
    result
}
