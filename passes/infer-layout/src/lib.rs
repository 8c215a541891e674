//! `--arr-infer-layout` chooses which axis of each nest runs in vector lanes, and how many at once.
//!
//! ```mlir
//! arr.generate (%i < 1000, %j < 1000) -> ...                // becomes
//! arr.generate (%i < 1000 jam 6, %j < 1000 lanes 64) -> ...
//! ```
//!
//! It expects index-space ops, and only records its choice: `--arr-vectorize` applies it. Each outermost nest
//! is judged alone, and arrays stay row-major. On any path into a nest at most one axis gets lanes; a choice
//! that the user wrote stands. [`candidates`] lists what is legal, [`model`] prices it, and [`choose`] takes the
//! cheapest.

mod candidates;
mod choose;
mod model;

use arr_analysis::CallGraph;
use arr_dialect::{Settings, Stage};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_target::Target;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-infer-layout",
    summary: "Choose each loop nest's vector axis and width",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let (settings, target) = (Settings::of(pass.module)?, Target::of(pass.module)?);
    if settings.enables(Stage::Vectorize) {
        let calls = CallGraph::of(pass.module);
        let chooser = choose::Chooser { settings: &settings, target: &target, calls: &calls };
        for func in calls.ours() {
            chooser.plan_within(*func).apply(&settings);
        }
    }
    Ok(())
}
