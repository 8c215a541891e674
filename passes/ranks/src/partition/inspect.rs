//! Works out [`Hull`]s at run time.

use std::collections::HashMap;

use arr_analysis::Range;
use arr_dialect::{Dim, Extent, Extract, Fetch, Fold, Kind, Mapped, Reach};
use arr_ir::{Builder, Element, Predicate, Value};

use crate::footprint::{Hull, Plan};
use crate::partition::function::Partitioner;
use crate::partition::piece::Indices;

/// The ends of an interval, and whether they are right: no value on the way was too large, or negative where it must not be.
#[derive(Clone, Copy)]
struct Interval {
    ends: [Value; 2],
    is_sound: Value,
}

/// The inspection of one site.
pub struct Inspector<'a> {
    partitioner: &'a Partitioner<'a>,
    plan: &'a Plan<'a>,
    nest: &'a Mapped,
    reads: HashMap<Extract, [Value; 2]>,
}

impl<'a> Inspector<'a> {
    pub fn new(partitioner: &'a Partitioner, plan: &'a Plan, nest: &'a Mapped) -> Self {
        Self { partitioner, plan, nest, reads: HashMap::new() }
    }

    /// What this rank's points read of an axis that has `hull`; with none, all of it.
    pub fn reach(&mut self, b: Builder, hull: Option<&Hull>) -> Reach {
        let mut bounds = [b.index(0), b.index(i64::MAX)];
        if let Some(Interval { ends, is_sound }) = hull.map(|hull| self.interval(b, hull)) {
            bounds = [0, 1].map(|end| b.select(is_sound, ends[end], bounds[end]));
        }
        Reach { steps: vec![0; self.nest.extents.len()], bounds, pointwise: false }
    }

    fn interval(&mut self, b: Builder, hull: &Hull) -> Interval {
        let mut is_sound = b.bool(true);
        let mut ends_of = |this: &mut Self, hull: &Hull| {
            let interval = this.interval(b, hull);
            is_sound = b.andi(is_sound, interval.is_sound);
            interval.ends
        };
        let ends = match hull {
            Hull::Outer(value) => [b.resize(self.partitioner.values.get(*value), Element::Index); 2],
            Hull::Index(axis) => Indices::of(b, self.partitioner.grid, self.nest, *axis).ends(b),
            Hull::Read(read, axes) => self.elements(b, *read, axes),
            Hull::Sum(constant, terms) => {
                terms.iter().fold([b.index(*constant); 2], |sum, (term, factor)| {
                    let ends = ends_of(self, term);
                    [0, 1].map(|end| {
                        b.addi(sum[end], b.muli(ends[end ^ usize::from(*factor < 0)], b.index(*factor)))
                    })
                })
            }
            Hull::Joined(opcodes, both) => {
                let [this, that] = both.each_ref().map(|hull| ends_of(self, hull));
                [0, 1].map(|end| b.binary(opcodes[end], this[end], that[end]))
            }
            Hull::Between(both) => [0, 1].map(|end| ends_of(self, &both[end])[end]),
            Hull::Quotient(dividend, divisor) => {
                let ends = ends_of(self, dividend);
                is_sound = b.andi(is_sound, b.cmpi(Predicate::Sge, ends[0], b.index(0)));
                ends.map(|end| b.divui(b.maxsi(end, b.index(0)), b.index(*divisor)))
            }
        };
        let is_small = |end| {
            b.cmpi(
                Predicate::Ule,
                b.addi(end, b.index(Range::LONGEST_AXIS)),
                b.index(2 * Range::LONGEST_AXIS),
            )
        };
        Interval { ends, is_sound: ends.into_iter().fold(is_sound, |all, end| b.andi(all, is_small(end))) }
    }

    /// The least and the greatest element that `read` may take. If it can take none, they are the wrong way round.
    fn elements(&mut self, b: Builder, read: Extract, axes: &[Option<Hull>]) -> [Value; 2] {
        if let Some(&known) = self.reads.get(&read) {
            return known;
        }
        let piece = self.partitioner.piece(b, read.source());
        let mut window = piece.local;
        if !self.plan.local.iter().any(|(local, _)| *local == read) && !axes.is_empty() {
            let reaches: Vec<_> = axes.iter().map(|hull| self.reach(b, hull.as_ref())).collect();
            let fetch = Fetch::build(b, window, &piece.whole, self.nest, &reaches, &[vec![None; axes.len()]]);
            fetch.with_own_bounds();
            window = fetch.result(0);
        }
        // A rank that has no point gets no element.
        let counts: Vec<_> =
            Indices::all(b, self.partitioner.grid, self.nest).iter().map(|it| it.count).collect();
        let runs = Extent::occupied(b, &counts);
        let extents: Vec<_> = Dim::all(b, window)
            .into_iter()
            .map(|it| b.minsi(it.value(b), b.select(runs, b.index(i64::MAX), b.index(0))).into())
            .collect();
        let (ty, most) =
            (read.result(0).ty(), Range::full(read.result(0).ty().element().unwrap_or(Element::I64)).high);
        let most = most.min(Range::LONGEST_AXIS.into()) as i64;
        let fold = Fold::build(
            b,
            Kind::Commutative,
            &extents,
            &[b.int(ty, most), b.int(ty, -1 - most.min(Range::LONGEST_AXIS - 1))],
            |b, at| vec![Extract::build(b, window, at, true); 2],
            |b, ends, terms| vec![b.minsi(ends[0], terms[0]), b.maxsi(ends[1], terms[1])],
        );
        *self.reads.entry(read).or_insert([0, 1].map(|end| b.resize(fold.result(end), Element::Index)))
    }
}
