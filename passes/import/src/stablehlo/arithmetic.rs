//! What StableHLO's elementwise ops do to scalars. None of them faults.

use arr_ir::{
    Builder, DataType, Element, FloatPredicate as F, Half, Opcode as O, Predicate as P, Result, Value,
};
use arr_transform::Class::{self, Boolean, Complex, Float, Signed, Unsigned};
use arr_transform::{apply, convert};

use super::hlo::Hlo;
use crate::bits::{bits_of, most, reinterpret, total_order};

/// How many scalars a function takes, and the function.
pub type Function = (usize, Box<dyn Fn(Builder, &[Value]) -> Value>);

const NO: O = O::Other;

/// The arity of an op that is one of upstream's, and which that is for each [`Class`].
fn counterparts(name: &str) -> Option<(usize, [O; 5])> {
    Some(match name {
        "add" => (2, [O::OrI, O::AddI, O::AddI, O::AddF, O::ComplexAdd]),
        "subtract" => (2, [NO, O::SubI, O::SubI, O::SubF, O::ComplexSub]),
        "multiply" => (2, [O::AndI, O::MulI, O::MulI, O::MulF, O::ComplexMul]),
        "divide" => (2, [NO, NO, NO, O::DivF, O::ComplexDiv]),
        "remainder" => (2, [NO, NO, NO, O::RemF, NO]),
        "power" => (2, [NO, NO, NO, O::PowF, O::ComplexPow]),
        "maximum" => (2, [O::OrI, O::MaxSI, O::MaxUI, O::MaximumF, NO]),
        "minimum" => (2, [O::AndI, O::MinSI, O::MinUI, O::MinimumF, NO]),
        "and" => (2, [O::AndI, O::AndI, O::AndI, NO, NO]),
        "or" => (2, [O::OrI, O::OrI, O::OrI, NO, NO]),
        "xor" => (2, [O::XOrI, O::XOrI, O::XOrI, NO, NO]),
        "shift_left" => (2, [NO, O::ShLI, O::ShLI, NO, NO]),
        "shift_right_arithmetic" => (2, [NO, O::ShRSI, O::ShRSI, NO, NO]),
        "shift_right_logical" => (2, [NO, O::ShRUI, O::ShRUI, NO, NO]),
        "atan2" => (2, [NO, NO, NO, O::Atan2, O::ComplexAtan2]),
        "abs" => (1, [NO, O::AbsI, NO, O::AbsF, O::ComplexAbs]),
        "negate" => (1, [NO, NO, NO, O::NegF, O::ComplexNeg]),
        "popcnt" => (1, [NO, O::CtPop, O::CtPop, NO, NO]),
        "count_leading_zeros" => (1, [NO, O::CountLeadingZeros, O::CountLeadingZeros, NO, NO]),
        "sign" => (1, [NO, NO, NO, NO, O::ComplexSign]),
        "conj" => (1, [NO, NO, NO, NO, O::ComplexConj]),
        "real" => (1, [NO, NO, NO, NO, O::ComplexRe]),
        "imag" => (1, [NO, NO, NO, NO, O::ComplexIm]),
        "sqrt" => (1, [NO, NO, NO, O::Sqrt, O::ComplexSqrt]),
        "rsqrt" => (1, [NO, NO, NO, O::Rsqrt, O::ComplexRsqrt]),
        "exponential" => (1, [NO, NO, NO, O::Exp, O::ComplexExp]),
        "log" => (1, [NO, NO, NO, O::Log, O::ComplexLog]),
        "log_plus_one" => (1, [NO, NO, NO, O::Log1p, O::ComplexLog1p]),
        "sine" => (1, [NO, NO, NO, O::Sin, O::ComplexSin]),
        "cosine" => (1, [NO, NO, NO, O::Cos, O::ComplexCos]),
        "tan" => (1, [NO, NO, NO, O::Tan, O::ComplexTan]),
        "tanh" => (1, [NO, NO, NO, O::Tanh, O::ComplexTanh]),
        "exponential_minus_one" => (1, [NO, NO, NO, O::ExpM1, O::ComplexExpm1]),
        "cbrt" => (1, [NO, NO, NO, O::Cbrt, NO]),
        "ceil" => (1, [NO, NO, NO, O::Ceil, NO]),
        "floor" => (1, [NO, NO, NO, O::Floor, NO]),
        "round_nearest_afz" => (1, [NO, NO, NO, O::Round, NO]),
        "round_nearest_even" => (1, [NO, NO, NO, O::RoundEven, NO]),
        "is_finite" => (1, [NO, NO, NO, O::IsFinite, NO]),
        "is_inf" => (1, [NO, NO, NO, O::IsInf, NO]),
        "acos" => (1, [NO, NO, NO, O::Acos, NO]),
        "acosh" => (1, [NO, NO, NO, O::Acosh, NO]),
        "asin" => (1, [NO, NO, NO, O::Asin, NO]),
        "asinh" => (1, [NO, NO, NO, O::Asinh, NO]),
        "atan" => (1, [NO, NO, NO, O::Atan, NO]),
        "atanh" => (1, [NO, NO, NO, O::Atanh, NO]),
        "cosh" => (1, [NO, NO, NO, O::Cosh, NO]),
        "sinh" => (1, [NO, NO, NO, O::Sinh, NO]),
        "erf" => (1, [NO, NO, NO, O::Erf, NO]),
        "erfc" => (1, [NO, NO, NO, O::Erfc, NO]),
        _ => return None,
    })
}

