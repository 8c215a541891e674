//! Dead code.

use arr_analysis::combiner::operators;
use arr_analysis::{CallGraph, effects, flow};
use arr_dialect::facts::Typed;
use arr_dialect::shape::{pick, weave};
use arr_dialect::{Cast, Filter, Fold, Generate, Kind, Nest, Scheduled, Sweep};
use arr_ir::{Block, Builder, Op, Opcode, Value};

/// Erases what nothing in `block` needs, last op first.
pub fn sweep(block: Block, calls: &CallGraph) {
    for op in block.ops().into_iter().rev() {
        let used: Vec<_> = op.results().into_iter().map(Value::is_used).collect();
        if !used.contains(&true) && effects::is_removable(op, calls) {
            op.erase();
            continue;
        }
        let makes_arrays = matches!(op.opcode(), Opcode::Generate | Opcode::Sweep | Opcode::Filter);
        let op = match Nest::of(op).filter(|_| makes_arrays) {
            Some(nest) if used.contains(&false) && used.contains(&true) => keep_results(nest, &used),
            _ => Fold::of(op)
                .filter(|_| used.contains(&true))
                .and_then(|fold| keep_sums(fold, used))
                .unwrap_or(op),
        };
        if crate::is_transparent(op) {
            op.blocks().into_iter().for_each(|inner| sweep(inner, calls));
        }
    }
}

fn keep_results(old: Nest, kept: &[bool]) -> Op {
    let (b, extents) = (Builder::before(*old), old.extents());
    let body = |b: Builder, at: &[Value]| pick(&b.take_body(old.body(), at), kept, true);
    let new = match (Generate::of(*old), Sweep::of(*old)) {
        (Some(old), _) => *Generate::with_cells(b, &extents, &pick(&old.cells(), kept, true), body),
        (_, Some(old)) => *Sweep::build(b, &extents, old.is_reversed(), body),
        _ => *Filter::build(b, old.operand(0), extents[0], |b, index| body(b, &[index])),
    };
    new.copy_schedule(*old);
    for (from, to) in pick(&old.results(), kept, true).into_iter().zip(new.results()) {
        to.set_type(to.ty().with_layout(from.ty().layout()));
        from.replace_with(Cast::build(b, to, from.ty()));
    }
    old.erase();
    new
}

/// Replaces `old` by a fold without the accumulators that no result which is `used` depends on, if it has any. That is the
/// position beside PyTorch's maximum, without which the order may not matter.
fn keep_sums(old: Fold, used: Vec<bool>) -> Option<Op> {
    let (combiner, count) = (old.combiner(), used.len());
    let is_plain =
        combiner.args().len() == 2 * count && combiner.body_ops().into_iter().all(effects::is_speculatable);
    (used.contains(&false) && is_plain && !old.states_schedule()).then_some(())?;
    let needed = pick(&combiner.yielded(), &used, true);
    let unused = combiner.args().into_iter().enumerate().filter(|(position, _)| !used[position % count]);
    let mut reached = unused.flat_map(|(_, it)| flow::dependents(*old, it).into_iter().chain([it]));
    (!reached.any(|value| needed.contains(&value))).then_some(())?;

    let (b, others) = (Builder::before(*old), pick(&old.inits(), &used, false));
    (others.iter().zip(pick(&old.body().yielded(), &used, false)).all(|(init, term)| init.ty() == term.ty()))
        .then_some(())?;
    let terms = |b: Builder, at: &[Value]| pick(&b.take_body(old.body(), at), &used, true);
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| {
        pick(&old.combine(b, &weave(&used, sums, &others), &weave(&used, terms, &others)), &used, true)
    };
    let new = Fold::build(b, old.kind(), &old.extents(), &pick(&old.inits(), &used, true), terms, combine);
    for op in new.combiner().body_ops().into_iter().rev() {
        if !op.results().into_iter().any(Value::is_used) {
            op.erase();
        }
    }
    let is_exact =
        |op: &Op| matches!(op.opcode(), Opcode::MaximumF | Opcode::MinimumF | Opcode::MaxSI | Opcode::MinSI);
    if operators(new.combiner()).is_some_and(|all| all.iter().all(is_exact)) {
        Kind::Commutative.set_on(*new);
    }
    old.replace_with(&weave(&used, &new.results(), &others));
    Some(*new)
}
