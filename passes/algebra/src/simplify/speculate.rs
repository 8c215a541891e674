//! If-conversion: a branch on data whose arms are cheap and safe, as `&&` and `||` leave it, becomes a choice.

use arr_analysis::{Linear, cost, effects};
use arr_dialect::Nest;
use arr_ir::scf::If;
use arr_ir::{Builder, Op, Opcode, Value};

/// The instructions that are cheaper than a misprediction, or than a mask.
const CHEAP: f64 = 8.0;

pub fn convert_branches(root: Op) {
    let is_in_nest = |branch: &If| branch.ancestors().any(|op| Nest::of(op).is_some());
    // Inner branches first, which may leave an outer one plain.
    for branch in root.find_all(|op| If::of(op).filter(is_in_nest)).into_iter().rev() {
        let ops = branch.descendants();
        let is_plain =
            |op: &Op| op.blocks().is_empty() && (!op.is(Opcode::Extract) || op.attr("in_bounds").is_some());
        let pays = !is_steady(branch.condition(), 8)
            && ops.iter().all(is_plain)
            && ops.iter().map(|&op| cost::of_op(op)).sum::<f64>() <= CHEAP;
        if pays && effects::can_run_both_arms(branch) {
            let b = Builder::before(*branch);
            let [then, otherwise] =
                [true, false].map(|taken| b.take_body(branch.arm(taken).expect("it has results"), &[]));
            let choose = |(then, otherwise)| b.choice(branch.condition(), then, otherwise);
            branch.replace_with(&then.into_iter().zip(otherwise).map(choose).collect::<Vec<_>>());
        }
    }
}

/// Whether some part of `condition` compares an index, and so may keep its outcome for long.
fn is_steady(condition: Value, depth: u32) -> bool {
    let has_index = |side: Value| {
        Linear::of(side).terms().iter().any(|term| term.0.binder().and_then(Nest::of).is_some())
    };
    cost::is_on_indices(condition)
        || condition.def().filter(|_| depth > 0).is_some_and(|op| match op.opcode() {
            Opcode::CmpI => op.operands().into_iter().any(has_index),
            Opcode::AndI | Opcode::OrI => op.operands().into_iter().any(|part| is_steady(part, depth - 1)),
            _ => false,
        })
}
