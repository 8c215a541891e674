//! Narrows a nest to one rank's points.

use std::collections::HashMap;

use crate::footprint::{Plan, mapping_of};
use arr_dialect::facts::Typed;
use arr_dialect::{
    AllGather, Check, Extent, Extract, Fold, Generate, Kind, Mapped, Nest, Rank, Scatter, Schedule,
    Scheduled, Update, fault,
};
use arr_ir::scf::For;
use arr_ir::{Builder, Op, Opcode, Predicate, Value};
use arr_transform::start_from_identity;

use crate::partition::function::Partitioner;
use crate::partition::gather::gather;
use crate::partition::piece::{Indices, Piece, retyped};
use crate::partition::reads::{Source, check_position};

/// A nest on its way to being local.
struct Narrowing<'a> {
    plan: &'a Plan<'a>,
    whole: Mapped,
    indices: Vec<Indices>,
    /// A copy of the nest, whose body the local one takes.
    copy: Op,
    /// Where each read of the copy goes.
    reads: Vec<(Extract, Source)>,
    gathered: Vec<(Extract, Piece)>,
}

impl Partitioner<'_> {
    pub fn site(&mut self, b: Builder, plan: &Plan) {
        let op = plan.site.op;
        let extents = plan.site.extents.iter().map(|extent| self.values.get(extent.value(b))).collect();
        let whole = Mapped { extents, mapping: plan.mapping.clone() };
        let sources = self.sources(b, plan, &whole);
        if let Some(read) = Extract::of(op) {
            let element = match sources.first() {
                Some((_, source)) => {
                    source.read(b, &self.values.get_all(&read.indices()), &[], read.in_bounds())
                }
                None => self.values.clone_op(b, op).result(0),
            };
            return self.values.bind(&op.results(), &[element]);
        }
        let indices = Indices::all(b, self.grid, &whole);
        let copy = self.copy(b, op, &plan.site.whole_arrays());
        let copies: HashMap<_, _> = op.descendants().into_iter().zip(copy.descendants()).collect();
        let copied = |read: Extract| Extract::of(copies[&read]).expect("a copy has its original's name");
        let reads = sources.into_iter().map(|(read, source)| (copied(read), source)).collect();
        let gathered =
            plan.gathered.iter().map(|&read| (copied(read), self.piece(b, read.source()))).collect();
        let narrowing = Narrowing { plan, whole, indices, copy, reads, gathered };
        if let Some(generate) = Generate::of(op) {
            self.generate(b, generate, &narrowing);
        } else if let Some(update) = Update::of(op) {
            self.update(b, update, &narrowing);
        } else if let Some(fold) = Fold::of(copy) {
            let results = self.fold(b, fold, &narrowing);
            self.values.bind(&op.results(), &results);
        }
        copy.erase();
    }

    fn generate(&mut self, b: Builder, old: Generate, narrowing: &Narrowing) {
        let Narrowing { whole, copy, .. } = narrowing;
        for &extent in whole.extents.iter().filter(|_| !whole.mapping.is_replicated()) {
            Check::build(b, b.cmpi(Predicate::Sge, extent, b.index(0)), fault::NEGATIVE_EXTENT, &[extent]);
        }
        let cells = Generate::of(*copy).map(Generate::cells).unwrap_or_default();
        let new = Generate::with_cells(b, &narrowing.counts(), &cells, |b, at| narrowing.body(b, at));
        narrowing.finish(new.nest());
        for ((array, local), cell) in old.results().into_iter().zip(new.results()).zip(cells) {
            let mut whole = whole.clone();
            whole.extents.extend(cell.into_iter().map(|extent| extent.value(b)));
            whole.mapping.ranges.resize(whole.extents.len(), None);
            self.bind(b, array, Piece { local, whole });
        }
    }

    /// Each rank assigns its own elements if its points name just those. Otherwise the values travel to their owners.
    fn update(&mut self, b: Builder, old: Update, narrowing: &Narrowing) {
        let (plan, result) = (narrowing.plan, old.result(0));
        let mut target =
            self.piece(b, old.source()).remapped(b, self.grid, mapping_of(result.ty(), self.grid));
        target.local = retyped(b, target.local, target.local.ty().plain());
        let access = plan.site.access(result, &old.position());
        let local = if plan.is_owner_computed(&access) {
            let own = self.own_piece(b, plan, &access, target.clone());
            let new = Update::build(b, target.local, &narrowing.counts(), |b, at| {
                let assigned = narrowing.body(b, at);
                check_position(b, &target.whole, &assigned[1..]);
                (assigned[0], own.position(b, &assigned[1..], at))
            });
            narrowing.finish(new.nest());
            new.result(0)
        } else {
            let natural: Vec<_> =
                narrowing.counts().iter().map(|count| b.maxsi(count.value(b), b.index(0)).into()).collect();
            let staged = Generate::build(b, &natural, |b, at| {
                let assigned = narrowing.body(b, at);
                check_position(b, &target.whole, &assigned[1..]);
                vec![target.offset(b, &assigned[1..]), assigned[0]]
            });
            narrowing.finish(staged.nest());
            Scatter::build(
                b,
                target.local,
                &target.whole,
                &narrowing.whole,
                staged.result(0),
                staged.result(1),
            )
        };
        self.bind(b, result, Piece { local, ..target });
    }

    /// Every rank combines the ranks' partial results in rank order, so all get the same bits. A fold that must run
    /// strictly in order goes to one rank after another.
    fn fold(&mut self, b: Builder, copy: Fold, narrowing: &Narrowing) -> Vec<Value> {
        let local = |b: Builder, counts: &[Extent], inits: &[Value]| {
            let combine = |b: Builder, sums: &[Value], terms: &[Value]| {
                b.take_body(copy.combiner(), &[sums, terms].concat())
            };
            let fold = Fold::build(b, copy.kind(), counts, inits, |b, at| narrowing.body(b, at), combine);
            narrowing.finish(fold.nest());
            fold
        };
        let of_rank = |b: Builder, all: &[Value], rank: Value| {
            all.iter().map(|&all| Extract::build(b, all, &[rank], true)).collect()
        };
        let (ranks, mut counts) = (self.grid.size() as i64, narrowing.counts());
        if narrowing.whole.mapping.is_replicated() {
            return local(b, &counts, &copy.inits()).results();
        }
        if copy.kind() == Kind::Ordered {
            let (me, count) = (Rank::build(b), counts[0].value(b));
            let turn = |b: Builder, rank: Value, sums: &[Value]| {
                counts[0] = b.select(b.cmpi(Predicate::Eq, me, rank), count, b.index(0)).into();
                of_rank(b, &AllGather::build(b, &local(b, &counts, sums).results()), rank)
            };
            return For::count(b, b.index(ranks), &copy.inits(), turn).results();
        }
        // A stand-in user keeps track of the results while the fold is rewritten.
        let fold = local(b, &counts, &copy.inits());
        let holder = b.op(Opcode::ScfYield).operands(&fold.results()).build();
        let partial = start_from_identity(fold);
        let after = Builder::after(*partial);
        let all = AllGather::build(after, &partial.results());
        let combine = |b: Builder, sums: &[Value], terms: &[Value]| partial.combine(b, sums, terms);
        let total = Fold::build(
            after,
            Kind::Ordered,
            &[Extent::Static(ranks)],
            &partial.inits(),
            |b, at| of_rank(b, &all, at[0]),
            combine,
        );
        for (part, sum) in partial.results().into_iter().zip(total.results()) {
            part.replace_where(sum, |user| !user.is(Opcode::AllGather));
        }
        let results = holder.operands();
        holder.erase();
        results
    }
}

impl Narrowing<'_> {
    fn counts(&self) -> Vec<Extent> {
        self.indices.iter().map(|indices| indices.count).collect()
    }

    /// Moves the body here, to run at the `local` indices, and gives what it yields.
    fn body(&self, b: Builder, local: &[Value]) -> Vec<Value> {
        let global: Vec<_> =
            self.indices.iter().zip(local).map(|(indices, &local)| indices.global(b, local)).collect();
        b.take_body(self.copy.body(), &global)
    }

    /// Redirects the reads of the `new` nest. A schedule that the user wrote stays.
    fn finish(&self, new: Nest) {
        for (read, source) in &self.reads {
            read.replace_with(&[source.read(
                Builder::before(**read),
                &read.indices(),
                &new.indices(),
                read.in_bounds(),
            )]);
        }
        self.gathered.iter().for_each(|(read, piece)| gather(new, *read, piece));
        if let Some(old) = Nest::of(self.plan.site.op) {
            new.copy_schedule(*old);
            // A rank's share of a static axis need not be static.
            if !old.schedule().unroll.is_empty() {
                new.set_schedule(&Schedule { unroll: Vec::new(), ..old.schedule() });
            }
        }
    }
}
