//! The analysis of linear subscripts, which the placement notes leave out.

use arr_analysis::{Linear, Prover, Range};
use arr_dialect::Nest;
use arr_distribution::Span;
use arr_ir::scf::For;
use arr_ir::{Op, Opcode, Value};

use crate::footprint::Frame;
use crate::footprint::extent::likely;

/// How many atoms one subscript may have replaced by their bounds.
const BUDGET: u32 = 16;
/// How far a clamped index is tried for straying from the index itself.
const SLACKS: [i64; 6] = [0, 1, 2, 4, 8, 16];

/// The values of a subscript at a point of a nest: `Σ steps[k] · index[k]`, plus `low` to `high`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Bounds {
    /// One for each axis of the nest.
    pub steps: Vec<i64>,
    /// A form in values from outside the nest.
    pub low: Linear,
    /// Another.
    pub high: Linear,
}

/// The subscripts within one op, whose own `indices` stay in them.
pub(crate) struct Analysis<'a> {
    pub site: Op,
    pub indices: &'a [Value],
    /// Whether the index of an inner loop has been met.
    pub sweeps: bool,
}

/// Whether a term stays so small that no sum of a few can wrap round and back into an array.
fn is_small(atom: Value, factor: i64) -> bool {
    let (range, longest) = (Range::of(atom), i128::from(Range::LONGEST_AXIS));
    range.high.max(-range.low).min(longest) * i128::from(factor).abs() < 1 << 59
}

impl Analysis<'_> {
    pub fn bounds(&mut self, subscript: Value) -> Option<Bounds> {
        let (low, high) =
            (self.extreme(Linear::of(subscript), false)?, self.extreme(Linear::of(subscript), true)?);
        let steps: Vec<_> = self.indices.iter().map(|&index| low.coefficient(index)).collect();
        let agrees =
            |(&index, &step): (&Value, &i64)| high.coefficient(index) == step && is_small(index, step);
        let rest = |form: &Linear| self.indices.iter().fold(form.clone(), |form, &index| form.without(index));
        self.indices.iter().zip(&steps).all(agrees).then(|| Bounds {
            low: rest(&low),
            high: rest(&high),
            steps,
        })
    }

    /// An `upper` or a lower bound on `form`, in the site's indices and values from outside.
    fn extreme(&mut self, mut form: Linear, upper: bool) -> Option<Linear> {
        for _ in 0..BUDGET {
            let is_inner =
                |&(atom, _): &(Value, i64)| atom.is_defined_in(self.site) && !self.indices.contains(&atom);
            // A loop's bounds may cancel other atoms, so the innermost go first.
            let depth = |(atom, _): &(Value, i64)| {
                (atom.binder().map(|binder| binder.ancestors().count()), atom.def().is_none())
            };
            let Some((atom, factor)) = form.terms().iter().copied().filter(is_inner).max_by_key(depth) else {
                return Some(form);
            };
            let limit = self.limit(atom, upper == (factor > 0)).filter(|_| is_small(atom, factor))?;
            form = form.without(atom) + limit * factor;
        }
        None
    }

    fn limit(&mut self, atom: Value, upper: bool) -> Option<Linear> {
        let Some(op) = atom.def() else {
            self.sweeps = true;
            let binder = atom.binder()?;
            if let Some(nest) = Nest::of(binder).filter(|nest| nest.body() == atom.block()) {
                return Some(if upper {
                    Linear::of_extent(nest.extents()[atom.position()]) - 1
                } else {
                    0.into()
                });
            }
            let [first, end, _] =
                For::of(binder).filter(|op| op.induction() == atom && !op.is_unsigned())?.bounds();
            return Some(if upper { Linear::exact(end) - 1 } else { Linear::exact(first) });
        };
        let is_maximum = match op.opcode() {
            Opcode::MaxSI => true,
            Opcode::MinSI => false,
            _ => return None,
        };
        let mut sides = [0, 1].map(|position| op.operand(position));
        sides.sort_by_key(|side| !side.is_defined_in(self.site));
        let [moving, other] = sides.map(Linear::exact);
        if is_maximum != upper {
            return Some(moving);
        }
        let (facts, sign) = (Prover::at(op), if upper { 1 } else { -1 });
        let holds = |slack: &i64| facts.proves(&((moving.clone() - other.clone()) * sign + *slack));
        SLACKS.into_iter().find(holds).map(|slack| moving.clone() + sign * slack)
    }
}

impl Bounds {
    /// The same, in the indices of the array for the axes that have `frames`.
    pub(crate) fn framed(mut self, frames: &[Option<Frame>]) -> Self {
        for (frame, &step) in frames.iter().zip(&self.steps) {
            let shift = frame.as_ref().map_or(0.into(), |frame| frame.origin.clone() * step);
            (self.low, self.high) = (self.low - shift.clone(), self.high - shift);
        }
        self
    }

    /// The values from outside that the bounds are made of.
    pub(crate) fn atoms(&self) -> impl Iterator<Item = Value> {
        self.low.terms().iter().chain(self.high.terms()).map(|&(atom, _)| atom)
    }

    /// The bounds as numbers, on an axis that is likely to have `extent`.
    pub(crate) fn likely(&self, extent: i64) -> Span {
        let (mut low, width) =
            (likely(&self.low) as i64, likely(&(self.high.clone() - self.low.clone())) as i64);
        if self.steps.iter().all(|&step| step == 0) && self.low.as_constant().is_none() {
            low = low.min(extent.saturating_sub(width).saturating_sub(1)).max(0);
        }
        Span { steps: self.steps.clone(), low, high: low.saturating_add(width), pointwise: false }
    }

    /// The bounds that hold both these and `other`, if those lie at most `gap` away.
    pub(crate) fn joined(&self, other: &Self, gap: u64) -> Option<Self> {
        let distance = |this: &Linear, that: &Linear| {
            (that.clone() - this.clone()).as_constant().filter(|distance| distance.unsigned_abs() <= gap)
        };
        let (below, above) = (distance(&self.low, &other.low)?, distance(&self.high, &other.high)?);
        let (low, high) = (self.low.clone() + below.min(0), self.high.clone() + above.max(0));
        (self.steps == other.steps).then(|| Self { steps: self.steps.clone(), low, high })
    }
}
