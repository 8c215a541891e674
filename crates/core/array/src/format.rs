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
