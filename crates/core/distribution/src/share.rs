//! The indices of one axis that one process has.

use std::ops::Range;

/// Beyond every position.
const FAR: i128 = 1 << 120;

/// A set of indices: an interval, or within one a pattern that repeats.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Share {
    bounds: Range<i64>,
    pattern: Option<Pattern>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct Pattern {
    period: i64,
    /// The spans of the first period, in order. None spans two blocks of a template.
    runs: Vec<Range<i64>>,
    /// How many indices come before each run, and then how many there are.
    counts: Vec<i64>,
}

/// Index `i` lies at position `offset + stride · i`, and positions go to processes a `block` at a time.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    pub processes: i128,
    pub block: i128,
    /// Whether blocks are dealt round. If not, the first and the last process take what lies beyond them.
    pub wraps: bool,
    pub offset: i128,
    pub stride: i128,
}

impl Cut {
    /// The coordinate of the process that has `index`.
    pub fn owner(self, index: i64) -> usize {
        let block = (self.offset + self.stride * i128::from(index)).div_euclid(self.block);
        (if self.wraps { block.rem_euclid(self.processes) } else { block.clamp(0, self.processes - 1) })
            as usize
    }

    /// The cut of the indices `first + step · i`.
    pub fn composed(self, first: i64, step: i64) -> Self {
        let (offset, stride) =
            (self.offset + self.stride * i128::from(first), self.stride * i128::from(step));
        Self { offset, stride, ..self }
    }

    /// What the process at `coordinate` has of an axis of `extent`.
    pub fn share(self, coordinate: usize, extent: i64) -> Share {
        let coordinate = coordinate as i128;
        if self.wraps {
            return Share { bounds: 0..extent, pattern: Some(self.pattern(coordinate, extent)) };
        }
        let start = if coordinate == 0 { -FAR } else { coordinate * self.block };
        let end = if coordinate == self.processes - 1 { FAR } else { (coordinate + 1) * self.block };
        Share::preimage(start..end, self.offset, self.stride, extent)
    }

    fn pattern(self, coordinate: i128, extent: i64) -> Pattern {
        let round = self.block * self.processes;
        let (offset, stride) = (self.offset.rem_euclid(round), self.stride.rem_euclid(round));
        let period = (round / gcd(stride, round)).min(extent.max(1).into());
        let (mut runs, mut index) = (Vec::new(), 0);
        while index < period {
            let position = (offset + stride * index) % round;
            let within = position % self.block;
            let room = if self.stride > 0 { self.block - 1 - within } else { within };
            let end = period.min(index + room / self.stride.abs() + 1);
            if position / self.block == coordinate {
                runs.push(index as i64..end as i64);
            }
            index = end;
        }
        Pattern::new(period as i64, runs)
    }
}

fn gcd(a: i128, b: i128) -> i128 {
    if a == 0 { b } else { gcd(b % a, a) }
}

impl Pattern {
    fn new(period: i64, runs: Vec<Range<i64>>) -> Self {
        let mut counts = vec![0];
        runs.iter().for_each(|run| counts.push(counts[counts.len() - 1] + run.end - run.start));
        Self { period, runs, counts }
    }

    fn below(&self, index: i64) -> i64 {
        let (periods, rest) = (index / self.period, index % self.period);
        let whole = self.runs.partition_point(|run| run.end <= rest);
        let partial = self.runs.get(whole).map_or(0, |run| (rest - run.start).max(0));
        periods * self.counts[self.runs.len()] + self.counts[whole] + partial
    }

    fn runs_within(&self, bounds: Range<i64>) -> impl Iterator<Item = Range<i64>> {
        let Range { start, end } = bounds;
        let periods = if self.runs.is_empty() { 0..0 } else { start / self.period..end / self.period + 1 };
        let shifted = move |base: i64| {
            let clip = move |index: i64| base.saturating_add(index).clamp(start, end);
            self.runs.iter().map(move |run| clip(run.start)..clip(run.end))
        };
        periods.map(|number| number * self.period).flat_map(shifted).filter(|run| !run.is_empty())
    }

    /// What both patterns have, as far as `end`.
    fn and(&self, other: &Self, end: i64) -> Self {
        let (this, that) = (i128::from(self.period), i128::from(other.period));
        let period = (this / gcd(this, that) * that).min(end.max(1).into()) as i64;
        Self::new(period, self.runs_within(0..period).flat_map(|run| other.runs_within(run)).collect())
    }
}

impl Share {
    /// The indices from `start` up to `end`.
    pub(crate) fn interval(start: i64, end: i64) -> Self {
        Self { bounds: start..end.max(start), pattern: None }
    }

    /// The indices `i` below `extent` for which `offset + stride · i` is among `positions`.
    pub(crate) fn preimage(positions: Range<i128>, offset: i128, stride: i128, extent: i64) -> Self {
        let distances = match stride > 0 {
            true => [positions.start - offset, positions.end - offset],
            false => [offset - positions.end + 1, offset - positions.start + 1],
        };
        let index = |distance: i128| (-(-distance).div_euclid(stride.abs())).clamp(0, extent.into()) as i64;
        Self::interval(index(distances[0]), index(distances[1]))
    }

    /// An interval that holds the indices. For a block range it is just they.
    pub fn bounds(&self) -> Range<i64> {
        self.bounds.clone()
    }

    /// The number of indices.
    pub fn count(&self) -> i64 {
        self.below(self.bounds.end)
    }

    /// The number of indices below `index`, which is where the process stores that one.
    pub fn below(&self, index: i64) -> i64 {
        let Range { start, end } = self.bounds;
        let index = index.clamp(start, end);
        self.pattern.as_ref().map_or(index - start, |pattern| pattern.below(index) - pattern.below(start))
    }

    /// The indices, in spans of neighbours, in order.
    pub fn runs(&self) -> impl Iterator<Item = Range<i64>> {
        let whole = (self.pattern.is_none() && !self.bounds.is_empty()).then(|| self.bounds());
        whole.into_iter().chain(self.pattern.iter().flat_map(|pattern| pattern.runs_within(self.bounds())))
    }

    /// The indices that both sets have.
    #[must_use]
    pub fn and(&self, other: &Self) -> Self {
        let Self { bounds, .. } =
            Self::interval(self.bounds.start.max(other.bounds.start), self.bounds.end.min(other.bounds.end));
        let pattern = match (&self.pattern, &other.pattern) {
            (Some(this), Some(that)) => Some(this.and(that, bounds.end)),
            (this, that) => this.as_ref().or(that.as_ref()).cloned(),
        };
        Self { bounds, pattern }
    }
}
