//! What each nest reads of the arrays around it. `--arr-place` prices that, and `--arr-partition` fetches it.
//!
//! Every process runs the *collective* code of a program alike: the bodies of its functions, with their loops and
//! branches ([`Scope`]). A [`Site`] is a nest or a single read that stands there. What lies within a nest is local.

mod bounds;
mod extent;
mod frame;
mod hull;
mod overlap;
mod plan;
mod scope;
mod site;

pub use bounds::Bounds;
pub use extent::space_of;
pub use frame::Frame;
pub use hull::Hull;
pub use overlap::{Margins, Overlap};
pub use plan::{Group, Plan, mapping_of};
pub use scope::{Scope, collective_ops};
pub use site::{Footprint, Site};
