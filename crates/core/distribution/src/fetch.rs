//! What each process needs of a distributed array, and who has it.
//!
//! Every regular pattern is one [`Fetch`]: a halo, a broadcast, an all-gather, a transposition or any other
//! remapping. Each process can work out what any other needs, so no request is ever sent.

use crate::selection::Run;
use crate::{Distribution, Selection, Share};

/// The subscripts that a nest uses on one axis of an array: `Σ steps[k] · index[k]`, plus `low` to `high`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Span {
    /// One for each axis of the nest.
    pub steps: Vec<i64>,
    /// The least constant.
    pub low: i64,
    /// The greatest.
    pub high: i64,
    /// Whether the window has one element for each of the process's indices along the one axis with a step, and
    /// not the whole interval between the least and the greatest subscript. Only `low` counts then.
    pub pointwise: bool,
}

/// The elements of `source` that each process needs for its points of `nest`.
#[derive(Clone, Debug)]
pub struct Fetch {
    /// The array.
    pub source: Distribution,
    /// The index space.
    pub nest: Distribution,
    /// One for each axis of the array.
    pub spans: Vec<Span>,
    /// Whether a process wants, in place of one window, only what lies below and above its own block on each
    /// distributed axis.
    pub halo: bool,
    /// If each process has bounds of its own, in place of the spans': the low and the high one on each axis, by rank.
    pub own_bounds: Vec<i64>,
}

/// A local array that a fetch fills.
#[derive(Clone, Debug)]
pub struct Window {
    sides: Vec<Side>,
    /// A process with no point to run reads nothing.
    is_read: bool,
}

/// One axis of a window, which has index `first + step · i` of the source for each `i` in `numbers`.
#[derive(Clone, Debug)]
struct Side {
    numbers: Share,
    first: i64,
    step: i64,
}

/// The elements that one process gives to one window.
#[derive(Clone, Debug)]
pub struct Transfer {
    /// In the sender's piece.
    pub from: Selection,
    /// In the window.
    pub to: Selection,
}

impl Span {
    /// All of an axis, at every point of a nest of `rank`.
    pub fn whole(rank: usize) -> Self {
        Self { steps: vec![0; rank], low: 0, high: i64::MAX, pointwise: false }
    }

    /// The nest's own index along `axis`.
    pub fn identity(rank: usize, axis: usize) -> Self {
        Self { steps: (0..rank).map(|k| i64::from(k == axis)).collect(), low: 0, high: 0, pointwise: true }
    }

    /// Whether the subscripts are the same at every point.
    pub fn is_uniform(&self) -> bool {
        self.steps.iter().all(|&step| step == 0)
    }

    fn side(&self, [low, high]: [i64; 2], shares: &[Share], extent: i64) -> Side {
        let mut terms = self.steps.iter().zip(shares).filter(|(step, _)| **step != 0);
        if self.pointwise
            && let Some((&step, share)) = terms.next()
        {
            return Side { numbers: share.clone(), first: low, step };
        }
        let (mut low, mut high) = (i128::from(low), i128::from(high));
        for (&step, share) in terms {
            let ends =
                [share.bounds().start, share.bounds().end - 1].map(|i| i128::from(step) * i128::from(i));
            low = low.saturating_add(ends[0].min(ends[1]));
            high = high.saturating_add(ends[0].max(ends[1]));
        }
        let [start, end] = [low, high.saturating_add(1)].map(|index| index.clamp(0, extent.into()) as i64);
        Side { numbers: Share::interval(start, end), first: 0, step: 1 }
    }
}

impl Window {
    /// The extents.
    pub fn shape(&self) -> Vec<i64> {
        self.sides.iter().map(|side| side.numbers.count()).collect()
    }

    /// On each axis that is not pointwise, the source's index of the window's first element.
    pub fn starts(&self) -> Vec<i64> {
        self.sides.iter().map(|side| side.numbers.bounds().start).collect()
    }

