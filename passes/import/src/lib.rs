//! The import stage: programs of other dialects become skeletons.

mod linalg;

use arr_ir::pass::Step;

/// The steps of this stage, in order.
pub static STEPS: &[Step] = &[Step::Pass(&linalg::PASS)];
