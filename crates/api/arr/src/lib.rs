//! The front door of arr, a middle-end for array languages.
//!
//! - [`build`](mod@build) or parse a [`Program`], then interpret it, compile it to an [`Executable`] and call that on
//!   [`View`]s of your own memory, or make it a [`Library`] for C.
//! - [`register`] the dialect in a `melior` context of your own, and [`add_passes`] or [`add_pipeline`] to your
//!   pass manager.
//!
//! ```
//! use arr::{Program, Settings, View};
//!
//! let source = "func.func @main(%a: tensor<?xf32>, %i: index) -> f32 {
//!   %x = arr.extract %a[%i] : tensor<?xf32>
//!   return %x : f32
//! }";
//! let executable = Program::parse("pick.mlir", source)?.compile(&Settings::default())?;
//! let pick = |i: i64| executable.call("main", [View::from(&[0.5f32, 1.5]), View::from(&i)]);
//! assert_eq!(pick(1)?[0].as_slice(), Some(&[1.5f32][..]));
//! assert_eq!(pick(2).unwrap_err().to_string(), "pick.mlir:2:8: error: index 2 is out of range for extent 2");
//! # Ok::<(), arr::Error>(())
//! ```
//!
//! Nothing here prints. Errors and remarks are [`Diagnostic`]s, which display as `file:line:column: error: ...`.
//!
//! What this reference does not show is for our own tools, and may change in any release.

mod ahead;
pub mod build;
mod call;
mod codegen;
mod context;
mod diagnostic;
mod executable;
mod foreign;
mod grid;
mod host;
mod image;
mod names;
mod parse;
mod profile;
mod program;
mod section;
mod settings;
mod signature;

pub use ahead::{Library, LibraryOptions};
pub use arr_array::{
    Array, ArrayError, ArrayType, DataType, Element, MAX_RANK, ParseScalarError, Primitive, Scalar,
    StridedView, View, ViewMut,
};
pub use arr_dialect::{FloatMode, Stage};
pub use arr_ir::Position;
pub use arr_native::Format;
pub use call::Call;
pub use diagnostic::{Diagnostic, Error, Result, Severity};
pub use executable::Executable;
pub use grid::{Mapping, Piece, Placement, World};
pub use host::{add_passes, add_pipeline, register};
pub use melior;
#[doc(hidden)]
pub use profile::Profile;
pub use program::Program;
pub use settings::{GridRequest, Settings};
pub use signature::Signature;

/// For the Python package, whose messages go through `mpi4py`.
#[doc(hidden)]
pub mod transport {
    pub use arr_runtime::{Fault, Request, Transport};
}
