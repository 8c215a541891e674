//! `--arr-vectorize` turns nests into loops, and runs the axis that has `lanes` on `vector` values.
//!
//! ```mlir
//! %r = arr.generate (%i < 64 lanes 16) -> tensor<64xf32> { ... }     // becomes
//! %r = arr.build -> tensor<64xf32> with (%out: memref<?xf32>) {
//!   scf.for %i = %c0 to %c64 step %c16 { ... arr.store %v, %out[%i] : vector<16xf32>, ... }
//! }
//! ```
//!
//! It follows the layouts in the types, the `lanes` and `jam` on each nest and the typings of functions, and chooses
//! none itself; a nest with no lanes becomes scalar loops. It goes in four steps: [`faults`] makes each run-time
//! check an op; [`spread`] and [`reduction`] prepare folds for lanes and threads; [`loops`] writes scalar loops, tasks,
//! and register and cache blocks; and [`widen`] is the transformation of Šinkarovs and Scholz, on the loops that are
//! marked for it and on the [`template`] of each function that they call.
//!
//! It expects no skeletons, and leaves no index-space ops. A spare lane, or one in a branch that it does not
//! take, never faults, touches memory or keeps a loop going.

mod chunks;
mod faults;
mod loops;
mod reduction;
mod spread;
mod template;
mod widen;

use arr_analysis::{CallGraph, legality};
use arr_dialect::facts::Typed;
use arr_dialect::{Layout, Settings, Typing};
use arr_ir::func::Func;
use arr_ir::pass::{Invocation, Outcome, Pass, Step};
use arr_ir::{Opcode, Result, Value};
use arr_transform::simplify;

/// The steps of this stage, in order.
pub static STEPS: &[Step] = &[Step::Pass(&PASS)];

static PASS: Pass = Pass {
    name: "arr-vectorize",
    summary: "Turn nests into loops over vectors, as their lanes say",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let (settings, target) = (Settings::of(pass.module)?, arr_dialect::target::of(pass.module)?);
    arr_transform::drop_coercions(pass.module);
    let calls = CallGraph::of(pass.module);
    let ours = calls.ours();
    for &func in &ours {
        check_input(func, &calls)?;
    }
    let templates = template::make_all(&ours, &calls);
    for &func in ours.iter().chain(templates.values()) {
        faults::make_explicit(*func, &calls, &settings);
        widen::mark_usual_outcomes(*func);
        spread::spread_reductions(*func);
        reduction::prepare(*func);
        simplify(*func, &calls);
        loops::lower(*func, &settings, &target);
        simplify(*func, &calls);
    }
    let instances = widen::widen(pass.module, &ours, templates, &calls, &settings, &target);
    let calls = CallGraph::of(pass.module);
    for func in ours.into_iter().chain(instances) {
        Typing::set_all(func, &[]);
        simplify(*func, &calls);
    }
    Ok(())
}

fn check_input(func: Func, calls: &CallGraph) -> Result {
    let blocking = |array: Value| array.ty().layout().and_then(Layout::blocking);
    for op in func.descendants() {
        if arr_dialect::is_skeleton(op) {
            return Err(op.error("is a skeleton: run --arr-fuse first"));
        }
        let passes_on = matches!(op.opcode(), Opcode::Cast | Opcode::Update);
        if op.is(Opcode::Relayout) || passes_on && blocking(op.operand(0)) != blocking(op.result(0)) {
            return Err(op.error("changes the layout: run --arr-infer-layout first"));
        }
    }
    legality::check_stated(func, calls)
}
