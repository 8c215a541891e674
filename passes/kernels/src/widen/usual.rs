//! Guesses which way each test of an index goes in the middle of its nest, while the nests still have their true
//! extents. The [`interior`](super::interior) is where the guesses hold; a wrong one costs only time.

use std::collections::HashSet;

use arr_analysis::{Linear, cost, reuse};
use arr_dialect::Nest;
use arr_ir::{Attr, Op, Opcode, Predicate, Use, Value};

/// On a comparison, whether the left side is usually the greater (1) or the smaller (-1), or whether it usually holds
/// (0). On a remainder, the usual quotient.
const USUAL: &str = "arr.usual";

pub fn mark_usual_outcomes(root: Op) {
    for (nest, lanes) in root.find_all(|op| Nest::of(op).and_then(|nest| Some((nest, nest.lanes()?)))) {
        let moving = reuse::dependents(*nest, nest.indices()[lanes.axis]);
        for op in nest.descendants() {
            // A choice that does not follow the lanes is a cheap branch, unless it is part of one that does.
            let guess = match op.opcode() {
                Opcode::CmpI => role(op, 12)
                    .filter(|&is_check| is_check || leads_into(op, &moving, 4))
                    .map(|is_check| side(op, is_check)),
                Opcode::RemUI | Opcode::RemSI if cost::wraps_seldom(op, nest.indices()[lanes.axis]) => {
                    let [dividend, divisor] = [0, 1].map(|i| cost::likely(&Linear::of(op.operand(i))));
                    Some((dividend / divisor).clamp(0.0, 2.0) as i64)
                }
                _ => None,
            };
            if let Some(guess) = guess {
                op.set_attr(USUAL, Attr::i64(op.context(), guess));
            }
        }
    }
}

/// The guess about `op`, if there is one.
pub fn guess(op: Op) -> Option<i64> {
    op.attr(USUAL)?.as_int()
}

pub fn forget_guesses(root: Op) {
    root.descendants().into_iter().for_each(|op| op.remove_attr(USUAL));
}

fn side(comparison: Op, is_check: bool) -> i64 {
    let is_order = !matches!(Predicate::of(comparison), Some(Predicate::Eq | Predicate::Ne));
    let excess = cost::likely(&(Linear::of(comparison.operand(0)) - Linear::of(comparison.operand(1))));
    if is_order && (is_check || excess.abs() <= 1.0) { 0 } else { excess.signum() as i64 }
}

/// Whether the result of `op`, or a conjunction of which it is part, is among `values`.
fn leads_into(op: Op, values: &HashSet<Value>, depth: u32) -> bool {
    let is_joined = |user: Op| user.is(Opcode::AndI) && depth > 0 && leads_into(user, values, depth - 1);
    values.contains(&op.result(0)) || op.result(0).users().into_iter().any(is_joined)
}

/// Whether `op` goes into a check (`true`) or only into a choice (`false`), through Boolean ops.
fn role(op: Op, depth: u32) -> Option<bool> {
    let of_user = |used: Use| match used.user.opcode() {
        Opcode::Check => Some(true),
        Opcode::If | Opcode::Select if used.position == 0 => Some(false),
        Opcode::AndI | Opcode::OrI | Opcode::XOrI if depth > 0 => role(used.user, depth - 1).map(|_| false),
        _ => None,
    };
    op.result(0).uses().into_iter().filter_map(of_user).max()
}
