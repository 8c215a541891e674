//! The operations on scalars, and which op does each.

use arr_ir::Opcode as O;

/// An operation on one scalar.
///
/// `Neg` and `Abs` take any number, `Not` an integer or a Boolean, the three counts of bits an integer, and the four from
/// `Real` on a complex number. The rest take floats, and complex numbers where MLIR's `complex` dialect has the op.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are those of mathematics")]
#[non_exhaustive]
pub enum Unary {
    Neg,
    Abs,
    Not,
    Sqrt,
    Rsqrt,
    Exp,
    Log,
    Sin,
    Cos,
    Tanh,
    Floor,
    Ceil,
    Round,
    RoundEven,
    Trunc,
    Cbrt,
    Exp2,
    Expm1,
    Log2,
    Log10,
    Log1p,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
    IsNan,
    IsInfinite,
    IsFinite,
    IsNormal,
    CountOnes,
    LeadingZeros,
    TrailingZeros,
    Real,
    Imaginary,
    Conjugate,
    Angle,
}

/// An operation on two scalars of one type. Integers wrap, and their type says whether they have a sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Binary {
    /// The sum.
    Add,
    /// The difference.
    Sub,
    /// The product.
    Mul,
    /// The quotient. That of integers is rounded towards zero, and an undefined one is a run-time error.
    Div,
    /// The remainder, with the sign of the dividend.
    Rem,
    /// The lesser, or NaN if either is.
    Min,
    /// The greater, or NaN if either is.
    Max,
    /// A power, of floats or complex numbers.
    Pow,
    /// Bitwise and, of integers or Booleans.
    And,
    /// Bitwise or, of integers or Booleans.
    Or,
    /// Bitwise exclusive or, of integers or Booleans.
    Xor,
    /// An integer shifted left.
    Shl,
    /// An integer shifted right, with its sign if it has one.
    Shr,
    /// The quotient of integers, rounded down.
    FloorDiv,
    /// The quotient of integers, rounded up.
    CeilDiv,
    /// The upper half of the whole product of integers.
    MulHigh,
    /// A power, of integers.
    IntPow,
    /// The lesser float, or the one that is not NaN.
    MinNum,
    /// The greater float, or the one that is not NaN.
    MaxNum,
    /// The angle of the point whose ordinate is the first.
    Atan2,
    /// The first float, with the sign of the second.
    CopySign,
    /// The complex number with these parts.
    Complex,
}

/// A comparison of two scalars of one type. Only `Ne` holds of a NaN.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "the names are those of Rust's comparisons")]
pub enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

/// The op for each [`Class`](arr_transform::Class), or [`NO`].
pub(super) type Ops = [O; 5];
pub(super) const NO: O = O::Other;

