//! The scalar functions of maps and reductions.

use std::ops::{BitAnd, BitOr};

use arr_array::{Element, Scalar};

/// A set of `fastmath` flags.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Flags(u8);

#[expect(missing_docs, reason = "the names are LLVM's")]
impl Flags {
    pub const REASSOC: Self = Self(1);
    pub const NSZ: Self = Self(2);
    pub const NNAN: Self = Self(4);
    pub const ARCP: Self = Self(8);
    pub const NINF: Self = Self(16);
    pub const CONTRACT: Self = Self(32);
    pub const AFN: Self = Self(64);
}

impl BitAnd for Flags {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for Flags {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// An operator whose algebra the rules know. Integer arithmetic wraps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[expect(missing_docs, reason = "the names are those of the arith dialect")]
pub enum Operator {
    Add,
    Sub,
    Mul,
    /// Of floats only, since that of integers can fault.
    Div,
    Neg,
    Shl,
    Select,
    And,
    Or,
    Xor,
    /// Of signed integers, or of floats with NaN as the result of any NaN. So is `Max`.
    Min,
    Max,
    MinUnsigned,
    MaxUnsigned,
}

/// A scalar function that cannot fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Function {
    /// An operator, with its own flags.
    Known(Operator, Flags),
    /// Any other.
    Other {
        /// What reports call it.
        name: &'static str,
        /// The client's number for it. Equal numbers are equal functions.
        key: usize,
        /// The simple instructions that it is worth.
        cost: u32,
    },
}

impl Function {
    pub(crate) fn as_known(self) -> Option<(Operator, Flags)> {
        match self {
            Self::Known(operator, flags) => Some((operator, flags)),
            Self::Other { .. } => None,
        }
    }

    pub(crate) fn cost(self) -> f64 {
        match self {
            Self::Known(Operator::Div, _) => 8.0,
            Self::Known(..) => 1.0,
            Self::Other { cost, .. } => cost.into(),
        }
    }
}

impl Operator {
    /// The exact identity, if the operator has one and is associative and commutative but for rounding.
    pub fn identity(self, element: Element) -> Option<Scalar> {
        let sign = 1 << (element.bits() - 1);
        let bits = match self {
            Self::Add if element.is_float() => sign,
            Self::Min if element.is_float() => return Some(float(element, f32::INFINITY)),
            Self::Max if element.is_float() => return Some(float(element, f32::NEG_INFINITY)),
            Self::Mul => return Some(number(element, 1)),
            Self::Add | Self::Or | Self::Xor | Self::MaxUnsigned => 0,
            Self::And | Self::MinUnsigned => u64::MAX,
            Self::Min => sign - 1,
            Self::Max => sign,
            Self::Sub | Self::Div | Self::Neg | Self::Shl | Self::Select => return None,
        };
        Some(Scalar::from_bits(element, bits))
    }

    /// The operator that distributes over this one, and for which this one's identity is a zero.
    pub fn times(self, element: Element) -> Option<Self> {
        Some(match self {
            Self::Add => Self::Mul,
            Self::Min | Self::Max if element.is_float() => Self::Add,
            Self::Or | Self::Xor => Self::And,
            Self::And => Self::Or,
            Self::Min => Self::Max,
            Self::Max => Self::Min,
            Self::MinUnsigned => Self::MaxUnsigned,
            Self::MaxUnsigned => Self::MinUnsigned,
            _ => return None,
        })
    }
}

/// A small whole number of any type.
pub(crate) fn number(element: Element, value: i8) -> Scalar {
    if element.is_float() { float(element, value.into()) } else { Scalar::from_bits(element, value as u64) }
}

fn float(element: Element, value: f32) -> Scalar {
    element.as_float().expect("a float type").round(value.into())
}
