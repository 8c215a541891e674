//! Host arrays: what a compiled or interpreted program takes and returns. There is no MLIR here.

mod array;
mod array_type;
mod buffer;
mod data_type;
mod element;
mod error;
mod format;
pub mod npy;
mod print;
mod scalar;
mod strided;
mod view;

pub use array::{Array, Storage};
pub use array_type::{ArrayType, TypeMismatch};
pub use data_type::DataType;
pub use element::Element;
pub use error::ArrayError;
pub use format::{Float, Half};
pub use scalar::{ParseScalarError, Scalar};
pub use strided::StridedView;
pub use view::{Primitive, View, ViewMut};

/// The most axes that an array may have, as in NumPy.
pub const MAX_RANK: usize = 64;
