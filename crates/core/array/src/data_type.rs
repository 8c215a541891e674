//! What the stored elements of an array stand for.

use std::fmt;

use crate::{Element, Half};

/// The type of an array's values. Each is stored as one of the [`Element`]s or, if it is complex, as two, along one more
/// axis. That axis shows in every shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DataType {
    /// An element that stands for itself.
    Plain(Element),
    /// An unsigned `i8`.
    U8,
    /// An unsigned `i16`.
    U16,
    /// An unsigned `i32`.
    U32,
    /// An unsigned `i64`.
    U64,
    /// An IEEE half, whose bits are an `i16`.
    F16,
    /// A bfloat16, whose bits are an `i16`.
    BF16,
    /// A real and an imaginary `f32`.
    ComplexF32,
    /// A real and an imaginary `f64`.
    ComplexF64,
}

impl From<Element> for DataType {
    fn from(element: Element) -> Self {
        Self::Plain(element)
    }
}

impl DataType {
    /// How it is stored.
    pub const fn element(self) -> Element {
        match self {
            Self::Plain(element) => element,
            Self::U8 => Element::I8,
            Self::U16 | Self::F16 | Self::BF16 => Element::I16,
            Self::U32 => Element::I32,
            Self::U64 => Element::I64,
            Self::ComplexF32 => Element::F32,
            Self::ComplexF64 => Element::F64,
        }
    }

    /// Whether a value takes two elements.
    pub const fn is_complex(self) -> bool {
        matches!(self, Self::ComplexF32 | Self::ComplexF64)
    }

    /// Whether it is an unsigned integer.
    #[doc(hidden)]
    pub const fn is_unsigned(self) -> bool {
        matches!(self, Self::U8 | Self::U16 | Self::U32 | Self::U64)
    }

    /// The unsigned type of an integer `element`; any other as it is.
    #[doc(hidden)]
    pub fn unsigned(element: Element) -> Self {
        [Self::U8, Self::U16, Self::U32, Self::U64]
            .into_iter()
            .find(|it| it.element() == element)
            .unwrap_or(element.into())
    }

    /// Its format, if it is a 16-bit float.
    #[doc(hidden)]
    pub const fn as_half(self) -> Option<Half> {
        match self {
            Self::F16 => Some(Half::F16),
            Self::BF16 => Some(Half::BF16),
            _ => None,
        }
    }

    /// The size of a value.
    #[doc(hidden)]
    pub const fn bytes(self) -> usize {
        self.element().bytes() << self.is_complex() as u32
    }

    /// The extents of the elements that store values of `shape`.
    #[doc(hidden)]
    pub fn stored_shape<Extent: Clone + From<usize>>(self, shape: &[Extent]) -> Vec<Extent> {
        shape.iter().cloned().chain(self.is_complex().then(|| 2.into())).collect()
    }

    /// The inverse of [`Self::stored_shape`].
    #[doc(hidden)]
    pub fn value_shape<Extent>(self, stored: &[Extent]) -> &[Extent] {
        &stored[..stored.len().saturating_sub(self.is_complex().into())]
    }

    /// The type with no sign, which passes for it.
    pub(crate) fn signless(self) -> Self {
        if self.is_unsigned() { self.element().into() } else { self }
    }
}

/// It prints as in MLIR.
impl fmt::Display for DataType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Plain(element) => element.fmt(f),
            Self::U8 | Self::U16 | Self::U32 | Self::U64 => write!(f, "u{}", self.element()),
            Self::F16 => f.write_str("f16"),
            Self::BF16 => f.write_str("bf16"),
            Self::ComplexF32 | Self::ComplexF64 => write!(f, "complex<{}>", self.element()),
        }
    }
}
