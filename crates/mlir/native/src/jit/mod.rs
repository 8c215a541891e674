//! Links machine code into this process, and calls it.

mod argument;
mod call;
mod glue;

pub use argument::Argument;
pub use call::{Library, Section, Signature, Stored};