impl Unary {
    pub(super) fn ops(self) -> Ops {
        match self {
            Self::Neg => [NO, O::SubI, O::SubI, O::NegF, O::ComplexNeg],
            Self::Abs => [NO, O::MaxSI, O::MaxUI, O::AbsF, O::ComplexAbs],
            Self::Not => [O::XOrI, O::XOrI, O::XOrI, NO, NO],
            Self::Sqrt => [NO, NO, NO, O::Sqrt, O::ComplexSqrt],
            Self::Rsqrt => [NO, NO, NO, O::Rsqrt, O::ComplexRsqrt],
            Self::Exp => [NO, NO, NO, O::Exp, O::ComplexExp],
            Self::Log => [NO, NO, NO, O::Log, O::ComplexLog],
            Self::Sin => [NO, NO, NO, O::Sin, O::ComplexSin],
            Self::Cos => [NO, NO, NO, O::Cos, O::ComplexCos],
            Self::Tanh => [NO, NO, NO, O::Tanh, O::ComplexTanh],
            Self::Tan => [NO, NO, NO, O::Tan, O::ComplexTan],
            Self::Log1p => [NO, NO, NO, O::Log1p, O::ComplexLog1p],
            Self::Expm1 => [NO, NO, NO, O::ExpM1, O::ComplexExpm1],
            Self::Floor => [NO, NO, NO, O::Floor, NO],
            Self::Ceil => [NO, NO, NO, O::Ceil, NO],
            Self::Round => [NO, NO, NO, O::Round, NO],
            Self::RoundEven => [NO, NO, NO, O::RoundEven, NO],
            Self::Trunc => [NO, NO, NO, O::Trunc, NO],
            Self::Cbrt => [NO, NO, NO, O::Cbrt, NO],
            Self::Exp2 => [NO, NO, NO, O::Exp2, NO],
            Self::Log2 => [NO, NO, NO, O::Log2, NO],
            Self::Log10 => [NO, NO, NO, O::Log10, NO],
            Self::Asin => [NO, NO, NO, O::Asin, NO],
            Self::Acos => [NO, NO, NO, O::Acos, NO],
            Self::Atan => [NO, NO, NO, O::Atan, NO],
            Self::Sinh => [NO, NO, NO, O::Sinh, NO],
            Self::Cosh => [NO, NO, NO, O::Cosh, NO],
            Self::Asinh => [NO, NO, NO, O::Asinh, NO],
            Self::Acosh => [NO, NO, NO, O::Acosh, NO],
            Self::Atanh => [NO, NO, NO, O::Atanh, NO],
            Self::Erf => [NO, NO, NO, O::Erf, NO],
            Self::Erfc => [NO, NO, NO, O::Erfc, NO],
            Self::IsFinite => [NO, NO, NO, O::IsFinite, NO],
            Self::IsNormal => [NO, NO, NO, O::IsNormal, NO],
            Self::IsNan => [NO, NO, NO, O::IsNaN, NO],
            Self::IsInfinite => [NO, NO, NO, O::IsInf, NO],
            Self::CountOnes => [NO, O::CtPop, O::CtPop, NO, NO],
            Self::LeadingZeros => [NO, O::CountLeadingZeros, O::CountLeadingZeros, NO, NO],
            Self::TrailingZeros => [NO, O::CountTrailingZeros, O::CountTrailingZeros, NO, NO],
            Self::Real => [NO, NO, NO, NO, O::ComplexRe],
            Self::Imaginary => [NO, NO, NO, NO, O::ComplexIm],
            Self::Conjugate => [NO, NO, NO, NO, O::ComplexConj],
            Self::Angle => [NO, NO, NO, NO, O::ComplexAngle],
        }
    }
}

impl Binary {
    pub(super) fn ops(self) -> Ops {
        match self {
            Self::Add => [NO, O::AddI, O::AddI, O::AddF, O::ComplexAdd],
            Self::Sub => [NO, O::SubI, O::SubI, O::SubF, O::ComplexSub],
            Self::Mul => [NO, O::MulI, O::MulI, O::MulF, O::ComplexMul],
            Self::Div => [NO, O::DivSI, O::DivUI, O::DivF, O::ComplexDiv],
            Self::Rem => [NO, O::RemSI, O::RemUI, O::RemF, NO],
            Self::Min => [NO, O::MinSI, O::MinUI, O::MinimumF, NO],
            Self::Max => [NO, O::MaxSI, O::MaxUI, O::MaximumF, NO],
            Self::Pow => [NO, NO, NO, O::PowF, O::ComplexPow],
            Self::And => [O::AndI, O::AndI, O::AndI, NO, NO],
            Self::Or => [O::OrI, O::OrI, O::OrI, NO, NO],
            Self::Xor => [O::XOrI, O::XOrI, O::XOrI, NO, NO],
            Self::Shl => [NO, O::ShLI, O::ShLI, NO, NO],
            Self::Shr => [NO, O::ShRSI, O::ShRUI, NO, NO],
            Self::FloorDiv => [NO, O::FloorDivSI, O::DivUI, NO, NO],
            Self::CeilDiv => [NO, O::CeilDivSI, O::CeilDivUI, NO, NO],
            Self::MulHigh => [NO, O::MulSIExtended, O::MulUIExtended, NO, NO],
            Self::IntPow => [NO, O::IPowI, O::IPowI, NO, NO],
            Self::MinNum => [NO, NO, NO, O::MinNumF, NO],
            Self::MaxNum => [NO, NO, NO, O::MaxNumF, NO],
            Self::Atan2 => [NO, NO, NO, O::Atan2, NO],
            Self::CopySign => [NO, NO, NO, O::CopySign, NO],
            Self::Complex => [NO, NO, NO, O::ComplexCreate, NO],
        }
    }
}
