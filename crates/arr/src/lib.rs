//! The front door of arr: parse a [`Program`], then interpret it or compile it to an [`Executable`].
//!
//! Nothing here prints. Errors and remarks are [`Diagnostic`]s, which display as `file:line:column: error: ...`.

mod diagnostic;
mod executable;
mod program;
mod signature;

pub use arr_array::{Array, ArrayType, Element, Scalar};
pub use arr_dialect::{FloatMode, Settings, Stage};
pub use arr_ir::Position;
pub use diagnostic::{Diagnostic, Error, Result, Severity};
pub use executable::Executable;
pub use program::Program;
pub use signature::Signature;
