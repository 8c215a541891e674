//! `--arr-cascade-sums` sums a long run of floats in blocks, so that its error grows with their number, and not with that
//! of the terms. It does so whatever the schedule, wherever the fold's kind allows.
//!
//! ```mlir
//! arr.fold commutative (%i < %n lanes 8) from (%start) { ... }          // becomes
//! arr.fold commutative (%block < ceil(%n / 2048)) from (%start) { arr.fold commutative (%i < 2048 lanes 8) from (-0.0) { ... } }
//! ```
//!
//! A panel serves only folds directly within its loops, so under `pack` the schedule's own blocks have to do.

use arr_analysis::Range;
use arr_analysis::combiner::operators;
use arr_dialect::{Extent, Factor, Fold, Kind, Schedule, Scheduled};
use arr_ir::pass::Pass;
use arr_ir::{Builder, Mapping, Op, Opcode, Value};
use arr_machine::costs::LONGEST_RUN;
use arr_transform::{fold_part, identities, simplify};

/// The terms of a block, for each accumulator: enough to hide its end. Their sum is within a few parts in a million.
const BLOCK: f64 = 256.0;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-cascade-sums",
    summary: "Sum long runs of floats in blocks",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, |func, calls| {
            let is_long = |fold: &Fold| is_float_sum(*fold) && run(*fold, 0) > LONGEST_RUN;
            let is_packed = |op: Op| op.is_scheduled() && op.schedule().pack;
            let folds =
                func.find_all(|op| Fold::of(op).filter(is_long).filter(|_| !op.ancestors().any(is_packed)));
            // Inner folds first, since an outer one is copied with those within it.
            if folds.into_iter().rev().map(cascade).count() > 0 {
                simplify(func, calls);
            }
        })
    },
};

/// Whether `fold` adds floats, and may bracket them as it likes.
pub fn is_float_sum(fold: Fold) -> bool {
    let is_scalar = |op: &Op| !op.result(0).ty().is_shaped();
    let adds = |all: Vec<Op>| all.iter().all(is_scalar) && all.iter().any(|op| op.is(Opcode::AddF));
    fold.kind() != Kind::Ordered && operators(fold.combiner()).is_some_and(adds)
}

/// The most terms that one accumulator of `fold` takes over its axes from `first`.
fn run(fold: Fold, first: usize) -> f64 {
    let trips = |(axis, extent): (usize, Extent)| {
        (Range::of_extent(extent).high.max(0) as f64 / fold.schedule().step(axis) as f64).ceil()
    };
    fold.extents().into_iter().enumerate().skip(first).map(trips).product()
}

fn cascade(fold: Fold) {
    let b = Builder::before(*fold);
    let Some(zeros) = identities(b, fold) else { return };
    if run(fold, 1) > BLOCK {
        let (outer, row) = by_rows(fold, &zeros);
        return [row, outer].into_iter().filter(|&part| run(part, 0) > LONGEST_RUN).for_each(cascade);
    }
    let terms = (BLOCK / run(fold, 1)) as i64 * fold.schedule().step(0) as i64;
    let (length, size) = (b.maxsi(fold.extents()[0].value(b), b.index(0)), b.index(terms));
    let block = |b: Builder, at: &[Value]| {
        let start = b.muli(at[0], size);
        fold_part(b, fold, [start, b.minsi(size, b.subi(length, start))], &zeros, &Mapping::default())
    };
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
    let blocks =
        Fold::build(b, fold.kind(), &[b.ceildivui(length, size).into()], &fold.inits(), block, combine);
    fold.replace_with(&blocks.results());
    // Only a static number of blocks is known to need a further level.
    if blocks.extents()[0].folded().as_static().is_some_and(|count| count as f64 > LONGEST_RUN) {
        cascade(blocks);
    }
}

/// Replaces `fold` by one along its first axis, of one along the others.
fn by_rows(fold: Fold, zeros: &[Value]) -> (Fold, Fold) {
    let (schedule, extents, mut inner) = (fold.schedule(), fold.extents(), None);
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
    let row = |b: Builder, first: &[Value]| {
        let terms = |b: Builder, rest: &[Value]| b.take_body(fold.body(), &[first, rest].concat());
        inner.insert(Fold::build(b, fold.kind(), &extents[1..], zeros, terms, combine)).results()
    };
    let outer = Fold::build(Builder::before(*fold), fold.kind(), &extents[..1], &fold.inits(), row, combine);
    let inner = inner.expect("a fold's body is built at once");
    let within = schedule.lanes.filter(|it| it.axis > 0).map(|it| Factor { axis: it.axis - 1, ..it });
    let lanes = schedule.lanes.filter(|it| it.axis == 0);
    outer.set_schedule(&Schedule { lanes, prefetch: schedule.prefetch, ..Schedule::default() });
    inner.set_schedule(&Schedule {
        lanes: within,
        cycles: schedule.cycles,
        prefetch: schedule.prefetch,
        ..Schedule::default()
    });
    fold.replace_with(&outer.results());
    (outer, inner)
}
