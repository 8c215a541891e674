//! One lane of `f32` or `f64`, which also checks the rules that [`Lanes`] promises its implementations.

use std::cell::Cell;

use arr_math::{Binary, Function, Lanes, Precision, Unary, expand};

#[derive(Clone, Copy, Debug)]
pub enum Value {
    /// A float of either precision, as its bits, so that those of a NaN survive.
    Float(i64),
    /// An integer, sign-extended.
    Int(i64),
    Mask(bool),
}

use Value::{Float, Int, Mask};

pub struct Scalar {
    precision: Precision,
    has_scale: bool,
    has_fma: bool,
    used_library: Cell<bool>,
}

/// `x` rounded to `precision`.
pub fn round(precision: Precision, x: f64) -> f64 {
    match precision {
        Precision::Single => f64::from(x as f32),
        Precision::Double => x,
    }
}

/// The C library's `function` in double precision. One of one argument ignores `y`.
pub fn library(function: Function, x: f64, y: f64) -> f64 {
    match function {
        Function::Exp => x.exp(),
        Function::Exp2 => x.exp2(),
        Function::Expm1 => x.exp_m1(),
        Function::Log => x.ln(),
        Function::Log2 => x.log2(),
        Function::Log10 => x.log10(),
        Function::Log1p => x.ln_1p(),
        Function::Sin => x.sin(),
        Function::Cos => x.cos(),
        Function::Tanh => x.tanh(),
        Function::Erf => libm::erf(x),
        Function::Pow => x.powf(y),
        Function::Tan => libm::tan(x),
        Function::Asin => libm::asin(x),
        Function::Acos => libm::acos(x),
        Function::Atan => libm::atan(x),
        Function::Atan2 => libm::atan2(x, y),
        Function::Sinh => libm::sinh(x),
        Function::Cosh => libm::cosh(x),
        Function::Asinh => libm::asinh(x),
        // The crate's own gives a number for some.
        Function::Acosh if x < 1.0 => f64::NAN,
        Function::Acosh => libm::acosh(x),
        Function::Atanh => libm::atanh(x),
        Function::Erfc => libm::erfc(x),
        Function::Cbrt => libm::cbrt(x),
        Function::Fmod => libm::fmod(x, y),
    }
}

impl Scalar {
    pub fn new(precision: Precision, has_scale: bool) -> Self {
        Self { precision, has_scale, has_fma: true, used_library: Cell::new(false) }
    }

    pub fn with_fma(self, has_fma: bool) -> Self {
        Self { has_fma, ..self }
    }

    /// The expansion of `function` at `x`, or at `x` and `y`.
    pub fn evaluate(&self, function: Function, x: f64, y: f64) -> f64 {
        let arguments = [self.float(x), self.float(y)];
        self.number(expand(self, function, self.precision, &arguments[..function.arity()]))
    }

    /// Whether any evaluation so far has called the library.
    pub fn used_library(&self) -> bool {
        self.used_library.get()
    }

    fn is_single(&self) -> bool {
        self.precision == Precision::Single
    }

    fn number(&self, value: Value) -> f64 {
        match value {
            Float(bits) if self.is_single() => f32::from_bits(bits as u32).into(),
            Float(bits) => f64::from_bits(bits as u64),
            _ => panic!("expected a float, got {value:?}"),
        }
    }

    fn wrap(&self, value: i64) -> i64 {
        if self.is_single() { (value as i32).into() } else { value }
    }

    fn on_floats(&self, op: Binary, a: f64, b: f64) -> Value {
        // A double has so many more digits that rounding to it first does not change a single's result.
        match op {
            Binary::Add => self.float(a + b),
            Binary::Sub => self.float(a - b),
            Binary::Mul => self.float(a * b),
            Binary::Div => self.float(a / b),
            Binary::CopySign => self.float(a.copysign(b)),
            Binary::Less => Mask(a < b),
            Binary::Equal => Mask(a == b),
            Binary::NotEqual => Mask(a != b),
            _ => panic!("{op:?} of floats"),
        }
    }

