//! Splits a comparison with the maximum, the minimum or the magnitude of affine forms into two affine ones, so that
//! a band written as `|i - j| ≤ 2` is seen to be a polyhedron.

use arr_analysis::Linear;
use arr_dialect::Nest;
use arr_ir::{Builder, Op, Opcode, Predicate, Value};

/// Says whether any was split.
pub fn split_extremes(root: Op) -> bool {
    let mut pending = root.find_all(|op| Predicate::of(op).map(|_| op));
    // Nested extremes share their parts, so the splitting has a budget.
    let (most, mut budget) = (8 * pending.len(), 8 * pending.len());
    while let Some(comparison) = pending.pop().filter(|_| budget > 0) {
        if let Some((whole, parts)) = (0..2).find_map(|side| split(comparison, side)) {
            pending.extend(parts.into_iter().filter_map(|part| part.defined_by(Opcode::CmpI)));
            comparison.result(0).replace_with(whole);
            budget -= 1;
        }
    }
    budget < most
}

/// What stands for `comparison` if its `side` is an extreme, and the two comparisons that this joins.
fn split(comparison: Op, side: usize) -> Option<(Value, [Value; 2])> {
    let (b, predicate) = (Builder::before(comparison), Predicate::of(comparison)?);
    let bounds_from_above = match predicate {
        Predicate::Slt | Predicate::Sle => side == 0,
        Predicate::Sgt | Predicate::Sge => side == 1,
        _ => return None,
    };
    let extreme = comparison.operand(side).def().filter(|&op| follows_an_index(op, 4))?;
    let negated = |value: Value| b.subi(b.zero(value.ty()), value);
    let (is_maximum, cases) = match (extreme.opcode(), magnitude_of(extreme)) {
        (_, Some(value)) => (true, [value, negated(value)]),
        (Opcode::MaxSI | Opcode::MinSI, _) => (extreme.is(Opcode::MaxSI), [0, 1].map(|i| extreme.operand(i))),
        _ => return None,
    };
    let parts = cases.map(|case| {
        let mut sides = comparison.operands();
        sides[side] = case;
        b.cmpi(predicate, sides[0], sides[1])
    });
    Some((
        if is_maximum == bounds_from_above { b.andi(parts[0], parts[1]) } else { b.ori(parts[0], parts[1]) },
        parts,
    ))
}

/// `x`, if `op` gives `|x|`. Under wrapping too, that is the larger of `x` and `-x`.
fn magnitude_of(op: Op) -> Option<Value> {
    if op.is(Opcode::AbsI) {
        return Some(op.operand(0));
    }
    let test = op.is(Opcode::Select).then(|| op.operand(0).def())??;
    let (predicate, value) = (Predicate::of(test)?, test.operand(0));
    let [positive, negative] = match predicate {
        Predicate::Sge | Predicate::Sgt => [op.operand(1), op.operand(2)],
        Predicate::Sle | Predicate::Slt => [op.operand(2), op.operand(1)],
        _ => return None,
    };
    let is_magnitude = test.operand(1).as_int() == Some(0)
        && positive.ty() == value.ty()
        && Linear::of(positive) == Linear::of(value)
        && Linear::of(negative) == -Linear::of(value);
    is_magnitude.then_some(value)
}

/// Whether an operand of the scalar `op` is made from the index of a nest by sums and extremes.
fn follows_an_index(op: Op, depth: u32) -> bool {
    let is_index = |&(atom, _): &(Value, i64)| match atom.def() {
        None => atom.binder().and_then(Nest::of).is_some_and(|nest| nest.body() == atom.block()),
        Some(inner) => depth > 0 && is_extreme(inner) && follows_an_index(inner, depth - 1),
    };
    let is_integer = |value: &Value| !value.ty().is_shaped() && !value.ty().is_float();
    is_extreme(op)
        && op
            .operands()
            .into_iter()
            .filter(is_integer)
            .any(|operand| Linear::of(operand).terms().iter().any(is_index))
}

fn is_extreme(op: Op) -> bool {
    matches!(op.opcode(), Opcode::MaxSI | Opcode::MinSI | Opcode::Select | Opcode::AbsI)
        && !op.result(0).ty().is_shaped()
}
