//! `--arr-infer-layout` chooses, for the whole program, how each array is stored, which axis of each nest runs in
//! vector lanes, and with which layout signatures vector code calls each function.
//!
//! ```mlir
//! arr.generate (%i < %n) -> tensor<?x3xf32>                 // in a time loop, becomes
//! arr.generate (%i < %n lanes 16) -> tensor<?x3xf32, #arr.facts<layout = 1, width = 16>>
//! ```
//!
//! It expects index-space ops, and only records its choice: `--arr-vectorize` applies it. On any path into a nest
//! at most one axis gets lanes, and whatever the user wrote stands ([`pin`]).
//!
//! [`arrays`] finds the arrays that must share a layout. For given layouts, [`choose`] takes the cheapest of each
//! nest's [`candidates`] by the [`model`]; [`search`] varies the layouts around that. Then [`convert`] writes the
//! types and the conversions, [`instances`] leaves a function for each signature, and [`typings`] follows the calls
//! from vector code. `docs/layouts.md` has the model, and what it leaves out.

mod access;
mod arrays;
mod candidates;
mod choose;
mod convert;
mod flows;
mod instances;
mod model;
mod pin;
mod report;
mod schedule;
mod search;
mod typings;

use arr_analysis::{CallGraph, legality};
use arr_dialect::{Settings, Stage};
use arr_ir::pass::{Invocation, Outcome, Pass, Step};

use crate::arrays::Arrays;
use crate::choose::Chooser;
use crate::instances::Instances;

/// The steps of this stage, in order.
pub static STEPS: &[Step] = &[Step::Pass(&PASS)];

static PASS: Pass = Pass {
    name: "arr-infer-layout",
    summary: "Choose each array's layout, and each loop nest's vector axis and width",
    options: &[],
    run,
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
    let (module, settings, target) =
        (pass.module, Settings::of(pass.module)?, arr_dialect::target::of(pass.module)?);
    let calls = CallGraph::of(module);
    calls.ours().into_iter().try_for_each(|func| legality::check_stated(func, &calls))?;
    arr_transform::drop_coercions(module);
    pin::pin(module);
    let searches = settings.enables(Stage::Layout) && settings.enables(Stage::Vectorize);
    let instances = if searches { Instances::for_each_call(module) } else { Instances::default() };

    let calls = CallGraph::of(module);
    let arrays = Arrays::of(module, &calls);
    let chooser = Chooser::new(&settings, &target, &calls, &arrays);
    let (layouts, decisions) = search::cheapest(&chooser, &arrays, searches);
    decisions.iter().for_each(choose::Decision::apply);
    convert::set_types(&arrays, &layouts, &calls);
    let dropped = instances.redundant(&calls);
    report::explain(&settings, &arrays, &decisions, &dropped);
    convert::write_conversions(&arrays, &settings, &target);
    dropped.into_iter().for_each(|func| func.erase());
    Ok(typings::record(module, &settings)?)
}