    fn on_ints(&self, op: Binary, a: i64, b: i64) -> Value {
        let is_shift = (0..if self.is_single() { 32 } else { 64 }).contains(&b);
        Int(self.wrap(match op {
            Binary::IntSub => a.wrapping_sub(b),
            Binary::And => a & b,
            Binary::Xor => a ^ b,
            Binary::Shl if is_shift => a << b,
            Binary::ShrSigned if is_shift && self.is_single() => a >> b,
            Binary::ShrUnsigned if is_shift && self.is_single() => (a as u32 >> b).into(),
            Binary::ShrUnsigned if is_shift => (a as u64 >> b) as i64,
            Binary::IntLess => return Mask(a < b),
            _ => panic!("{op:?} of the integers {a} and {b}"),
        }))
    }
}

impl Lanes for Scalar {
    type Value = Value;

    fn float(&self, value: f64) -> Value {
        Float(if self.is_single() {
            ((value as f32).to_bits() as i32).into()
        } else {
            value.to_bits() as i64
        })
    }

    fn int(&self, value: i64) -> Value {
        assert_eq!(self.wrap(value), value, "the constant does not fit");
        Int(value)
    }

    fn unary(&self, op: Unary, a: Value) -> Value {
        match (op, a) {
            (Unary::Neg, _) => self.float(-self.number(a)),
            (Unary::Abs, _) => self.float(self.number(a).abs()),
            (Unary::Sqrt, _) => self.float(self.number(a).sqrt()),
            (Unary::RoundEven, _) => self.float(self.number(a).round_ties_even()),
            (Unary::ToBits, Float(bits)) => Int(bits),
            (Unary::FromBits, Int(bits)) => Float(bits),
            (Unary::IntToFloat, Int(value)) if self.is_single() => self.float(value as f64),
            _ => panic!("{op:?} of {a:?}"),
        }
    }

    fn binary(&self, op: Binary, a: Value, b: Value) -> Value {
        match (op, a, b) {
            (Binary::And, Mask(a), Mask(b)) => Mask(a && b),
            (Binary::Or, Mask(a), Mask(b)) => Mask(a || b),
            (_, Int(a), Int(b)) => self.on_ints(op, a, b),
            _ => self.on_floats(op, self.number(a), self.number(b)),
        }
    }

    fn has_fma(&self) -> bool {
        self.has_fma
    }

    fn fma(&self, a: Value, b: Value, c: Value) -> Value {
        assert!(self.has_fma);
        let (a, b, c) = (self.number(a), self.number(b), self.number(c));
        self.float(if self.is_single() {
            (a as f32).mul_add(b as f32, c as f32).into()
        } else {
            a.mul_add(b, c)
        })
    }

    fn select(&self, mask: Value, a: Value, b: Value) -> Value {
        match (mask, a, b) {
            (Mask(true), Float(_), Float(_)) => a,
            (Mask(false), Float(_), Float(_)) => b,
            _ => panic!("select of {mask:?}, {a:?} and {b:?}"),
        }
    }

    fn scale(&self, value: Value, exponent: Value) -> Option<Value> {
        let (value, exponent) = (self.number(value), self.number(exponent));
        assert!(exponent.fract() == 0.0 || (exponent.is_nan() && value.is_nan()), "{value} * 2^{exponent}");
        self.has_scale.then(|| self.float(libm::scalbn(value, exponent as i32)))
    }

    fn or_library(&self, mask: Value, fast: Value, function: Function, arguments: &[Value]) -> Value {
        let Mask(is_hard) = mask else { panic!("expected a mask, got {mask:?}") };
        if !is_hard {
            return fast;
        }
        self.used_library.set(true);
        self.float(library(function, self.number(arguments[0]), self.number(arguments[arguments.len() - 1])))
    }
}
