//! Scans, compressions and sorts, whose elements depend on those before them along a line of ranks.

use arr_analysis::combiner::has_identities;
use arr_dialect::facts::Typed;
use arr_dialect::{
    AllGather, Dim, Extent, Extract, Filter, Fold, Generate, Kind, Mapped, Rank, Route, SortKeys, Sweep,
};
use arr_distribution::{Format, Grid, Mapping, Range};
use arr_ir::scf::If;
use arr_ir::{Builder, Element, Predicate, Value};
use arr_transform::{check_extent, check_index};

use crate::partition::function::Partitioner;
use crate::partition::gather::NOWHERE;
use crate::partition::nest::Fetched;
use crate::partition::piece::{Indices, Piece, retyped};
use crate::partition::reduce::across_ranks;

/// The keys that each rank offers as splitters. Its bucket is then within about a tenth of the average.
const SAMPLES: i64 = 256;

/// The ranks that differ from this one only along one dimension.
#[derive(Clone, Copy)]
struct Line {
    dimension: usize,
    length: i64,
    stride: i64,
    /// This rank's place among them.
    place: Value,
    first: Value,
}

impl Line {
    fn along(b: Builder, grid: &Grid, dimension: usize) -> Self {
        let (rank, length, stride) =
            (Rank::build(b), grid.extents()[dimension] as i64, grid.stride(dimension) as i64);
        let place = b.remui(b.divui(rank, b.index(stride)), b.index(length));
        Self { dimension, length, stride, place, first: b.subi(rank, b.muli(place, b.index(stride))) }
    }

    fn rank(self, b: Builder, place: Value) -> Value {
        b.addi(self.first, b.muli(place, b.index(self.stride)))
    }

    fn in_blocks(self, extent: Value) -> Mapped {
        let ranges = vec![Some(Range::new(self.dimension, Format::Block))];
        Mapped { extents: vec![extent], mapping: Mapping { ranges, locations: Vec::new() } }
    }

    /// The pieces, in blocks, of the first `most` elements of the ranks' `parts` laid end to end.
    fn joined(self, b: Builder, parts: &[Value], most: Option<i64>) -> (Vec<Value>, Mapped) {
        let count = Dim::build(b, parts[0], 0);
        let counts = AllGather::build(b, &[count.value(b)])[0];
        let [start, total] = [self.place, b.index(self.length)].map(|ranks| {
            let term =
                |b: Builder, at: &[Value]| vec![Extract::build(b, counts, &[self.rank(b, at[0])], true)];
            Fold::build(b, Kind::Commutative, &[ranks.into()], &[b.index(0)], term, |b, sum, term| {
                vec![b.addi(sum[0], term[0])]
            })
            .result(0)
        });
        let total =
            b.maxsi(b.minsi(total, b.index(most.unwrap_or(arr_analysis::Range::LONGEST_AXIS))), b.index(0));
        let block = b.maxsi(b.ceildivui(total, b.index(self.length)), b.index(1));
        let owners = Generate::build(b, &[count], |b, at| {
            let index = b.addi(start, at[0]);
            let place = self.search(b, |b, place| b.cmpi(Predicate::Sle, b.muli(place, block), index));
            vec![b.select(b.cmpi(Predicate::Slt, index, total), self.rank(b, place), b.index(NOWHERE))]
        });
        (Route::build(b, owners.result(0), parts), self.in_blocks(total))
    }

    /// The last place that `is_reached`, by bisection. The first always is.
    fn search(self, b: Builder, is_reached: impl Fn(Builder, Value) -> Value) -> Value {
        let steps = (0..(self.length as u64).next_power_of_two().ilog2()).rev().map(|bit| 1 << bit);
        steps.fold(b.index(0), |place, step| {
            let further = b.minsi(b.addi(place, b.index(step)), b.index(self.length - 1));
            b.select(is_reached(b, further), further, place)
        })
    }
}

