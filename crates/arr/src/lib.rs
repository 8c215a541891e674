//! The front door of arr: parse a [`Program`], then interpret it or compile it to an [`Executable`].
//!
//! Nothing here prints. Errors and remarks are [`Diagnostic`]s, which display as `file:line:column: error: ...`.

mod ahead;
pub mod build;
mod diagnostic;
mod executable;
mod host;
mod program;
mod signature;

pub use ahead::{Format, Library};
pub use arr_array::{Array, ArrayError, ArrayType, Element, Primitive, Scalar, View};
pub use arr_dialect::{FloatMode, Settings, Stage};
pub use arr_ir::Position;
pub use diagnostic::{Diagnostic, Error, Result, Severity};
pub use executable::Executable;
pub use host::{add_passes, add_pipeline, register};
pub use melior;
pub use program::Program;
pub use signature::Signature;
