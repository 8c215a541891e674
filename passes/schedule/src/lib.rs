//! The schedule stage: `--arr-schedule` chooses, for the whole program, how each array is stored and how each nest runs.
//!
//! ```mlir
//! arr.generate (%i < %n, %c < 3) -> tensor<?x3xf32>                 // in a time loop, becomes
//! arr.generate (%i < %n lanes 16, %c < 3 jam 3) -> tensor<?x3xf32, #arr.facts<layout = 1, width = 16>>
//!     schedule <tasks = [2048, 0], cycles = 4.10e-01>
//! ```
//!
//! It expects index-space ops, and only records its choices: the kernels stage follows them. Whatever the user wrote
//! stands. The machine model prices everything. [`layouts`] are searched with each nest at its best under them; then
//! [`nests`] writes the schedules, with [`stencils`] for the nests that are tiled together, and [`typings`] follows the
//! calls from vector code. `docs/schedules.md` has the model, and what it leaves out.

mod layouts;
mod nests;
mod pin;
mod report;
mod stencils;
mod typings;

use arr_analysis::{CallGraph, legality};
use arr_dialect::{Settings, Stage};
use arr_ir::pass::{Group, Invocation, Outcome, Pass, PassOption, Step};
use arr_machine::{Freedom, Known, Search};

use crate::nests::Scheduler;

/// The steps of this stage, in order.
pub static STEPS: &[Step] = &[Step::Group(&Group {
    name: "arr-infer-layout",
    summary: "Choose each array's layout, and each nest's schedule",
    passes: &[&PASS],
})];

static PASS: Pass = Pass {
    name: "arr-schedule",
    summary: "Choose layouts and schedules together, by the machine model",
    options: &[PassOption {
        name: "rank",
        default: "0",
        summary: "Take each kernel's schedule that has this many cheaper ones, to judge the model",
    }],
    run,
};

/// The pass for a program that has its layouts and lanes, but perhaps no more.
pub static COMPLETE: Pass = Pass {
    name: "arr-complete-schedules",
    summary: "Choose the rest of each schedule that has at most lanes and jam",
    options: &[],
    run: |pass| {
        let (settings, target) = (Settings::of(pass.module)?, arr_dialect::target::of(pass.module)?);
        arr_dialect::data_types::expect_legal(pass.module)?;
        let freedom = Freedom { lanes: false, jam: false, ..settings.freedom() };
        let search = Search { known: &Known::default(), target: &target, freedom };
        Ok(Scheduler { settings: &settings, search, pinned: &[], rank: 0, redoes: false }
            .schedule(pass.module)?)
    },
};

/// The pass that comes first in a pipeline, so that no other needs to know about layouts.
pub static PIN: Pass = Pass {
    name: "arr-pin-layouts",
    summary: "Move the layouts that a program states onto arr.relayout ops, which other passes leave alone",
    options: &[],
    run: |pass| {
        pin::pin(pass.module);
        Ok(())
    },
};

fn run(pass: &Invocation) -> Outcome {
    let (module, rank) = (pass.module, pass.parsed("rank", "a count")?);
    let (settings, target) = (Settings::of(module)?, arr_dialect::target::of(module)?);
    arr_dialect::data_types::expect_legal(module)?;
    let calls = CallGraph::of(module);
    arr_transform::drop_coercions(module);
    calls.ours().into_iter().try_for_each(|func| legality::check_stated(func, &calls))?;
    pin::pin(module);

    let search = Search { known: &Known::default(), target: &target, freedom: settings.freedom() };
    let varies = settings.enables(Stage::Layout) && settings.enables(Stage::Vectorize);
    let pinned = layouts::choose(module, search, varies, &settings);
    Scheduler { settings: &settings, search, pinned: &pinned, rank, redoes: true }.schedule(module)?;
    Ok(typings::record(module, &settings)?)
}
