//! The machine model: what a schedule costs on a processor, in cycles, and which schedule costs least.
//!
//! A [`Kernel`] describes a nest as plain data, and a [`Target`] a processor. The price of a [`Schedule`] is that of
//! its slowest part: the core's [`pipeline`], or the traffic into one of its [`caches`]; shared among [`threads`].
//! [`search`] prices the [`candidates`]. The constants of the prices are in [`costs`].
//!
//! Nothing here knows MLIR. The model leaves out branch history and the bodies of calls.

mod caches;
mod candidates;
pub mod costs;
mod kernel;
mod model;
mod overlap;
mod pattern;
mod pipeline;
mod price;
mod resources;
mod schedule;
mod search;
mod target;
#[cfg(test)]
mod tests;
mod threads;
mod versions;

pub use kernel::{
    Access, Array, Axis, AxisKind, AxisSet, Body, Branch, Form, Held, Kernel, Loop, Operation, Subscript,
    Unit,
};
pub use overlap::{Overlapped, Stages};
pub use price::{Bottleneck, Price};
pub use resources::Resources;
pub use schedule::{Factor, Schedule};
pub use search::{Freedom, Known, Plan, Search};
pub use target::Target;
pub use versions::{Version, versions};
