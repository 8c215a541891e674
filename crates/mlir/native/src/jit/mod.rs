//! Links machine code into this process, and calls it.

mod call;
mod glue;

pub use call::{Library, Signature, Stored};