    fn clipped(&self, axis: usize, start: i64, end: i64) -> Self {
        let mut clipped = self.clone();
        clipped.sides[axis].numbers = self.sides[axis].numbers.and(&Share::interval(start, end));
        clipped
    }
}

/// The number of points in the product of `shares`.
fn volume(shares: impl Iterator<Item = Share>) -> f64 {
    shares.map(|share| share.count() as f64).product()
}

impl Fetch {
    /// The fetch that gives each process its piece under another distribution.
    pub fn remapping(source: Distribution, target: Distribution) -> Self {
        let rank = source.extents().len();
        Self {
            source,
            nest: target,
            spans: (0..rank).map(|axis| Span::identity(rank, axis)).collect(),
            halo: false,
            own_bounds: Vec::new(),
        }
    }

    /// The windows of `rank`: one, or for a halo two on each distributed axis.
    pub fn windows(&self, rank: usize) -> Vec<Window> {
        let shares = self.nest.shares(rank);
        let side = |(axis, span): (usize, &Span)| {
            let own = self.own_bounds.as_chunks().0.get(rank * self.spans.len() + axis);
            span.side(own.copied().unwrap_or([span.low, span.high]), &shares, self.source.extents()[axis])
        };
        let sides = self.spans.iter().enumerate().map(side);
        let window = Window { sides: sides.collect(), is_read: shares.iter().all(|share| share.count() > 0) };
        if !self.halo {
            return vec![window];
        }
        let strips = |axis: usize| {
            let own = self.source.share(rank, axis).bounds();
            [window.clipped(axis, 0, own.start), window.clipped(axis, own.end, i64::MAX)]
        };
        (0..self.spans.len()).filter(|&axis| self.source.is_distributed(axis)).flat_map(strips).collect()
    }

    /// The numbers of one side of a window whose elements `holder` has.
    fn held(&self, holder: usize, axis: usize, side: &Side) -> Share {
        self.source
            .share_along(holder, axis, side.first, side.step, side.numbers.bounds().end)
            .and(&side.numbers)
    }

    /// What `sender` gives to a `window` of `receiver`, which may be itself.
    pub fn transfer(&self, sender: usize, receiver: usize, window: &Window) -> Option<Transfer> {
        if !window.is_read || !self.source.serves(sender, receiver) {
            return None;
        }
        let nonempty = |(axis, side)| Some(self.held(sender, axis, side)).filter(|held| held.count() > 0);
        let held: Vec<_> = window.sides.iter().enumerate().map(nonempty).collect::<Option<_>>()?;
        let stored = self.source.shares(sender);
        let (mut from, mut to) = (Vec::new(), Vec::new());
        for ((side, held), stored) in window.sides.iter().zip(&held).zip(&stored) {
            let runs = || held.runs().map(Run::over);
            let position =
                |number: i64| stored.below(side.first.wrapping_add(side.step.wrapping_mul(number)));
            from.push(runs().map(|run| Run { start: position(run.start), step: side.step, ..run }).collect());
            to.push(runs().map(|run| Run { start: side.numbers.below(run.start), ..run }).collect());
        }
        let from = Selection::new(stored.iter().map(Share::count).collect(), from);
        Some(Transfer { from, to: Selection::new(window.shape(), to) })
    }

    /// How many elements the windows of `rank` get from other processes, and how many from its own piece.
    pub fn received_and_kept(&self, rank: usize) -> (f64, f64) {
        let (mut all, mut kept) = (0.0, 0.0);
        for window in self.windows(rank).iter().filter(|window| window.is_read) {
            let existing = |(side, &extent): (&Side, &i64)| {
                let end = side.numbers.bounds().end;
                Share::preimage(0..extent.into(), side.first.into(), side.step.into(), end).and(&side.numbers)
            };
            let held = |(axis, side)| self.held(rank, axis, side);
            all += volume(window.sides.iter().zip(self.source.extents()).map(existing));
            kept += volume(window.sides.iter().enumerate().map(held));
        }
        (all - kept, kept)
    }
}
