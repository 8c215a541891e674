//! Where the elements of an array live on a grid of processes. Nothing here knows MLIR or MPI.
//!
//! A [`Mapping`] is what a type says: a [`Range`] for each distributed axis, and the locations that restrict the
//! group, after Carpenter's account of HPJava's array sections. With a [`Grid`] and the array's extents it makes
//! a [`Distribution`], in which each process has a [`Share`] of each axis. A process stores the product of its
//! shares, its *piece*, in row-major order.
//!
//! A [`Fetch`] says which elements each process needs. The compiler's cost model and the run-time library both
//! derive the messages from it.

mod distribution;
mod fetch;
mod grid;
mod mapping;
mod range;
mod selection;
mod share;

pub use distribution::Distribution;
pub use fetch::{Fetch, Span, Transfer, Window};
pub use grid::{Grid, GridRequest, Group};
pub use mapping::{Mapping, Subscript};
pub use range::{Format, Range};
pub use selection::Selection;
pub use share::Share;
