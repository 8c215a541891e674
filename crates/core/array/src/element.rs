//! The element types of arrays.

use std::fmt;

use crate::Float;

/// A scalar type. Integers are signless, as in MLIR.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Element {
    /// A Boolean, stored as one byte that is 0 or 1.
    I1,
    /// An 8-bit integer.
    I8,
    /// A 16-bit integer.
    I16,
    /// A 32-bit integer.
    I32,
    /// A 64-bit integer.
    I64,
    /// An index or an extent: always 64 bits.
    Index,
    /// An IEEE single.
    F32,
    /// An IEEE double.
    F64,
}

impl Element {
    /// The width of a value.
    pub const fn bits(self) -> u32 {
        match self {
            Self::I1 => 1,
            Self::I8 => 8,
            Self::I16 => 16,
            Self::I32 | Self::F32 => 32,
            Self::I64 | Self::Index | Self::F64 => 64,
        }
    }

    /// The size of a stored value.
    pub const fn bytes(self) -> usize {
        self.bits().div_ceil(8) as usize
    }

    /// Whether this is `f32` or `f64`.
    pub const fn is_float(self) -> bool {
        self.as_float().is_some()
    }

    /// The format of a floating-point type.
    #[doc(hidden)]
    pub const fn as_float(self) -> Option<Float> {
        match self {
            Self::F32 => Some(Float::F32),
            Self::F64 => Some(Float::F64),
            Self::I1 | Self::I8 | Self::I16 | Self::I32 | Self::I64 | Self::Index => None,
        }
    }

    /// `value` wrapped to this integer type's width and sign-extended, so `true` is -1.
    #[doc(hidden)]
    pub const fn wrap(self, value: i64) -> i64 {
        let spare = 64 - self.bits();
        (value << spare) >> spare
    }
}

impl fmt::Display for Element {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Index => f.write_str("index"),
            Self::F32 | Self::F64 => write!(f, "f{}", self.bits()),
            Self::I1 | Self::I8 | Self::I16 | Self::I32 | Self::I64 => write!(f, "i{}", self.bits()),
        }
    }
}
