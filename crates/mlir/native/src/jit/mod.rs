//! Turns a module in the LLVM dialect into machine code, links it into this process, and calls it.

mod call;
mod glue;

pub use call::{Library, Signature, Stored};
pub use glue::generate_code;
