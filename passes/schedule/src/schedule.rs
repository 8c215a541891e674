//! What limits a block besides the number of its instructions: how long its results take, and how many registers
//! it needs.

use std::collections::HashMap;

use arr_analysis::{cost, effects};
use arr_ir::{Block, Element, Op, Opcode, Value};

/// The instructions that could issue while one floating-point result is awaited.
pub const LATENCY: f64 = 8.0;

fn latency(op: Op) -> f64 {
    let is_float = op.operands().iter().any(|operand| operand.ty().is_float());
    match (op.opcode(), cost::of_op(op)) {
        (Opcode::MulF, _) => LATENCY / 2.0,
        (_, cost) if cost > 1.0 => cost * LATENCY / 2.0,
        (_, cost) if is_float => cost * LATENCY * 0.75,
        (_, cost) => cost * LATENCY / 2.0,
    }
}

/// The longest chain of results from the arguments of `block` that `counts` to what it yields. An inner loop counts
/// as nothing, since it has a chain of its own.
pub fn chain(block: Block, counts: impl Fn(Value) -> bool) -> f64 {
    let mut ready: HashMap<_, _> =
        block.args().into_iter().filter(|&arg| counts(arg)).map(|arg| (arg, 0.0)).collect();
    let mut longest = 0.0;
    for op in block.descendants() {
        let Some(start) =
            op.operands().iter().filter_map(|operand| ready.get(operand).copied()).reduce(f64::max)
        else {
            continue;
        };
        // What an arm yields is the branch's result.
        let results =
            if op.next().is_none() { op.parent().map(Op::results).unwrap_or_default() } else { op.results() };
        ready.extend(results.into_iter().map(|result| (result, start + latency(op))));
        longest = f64::max(longest, start);
    }
    longest
}

/// The most values that are live at once in a loop, with those that it captures, each weighed by `registers`.
pub fn pressure(op: Op, registers: impl Fn(Value) -> usize) -> usize {
    let weight = |value: Value| match value.ty().element() {
        Some(Element::Index | Element::I1) => 0,
        _ => registers(value),
    };
    let in_block = |block: Block| {
        let ops = block.ops();
        let positions: HashMap<_, _> = ops.iter().copied().zip(0..).collect();
        let mut changes = vec![0isize; ops.len() + 1];
        let results =
            ops.iter().zip(1..).flat_map(|(op, next)| op.results().into_iter().map(move |x| (x, next)));
        for (value, born) in block.args().into_iter().map(|arg| (arg, 0)).chain(results) {
            let users = value.users().into_iter().filter_map(|user| user.ancestor_in(block));
            let last: usize = users.map(|user| positions[&user] + 1).max().unwrap_or(born);
            // A value that is used at once takes its user's register.
            if last > born + 1 || !value.def().is_some_and(effects::is_primitive) {
                changes[born] += weight(value) as isize;
                changes[last] -= weight(value) as isize;
            }
        }
        let live =
            changes.into_iter().scan(0, |live, change| Some(*live + change).inspect(|now| *live = *now));
        live.max().unwrap_or(0) as usize
    };
    let held: usize = op.captures().into_iter().map(weight).sum();
    held + op.blocks().into_iter().map(in_block).max().unwrap_or(0)
}
