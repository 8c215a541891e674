//! The ranks stage: where each value lives on a process grid, and the messages that follow from that.

mod footprint;
mod partition;
mod place;

pub use partition::PASS as PARTITION;
pub use place::{PASS as PLACE, PIN as PIN_MAPPINGS};
