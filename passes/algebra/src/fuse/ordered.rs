//! Fusion on the output side of scans and compressions. An element of those cannot be recomputed by itself, so the reader
//! moves into the producer.

use arr_analysis::{CallGraph, Linear, effects};
use arr_dialect::shape::pick;
use arr_dialect::{Dim, Extent, Extract, Filter, Fold, Kind, Nest, Running, Scheduled, Sweep};
use arr_ir::scf::If;
use arr_ir::{Builder, Mapping, Op, Opcode, Value};
use arr_transform::identities;

use super::merge::{
    bring_together, common_depth, dependents_between, needed_outside, read_row, replace_both, row_depth,
};

/// The later nests of its block that use `producer`, each once, if they could move to where it is.
fn movable_readers(producer: Op, calls: &CallGraph) -> Vec<Nest> {
    let mut readers = Vec::new();
    let users = producer.results().into_iter().flat_map(Value::users);
    for nest in users.filter_map(|user| Nest::of(user.ancestor_in(producer.block())?)) {
        readers.extend((!readers.contains(&nest)).then_some(nest));
    }
    readers.retain(|nest| {
        [producer, **nest].iter().all(|op| !op.states_schedule())
            && nest.operands().iter().all(|operand| operand.def() != Some(producer))
            && nest.body().yielded().iter().all(|value| !value.ty().is_tensor())
            && row_depth(&producer.results(), *nest) == nest.indices().len()
            && effects::is_pure(**nest, calls)
    });
    readers
}

/// The nests that could run within `sweep`: they have its space, and read it only at their own index.
pub fn readers(sweep: Sweep, calls: &CallGraph) -> Vec<Nest> {
    let (mut readers, extents) = (movable_readers(*sweep, calls), sweep.extents());
    readers.retain(|nest| {
        let is_in_combiner = |user: Op| nest.combining_ops().iter().any(|op| op.contains(user));
        Sweep::of(**nest).map_or(nest.is(Opcode::Generate), |it| it.is_reversed() == sweep.is_reversed())
            && nest.extents().len() == extents.len()
            && common_depth(&extents, &nest.extents()) == extents.len()
            && !sweep.results().into_iter().flat_map(Value::users).any(is_in_combiner)
            && dependents_between(*sweep, **nest, calls).is_some()
    });
    readers
}

/// Moves the bodies of a producer and its reader here, and gives those of their elements at `at` that are `kept`.
fn both_bodies(b: Builder, [producer, reader]: [Nest; 2], at: [&[Value]; 2], kept: &[bool]) -> Vec<Value> {
    let own = b.take_body(producer.body(), at[0]);
    producer
        .results()
        .into_iter()
        .zip(&own)
        .for_each(|(array, &it)| read_row(array, it, at[0].len(), reader.body()));
    pick(&[own, b.take_body(reader.body(), at[1])].concat(), kept, true)
}

/// A sweep that takes the bodies of one and of its reader, and gives the results that are `kept`.
pub fn join(b: Builder, nests: [Nest; 2], reverse: bool, kept: &[bool]) -> Sweep {
    Sweep::build(b, &nests[1].extents(), reverse, |b, at| both_bodies(b, nests, [at, at], kept))
}

/// Replaces `sweep` and its `reader` by one sweep.
pub fn absorb(sweep: Sweep, reader: Nest, calls: &CallGraph) -> Sweep {
    let (b, kept) = (bring_together(*sweep, *reader, calls), needed_outside(&[*sweep, *reader]));
    let joined = join(b, [sweep.nest(), reader], sweep.is_reversed(), &kept);
    replace_both(b, [*sweep, *reader], &kept, *joined);
    joined
}

/// Replaces a sweep of which just one running result is read, as its last is for a total, by a fold.
pub fn into_fold(sweep: Sweep) -> Option<()> {
    let reads: Vec<_> =
        sweep.results().into_iter().flat_map(Value::users).map(Extract::of).collect::<Option<_>>()?;
    let ([running], [extent], first): ([Running; 1], [Extent; 1], _) =
        (sweep.runnings().try_into().ok()?, sweep.extents().try_into().ok()?, *reads.first()?);
    let is_alike = |read: &Extract| {
        read.block() == sweep.block() && read.in_bounds() && read.indices() == first.indices()
    };
    (reads.iter().all(is_alike) && !sweep.states_schedule()).then_some(())?;
    let earliest =
        reads.iter().copied().reduce(|this, that| if this.is_before(*that) { this } else { that })?;

    let (b, index) = (Builder::before(*earliest), first.indices()[0]);
    let turned = |b: Builder, index| {
        if sweep.is_reversed() { b.subi(b.subi(extent.value(b), b.index(1)), index) } else { index }
    };
    let terms = |b: Builder, at: &[Value]| {
        let mut mapping = Mapping::of(&sweep.nest().indices(), &[turned(b, at[0])]);
        sweep
            .body()
            .ops()
            .into_iter()
            .take_while(|&op| op != *running)
            .for_each(|op| _ = mapping.clone_op(b, op));
        mapping.get_all(&running.terms())
    };
    let count = (Linear::of(turned(b, index)) + i64::from(!running.is_exclusive())).build(b);
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| running.combine(b, sums, terms);
    running.replace_with(
        &Fold::build(b, running.kind(), &[count.into()], &running.inits(), terms, combine).results(),
    );
    let elements = b.take_body(sweep.body(), &[index]);
    reads.into_iter().for_each(|read| read.replace_with(&[elements[read.source().position()]]));
    sweep.erase();
    Some(())
}

