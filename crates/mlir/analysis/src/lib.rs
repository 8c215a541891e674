//! Analyses of index-space IR that several passes need. Nothing here changes the IR.

mod calls;
pub mod combiner;
pub mod cost;
mod dependence;
mod describe;
pub mod effects;
mod estimate;
mod extent;
mod fixed;
pub mod flow;
pub mod legality;
mod linear;
mod origin;
mod prover;
mod range;
mod stencil;
mod summary;
mod variance;
mod wrap;

pub use calls::CallGraph;
pub use dependence::is_in_place;
pub use describe::Description;
pub use estimate::{Estimates, wraps_seldom, written_share};
pub use extent::{known_extent, uncast};
pub use fixed::{FixedRead, is_fixed};
pub use linear::Linear;
pub use origin::{Origin, same_extent, same_shape};
pub use prover::{Prover, inequalities};
pub use range::Range;
pub use stencil::{Stage, Stencil};
pub use summary::{Access, Axis, Subscript, Summary, is_loop};
pub use variance::Variance;
pub use wrap::Wrap;