fn counterpart(name: &str, ty: DataType) -> Option<Function> {
    let (arity, opcodes) = counterparts(name)?;
    let opcode = Some(opcodes[Class::of(ty) as usize]).filter(|&opcode| opcode != NO)?;
    let function = move |b: Builder, x: &[Value]| match opcode {
        O::IsFinite | O::IsInf => apply(b, opcode, x, b.ty(Element::I1)),
        O::ComplexAbs | O::ComplexRe | O::ComplexIm => apply(b, opcode, x, b.ty(ty.element())),
        _ => apply(b, opcode, x, x[0].ty()),
    };
    Some((arity, Box::new(function)))
}

pub fn unary(function: impl Fn(Builder, Value) -> Value + 'static) -> Function {
    (1, Box::new(move |b, x| function(b, x[0])))
}

pub fn binary(function: impl Fn(Builder, Value, Value) -> Value + 'static) -> Function {
    (2, Box::new(move |b, x| function(b, x[0], x[1])))
}

/// What `op` does to scalars of type `ty`, if it is arithmetic that applies to them.
pub fn function(op: &Hlo, name: &str, ty: DataType) -> Result<Option<Function>> {
    if let Some(function) = counterpart(name, ty) {
        return Ok(Some(function));
    }
    let class = Class::of(ty);
    Ok(Some(match (name, class) {
        ("convert", _) => {
            let to = op.gives()?;
            unary(move |b, x| convert(b, x, ty, to))
        }
        ("select", _) => (3, Box::new(|b, x| b.select(x[0], x[1], x[2]))),
        ("clamp", _) => {
            let (Some(most), Some(least)) = (function(op, "maximum", ty)?, function(op, "minimum", ty)?)
            else {
                return Ok(None);
            };
            (3, Box::new(move |b, x| least.1(b, &[most.1(b, &[x[1], x[0]]), x[2]])))
        }
        ("compare", _) => comparison(op, ty)?,
        ("square", _) => {
            let Some((_, product)) = counterpart("multiply", ty) else { return Ok(None) };
            unary(move |b, x| product(b, &[x, x]))
        }
        ("not", Boolean | Signed | Unsigned) => unary(Builder::noti),
        ("negate", Signed | Unsigned) => unary(|b, x| b.subi(b.zero(x.ty()), x)),
        ("abs", Unsigned) | ("real" | "conj", Float) => unary(|_, x| x),
        ("imag", Float) => unary(|b, x| b.zero(x.ty())),
        ("complex", Float) if ty.as_half().is_none() => binary(|b, x, y| b.complex([x, y])),
        ("sign", Signed) => unary(|b, x| b.maxsi(b.minsi(x, b.int(x.ty(), 1)), b.int(x.ty(), -1))),
        ("sign", Unsigned) => unary(|b, x| b.binary(O::MinUI, x, b.int(x.ty(), 1))),
        ("sign", Float) => unary(|b, x| {
            b.select(b.cmpf(F::One, x, b.zero(x.ty())), b.binary(O::CopySign, b.float(x.ty(), 1.0), x), x)
        }),
        ("is_pos_inf" | "is_neg_inf", Float) => {
            let infinity = if name == "is_pos_inf" { f64::INFINITY } else { f64::NEG_INFINITY };
            unary(move |b, x| b.cmpf(F::Oeq, x, b.float(x.ty(), infinity)))
        }
        ("divide", Signed | Unsigned) => binary(move |b, x, y| divide(b, class, x, y)),
        ("remainder", Signed | Unsigned) => binary(move |b, x, y| {
            let (is_zero, opcode) = (equals(b, y, 0), if class == Signed { O::RemSI } else { O::RemUI });
            b.select(is_zero, x, b.binary(opcode, x, b.select(is_zero, b.int(y.ty(), 1), y)))
        }),
        ("power", Signed | Unsigned) => binary(move |b, x, y| power(b, class, x, y)),
        ("maximum", Complex) => binary(|b, x, y| b.select(lexicographic(b, [F::Ogt, F::Oge], x, y), x, y)),
        ("minimum", Complex) => binary(|b, x, y| b.select(lexicographic(b, [F::Olt, F::Ole], x, y), x, y)),
        ("next_after", Float) => binary(move |b, x, y| next_after(b, ty, x, y)),
        ("reduce_precision", Float) => {
            let format = [op.number("exponent_bits")?, op.number("mantissa_bits")?];
            op.expect(
                format[0] > 0 && format[1] >= 0,
                "a format with an exponent",
                format_args!("{format:?}"),
            )?;
            unary(move |b, x| reduce_precision(b, ty, format, x))
        }
        _ => return Ok(None),
    }))
}

