//! Machine code from the LLVM dialect: linked into this process, or made a library for C.

mod aot;
mod jit;

pub use aot::{Format, Function, Interface};
pub use jit::{Library, Signature, Stored, generate_code};
