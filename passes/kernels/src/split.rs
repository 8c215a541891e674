//! `--arr-split-reductions` cuts the first axis of a fold into pieces, as `block` and `split` say.
//!
//! - *Blocks* run in turn. The nest around the fold runs once for each, from the sums that the last one left, so the
//!   order of the terms is kept. A sum of floats starts afresh in each, as that is more accurate.
//! - *Chunks* are independent. A nest with one more axis computes them as tasks, and a short fold combines them in order.
//!
//! Chunks and lanes each start from the combiner's identity, and the true start value is combined in once, at the end.

use arr_analysis::{CallGraph, legality};
use arr_dialect::{Cast, Extent, Extract, Factor, Fold, Generate, Kind, Schedule, Scheduled};
use arr_ir::pass::Pass;
use arr_ir::scf::{For, If};
use arr_ir::{Builder, Mapping, Op, Predicate, Type, Value};
use arr_transform::{copy_up_to, fold_part, identities, simplify, start_from_identity};

use crate::cascade::is_float_sum;
use crate::chunks::{Chunks, over_chunks};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-split-reductions",
    summary: "Cut reductions into blocks, chunks and lanes",
    options: &[],
    run: |pass| crate::in_functions(pass.module, split_all),
};

fn split_all(func: Op, calls: &CallGraph) {
    // Inner folds first, since an outer one is copied with those within it.
    let folds = |wanted: fn(Schedule) -> bool| {
        let is_wanted = |fold: &Fold| !fold.inits().is_empty() && wanted(fold.schedule());
        func.find_all(|op| Fold::of(op).filter(is_wanted)).into_iter().rev()
    };
    let lifted_to =
        |fold: Fold| fold.parent().and_then(Generate::of).filter(|_| legality::can_lift(fold, calls));
    let mut changes = 0;
    for fold in folds(|schedule| schedule.block.is_some()) {
        changes += lifted_to(fold).map(|nest| into_blocks(nest, fold)).iter().count();
    }
    for fold in folds(|schedule| schedule.split.is_some() || schedule.lanes.is_some()) {
        let fold = start_from_identity(fold);
        if fold.schedule().split.is_some() {
            into_chunks(lifted_to(fold), fold);
        }
        changes += 1;
    }
    if changes > 0 {
        simplify(func, calls);
    }
}

fn into_blocks(nest: Generate, fold: Fold) {
    let b = Builder::before(*nest);
    let (extent, terms) =
        (b.maxsi(fold.extents()[0].value(b), b.index(0)), fold.schedule().block.unwrap_or(1));
    let last = b.subi(b.maxsi(b.ceildivui(extent, b.index(terms)), b.index(1)), b.index(1));
    // A block goes on from the `sums` at the indices `at`, unless it is the first.
    let resume = |b: Builder, range: [Value; 2], sums: &[Value], at: &[Value], mapping: &Mapping| {
        let is_first = b.cmpi(Predicate::Eq, range[0], b.index(0));
        let so_far = || {
            If::build(b, is_first, |_| mapping.get_all(&fold.inits()), |b| Extract::each(b, sums, at))
                .results()
        };
        match is_float_sum(fold).then(|| identities(b, fold)).flatten() {
            Some(zeros) => {
                let block = fold_part(b, fold, range, &zeros, mapping);
                fold.combine(b, &so_far(), &block)
            }
            None => fold_part(b, fold, range, &so_far(), mapping),
        }
    };

    let rank = nest.extents().len();
    let types: Vec<_> = fold.inits().iter().map(|init| Type::tensor(&vec![None; rank], init.ty())).collect();
    let zeros = |b: Builder, _: &[Value]| types.iter().map(|ty| b.zero(ty.element_type())).collect();
    let none = Generate::build(b, &vec![Extent::Static(0); rank], zeros).results();
    let earlier = For::count(b, last, &Cast::all(b, &none, &types), |b, number, sums| {
        let range = [b.muli(number, b.index(terms)), b.index(terms)];
        let partial = Generate::build(b, &nest.extents(), |b, at| {
            resume(b, range, sums, at, &copy_up_to(b, nest, fold, at))
        });
        partial.copy_schedule(*nest);
        Cast::all(b, &partial.results(), &types)
    });
    let start = b.muli(last, b.index(terms));
    let rest = b.maxsi(b.minsi(b.subi(extent, start), b.index(terms)), b.index(0));
    let (within, indices) = (Builder::before(*fold), nest.nest().indices());
    fold.replace_with(&resume(within, [start, rest], &earlier.results(), &indices, &Mapping::default()));
}

/// Computes the chunks of `fold` just before it, or before the `nest` that it is lifted out of.
fn into_chunks(nest: Option<Generate>, fold: Fold) {
    let (b, schedule) = (Builder::before(nest.map_or(*fold, |nest| *nest)), fold.schedule());
    let chunks = Chunks::new(b, fold.extents()[0], &schedule, None);
    let (extents, indices) = nest.map(|nest| (nest.extents(), nest.nest().indices())).unwrap_or_default();
    let partials = Generate::build(b, &[&[chunks.count], &extents[..]].concat(), |b, at| {
        let mapping = nest.map(|nest| copy_up_to(b, nest, fold, &at[1..])).unwrap_or_default();
        fold_part(b, fold, chunks.range(b, at[0]), &mapping.get_all(&fold.inits()), &mapping)
    });
    partials.set_schedule(
        &nest.map_or(over_chunks(&schedule), |nest| with_chunks(nest.schedule(), extents.len())),
    );

    let chunk =
        |b: Builder, chunk: &[Value]| Extract::each(b, &partials.results(), &[chunk, &indices].concat());
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
    fold.replace_with(
        &Fold::build(Builder::before(*fold), Kind::Ordered, &[chunks.count], &fold.inits(), chunk, combine)
            .results(),
    );
}

/// `schedule`, of `rank` axes, within one more on which each index is a task.
fn with_chunks(schedule: Schedule, rank: usize) -> Schedule {
    let shifted = |factor: &Factor| Factor { axis: factor.axis + 1, ..*factor };
    let tile =
        |sizes: &Vec<i64>| [vec![1], if sizes.is_empty() { vec![0; rank] } else { sizes.clone() }].concat();
    Schedule {
        lanes: schedule.lanes.as_ref().map(shifted),
        jam: schedule.jam.iter().map(shifted).collect(),
        order: std::iter::once(0).chain(schedule.loop_order(rank).into_iter().map(|axis| axis + 1)).collect(),
        tasks: tile(&schedule.tasks),
        tiles: schedule.tiles.iter().map(tile).collect(),
        ..schedule
    }
}