/// Moves into `filter` the maps of its results. If all that is left is a reduction and their number, nothing is stored.
pub fn into_filter(mut filter: Filter, calls: &CallGraph) {
    loop {
        let is_whole = |nest: &Nest| {
            let [Extent::Dynamic(extent)] = nest.extents()[..] else { return false };
            let is_read = |op: Op| Extract::of(op).is_some_and(|read| read.source().def() == Some(*filter));
            Dim::defining(extent).is_some_and(|dim| dim.source().def() == Some(*filter))
                && nest.body().arg(0).users().into_iter().all(is_read)
        };
        let readers: Vec<_> = movable_readers(*filter, calls).into_iter().filter(is_whole).collect();
        let is_early = |value: Value| {
            value.def().and_then(|op| op.ancestor_in(filter.block())).is_none_or(|op| !filter.is_before(op))
        };
        // A check between the two may be what lets the reader run.
        let can_rise = |nest: &&Nest| {
            let mut between =
                std::iter::successors(filter.next(), |op| op.next()).take_while(|&op| op != ***nest);
            nest.is(Opcode::Generate)
                && nest.captures().into_iter().all(is_early)
                && !between.any(|op| op.results().is_empty())
        };
        match readers.iter().find(can_rise) {
            Some(&reader) => filter = with_map(filter, reader),
            None => {
                return readers
                    .into_iter()
                    .filter_map(|it| Fold::of(*it))
                    .take(1)
                    .for_each(|it| _ = into_guard(filter, it));
            }
        }
    }
}

fn with_map(filter: Filter, reader: Nest) -> Filter {
    let (b, kept) = (Builder::before(*filter), vec![true; filter.results().len() + reader.results().len()]);
    let joined = Filter::build(b, filter.mask(), filter.extents()[0], |b, index| {
        both_bodies(b, [filter.nest(), reader], [&[index]; 2], &kept)
    });
    replace_both(b, [*filter, *reader], &kept, *joined);
    joined
}

/// Makes `fold` run over all the indices of `filter`, and pass over those that its mask leaves out.
fn into_guard(filter: Filter, fold: Fold) -> Option<()> {
    let (dims, reads): (Vec<_>, Vec<_>) =
        filter.results().into_iter().flat_map(Value::users).partition(|op| op.is(Opcode::Dim));
    let is_sole =
        reads.iter().all(|read| read.ancestor_in(fold.body()).is_some()) && fold.kind() != Kind::Ordered;
    let b = Builder::before(*fold);
    let neutral = is_sole.then(|| identities(b, fold))??;
    let is_kept = |b: Builder, at: &[Value]| Extract::build(b, filter.mask(), at, false);
    let kept = [vec![false; filter.results().len()], vec![true; neutral.len()]].concat();
    let terms = |b: Builder, at: &[Value]| {
        let both = |b: Builder| both_bodies(b, [filter.nest(), fold.nest()], [at, at], &kept);
        If::build(b, is_kept(b, at), both, |_| neutral).results()
    };
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
    fold.replace_with(
        &Fold::build(b, fold.kind(), &filter.extents(), &fold.inits(), terms, combine).results(),
    );

    let b = Builder::before(*filter);
    let one = |b: Builder, at: &[Value]| vec![b.convert(Opcode::IndexCastUI, is_kept(b, at), at[0].ty())];
    let add = |b: Builder, sums: &[Value], terms: &[Value]| vec![b.addi(sums[0], terms[0])];
    let count = Fold::build(b, Kind::Commutative, &filter.extents(), &[b.index(0)], one, add);
    dims.into_iter().for_each(|dim| dim.replace_with(&count.results()));
    filter.erase();
    Some(())
}
