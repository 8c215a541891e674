//! The operations that the functions are written in.

use crate::Function;

/// An operation on one value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unary {
    /// A float with its sign flipped.
    Neg,
    /// A float with its sign cleared.
    Abs,
    /// The square root of a float.
    Sqrt,
    /// The integral float nearest to a float, with ties to even.
    RoundEven,
    /// The integer with the bits of a float.
    ToBits,
    /// The float with the bits of an integer.
    FromBits,
    /// The float nearest to a signed integer. Used in single precision only.
    IntToFloat,
}

/// An operation on two values of one type. Integers wrap, and shift amounts are constants below the width.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Binary {
    /// The sum of floats.
    Add,
    /// The difference of floats.
    Sub,
    /// The product of floats.
    Mul,
    /// The quotient of floats.
    Div,
    /// The magnitude of the first float with the sign of the second.
    CopySign,
    /// The difference of integers.
    IntSub,
    /// The conjunction of integers or of masks.
    And,
    /// The disjunction of masks.
    Or,
    /// The exclusive or of integers.
    Xor,
    /// A left shift.
    Shl,
    /// A right shift that copies the sign. Used in single precision only.
    ShrSigned,
    /// A right shift that brings in zeros.
    ShrUnsigned,
    /// The mask of `a < b` on floats, false for NaN (`olt`).
    Less,
    /// The mask of `a == b` on floats, false for NaN (`oeq`).
    Equal,
    /// The mask of `a != b` on floats, true for NaN (`une`).
    NotEqual,
    /// The mask of `a < b` on signed integers (`slt`).
    IntLess,
}

/// A target that computes lane by lane. Floats and integers have the width of the precision being expanded.
///
/// The functions depend on each rounding, so an implementation must neither reassociate nor contract
/// operations, nor assume anything of their operands: no fast-math or overflow flags.
pub trait Lanes {
    /// A float, an integer or a mask.
    type Value: Copy;

    /// The float nearest to `value`, in every lane.
    fn float(&self, value: f64) -> Self::Value;

    /// `value`, which fits the width as a signed integer, in every lane.
    fn int(&self, value: i64) -> Self::Value;

    /// `op` of `a`.
    fn unary(&self, op: Unary, a: Self::Value) -> Self::Value;

    /// `op` of `a` and `b`.
    fn binary(&self, op: Binary, a: Self::Value, b: Self::Value) -> Self::Value;

    /// Whether the target has an instruction for [`Self::fma`]. If not, that is never asked for.
    fn has_fma(&self) -> bool;

    /// `a * b + c`, rounded once.
    fn fma(&self, a: Self::Value, b: Self::Value, c: Self::Value) -> Self::Value;

    /// The float `a` where `mask` holds, and `b` elsewhere.
    fn select(&self, mask: Self::Value, a: Self::Value, b: Self::Value) -> Self::Value;

    /// `value * 2^exponent`, rounded once, with overflow and gradual underflow, if the target has an
    /// instruction for it (AVX-512's `vscalef`). `exponent` is an integral float, or NaN if `value` is too.
    fn scale(&self, value: Self::Value, exponent: Self::Value) -> Option<Self::Value>;

    /// `fast`, except that lanes where `mask` holds get the C library's `function` of `arguments`. Such lanes
    /// are rare, so it pays to branch on whether there is any.
    fn or_library(
        &self,
        mask: Self::Value,
        fast: Self::Value,
        function: Function,
        arguments: &[Self::Value],
    ) -> Self::Value;
}
