//! Why an array cannot be made.

use crate::{ArrayType, DataType};

/// Why an array could not be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ArrayError {
    /// An extent or the size in bytes is beyond a signed 64-bit integer.
    #[error("cannot allocate {0}: its size overflows 64 bits")]
    TooLarge(ArrayType),
    /// The system refused the memory.
    #[error("cannot allocate {bytes} bytes for {array}: out of memory")]
    OutOfMemory {
        /// What was to be stored.
        array: ArrayType,
        /// Its size.
        bytes: usize,
    },
    /// A view's elements are not side by side in row-major order.
    #[error("expected {0} in row-major order with no gaps, but got other strides")]
    Strided(ArrayType),
    /// Strides do not match the shape, or reach beyond the data.
    #[error("expected strides that keep {array} within {given} elements, but got {strides:?}")]
    BadStrides {
        /// What was to be viewed.
        array: ArrayType,
        /// The strides.
        strides: Vec<isize>,
        /// The number of elements in the data.
        given: usize,
    },
    /// The elements are not those in which a data type is stored.
    #[error("expected the elements in which {0} is stored, but got {1}")]
    WrongDataType(DataType, ArrayType),
    /// The data do not fill the shape exactly.
    #[error("expected {expected} bytes for {array}, but got {given}")]
    WrongLength {
        /// What was to be stored.
        array: ArrayType,
        /// Its size.
        expected: usize,
        /// The size of the data.
        given: usize,
    },
}
