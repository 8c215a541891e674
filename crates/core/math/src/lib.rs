//! Elementary functions as straight-line arithmetic, for inlining into SIMD code.
//!
//! [`expand`] spells a [`Function`] out in the operations of a [`Lanes`]. The compiler implements that trait
//! by building vector IR, and the tests by computing on scalars, so the tests measure the very operations
//! that are compiled. Special values follow C99; other results are within [`Function::max_ulps`].

mod angle;
mod coefficients;
mod emitter;
mod exponential;
mod hyperbolic;
mod lanes;
mod logarithm;
mod power;
mod remainder;
mod sigmoid;
mod trigonometric;

use emitter::Emitter;
pub use lanes::{Binary, Lanes, Unary};

/// An IEEE binary format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precision {
    /// `f32`, with 32-bit integers.
    Single,
    /// `f64`, with 64-bit integers.
    Double,
}

/// A function of the C library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    /// `e^x`.
    Exp,
    /// `2^x`.
    Exp2,
    /// `e^x - 1`.
    Expm1,
    /// The natural logarithm.
    Log,
    /// The logarithm to base 2.
    Log2,
    /// The logarithm to base 10.
    Log10,
    /// `log(1 + x)`.
    Log1p,
    /// The sine.
    Sin,
    /// The cosine.
    Cos,
    /// The hyperbolic tangent.
    Tanh,
    /// The error function.
    Erf,
    /// `x^y`.
    Pow,
    /// The tangent.
    Tan,
    /// The inverse sine.
    Asin,
    /// The inverse cosine.
    Acos,
    /// The inverse tangent.
    Atan,
    /// The angle of a point, from its ordinate and its abscissa.
    Atan2,
    /// The hyperbolic sine.
    Sinh,
    /// The hyperbolic cosine.
    Cosh,
    /// The inverse hyperbolic sine.
    Asinh,
    /// The inverse hyperbolic cosine.
    Acosh,
    /// The inverse hyperbolic tangent.
    Atanh,
    /// `1 - erf(x)`.
    Erfc,
    /// The cube root.
    Cbrt,
    /// The remainder of `x / y`, with the sign of `x`.
    Fmod,
}

impl Function {
    /// How many arguments it takes.
    pub fn arity(self) -> usize {
        if matches!(self, Self::Pow | Self::Atan2 | Self::Fmod) { 2 } else { 1 }
    }

    /// A bound on the distance from the exact result, in units in the last place of that result.
    pub fn max_ulps(self, precision: Precision, has_fma: bool) -> f64 {
        let (single, double) = match self {
            Self::Exp | Self::Exp2 => (2.5, 1.5),
            Self::Expm1 | Self::Log1p => (2.0, 2.5),
            Self::Log | Self::Log2 | Self::Log10 | Self::Sin | Self::Cos | Self::Pow => (2.0, 2.0),
            Self::Tanh | Self::Erf | Self::Atan | Self::Atan2 | Self::Cosh | Self::Sinh => (3.0, 3.0),
            Self::Tan | Self::Asin | Self::Acos | Self::Asinh | Self::Acosh | Self::Atanh => (4.0, 4.0),
            Self::Erfc => (4.5, 4.5),
            Self::Cbrt => (1.0, 1.0),
            Self::Fmod => return 0.0,
        };
        let fused = match precision {
            Precision::Single => single,
            Precision::Double => double,
        };
        if has_fma { fused } else { fused + 0.5 }
    }
}

/// Emits `function` of `arguments`, which are floats of the given precision.
///
/// # Panics
///
/// If the number of arguments is not the number that `function` takes.
pub fn expand<L: Lanes>(
    lanes: &L,
    function: Function,
    precision: Precision,
    arguments: &[L::Value],
) -> L::Value {
    let emitter = Emitter::new(lanes, precision);
    assert_eq!(arguments.len(), function.arity(), "wrong number of arguments for {function:?}");
    let (x, y) = (emitter.wrap(arguments[0]), emitter.wrap(arguments[arguments.len() - 1]));
    let result = match function {
        Function::Exp => emitter.exp(x),
        Function::Exp2 => emitter.exp2(x),
        Function::Expm1 => emitter.expm1(x),
        Function::Log => emitter.log(x),
        Function::Log2 => emitter.log2(x),
        Function::Log10 => emitter.log10(x),
        Function::Log1p => emitter.log1p(x),
        Function::Sin => emitter.sin(x),
        Function::Cos => emitter.cos(x),
        Function::Tanh => emitter.tanh(x),
        Function::Erf => emitter.erf(x),
        Function::Pow => emitter.pow(x, y),
        Function::Tan => emitter.tan(x),
        Function::Asin => emitter.asin(x),
        Function::Acos => emitter.acos(x),
        Function::Atan => emitter.atan2(x, emitter.float(1.0)),
        Function::Atan2 => emitter.atan2(x, y),
        Function::Sinh => emitter.sinh(x),
        Function::Cosh => emitter.cosh(x),
        Function::Asinh => emitter.asinh(x),
        Function::Acosh => emitter.acosh(x),
        Function::Atanh => emitter.atanh(x),
        Function::Erfc => emitter.erfc(x),
        Function::Cbrt => emitter.cbrt(x),
        Function::Fmod => emitter.fmod(x, y),
    };
    result.value
}
