//! Rounding in the modes of `arith.truncf`.

use arr_ir::{Builder, FloatPredicate, Opcode, Predicate, Value};

/// The bits of `x` in a narrower format, rounded in upstream's `mode`. `nearest` are those of the nearest such number, and
/// `widened` gives the value of any, in the type of `x`.
pub fn round_directed(
    b: Builder,
    x: Value,
    mode: i64,
    nearest: Value,
    widened: impl Fn(Value) -> Value,
) -> Value {
    let size = |bits: Value| b.unary(Opcode::AbsF, widened(bits));
    let (exact, rounded) = (b.unary(Opcode::AbsF, x), size(nearest));
    let step = |by: i64| b.addi(nearest, b.int(nearest.ty(), by));
    let inner = b.select(b.cmpf(FloatPredicate::Ogt, rounded, exact), step(-1), nearest);
    let outer = b.select(b.cmpf(FloatPredicate::Olt, rounded, exact), step(1), nearest);
    let is_negative = b.cmpi(Predicate::Slt, nearest, b.zero(nearest.ty()));
    match mode {
        0 => nearest,
        1 => b.select(is_negative, outer, inner),
        2 => b.select(is_negative, inner, outer),
        3 => inner,
        _ => {
            let [down, up] =
                [(exact, size(inner)), (size(outer), exact)].map(|(x, y)| b.binary(Opcode::SubF, x, y));
            b.select(b.cmpf(FloatPredicate::Oeq, down, up), outer, nearest)
        }
    }
}
