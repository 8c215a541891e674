//! Analyses of index-space IR that several passes need. Nothing here changes the IR.

mod calls;
pub mod combiner;
pub mod cost;
pub mod effects;
mod extent;
mod facts;
pub mod flow;
pub mod legality;
mod linear;
mod range;
pub mod reuse;
mod variance;
mod wrap;

pub use calls::CallGraph;
pub use extent::{Origin, known_extent, same_shape, uncast};
pub use facts::Facts;
pub use linear::Linear;
pub use range::Range;
pub use variance::Variance;
pub use wrap::Wrap;
