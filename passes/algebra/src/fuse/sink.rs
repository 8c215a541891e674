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
        if let Some(arm) = (is_work && effects::is_pure(op, calls)).then(|| only_arm(op)).flatten() {
            Builder::at_start(arm, op.location()).take(op);
        }
    }
}

/// The innermost arm that holds all the users of `op`, with only branches between it and `op`.
pub fn only_arm(op: Op) -> Option<Block> {
    let path_to = |user: Op| {
        let outermost = user.ancestor_in(op.block())?;
        let within = std::iter::once(user).chain(user.ancestors()).take_while(|&inner| inner != outermost);
        let mut path: Vec<_> = within.map(Op::block).collect();
        path.reverse();
        Some(path)
    };
    let mut users = op.results().into_iter().flat_map(|result| result.users());
    let mut arms = path_to(users.next()?)?;
    arms.truncate(arms.iter().take_while(|arm| arm.parent().and_then(If::of).is_some()).count());
    for user in users {
        arms.last()?;
        arms.truncate(arms.iter().zip(path_to(user)?).take_while(|&(&arm, other)| arm == other).count());
    }
    arms.pop()
}
