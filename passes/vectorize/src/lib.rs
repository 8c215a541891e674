//! `--arr-vectorize` turns nests into loops, and runs the axis that has `lanes` on `vector` values.
//!
//! ```mlir
//! %r = arr.generate (%i < 64 lanes 16) -> tensor<64xf32> { ... }     // becomes
//! %r = arr.build -> tensor<64xf32> with (%out: memref<?xf32>) {
//!   scf.for %i = %c0 to %c64 step %c16 { ... arr.store %v, %out[%i] : vector<16xf32>, ... }
//! }
//! ```
//!
//! It follows the `lanes` and `jam` on each nest and chooses no axis itself; a nest with neither becomes scalar
//! loops. It goes in four steps: [`faults`] makes each run-time check an op; [`reduction`] prepares folds for
//! lanes and threads; [`loops`] writes scalar loops, tasks and register blocks; and [`widen`] is the
//! transformation of Šinkarovs and Scholz, on the loops that are marked for it.
//!
//! It expects no skeletons, and leaves no index-space ops. A spare lane, or one in a branch that it does not
//! take, never faults, touches memory or keeps a loop going.

mod faults;
mod loops;
mod reduction;
mod widen;

use arr_analysis::{CallGraph, Variance};
use arr_dialect::{Nest, Settings};
use arr_ir::func::Func;
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Op, Result};
use arr_target::Target;
use arr_tidy::tidy;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-vectorize",
    summary: "Turn nests into loops over vectors, as their lanes say",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let (settings, target) = (Settings::of(pass.module)?, Target::of(pass.module)?);
    arr_tidy::drop_coercions(pass.module);
    let calls = CallGraph::of(pass.module);
    let ours = calls.ours();
    for &func in &ours {
        check_input(func, &calls)?;
    }
    for &func in &ours {
        faults::make_explicit(*func, &calls, &settings);
        reduction::prepare(*func);
        tidy(*func, &calls);
        loops::lower(*func, &target);
        tidy(*func, &calls);
    }
    let instances = widen::widen(pass.module, &ours, &calls, &settings);
    let calls = CallGraph::of(pass.module);
    for func in ours.into_iter().chain(instances) {
        tidy(*func, &calls);
    }
    Ok(())
}

fn check_input(func: Func, calls: &CallGraph) -> Result {
    for op in func.descendants() {
        if arr_dialect::is_skeleton(op) {
            return Err(op.error("is a skeleton: run --arr-fuse first"));
        }
        let Some((nest, lanes)) = Nest::of(op).and_then(|nest| Some((nest, nest.lanes()?))) else { continue };
        if op.ancestors().any(has_lanes) {
            return Err(op.error("expected one axis with lanes, but a nest around it has them too"));
        }
        if let Err(obstacle) = Variance::checked(nest, lanes.axis, calls) {
            return Err(op.error(format_args!("cannot run axis {} in lanes: {obstacle}", lanes.axis)));
        }
    }
    Ok(())
}

fn has_lanes(op: Op) -> bool {
    Nest::of(op).is_some_and(|nest| nest.lanes().is_some())
}
