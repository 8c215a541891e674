//! The floating-point formats.

use crate::{Element, Scalar};

/// A floating-point format. Match on it with no wildcard, so that a new one shows each place that must know it.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Float {
    /// An IEEE single.
    F32,
    /// An IEEE double.
    F64,
}

impl Float {
    /// The integer type of the same width.
    pub const fn integer(self) -> Element {
        match self {
            Self::F32 => Element::I32,
            Self::F64 => Element::I64,
        }
    }

    /// The least positive number that is not subnormal.
    pub const fn least_normal(self) -> f64 {
        match self {
            Self::F32 => f32::MIN_POSITIVE as f64,
            Self::F64 => f64::MIN_POSITIVE,
        }
    }

    /// The nearest number of this format.
    pub fn round(self, value: f64) -> Scalar {
        match self {
            Self::F32 => (value as f32).into(),
            Self::F64 => value.into(),
        }
    }
}

/// A 16-bit floating-point format.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Half {
    /// An IEEE half.
    F16,
    /// The upper half of an IEEE single.
    BF16,
}

impl Half {
    /// The bits of the nearest number of this format.
    pub fn encode(self, value: f64) -> u16 {
        // An inexact single whose last bit is odd is never a tie, so rounding it again does no harm.
        let nearest = value as f32;
        let is_inexact = value.is_finite() && f64::from(nearest) != value;
        let inner = nearest.to_bits() - u32::from(f64::from(nearest).abs() > value.abs());
        let odd = f32::from_bits(inner | u32::from(is_inexact));
        match self {
            Self::F16 => half::f16::from_f32(odd).to_bits(),
            Self::BF16 => half::bf16::from_f32(odd).to_bits(),
        }
    }

    /// The number that has these `bits`.
    pub fn decode(self, bits: u16) -> f32 {
        match self {
            Self::F16 => half::f16::from_bits(bits).to_f32(),
            Self::BF16 => f32::from_bits(u32::from(bits) << 16),
        }
    }
}
