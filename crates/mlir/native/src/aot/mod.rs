//! Makes the pipeline's code into a library for C, which needs neither LLVM nor MLIR.
//!
//! Three things go into it: the code and its constants; a C function for each entry point, compiled for any processor, so that it can
//! refuse an old one; and a copy of the run-time library, which this crate carries. Only the C functions stay global.

mod header;
mod interface;
mod link;
mod wrappers;

pub use interface::{Function, Interface};
pub use link::Format;
