//! Reductions. Partial results move, and not the terms. They are combined in rank order, so every rank gets the same bits.

use arr_dialect::facts::Typed;
use arr_dialect::{AllGather, Dim, Extent, Extract, Fold, Generate, Kind, Mapped, Rank, Update};
use arr_distribution::{Format, Mapping, Range};
use arr_ir::scf::{For, If};
use arr_ir::{Block, Builder, Opcode, Predicate, Value};
use arr_transform::{delinearize, start_from_identity};

use crate::footprint::mapping_of;
use crate::partition::function::Partitioner;
use crate::partition::nest::Fetched;
use crate::partition::piece::{Indices, Piece, retyped};

/// What the `local` fold would give if it had the terms of `count` ranks in turn, which `rank` names.
pub fn across_ranks(local: Fold, count: Extent, rank: impl FnOnce(Builder, Value) -> Value) -> Vec<Value> {
    // A stand-in user keeps track of the results while the fold is rewritten.
    let holder = Builder::after(*local).op(Opcode::ScfYield).operands(&local.results()).build();
    let partial = start_from_identity(local);
    let b = Builder::after(*partial);
    let all = AllGather::build(b, &partial.results());
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| partial.combine(b, sums, terms);
    let total = Fold::build(
        b,
        Kind::Ordered,
        &[count],
        &partial.inits(),
        |b, at| Extract::each(b, &all, &[rank(b, at[0])]),
        combine,
    );
    for (part, sum) in partial.results().into_iter().zip(total.results()) {
        part.replace_where(sum, |user| !user.is(Opcode::AllGather));
    }
    let results = holder.operands();
    holder.erase();
    results
}

