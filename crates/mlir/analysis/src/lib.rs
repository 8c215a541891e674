//! Analyses of index-space IR that several passes need. Nothing here changes the IR.

mod calls;
pub mod combiner;
pub mod cost;
mod describe;
pub mod effects;
mod estimate;
mod extent;
pub mod flow;
pub mod legality;
mod linear;
mod prover;
mod range;
mod stencil;
mod summary;
mod variance;
mod wrap;

pub use calls::CallGraph;
pub use describe::Description;
pub use estimate::{Estimates, wraps_seldom, written_share};
pub use extent::{Origin, known_extent, same_extent, same_shape, uncast};
pub use linear::Linear;
pub use prover::Prover;
pub use range::Range;
pub use stencil::{Stage, Stencil};
pub use summary::{Access, Axis, Subscript, Summary};
pub use variance::Variance;
pub use wrap::Wrap;