fn equals(b: Builder, integer: Value, number: i64) -> Value {
    b.cmpi(P::Eq, integer, b.int(integer.ty(), number))
}

/// As in XLA, a quotient by zero has every bit set, and one that overflows wraps.
fn divide(b: Builder, class: Class, x: Value, y: Value) -> Value {
    let (is_zero, opcode) = (equals(b, y, 0), if class == Signed { O::DivSI } else { O::DivUI });
    let overflows =
        if class == Signed { b.andi(equals(b, y, -1), equals(b, x, !most(x))) } else { b.bool(false) };
    let divisor = b.select(b.ori(is_zero, overflows), b.int(y.ty(), 1), y);
    b.select(is_zero, b.int(x.ty(), -1), b.binary(opcode, x, divisor))
}

fn power(b: Builder, class: Class, x: Value, y: Value) -> Value {
    let (zero, one) = (b.zero(x.ty()), b.int(x.ty(), 1));
    // The top bit of the exponent counts only for whether anything is left: a reciprocal, or a power of 2, vanishes.
    let is_left = match class {
        Signed => b.ori(equals(b, x, 1), equals(b, x, -1)),
        _ => equals(b, b.andi(x, one), 1),
    };
    let power = apply(b, O::IPowI, &[x, b.andi(y, b.int(y.ty(), most(y)))], x.ty());
    b.select(b.ori(b.cmpi(P::Sge, y, zero), is_left), power, zero)
}

