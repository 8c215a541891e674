//! Narrows a nest to one rank's points.

use std::collections::HashMap;

use crate::footprint::{Frame, Plan};
use arr_dialect::{
    Extent, Extract, Filter, Fold, Generate, Mapped, Nest, Schedule, Scheduled, Sweep, Update,
};
use arr_ir::{Builder, Op, Value};

use crate::partition::function::Partitioner;
use crate::partition::gather::gather;
use crate::partition::piece::{Indices, Piece};
use crate::partition::reads::Source;

/// A site, once all that it reads has been fetched.
pub struct Fetched<'a> {
    pub plan: &'a Plan<'a>,
    pub whole: Mapped,
    pub indices: Vec<Indices>,
    /// The origin of each frame.
    pub origins: Vec<Option<Value>>,
    /// Where each read goes.
    pub sources: Vec<(Extract, Source)>,
}

/// A nest on its way to being local.
pub struct Narrowing<'a> {
    site: &'a Fetched<'a>,
    /// A copy of the nest, whose body the local one takes. It is erased with this.
    pub copy: Op,
    /// Where each read of the copy goes.
    reads: Vec<(Extract, Source)>,
    gathered: Vec<(Extract, Piece)>,
}

impl Partitioner<'_> {
    pub fn site(&mut self, b: Builder, plan: &Plan) {
        let (site, op) = (plan.site, plan.site.op);
        let extent = |(extent, frame): (&Extent, &Option<Frame>)| match frame {
            Some(frame) => self.piece(b, op.operand(0)).whole.extents[frame.axis],
            None => self.values.get(extent.value(b)),
        };
        let whole = Mapped {
            extents: site.extents.iter().zip(&site.frames).map(extent).collect(),
            mapping: plan.mapping.clone(),
        };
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
        let origin =
            |frame: &Option<Frame>| Some(frame.as_ref()?.origin.build_with(b, |atom| self.values.get(atom)));
        let (origins, indices) =
            (site.frames.iter().map(origin).collect(), Indices::all(b, self.grid, &whole));
        let site = Fetched { plan, whole, indices, origins, sources };
        if let Some(generate) = Generate::of(op) {
            self.generate(b, generate, &site);
        } else if let Some(update) = Update::of(op) {
            self.update(b, update, &site);
        } else if let Some(fold) = Fold::of(op) {
            self.fold(b, fold, &site);
        } else if let Some(sweep) = Sweep::of(op) {
            self.sweep(b, sweep, &site);
        } else if let Some(filter) = Filter::of(op) {
            self.filter(b, filter, &site);
        }
    }

    /// A copy of the nest of `site`, whose reads are to go to these `sources`.
    pub fn narrowing<'a>(
        &mut self,
        b: Builder,
        site: &'a Fetched,
        sources: &[(Extract, Source)],
    ) -> Narrowing<'a> {
        let (plan, op) = (site.plan, site.plan.site.op);
        let copy = self.copy(b, op, &plan.site.whole_arrays());
        let copies: HashMap<_, _> = op.descendants().into_iter().zip(copy.descendants()).collect();
        let copied = |read: Extract| Extract::of(copies[&read]).expect("a copy has its original's name");
        let reads = sources.iter().map(|(read, source)| (copied(*read), source.clone())).collect();
        let gathered =
            plan.gathered.iter().map(|&read| (copied(read), self.piece(b, read.source()))).collect();
        Narrowing { site, copy, reads, gathered }
    }

    fn generate(&mut self, b: Builder, old: Generate, site: &Fetched) {
        site.check_extents(b);
        if site.plan.site.partial.is_some() {
            return self.partial_folds(b, old, site);
        }
        if let Some(results) = self.around_interior(b, old, site) {
            return self.bind_all(b, &old.results(), &results, &site.whole);
        }
        let narrowing = self.narrowing(b, site, &site.sources);
        let cells = Generate::of(narrowing.copy).map(Generate::cells).unwrap_or_default();
        let new = Generate::with_cells(b, &site.counts(), &cells, |b, at| narrowing.body(b, at));
        narrowing.finish(new.nest());
        for ((array, local), cell) in old.results().into_iter().zip(new.results()).zip(cells) {
            let mut whole = site.whole.clone();
            whole.extents.extend(cell.into_iter().map(|extent| extent.value(b)));
            whole.mapping.ranges.resize(whole.extents.len(), None);
            self.bind(b, array, Piece { local, whole });
        }
    }
}

impl Fetched<'_> {
    pub fn counts(&self) -> Vec<Extent> {
        self.indices.iter().map(|indices| indices.count).collect()
    }

    /// The nest's own indices, where the rank has the `local` ones.
    pub fn global(&self, b: Builder, local: &[Value]) -> Vec<Value> {
        let global = |(axis, &local): (usize, &Value)| {
            let index = self.indices[axis].global(b, local);
            self.origins[axis].map_or(index, |origin| b.subi(index, origin))
        };
        local.iter().enumerate().map(global).collect()
    }

    /// Checks the extents of the arrays that the nest makes, which no rank's count would show to be negative.
    pub fn check_extents(&self, b: Builder) {
        for &extent in self.whole.extents[..self.plan.site.own_rank()]
            .iter()
            .filter(|_| !self.whole.mapping.is_replicated())
        {
            arr_transform::check_natural(b, extent);
        }
    }
}

impl Narrowing<'_> {
    /// Moves the body here, to run at the `local` indices, and gives what it yields.
    pub fn body(&self, b: Builder, local: &[Value]) -> Vec<Value> {
        b.take_body(self.copy.body(), &self.site.global(b, local))
    }

    /// Redirects the reads of the `new` nest, whose indices are the local ones.
    pub fn finish(&self, new: Nest) {
        self.finish_at(new, &new.indices());
    }

    /// The same, where those are `local`. A schedule that the user wrote stays.
    pub fn finish_at(&self, new: Nest, local: &[Value]) {
        for (read, source) in &self.reads {
            read.replace_with(&[source.read(
                Builder::before(**read),
                &read.indices(),
                local,
                read.in_bounds(),
            )]);
        }
        self.gathered.iter().for_each(|(read, piece)| gather(new, *read, piece));
        if let Some(old) = Nest::of(self.site.plan.site.op) {
            new.copy_schedule(*old);
            // A rank's share of a static axis need not be static.
            if !old.schedule().unroll.is_empty() {
                new.set_schedule(&Schedule { unroll: Vec::new(), ..old.schedule() });
            }
        }
    }
}

impl Drop for Narrowing<'_> {
    fn drop(&mut self) {
        self.copy.erase();
    }
}