impl Partitioner<'_> {
    /// Each rank starts from the totals of those before it: an exclusive scan.
    pub fn sweep(&mut self, b: Builder, old: Sweep, site: &Fetched) {
        site.check_extents(b);
        let (narrowing, counts) = (self.narrowing(b, site, &site.sources), site.counts());
        let new = Sweep::build(b, &counts, old.is_reversed(), |b, at| narrowing.body(b, at));
        narrowing.finish(new.nest());
        if let Some(range) = site.whole.mapping.ranges[0].filter(|_| !new.runnings().is_empty()) {
            let b = Builder::before(*new);
            let line = Line::along(b, self.grid, range.dimension);
            let last = b.index(line.length - 1);
            let turned =
                |b: Builder, last, index| if old.is_reversed() { b.subi(last, index) } else { index };
            let (earlier, count) = (turned(b, last, line.place), counts[0].value(b));
            // Nobody needs the total of the last.
            let needed = b.select(b.cmpi(Predicate::Eq, earlier, last), b.index(0), count);
            let terms = |b: Builder, at: &[Value]| new.terms(b, turned(b, b.subi(count, b.index(1)), at[0]));
            let total =
                Fold::build(b, new.kind(), &[needed.into()], &new.inits(), terms, |b, sums, terms| {
                    new.combine(b, sums, terms)
                });
            if has_identities(total.combiner()) {
                Kind::Commutative.set_on(*total);
            }
            let mut starts =
                across_ranks(total, earlier.into(), |b, step| line.rank(b, turned(b, last, step)))
                    .into_iter();
            for running in new.runnings() {
                running.set_operands(
                    &[running.terms(), starts.by_ref().take(running.inits().len()).collect()].concat(),
                );
            }
        }
        self.bind_all(b, &old.results(), &new.results(), &site.whole);
    }

    /// Each rank compresses its own elements, and they then move so that the result is in blocks.
    pub fn filter(&mut self, b: Builder, old: Filter, site: &Fetched) {
        let (mask, extent) = (self.piece(b, old.mask()), site.whole.extents[0]);
        let check = |b: Builder| {
            check_index(b, b.subi(extent, b.index(1)), mask.whole.extents[0].into());
            Vec::new()
        };
        If::build(b, Extent::occupied(b, &[extent.into()]), check, |_| Vec::new());
        let mask = mask.aligned_with(
            b,
            self.grid,
            Mapped { extents: vec![b.maxsi(extent, b.index(0))], ..site.whole.clone() },
        );
        let narrowing = self.narrowing(b, site, &site.sources);
        let new = Filter::build(b, mask.local, site.counts()[0], |b, at| narrowing.body(b, &[at]));
        narrowing.finish(new.nest());
        let (pieces, whole) = match site.whole.mapping.ranges[0] {
            Some(range) => Line::along(b, self.grid, range.dimension).joined(b, &new.results(), None),
            None => (new.results(), Piece::replicated(b, new.result(0)).whole),
        };
        self.bind_all(b, &old.results(), &pieces, &whole);
    }

    /// Rows are sorted where they are. One long row gets a sample sort.
    pub fn sort(&mut self, b: Builder, old: SortKeys) {
        let mut whole = self.piece(b, old.operand(0)).whole;
        let last = whole.extents.len() - 1;
        let line = whole.mapping.ranges[last]
            .take()
            .filter(|_| last == 0)
            .map(|it| Line::along(b, self.grid, it.dimension));
        whole = line.map_or(whole.clone(), |line| line.in_blocks(whole.extents[0]));
        let local = |array: Value| {
            let piece = self.piece(b, array);
            whole
                .extents
                .iter()
                .zip(&piece.whole.extents)
                .for_each(|(&keys, &own)| check_extent(b, keys.into(), own.into()));
            let local = piece.remapped(b, self.grid, whole.mapping.clone()).local;
            retyped(b, local, local.ty().plain())
        };
        let mut arrays: Vec<_> = old.operands().into_iter().map(local).collect();
        if line.is_none() || old.first().is_some() {
            arrays = SortKeys::build(b, &arrays, old.first()).results();
        }
        if let Some(line) = line {
            let start = Indices::of(b, self.grid, &whole, 0).start;
            let arrived = Route::build(b, self.buckets(b, line, arrays[0], start), &arrays);
            (arrays, whole) =
                line.joined(b, &SortKeys::build(b, &arrived, old.first()).results(), old.first());
        } else {
            whole.extents[last] = b.minsi(whole.extents[last], b.index(old.first().unwrap_or(i64::MAX)));
        }
        self.bind_all(b, &old.results(), &arrays, &whole);
    }

    /// The rank that is to sort each of `keys`. Equal keys are told apart by their positions, which count from `start`.
    fn buckets(&self, b: Builder, line: Line, keys: Value, start: Value) -> Value {
        let count = Dim::build(b, keys, 0);
        let samples = Generate::build(b, &[Extent::Static(SAMPLES)], |b, at| {
            let index = b.divui(b.muli(at[0], count.value(b)), b.index(SAMPLES));
            let key = |b: Builder| vec![Extract::build(b, keys, &[index], true)];
            let key = If::build(b, Extent::occupied(b, &[count]), key, |b| {
                vec![b.int(keys.ty().element_type(), -1)]
            });
            vec![key.result(0), b.resize(b.addi(start, index), Element::I64)]
        });
        let whole = line.in_blocks(b.index(SAMPLES * line.length));
        let gather = |local| {
            Piece { local, whole: whole.clone() }.remapped(b, self.grid, Mapping::replicated(1)).local
        };
        let splitters =
            SortKeys::build(b, &samples.results().into_iter().map(gather).collect::<Vec<_>>(), None)
                .results();
        let bucket = |b: Builder, at: &[Value]| {
            let (key, position) =
                (Extract::build(b, keys, at, true), b.resize(b.addi(start, at[0]), Element::I64));
            let is_reached = |b: Builder, place| {
                let [least, first] = [0, 1]
                    .map(|it| Extract::build(b, splitters[it], &[b.muli(place, b.index(SAMPLES))], true));
                let is_later =
                    b.andi(b.cmpi(Predicate::Eq, least, key), b.cmpi(Predicate::Sle, first, position));
                b.ori(b.cmpi(Predicate::Ult, least, key), is_later)
            };
            vec![line.rank(b, line.search(b, is_reached))]
        };
        Generate::build(b, &[count], bucket).result(0)
    }
}
