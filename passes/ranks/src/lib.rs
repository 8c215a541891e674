//! The ranks stage: where each value lives on a process grid, and the messages that follow from that.

mod footprint;
mod partition;
mod place;

use arr_ir::pass::Step;

pub use crate::place::PIN as PIN_MAPPINGS;

/// The steps of this stage, in order.
pub static STEPS: &[Step] = &[Step::Pass(&place::PASS), Step::Pass(&partition::PASS)];
