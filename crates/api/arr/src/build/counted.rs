//! Loops that count. The passes can move and bound an `scf.for`, which an `scf.while` does not allow.

use arr_dialect::shape::{pick, weave};
use arr_ir::scf::For;
use arr_ir::{self as ir, Attr, Opcode, Predicate};

use super::Builder;
use super::body::Body;
use super::cells::Hoister;
use crate::Result;

/// A part of a loop's state that moves by one until it meets a fixed bound.
pub struct Counter {
    position: usize,
    /// 1 or -1.
    stride: i64,
    bound: ir::Value,
    /// Whether the loop ends only at the bound, and not beyond it too.
    exact: bool,
}

impl Counter {
    pub fn find(builder: &Builder, condition: &Body, step: &Body) -> Result<Option<Self>> {
        let mut hoister = Hoister::new(builder, condition)?;
        let mut find = |side: usize| {
            let comparison = condition.results()[0].def()?;
            let predicate = Predicate::of(comparison)?;
            let position = condition.0.args().iter().position(|&value| value == comparison.operand(side))?;
            let stride = stride(step.0.arg(position), step.results()[position])?;
            let short_of_bound = if (stride > 0) == (side == 0) { Predicate::Slt } else { Predicate::Sgt };
            let exact = predicate == Predicate::Ne;
            if !exact && predicate != short_of_bound {
                return None;
            }
            Some(Self { position, stride, bound: hoister.value(comparison.operand(1 - side))?, exact })
        };
        let checks = condition.0.descendants().into_iter().any(|op| op.is(Opcode::Check));
        Ok(if checks { None } else { find(0).or_else(|| find(1)) })
    }

    /// The loop, which carries those of `start` that `changes` marks, and gives the whole last state.
    pub fn build(self, b: ir::Builder, start: &[ir::Value], changes: &[bool], step: Body) -> Vec<ir::Value> {
        let Self { position, stride, bound, exact } = self;
        let (first, mut carries) = (start[position], changes.to_vec());
        carries[position] = false;
        let state = |carried: &[ir::Value], counter| {
            let mut state = weave(&carries, carried, &pick(start, &carries, false));
            state[position] = counter;
            state
        };
        let (low, high) = if stride > 0 { (first, bound) } else { (bound, first) };
        let (low, high) = if exact { (b.zero(first.ty()), b.subi(high, low)) } else { (low, high) };
        let bounds = [low, high, b.int(first.ty(), 1)];
        let counted = For::build(b, bounds, &pick(start, &carries, true), |b, tick, carried| {
            let counter = match stride {
                1 if !exact => tick,
                1 => b.addi(first, tick),
                _ => b.subi(first, b.subi(tick, low)),
            };
            pick(&step.splice(b, &state(carried, counter)), &carries, true)
        });
        if exact {
            counted.set_attr("unsignedCmp", Attr::unit(b.context()));
        }
        let last = match stride {
            _ if exact => bound,
            1 => b.maxsi(first, bound),
            _ => b.minsi(first, bound),
        };
        state(&counted.results(), last)
    }
}

/// What a step adds to `old`, if it is 1 or -1.
fn stride(old: ir::Value, new: ir::Value) -> Option<i64> {
    let op = new.def()?;
    let stride = match (op.opcode(), &op.operands()[..]) {
        (Opcode::AddI, &[x, y] | &[y, x]) if x == old => y.as_int()?,
        (Opcode::SubI, &[x, y]) if x == old => y.as_int()?.wrapping_neg(),
        _ => return None,
    };
    matches!(stride, 1 | -1).then_some(stride)
}
