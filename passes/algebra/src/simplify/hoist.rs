//! Moves what does not change out of the loops within a nest, so that later passes price and transform it once.

use arr_analysis::{Prover, effects, is_loop};
use arr_dialect::{Extract, Nest};
use arr_ir::Op;

pub fn hoist_invariants(root: Op) {
    let is_inner_loop =
        |op: Op| (is_loop(op) && op.ancestors().any(|around| Nest::of(around).is_some())).then_some(op);
    // Innermost first, so that an op can leave several loops.
    for holder in root.find_all(is_inner_loop).into_iter().rev() {
        for op in holder.blocks().into_iter().flat_map(|block| block.body_ops()) {
            if op.operands().iter().all(|operand| !operand.is_defined_in(holder))
                && is_safe_before(op, holder)
            {
                op.move_before(holder);
            }
        }
    }
}

/// Whether `op` cannot fault even where `holder` takes no trip.
fn is_safe_before(op: Op, holder: Op) -> bool {
    match Extract::of(op) {
        Some(read) => Prover::at(holder).proves_in_bounds(read),
        None => effects::is_primitive(op) && effects::is_speculatable(op),
    }
}
