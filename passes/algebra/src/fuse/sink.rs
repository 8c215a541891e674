//! Moves work that only one arm of a branch needs into that arm, so that producers fuse in under the guard.

use arr_analysis::{CallGraph, cost, effects};
use arr_ir::scf::If;
use arr_ir::{Block, Builder, Op, Opcode};

/// Sinks the scalar ops of `block`.
pub fn sink_into_arms(block: Block, calls: &CallGraph) {
    let ops = block.ops();
    if !ops.iter().any(|op| op.is(Opcode::If)) {
        return;
    }
    for op in ops.into_iter().rev() {
        let is_work = matches!(op.opcode(), Opcode::Extract | Opcode::Fold)
            || effects::is_primitive(op) && cost::of_op(op) > 0.0;
        if let Some(arm) = only_arm(op).filter(|_| is_work && effects::is_pure(op, calls)) {
            Builder::at_start(arm, op.location()).take(op);
        }
    }
}

/// The arm, of a branch beside `op`, that holds all its users.
fn only_arm(op: Op) -> Option<Block> {
    let users: Vec<_> = op.results().into_iter().flat_map(|result| result.users()).collect();
    let branch = If::of(users.first()?.ancestor_in(op.block())?)?;
    branch.blocks().into_iter().find(|&arm| users.iter().all(|user| user.ancestor_in(arm).is_some()))
}
