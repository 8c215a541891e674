//! Takes fetches and their inspection out of the loops that leave them alone, and drops those that repeat an earlier one.
//!
//! A fetch cannot fail on account of its operands, so it may run before a loop that has no trip.

use crate::footprint::{Scope, collective_ops};
use arr_analysis::effects;
use arr_analysis::flow::is_control_flow;
use arr_dialect::{Cast, Fetch};
use arr_ir::{Op, Opcode};

pub fn hoist(func: Op) {
    let mut kept: Vec<Op> = Vec::new();
    for op in collective_ops(func.body()) {
        let is_window = Cast::of(op).is_some_and(|cast| Fetch::defining(cast.source()).is_some());
        let is_fetch = Fetch::of(op).is_some_and(|fetch| !fetch.is_deferred());
        let is_message = is_window || is_fetch || matches!(op.opcode(), Opcode::Owned | Opcode::Share);
        let place = Scope::hoisted(op, &op.inputs_and_captures());
        let is_scalar = || op.next().is_some() && !op.results().is_empty() && !op.result(0).ty().is_tensor();
        if place != op
            && (is_message || is_scalar() && !is_control_flow(op) && effects::is_safe_unguarded(op))
        {
            op.move_before(place);
        }
        if !is_message {
            continue;
        }
        let is_twin = |earlier: &&Op| {
            let dominates = op.ancestor_in(earlier.block()).is_some_and(|later| earlier.is_before(later));
            let key = |op: Op| (op.name(), op.operands(), op.attrs(), op.result_types());
            earlier.operand(0) == op.operand(0) && dominates && key(**earlier) == key(op)
        };
        match kept.iter().find(is_twin) {
            Some(twin) => op.replace_with(&twin.results()),
            None => kept.push(op),
        }
    }
}
