//! Lets a reduction along the rows of a matrix share its pass with the nests that make its factors from those rows, as in
//! `(A · x) · A`. Each block of rows is then read from memory once.
//!
//! ```mlir
//! %t = generate (%i) { fold (%j) { %a[%i, %j] * %x[%j] } }
//! generate (%j) { fold (%i) { %t[%i] * %a[%i, %j] } }                     // becomes
//!
//! %parts = generate (%chunk) { scf.for %block (%sums) { %t = generate (%i < 8) { ... }; generate (%j) { %sums[%j] + fold (%i < 8) { ... } } } }
//! generate (%j) { fold (%chunk) { %parts[%chunk, %j] } }
//! ```

use arr_analysis::{CallGraph, Estimates, Summary, combiner, effects, legality, same_extent};
use arr_dialect::{Extent, Extract, Fold, Generate, Kind, Scheduled};
use arr_ir::scf::For;
use arr_ir::{Builder, Element, Mapping, Op, Value};
use arr_machine::Resources;
use arr_transform::identities;

use super::merge::row_depth;

/// The most nests that make the factors, one from another.
const MOST_STAGES: usize = 4;
/// The fewest and the most rows in a block.
const ROWS: [f64; 2] = [4.0, 256.0];

pub struct SharedPass {
    /// In order. Only the next, or the fold, reads each.
    pub stages: Vec<Generate>,
    pub reader: Generate,
    fold: Fold,
    /// The array that both the first stage and the fold read.
    matrix: Value,
}

/// The one op of its block that holds all the reads of `nest`.
fn only_reader(nest: Generate) -> Option<Generate> {
    let mut users = nest
        .results()
        .into_iter()
        .flat_map(Value::users)
        .map(|it| Extract::of(it)?.ancestor_in(nest.block()));
    let first = users.next()??;
    users.all(|it| it == Some(first)).then(|| Generate::of(first))?
}

impl SharedPass {
    pub fn of(first: Generate, calls: &CallGraph) -> Option<Self> {
        let (rows, mut stages) = (*first.extents().first()?, vec![first]);
        let (reader, fold) = loop {
            let last = stages[stages.len() - 1];
            let reader = only_reader(last).filter(|_| stages.len() <= MOST_STAGES)?;
            if row_depth(&last.results(), reader.nest()) == 0 || !same_extent(reader.extents()[0], rows) {
                let fold = reader.body().ops().into_iter().find_map(Fold::of)?;
                let is_own_row = |read: Op| {
                    read.ancestor_in(fold.body()).is_some()
                        && Some(read.operand(1)) == fold.nest().indices().first().copied()
                };
                last.results().into_iter().flat_map(Value::users).all(is_own_row).then_some(())?;
                break (reader, fold);
            }
            stages.push(reader);
        };
        let (summary, index) = (Summary::of(*fold), fold.body().arg(0));
        let is_by_rows = |it: &&arr_analysis::Access| {
            it.subscripts.len() > 1 && it.subscripts[0].form.as_atom() == Some(index)
        };
        let mut read = summary.accesses().iter().filter(is_by_rows).map(|it| it.array);
        let matrix = read.find(|array| first.captures().contains(array))?;
        let is_plain = |nest: &Generate| {
            effects::is_pure(**nest, calls)
                && !nest
                    .descendants()
                    .into_iter()
                    .chain([**nest])
                    .any(|op| op.states_schedule() || effects::will_check(op))
        };
        let fits = same_extent(fold.extents()[0], rows)
            && fold.kind() != Kind::Ordered
            && combiner::has_identities(fold.combiner())
            && legality::can_lift(fold, calls)
            && stages.iter().chain([&reader]).all(is_plain)
            && stages.iter().flat_map(|it| it.body().yielded()).all(|it| !it.ty().is_shaped());
        fits.then_some(Self { stages, reader, fold, matrix })
    }

