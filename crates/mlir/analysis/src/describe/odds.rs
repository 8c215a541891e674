//! How often a condition on indices holds, found by trying it at points that are spread evenly over their space.

use arr_dialect::Nest;
use arr_ir::{Opcode, Predicate, Value};

use crate::{Estimates, Linear, Summary, cost};

const SAMPLES: u32 = u64::BITS;

/// The share of the points at which `condition` holds; a half, if it depends on data.
pub fn of(condition: Value, summary: &Summary, estimates: Estimates) -> f64 {
    let samples = cost::is_on_indices(condition).then(|| holds_at(condition, summary, estimates)).flatten();
    samples.map_or(0.5, |samples| f64::from(samples.count_ones()) / f64::from(SAMPLES))
}

/// A bit for each sample.
fn holds_at(condition: Value, summary: &Summary, estimates: Estimates) -> Option<u64> {
    let op = condition.def()?;
    let part = |position| holds_at(op.operand(position), summary, estimates);
    match op.opcode() {
        Opcode::AndI => return Some(part(0)? & part(1)?),
        Opcode::OrI => return Some(part(0)? | part(1)?),
        _ => {}
    }
    let mut excess = Linear::of(op.operand(0)) - Linear::of(op.operand(1));
    let mut axes = Vec::new();
    for (atom, factor) in excess.terms().to_vec() {
        if let Some((depth, nest)) = summary.depth(atom).zip(atom.binder().and_then(Nest::of)) {
            axes.push((depth, estimates.extent(nest.extents()[atom.position()]), factor as f64));
            excess = excess.without(atom);
        } else if !summary.varies(atom).is_empty() {
            return None;
        }
    }
    let (rest, predicate) = (estimates.value(&excess), Predicate::of(op)?.as_signed().0);
    let holds = |&sample: &u32| {
        // The multiples of different square roots fill a cube evenly.
        let share = |depth: usize| ((f64::from(sample) + 0.5) * ((4 * depth + 2) as f64).sqrt()).fract();
        let excess = rest
            + axes
                .iter()
                .map(|&(depth, extent, factor)| (share(depth) * extent).floor() * factor)
                .sum::<f64>();
        match predicate {
            Predicate::Eq => excess == 0.0,
            Predicate::Ne => excess != 0.0,
            Predicate::Slt | Predicate::Ult => excess < 0.0,
            Predicate::Sle | Predicate::Ule => excess <= 0.0,
            Predicate::Sgt | Predicate::Ugt => excess > 0.0,
            Predicate::Sge | Predicate::Uge => excess >= 0.0,
        }
    };
    Some((0..SAMPLES).filter(holds).fold(0, |bits, sample| bits | 1 << sample))
}