impl Partitioner<'_> {
    /// A fold that must run strictly in order goes to one rank after another.
    pub fn fold(&mut self, b: Builder, old: Fold, site: &Fetched) {
        let narrowing = self.narrowing(b, site, &site.sources);
        let copy = Fold::of(narrowing.copy).expect("a copy has its original's name");
        let local = |b: Builder, counts: &[Extent], inits: &[Value]| {
            let combine = |b: Builder, sums: &[Value], terms: &[Value]| {
                b.take_body(copy.combiner(), &[sums, terms].concat())
            };
            let fold = Fold::build(b, copy.kind(), counts, inits, |b, at| narrowing.body(b, at), combine);
            narrowing.finish(fold.nest());
            fold
        };
        let (ranks, mut counts) = (self.grid.size() as i64, site.counts());
        let results = if site.whole.mapping.is_replicated() {
            local(b, &counts, &copy.inits()).results()
        } else if copy.kind() == Kind::Ordered {
            let (me, count) = (Rank::build(b), counts[0].value(b));
            let turn = |b: Builder, rank: Value, sums: &[Value]| {
                counts[0] = b.select(b.cmpi(Predicate::Eq, me, rank), count, b.index(0)).into();
                Extract::each(b, &AllGather::build(b, &local(b, &counts, sums).results()), &[rank])
            };
            For::count(b, b.index(ranks), &copy.inits(), turn).results()
        } else {
            across_ranks(local(b, &counts, &copy.inits()), Extent::Static(ranks), |_, rank| rank)
        };
        self.values.bind(&old.results(), &results);
    }

    /// A generate of a fold, of whose terms each rank has some.
    pub fn partial_folds(&mut self, b: Builder, old: Generate, site: &Fetched) {
        let (narrowing, rank, counts) =
            (self.narrowing(b, site, &site.sources), old.extents().len(), site.counts());
        let copy = Fold::of(narrowing.copy.body().terminator().previous().expect("it ends in its fold"))
            .expect("as above");
        let (inits, combiner) = (copy.inits(), copy.combiner());
        let with_terms = |b: Builder| {
            let mut local = Vec::new();
            let new = Generate::build(b, &counts[..rank], |b, at| {
                let before = b.take_body(narrowing.copy.body(), &site.global(b, at));
                let extents = [&counts[rank..], &copy.extents()[1..]].concat();
                let terms = |b: Builder, inner: &[Value]| {
                    local = [at, &inner[..1]].concat();
                    b.take_body(
                        copy.body(),
                        &[&[site.indices[rank].global(b, inner[0])], &inner[1..]].concat(),
                    )
                };
                debug_assert_eq!(before, copy.results());
                Fold::build(b, copy.kind(), &extents, &inits, terms, |b, sums, terms| {
                    copy.combine(b, sums, terms)
                })
                .results()
            });
            // Only its combiner is still needed.
            copy.move_before(narrowing.copy);
            narrowing.finish_at(new.nest(), &local);
            new.results()
        };
        // A rank with no term has fetched nothing.
        let without = |b: Builder| Generate::build(b, &counts[..rank], |_, _| inits.clone()).results();
        let partials = If::build(b, Extent::occupied(b, &counts[rank..]), with_terms, without).results();
        let (own, shared) = site.whole.mapping.ranges.split_at(rank);
        let mapping = Mapping { ranges: own.to_vec(), locations: Vec::new() };
        let whole = Mapped { extents: site.whole.extents[..rank].to_vec(), mapping };
        self.combine_partials(b, &old.results(), (&partials, &whole), shared, combiner);
        copy.erase();
    }

    /// An accumulating update, in which each rank has a copy of its own.
    pub fn private_copies(&mut self, b: Builder, old: Update, site: &Fetched) {
        let narrowing = self.narrowing(b, site, &site.sources);
        let copy = Update::of(narrowing.copy).expect("a copy has its original's name");
        let combine = copy.combine().expect("it accumulates");
        let (how, combiner) = ((combine.kind(), combine.drops()), combine.copied());
        let empty = retyped(b, copy.source(), copy.source().ty().plain());
        let new = Update::build(b, empty, &site.counts(), |b, at| {
            let assigned = narrowing.body(b, at);
            (assigned[0], assigned[1..].to_vec())
        });
        let new = new.combining(how, combiner);
        narrowing.finish(new.nest());
        let whole = Piece::replicated(b, new.result(0)).whole;
        self.combine_partials(
            b,
            &old.results(),
            (&new.results(), &whole),
            &site.whole.mapping.ranges,
            combiner,
        );
    }

    /// Gives `results` the `partials` of all the ranks along the dimensions of the `shared` ranges, combined. Each rank fetches those
    /// of the elements that it is to have: an all-reduce, or a reduce-scatter.
    fn combine_partials(
        &mut self,
        b: Builder,
        results: &[Value],
        (partials, whole): (&[Value], &Mapped),
        shared: &[Option<Range>],
        combiner: Block,
    ) {
        let ranges: Vec<_> =
            shared.iter().flatten().map(|it| Some(Range::new(it.dimension, Format::Block))).collect();
        if ranges.is_empty() {
            return self.bind_all(b, results, partials, whole);
        }
        let sides: Vec<_> =
            ranges.iter().flatten().map(|it| self.grid.extents()[it.dimension] as i64).collect();
        let (others, sides): (i64, Vec<_>) =
            (sides.iter().product::<i64>() - 1, sides.into_iter().map(|it| b.index(it)).collect());
        let stacked = |ranges: Vec<_>, mapping: &Mapping| Mapping {
            ranges: [ranges, mapping.ranges.clone()].concat(),
            locations: Vec::new(),
        };
        let source = Mapped {
            extents: [&sides[..], &whole.extents].concat(),
            mapping: stacked(ranges, &whole.mapping),
        };
        let extents = [vec![Extent::Static(1); sides.len()], Dim::all(b, partials[0])].concat();
        let layers =
            Generate::build(b, &extents, |b, at| Extract::each(b, partials, &at[sides.len()..])).results();

        let mapping = Mapping { locations: Vec::new(), ..mapping_of(results[0].ty(), self.grid) };
        let fetch = |local| {
            Piece { local, whole: source.clone() }
                .remapped(b, self.grid, stacked(vec![None; sides.len()], &mapping))
                .local
        };
        let (layers, target): (Vec<_>, _) =
            (layers.into_iter().map(fetch).collect(), Mapped { extents: whole.extents.clone(), mapping });
        let counts: Vec<_> =
            Indices::all(b, self.grid, &target).iter().map(|indices| indices.count).collect();
        let total = Generate::build(b, &counts, |b, at| {
            let layer = |b: Builder, number| {
                Extract::each(b, &layers, &[&delinearize(b, number, &sides)[..], at].concat())
            };
            let later = |b: Builder, number: &[Value]| layer(b, b.addi(number[0], b.index(1)));
            let combine =
                |b: Builder, sums: &[Value], terms: &[Value]| b.inline(combiner, &[sums, terms].concat());
            Fold::build(b, Kind::Ordered, &[Extent::Static(others)], &layer(b, b.index(0)), later, combine)
                .results()
        });
        self.bind_all(b, results, &total.results(), &target);
    }
}
