//! A schedule that the user wrote may lose its meaning when the code under it is simplified away.

use arr_analysis::{CallGraph, legality};
use arr_dialect::{Schedule, Scheduled, Settings};
use arr_ir::Op;
use arr_ir::pass::Outcome;

/// The ops in `module` whose blocks or overlapped tiles are not legal. Only those depend on other loops staying.
fn illegal(module: Op) -> Vec<Op> {
    let spans_loops = |schedule: Schedule| schedule.block.is_some() || !schedule.overlap.is_empty();
    let mut ops = module.find_all(|op| (op.is_scheduled() && spans_loops(op.schedule())).then_some(op));
    if !ops.is_empty() {
        let calls = CallGraph::of(module);
        ops.retain(|&op| legality::check_schedule(op, &calls).is_err());
    }
    ops
}

/// Makes `change`, and drops the parts of schedules that it has made illegal. The user's own mistakes stay, to be refused.
pub fn keep_legal(module: Op, change: impl FnOnce() -> Outcome) -> Outcome {
    let were_legal = illegal(module).is_empty();
    change()?;
    for op in if were_legal { illegal(module) } else { Vec::new() } {
        Settings::of(module)?
            .report(op, "its blocks or overlapped tiles are dropped, as their loops have been simplified");
        op.set_schedule(&Schedule { block: None, overlap: Vec::new(), steps: None, ..op.schedule() });
    }
    Ok(())
}
