//! Machine code from the LLVM dialect: linked into this process, or made a library for C.

mod aot;
mod code;
mod glue;
mod jit;

pub use aot::{Format, Function, Interface};
pub use code::{Code, Constant, generate_code};
pub use jit::{Argument, Library, Section, Signature, Stored};
