//! The array types of Shafarenko's *A symmetry-based formalism for array subtyping*. Nothing here knows MLIR.
//!
//! A [`Symmetry`] says how an array's values depend on its indices, and an [`AxisAccess`] how cheaply one
//! axis can be read. [`Facts`] are both. The modules [`rule`] and [`signature`] give each skeleton's type,
//! for the verifier to check and for inference to solve.

mod access;
mod facts;
mod form;
mod interval;
pub mod mask;
mod polyhedron;
pub mod rule;
pub mod signature;
mod symmetry;

pub use access::{Access, AxisAccess};
pub use facts::Facts;
pub use form::{Degree, Form};
pub use interval::Interval;
pub use polyhedron::{Literal, MOST_HYPERPLANES, MOST_PARTS, Parts, Polyhedron};
pub use symmetry::{Axis, Symmetry};

/// `items` between square brackets.
fn bracketed(items: impl IntoIterator<Item = impl ToString>) -> String {
    format!("[{}]", items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", "))
}
