//! `--arr-predict-branches` marks with `arr.likely` which way each test of an index goes in the middle of its nest, while
//! the nests still have their true extents. The interior of a vector loop is where the predictions hold; a wrong one
//! costs only time.

use arr_analysis::{Estimates, Linear, Range, Summary, Wrap, cost, wraps_seldom};
use arr_dialect::Nest;
use arr_dialect::attribute::LIKELY;
use arr_ir::pass::Pass;
use arr_ir::scf::If;
use arr_ir::{Attr, Op, Opcode, Predicate, Use, Value};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-predict-branches",
    summary: "Mark the likely outcome of each test of an index in vector code",
    options: &[],
    run: |pass| crate::in_functions(pass.module, |func, _| predict(func)),
};

fn predict(root: Op) {
    for (nest, lanes) in root.find_all(|op| Nest::of(op).and_then(|nest| Some((nest, nest.lanes()?)))) {
        let is_test =
            |op: Op| matches!(op.opcode(), Opcode::CmpI | Opcode::RemUI | Opcode::RemSI).then_some(op);
        let (tests, summary) = (nest.find_all(is_test), std::cell::LazyCell::new(|| Summary::of(*nest)));
        let moves = |value: Value| summary.varies(value).contains(lanes.axis);
        for op in tests {
            // A choice that does not follow the lanes is a cheap branch, unless it is part of one that does.
            let likely = match op.opcode() {
                Opcode::CmpI => role(op, 12)
                    .filter(|&is_check| is_check || leads_into(op, &moves, 4))
                    .map(|is_check| side(op, is_check)),
                _ => wraps_seldom(op, nest.indices()[lanes.axis]).then(|| {
                    let [dividend, divisor] =
                        [0, 1].map(|i| Estimates::LARGE.value(&Linear::of(op.operand(i))));
                    (dividend / divisor).clamp(0.0, 2.0) as i64
                }),
            };
            likely.into_iter().for_each(|likely| op.set_attr(LIKELY, Attr::i64(op.context(), likely)));
        }
    }
}

fn side(comparison: Op, is_check: bool) -> i64 {
    let is_order = !matches!(Predicate::of(comparison), Some(Predicate::Eq | Predicate::Ne));
    let excess = Linear::of(comparison.operand(0)) - Linear::of(comparison.operand(1));
    let is_on_data =
        is_order && excess.terms().iter().any(|term| term.0.defined_by(Opcode::Extract).is_some());
    if let Some(holds) = is_on_data.then(|| by_use(comparison)).flatten() {
        let is_less = matches!(
            Predicate::of(comparison).map(|it| it.as_signed().0),
            Some(Predicate::Slt | Predicate::Sle)
        );
        return if holds {
            0
        } else if is_less {
            1
        } else {
            -1
        };
    }
    let excess = Estimates::LARGE.value(&excess);
    if is_order && (is_check || excess.abs() <= 1.0) { 0 } else { excess.signum() as i64 }
}

/// The outcome to be quick for, where no estimate can tell: that which leads to more work, or wraps no index.
fn by_use(comparison: Op) -> Option<bool> {
    comparison.result(0).users().into_iter().find_map(|user| match If::of(user) {
        Some(branch) => {
            let [then, otherwise] = [true, false].map(|taken| branch.arm(taken).map_or(0.0, cost::of_block));
            (then != otherwise).then_some(then > otherwise)
        }
        None => Some(Wrap::of(*user.results().first()?, Range::exactly(0))?.given == user.operand(1)),
    })
}

/// Whether the result of `op`, or a conjunction of which it is part, `moves`.
fn leads_into(op: Op, moves: &dyn Fn(Value) -> bool, depth: u32) -> bool {
    let is_joined = |user: Op| user.is(Opcode::AndI) && depth > 0 && leads_into(user, moves, depth - 1);
    moves(op.result(0)) || op.result(0).users().into_iter().any(is_joined)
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