    /// Builds the partial results just before the reader.
    pub fn partials(&self, resources: &Resources, estimates: Estimates) -> Generate {
        let (b, space) = (Builder::before(*self.reader), self.reader.extents());
        let row: f64 = estimates.shape(self.matrix)[1..].iter().product();
        let bytes = row.max(1.0) * self.matrix.ty().element().map_or(8, Element::bytes) as f64;
        let block = b.index((resources.l2_bytes as f64 / 4.0 / bytes).clamp(ROWS[0], ROWS[1]) as i64);
        let (rows, chunks) =
            (b.maxsi(self.fold.extents()[0].value(b), b.index(0)), 4 * resources.cores.min(64) as i64);
        let blocks = b.ceildivui(b.ceildivui(rows, block), b.index(chunks));
        let zeros = identities(b, self.fold).expect("its combiner has identities");
        Generate::with_cells(b, &[Extent::Static(chunks)], &vec![space.clone(); zeros.len()], |b, chunk| {
            let empty = Generate::build(b, &space, |_, _| zeros.clone()).results();
            For::count(b, blocks, &empty, |b, number, sums| {
                let start = b.muli(b.addi(b.muli(chunk[0], blocks), number), block);
                let length = b.minsi(b.maxsi(b.subi(rows, start), b.index(0)), block);
                self.block(b, [start, length], sums, &zeros)
            })
            .results()
        })
    }

    /// Adds the terms of `length` rows from `start` to `sums`.
    fn block(&self, b: Builder, [start, length]: [Value; 2], sums: &[Value], zeros: &[Value]) -> Vec<Value> {
        let shortened = |extents: Vec<Extent>| [&[length.into()], &extents[1..]].concat();
        let shifted = |b: Builder, at: &[Value]| [&[b.addi(start, at[0])], &at[1..]].concat();
        let mut parts = Mapping::default();
        let redirect = |nest: Op, parts: &Mapping| {
            for read in
                nest.find_all(Extract::of).into_iter().filter(|it| parts.get(it.source()) != it.source())
            {
                let (b, mut at) = (Builder::before(*read), read.indices());
                at[0] = b.subi(at[0], start);
                read.replace_with(&[Extract::build(b, parts.get(read.source()), &at, true)]);
            }
        };
        for stage in &self.stages {
            let b = b.located(stage.location());
            let part = Generate::build(b, &shortened(stage.extents()), |b, at| {
                b.inline(stage.body(), &shifted(b, at))
            });
            redirect(*part, &parts);
            parts.bind(&stage.results(), &part.results());
        }
        let (fold, space) = (self.fold, self.reader.extents());
        let next = Generate::build(b, &space, |b, at| {
            let mut mapping = Mapping::of(&self.reader.nest().indices(), at);
            fold.block()
                .ops()
                .into_iter()
                .take_while(|&op| op != *fold)
                .for_each(|op| _ = mapping.clone_op(b, op));
            let terms = |b: Builder, at: &[Value]| mapping.clone_body(b, fold.body(), &shifted(b, at));
            let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
            let own = Fold::build(b, fold.kind(), &shortened(fold.extents()), zeros, terms, combine);
            fold.combine(b, &Extract::each(b, sums, at), &own.results())
        });
        redirect(*next, &parts);
        next.results()
    }

    /// Makes the reader combine `partials`, and erases the stages.
    pub fn finish(self, partials: Generate) {
        let (fold, indices) = (self.fold, self.reader.nest().indices());
        let terms = |b: Builder, chunk: &[Value]| {
            partials
                .results()
                .into_iter()
                .map(|it| Extract::build(b, it, &[chunk, &indices].concat(), true))
                .collect()
        };
        let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
        let total = Fold::build(
            Builder::before(*fold),
            Kind::Ordered,
            &partials.extents(),
            &fold.inits(),
            terms,
            combine,
        );
        fold.replace_with(&total.results());
        self.stages.into_iter().rev().for_each(|stage| stage.erase());
    }
}