fn comparison(op: &Hlo, ty: DataType) -> Result<Function> {
    let (signed, unsigned, float) = match op.word("comparison_direction")?.as_str() {
        "EQ" => (P::Eq, P::Eq, [F::False, F::Oeq]),
        "NE" => (P::Ne, P::Ne, [F::True, F::Une]),
        "LT" => (P::Slt, P::Ult, [F::Olt, F::Olt]),
        "LE" => (P::Sle, P::Ule, [F::Olt, F::Ole]),
        "GT" => (P::Sgt, P::Ugt, [F::Ogt, F::Ogt]),
        "GE" => (P::Sge, P::Uge, [F::Ogt, F::Oge]),
        other => return Err(op.refuse(format_args!("expected EQ, NE, LT, LE, GT or GE, but got {other}"))),
    };
    let is_total = op.word("compare_type").is_ok_and(|word| word == "TOTALORDER");
    Ok(binary(move |b, x, y| match Class::of(ty) {
        Signed => b.cmpi(signed, x, y),
        Boolean | Unsigned => b.cmpi(unsigned, x, y),
        Float if is_total => b.cmpi(signed, total_order(b, ty, x), total_order(b, ty, y)),
        Float => b.cmpf(float[1], x, y),
        Complex => lexicographic(b, float, x, y),
    }))
}

/// Compares the real parts by the first predicate and, if they are equal, the imaginary parts by the second.
fn lexicographic(b: Builder, [first, second]: [F; 2], x: Value, y: Value) -> Value {
    let (x, y) = (b.parts(x), b.parts(y));
    b.select(b.cmpf(F::Oeq, x[0], y[0]), b.cmpf(second, x[1], y[1]), b.cmpf(first, x[0], y[0]))
}

fn next_after(b: Builder, ty: DataType, x: Value, y: Value) -> Value {
    let (bits, zero) = (bits_of(b, ty, x), b.zero(x.ty()));
    let int = |number| b.int(bits.ty(), number);
    let shrinks = b.xori(b.cmpf(F::Olt, x, y), b.cmpf(F::Ogt, x, zero));
    let least = b.ori(b.andi(bits_of(b, ty, y), int(!most(bits))), int(1));
    let next = b.select(b.cmpf(F::Oeq, x, zero), least, b.addi(bits, b.select(shrinks, int(-1), int(1))));
    let next = b.select(b.cmpf(F::Oeq, x, y), y, reinterpret(b, next, x.ty()));
    b.select(b.cmpf(F::Uno, x, y), b.float(x.ty(), f64::NAN), next)
}

/// Rounds to even at the last of `mantissa` bits, and then lets an exponent out of range overflow or vanish.
fn reduce_precision(b: Builder, ty: DataType, [exponent, mantissa]: [i64; 2], x: Value) -> Value {
    let (own_exponent, own_mantissa) = match (ty.as_half(), ty.element()) {
        (Some(Half::F16), _) => (5, 10),
        (Some(Half::BF16), _) => (8, 7),
        (_, Element::F32) => (8, 23),
        _ => (11, 52),
    };
    let mut bits = bits_of(b, ty, x);
    let integer = bits.ty();
    let int = |number| b.int(integer, number);
    if let lost @ 1.. = own_mantissa - mantissa {
        let is_odd = b.andi(b.binary(O::ShRUI, bits, int(lost)), int(1));
        bits = b.andi(b.addi(bits, b.addi(is_odd, int((1 << (lost - 1)) - 1))), int(-1 << lost));
    }
    if exponent < own_exponent {
        let (infinity, bias, reach) = (
            ((1 << own_exponent) - 1) << own_mantissa,
            (1 << (own_exponent - 1)) - 1,
            (1 << (exponent - 1)) - 1,
        );
        let (sign, power) = (b.andi(bits, int(!most(bits))), b.andi(bits, int(infinity)));
        bits = b.select(
            b.cmpi(P::Ugt, power, int((bias + reach) << own_mantissa)),
            b.ori(sign, int(infinity)),
            bits,
        );
        bits = b.select(b.cmpi(P::Ule, power, int((bias - reach) << own_mantissa)), sign, bits);
    }
    b.select(b.cmpf(F::Uno, x, x), x, reinterpret(b, bits, x.ty()))
}
