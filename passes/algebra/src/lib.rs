//! The algebra stage: what is computed, and what of it is stored.

mod fuse;
mod infer_symmetry;
mod inference;
mod rewrite;

use arr_ir::pass::Step;

/// The steps of this stage, in order.
pub static STEPS: &[Step] =
    &[Step::Pass(&infer_symmetry::PASS), Step::Pass(&rewrite::PASS), Step::Pass(&fuse::PASS)];
