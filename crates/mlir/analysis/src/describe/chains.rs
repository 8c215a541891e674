//! What limits a loop besides the number of its instructions: how long its results take, and the registers it needs.

use arr_dialect::{Fold, Nest, Sweep};
use arr_ir::scf::For;
use arr_ir::{Block, Element, Op, Opcode, Value};
use arr_machine::Held;
use arr_machine::costs::MOST_UNROLLED;
use rustc_hash::FxHashMap;

use crate::{Estimates, Summary, cost, effects};

/// The fields of an [`arr_machine::Loop`] of these names.
pub struct Chains {
    pub carried: Vec<Held>,
    pub invariants: Vec<Held>,
    pub temporaries: Vec<Held>,
    pub recurrence: f64,
    pub critical_path: f64,
}

pub fn of(op: Op, summary: &Summary, estimates: Estimates) -> Chains {
    let held = |values: Vec<Value>| {
        let elements = values.into_iter().filter(|&value| takes_register(value));
        let held =
            |value: Value| Some(Held { bytes: value.ty().element()?.bytes(), varies: summary.varies(value) });
        elements.filter_map(held).collect()
    };
    let carried = carried(op);
    let blocks = if op.is(Opcode::While) { op.blocks() } else { vec![op.body()] };
    Chains {
        recurrence: recurrence(op, estimates),
        critical_path: blocks.iter().map(|&block| chain(block, None, estimates)).sum(),
        invariants: held(op.captures()),
        temporaries: held(blocks.into_iter().map(most_live).max_by_key(Vec::len).unwrap_or_default()),
        carried: held(carried),
    }
}

/// Whether `op` is a sum that becomes one instruction with the product that it takes.
pub fn is_fused(op: Op) -> bool {
    let is_product = |mut term: Value| {
        // A fold's term is what its body yields.
        if let Some(fold) = term.binder().and_then(Fold::of).filter(|fold| fold.combiner() == term.block()) {
            let Some(position) = term.position().checked_sub(fold.inits().len()) else { return false };
            term = fold.body().yielded()[position];
        }
        term.defined_by(Opcode::MulF).is_some() && term.first_uses(2).len() == 1
    };
    matches!(op.opcode(), Opcode::AddF | Opcode::SubF) && op.operands().into_iter().any(is_product)
}

fn takes_register(value: Value) -> bool {
    !value.ty().is_shaped() && !matches!(value.ty().element(), Some(Element::Index | Element::I1))
}

/// What one trip of a loop is handed by the last.
fn carried(op: Op) -> Vec<Value> {
    match (Fold::of(op), For::of(op)) {
        (Some(fold), _) => fold.combiner().args()[..fold.inits().len()].to_vec(),
        (_, Some(repeat)) => repeat.carried(),
        _ if op.is(Opcode::While) => op.body().args(),
        // With other axes, the running results are in memory, and far apart in time.
        _ if let Some(sweep) = Sweep::of(op).filter(|it| it.extents().len() == 1) => sweep
            .runnings()
            .into_iter()
            .flat_map(|it| it.body().args().into_iter().take(it.inits().len()))
            .collect(),
        _ => Vec::new(),
    }
}

fn recurrence(op: Op, estimates: Estimates) -> f64 {
    match op.opcode() {
        Opcode::While => {
            op.blocks().into_iter().map(|block| chain(block, Some(&block.args()), estimates)).sum()
        }
        _ => {
            let carried = carried(op);
            let blocks = carried.chunk_by(|this, that| this.block() == that.block());
            blocks.map(|values| chain(values[0].block(), Some(values), estimates)).fold(0.0, f64::max)
        }
    }
}

/// The cycles of the longest chain of results in `block`: from `sources`, or from anywhere.
fn chain(block: Block, sources: Option<&[Value]>, estimates: Estimates) -> f64 {
    let mut ready: FxHashMap<_, _> = sources.into_iter().flatten().map(|&source| (source, 0.0)).collect();
    let mut longest = 0.0;
    for op in block.body_ops() {
        let inputs = if sources.is_some() { op.inputs_and_captures() } else { op.operands() };
        let starts = inputs.iter().filter_map(|input| ready.get(input).copied());
        let Some(start) = starts.reduce(f64::max).or(sources.is_none().then_some(0.0)) else { continue };
        let end = start + latency(op, estimates);
        ready.extend(op.results().into_iter().map(|result| (result, end)));
        longest = f64::max(longest, end);
    }
    longest
}

/// A long loop counts as nothing, since it has a chain of its own.
fn latency(op: Op, estimates: Estimates) -> f64 {
    let is_short = Nest::of(op).is_some() && estimates.trips(op) <= MOST_UNROLLED;
    match op.opcode() {
        Opcode::If => op.blocks().into_iter().map(|arm| chain(arm, None, estimates)).fold(0.0, f64::max),
        _ if is_short => chain(op.body(), None, estimates) + estimates.trips(op) * recurrence(op, estimates),
        // The product has most of the time, but a recurrence may pass through the sum alone.
        _ if is_fused(op) && op.parent().is_some_and(|parent| !parent.is(Opcode::Fold)) => 1.5,
        _ => cost::unit(op).map_or(0.0, |unit| unit.timing().latency + f64::from(u8::from(is_fused(op)))),
    }
}

/// The results of `block` that are live where the most are.
fn most_live(block: Block) -> Vec<Value> {
    let ops = block.ops();
    let positions: FxHashMap<_, _> = ops.iter().copied().zip(0..).collect();
    let results =
        ops.iter().zip(1..).flat_map(|(op, next)| op.results().into_iter().map(move |it| (it, next)));
    let life = |(value, born): (Value, usize)| {
        let users = value.users().into_iter().filter_map(|user| user.ancestor_in(block));
        let last: usize = users.map(|user| positions[&user] + 1).max()?;
        // A value that is used at once takes its user's register.
        (last > born + 1 || !value.def().is_some_and(effects::is_primitive)).then_some((value, born..last))
    };
    let lives: Vec<_> = results.filter(|it| takes_register(it.0)).filter_map(life).collect();
    let mut changes = vec![0isize; ops.len() + 1];
    for (_, life) in &lives {
        changes[life.start] += 1;
        changes[life.end] -= 1;
    }
    let live = changes.into_iter().scan(0, |live, change| Some(*live + change).inspect(|now| *live = *now));
    let peak = live.enumerate().max_by_key(|it| it.1).map_or(0, |it| it.0);
    lives.into_iter().filter(|it| it.1.contains(&peak)).map(|it| it.0).collect()
}
