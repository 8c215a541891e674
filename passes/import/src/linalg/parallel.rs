//! `scf.forall` and `scf.parallel` on values. Those that work through memory, or on other types, stay.

use arr_dialect::{Check, Extent, Fold, Kind, fault};
use arr_ir::scf::For;
use arr_ir::{Builder, Op, Opcode, Predicate, Value};

use crate::linalg::is_importable;
use crate::linalg::structured::cannot_fault;
use crate::linear::Number;

/// Replaces both within `module`, before their bodies are imported. Says whether there was any.
pub fn rewrite(module: Op) -> bool {
    let mut loops = module.find_all(|op| works_on_values(op).then_some(op));
    loops.retain(|&op| op.is(Opcode::Forall) || free_reductions(op));
    for &op in loops.iter().rev() {
        op.replace_with(&if op.is(Opcode::Forall) { forall(op) } else { parallel(op) });
    }
    !loops.is_empty()
}

fn works_on_values(op: Op) -> bool {
    matches!(op.opcode(), Opcode::Forall | Opcode::ScfParallel)
        && !op.results().is_empty()
        && op.result_types().into_iter().all(is_importable)
        && !op.captures().iter().any(|value| value.ty().is_buffer())
}

/// Moves what an `scf.parallel` computes alike in every trip before it, and says whether its reductions then need nothing
/// from its body, which a combiner cannot see.
fn free_reductions(op: Op) -> bool {
    let is_outside = |values: Vec<Value>| values.into_iter().all(|value| !value.is_defined_in(op));
    for inner in op.body().body_ops() {
        if cannot_fault(inner) && is_outside(inner.operands()) {
            inner.move_before(op);
        }
    }
    is_outside(op.body().terminator().captures())
}

/// Loops that insert each slice in turn.
fn forall(op: Op) -> Vec<Value> {
    let b = Builder::before(op);
    let bounds = [(0, "staticLowerBound"), (1, "staticUpperBound"), (2, "staticStep")];
    let [lower, upper, step] = bounds.map(|(group, name)| Number::list(op, name, &op.segment(group)));
    let bounds: Vec<_> =
        (0..lower.len()).map(|i| [lower[i], upper[i], step[i]].map(|n| n.value(b))).collect();
    iterate(b, op, &bounds, &[], &op.segment(3))
}

/// The shared `outputs` after the loops within those that have `indices`.
fn iterate(b: Builder, op: Op, bounds: &[[Value; 3]], indices: &[Value], outputs: &[Value]) -> Vec<Value> {
    if let Some(&own) = bounds.get(indices.len()) {
        let body =
            |b, index, outputs: &[Value]| iterate(b, op, bounds, &[indices, &[index]].concat(), outputs);
        return For::build(b, own, outputs, body).results();
    }
    let (body, mut next) = (op.body(), outputs.to_vec());
    let insertions = body.terminator().body().ops();
    // Two outputs may start as one value, so only the body's arguments tell them apart.
    let targets: Vec<_> =
        insertions.iter().map(|insertion| insertion.operand(1).position() - indices.len()).collect();
    body.args().into_iter().zip([indices, outputs].concat()).for_each(|(old, new)| old.replace_with(new));
    body.body_ops().into_iter().for_each(|inner| b.take(inner));
    for (insertion, target) in insertions.into_iter().zip(targets) {
        let mut operands = insertion.operands();
        operands[1] = next[target];
        let spec = b.located(insertion.location()).op(Opcode::InsertSlice).operands(&operands);
        next[target] = spec.attrs_of(insertion).value(operands[1].ty());
    }
    next
}

/// A commutative fold, since upstream leaves the order of the reductions open.
fn parallel(op: Op) -> Vec<Value> {
    let (b, [lower, upper, step, inits]) = (Builder::before(op), [0, 1, 2, 3].map(|group| op.segment(group)));
    let trips = |i: usize| {
        Check::build(b, b.cmpi(Predicate::Sgt, step[i], b.index(0)), fault::STEP_NOT_POSITIVE, &[step[i]]);
        Extent::from(b.binary(Opcode::CeilDivSI, b.subi(upper[i], lower[i]), step[i]))
    };
    let extents: Vec<_> = (0..lower.len()).map(trips).collect();
    let reduce = op.body().terminator();
    let reductions: Vec<_> = (0..inits.len()).map(|position| reduce.region(position)).collect();
    let terms = |b: Builder, trips: &[Value]| {
        for (i, index) in op.body().args().into_iter().enumerate() {
            index.replace_with(b.addi(lower[i], b.muli(trips[i], step[i])));
        }
        op.body().body_ops().into_iter().for_each(|inner| b.take(inner));
        reduce.operands()
    };
    let combine = |b: Builder, totals: &[Value], terms: &[Value]| {
        let regions = reductions.iter().flatten().enumerate();
        regions.flat_map(|(i, &region)| b.take_body(region, &[totals[i], terms[i]])).collect()
    };
    Fold::build(b, Kind::Commutative, &extents, &inits, terms, combine).results()
}
