//! Sweeps, whose running results are kept in arrays over the other axes. With no other axis, LLVM keeps them in registers.
//!
//! A sweep that is split takes two passes. The first finds the total of each chunk but the last, and the second runs each
//! chunk from the totals before it.

use arr_dialect::{Extent, Extract, Fold, Generate, Kind, Running, Schedule, Scheduled, Sweep};
use arr_ir::scf::If;
use arr_ir::{Builder, Type, Value};
use arr_transform::start_from_identity;

use super::{build, store, write};
use crate::chunks::{Chunks, over_chunks};
use crate::place::Place;
use crate::space::{bounded, new_loop};

/// Writes the results of `sweep` to `places`.
pub fn fill(b: Builder, sweep: Sweep, places: &[Place]) {
    let (schedule, extent) = (sweep.schedule(), bounded(b, sweep.extents()[0]));
    let sweeper = Sweeper { sweep, runnings: sweep.runnings(), extent };
    if schedule.split.is_none() {
        return sweeper.run(b, [b.index(0), extent], &sweep.inits(), places);
    }
    let chunks = Chunks::new(b, extent.into(), &schedule, None);
    let totals = (!sweeper.runnings.is_empty()).then(|| sweeper.totals(b, chunks));
    new_loop(b, &[chunks.count], &over_chunks(&schedule), |b, chunk| {
        let total = |b: Builder, at: &[Value]| {
            totals
                .iter()
                .flat_map(|it| it.results())
                .map(|array| Extract::build(b, array, at, true))
                .collect()
        };
        let combine = |b: Builder, sums: &[Value], terms: &[Value]| sweep.combine(b, sums, terms);
        let starts = Fold::build(b, Kind::Ordered, &[chunk[0].into()], &sweep.inits(), total, combine);
        sweeper.run(b, chunks.range(b, chunk[0]), &starts.results(), places);
    });
    totals.into_iter().for_each(|totals| store(totals.nest()));
}

struct Sweeper {
    sweep: Sweep,
    runnings: Vec<Running>,
    /// That of the first axis.
    extent: Value,
}

impl Sweeper {
    /// The first index, after so many steps.
    fn index(&self, b: Builder, steps: Value) -> Value {
        if self.sweep.is_reversed() { b.subi(b.subi(self.extent, b.index(1)), steps) } else { steps }
    }

    /// Takes `length` steps from `start`, with running results that begin as `inits`.
    fn run(&self, b: Builder, [start, length]: [Value; 2], inits: &[Value], places: &[Place]) {
        let others: Vec<Extent> = self.sweep.extents()[1..].iter().map(|&it| bounded(b, it).into()).collect();
        let steps = |b: Builder, states: Vec<Place>| {
            new_loop(b, &others, &Schedule::default(), |b, at| {
                states.iter().zip(inits).for_each(|(state, &init)| state.at(at).store(b, init));
            });
            let schedule = Schedule { split: None, ..self.sweep.schedule() };
            new_loop(b, &[&[length.into()], &others[..]].concat(), &schedule, |b, at| {
                let indices = [&[self.index(b, b.addi(start, at[0]))], &at[1..]].concat();
                let mut states = states.iter().map(|state| state.at(&at[1..]));
                for &running in &self.runnings {
                    modify(running, states.by_ref().take(running.inits().len()).collect());
                }
                let values = b.take_body(self.sweep.body(), &indices);
                write(b, &values, &places.iter().map(|place| place.at(&indices)).collect::<Vec<_>>());
            });
        };
        let types: Vec<_> = inits.iter().map(|it| Type::tensor(&Extent::shape(&others), it.ty())).collect();
        if types.is_empty() {
            return steps(b, Vec::new());
        }
        let with_states = |b: Builder| {
            build(b, &types, &vec![others.clone(); types.len()], steps);
            Vec::new()
        };
        // With no step there is no element, however long the other axes are.
        let has_steps = if others.is_empty() { b.bool(true) } else { Extent::occupied(b, &[length.into()]) };
        If::build(b, has_steps, with_states, |_| Vec::new());
    }

    /// The terms of each chunk but the last, combined.
    fn totals(&self, b: Builder, chunks: Chunks) -> Generate {
        let kind = self.sweep.kind();
        let (schedule, one, mut fold) = (self.sweep.schedule(), b.index(1), None);
        let count = b.maxsi(b.subi(chunks.count.value(b), one), b.index(0));
        let totals = Generate::build(b, &[count.into()], |b, chunk| {
            let start = chunks.range(b, chunk[0])[0];
            let term = |b: Builder, at: &[Value]| {
                self.sweep.terms(b, self.index(b, b.addi(b.addi(start, one), at[0])))
            };
            let combine = |b: Builder, sums: &[Value], terms: &[Value]| self.sweep.combine(b, sums, terms);
            let (rest, first) = (b.subi(chunks.size, one), self.sweep.terms(b, self.index(b, start)));
            fold.insert(Fold::build(b, kind, &[rest.into()], &first, term, combine)).results()
        });
        totals.set_schedule(&over_chunks(&schedule));
        let fold = fold.expect("a generate's body is built at once");
        let commutes = kind == Kind::Commutative || arr_analysis::combiner::has_identities(fold.combiner());
        let lanes = schedule.lanes.filter(|_| commutes);
        fold.set_schedule(&Schedule {
            lanes,
            prefetch: schedule.prefetch,
            cycles: schedule.cycles,
            ..Schedule::default()
        });
        if lanes.is_some() {
            Kind::Commutative.set_on(*fold);
            start_from_identity(fold);
        }
        totals
    }
}

/// Replaces `running` by an op that keeps its accumulators in `states`.
fn modify(running: Running, states: Vec<Place>) {
    let b = Builder::before(*running);
    let results =
        Place::modify(b, &states, running.kind(), &running.terms(), running.take_region(0)).results();
    let (before, after) = results.split_at(states.len());
    running.replace_with(if running.is_exclusive() { before } else { after });
}
