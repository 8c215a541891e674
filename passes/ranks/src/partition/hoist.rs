//! Takes fetches out of the loops that leave them alone, and drops those that repeat an earlier one.
//!
//! A fetch cannot fail on account of its operands, so it may run before a loop that has no trip.

use crate::footprint::{Scope, collective_ops};
use arr_dialect::{Cast, Fetch};
use arr_ir::{Op, Opcode};

pub fn hoist(func: Op) {
    let mut kept: Vec<Op> = Vec::new();
    for op in collective_ops(func.body()) {
        let is_window = Cast::of(op).is_some_and(|cast| Fetch::defining(cast.source()).is_some());
        if !is_window && !matches!(op.opcode(), Opcode::Fetch | Opcode::Owned | Opcode::Share) {
            continue;
        }
        let place = Scope::hoisted(op, &op.operands());
        if place != op {
            op.move_before(place);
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
