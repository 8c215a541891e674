//! `--arr-unroll` follows `unroll`: it copies the body of a fold for several indices.
//!
//! ```mlir
//! arr.fold commutative (%i < %n, %k < 3) from (...) schedule <unroll = [1, 3]> { ... }     // becomes
//! arr.fold commutative (%i < %n) from (...) { the sum of three copies }
//! ```
//!
//! A fold that is unrolled whole becomes plain code, which keeps the order of its terms.

use arr_dialect::shape::{pick, positions, weave};
use arr_dialect::{Extent, Factor, Fold, Schedule, Scheduled};
use arr_ir::pass::Pass;
use arr_ir::{Builder, Op, Value};
use arr_machine::costs::LONGEST_DIRECT;
use arr_transform::simplify;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-unroll",
    summary: "Unroll the axes of reductions",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, |func, calls| {
            let is_unrolled =
                |op: Op| Fold::of(op).filter(|fold| !fold.schedule().unroll.is_empty() && !is_direct(*fold));
            // Inner folds first, since an outer one is copied.
            if func.find_all(is_unrolled).into_iter().rev().map(unroll).count() > 0 {
                simplify(func, calls);
            }
        })
    },
};

/// Whether the terms of `fold` go straight into its sums. The rows of a register block then hide their latency, and have no
/// room for sums of their own. Such a fold stays whole until it has been packed and jammed.
fn is_direct(fold: Fold) -> bool {
    let (schedule, extents) = (fold.schedule(), fold.extents());
    let terms = extents.iter().try_fold(1.0, |terms, it| Some(terms * it.as_static()? as f64));
    let is_whole = |it: &Factor| it.axis > 0 && extents[it.axis] == Extent::Static(it.count as i64);
    schedule.unroll.iter().all(is_whole)
        && schedule.lanes.is_none()
        && schedule.split.is_none()
        && fold.parent().is_some_and(|nest| !nest.schedule().jam.is_empty())
        && terms.is_some_and(|terms| terms <= LONGEST_DIRECT)
}

fn unroll(fold: Fold) {
    let (b, schedule, extents) = (Builder::before(*fold), fold.schedule(), fold.extents());
    let Factor { axis: first, count } = schedule.unroll[0];
    let fixed = |extent: &Extent| extent.as_static().expect("the verifier allows only static extents");
    let (length, whole): (_, Vec<_>) =
        (fixed(&extents[first]), extents[first + 1..].iter().map(fixed).collect());
    let count = (count as i64).min(length);
    let mut sums = fold.inits();
    if length == 0 || whole.contains(&0) {
        return fold.replace_with(&sums);
    }
    for (start, strips, width) in [(0, length / count, count), (length - length % count, 1, length % count)] {
        let space = [&extents[..first], &[Extent::Static(strips)]].concat();
        let is_loop: Vec<_> = (0..=first)
            .map(|axis| space[axis] != Extent::Static(1) || schedule.step(axis) > schedule.copies(axis))
            .collect();
        // Combines the terms of one strip into `sums`, or else among themselves.
        let strip = |b: Builder, at: &[Value], sums: Option<Vec<Value>>| {
            let at = weave(&is_loop, at, &vec![b.index(0); space.len()]);
            let start = b.addi(b.muli(at[first], b.index(count)), b.index(start));
            let add = |sums: Option<Vec<Value>>, mut within: Vec<Value>| {
                within[0] = b.addi(start, within[0]);
                let terms = b.inline(fold.body(), &[&at[..first], &within].concat());
                Some(sums.map_or(terms.clone(), |sums| fold.combine(b, &sums, &terms)))
            };
            positions(b, &[&[width], &whole[..]].concat())
                .into_iter()
                .fold(sums, add)
                .expect("a strip has a term")
        };
        if width == 0 {
            continue;
        } else if is_loop.contains(&true) {
            let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
            let rest = Fold::build(
                b,
                fold.kind(),
                &pick(&space, &is_loop, true),
                &sums,
                |b, at| strip(b, at, None),
                combine,
            );
            let renumber =
                |it: Factor| Factor { axis: is_loop[..it.axis].iter().filter(|&&kept| kept).count(), ..it };
            let points = (width * whole.iter().product::<i64>()) as f64;
            let has_first_axis = is_loop[0];
            rest.set_schedule(&Schedule {
                lanes: schedule.lanes.map(renumber),
                split: schedule.split.filter(|_| has_first_axis),
                block: schedule.block.filter(|_| has_first_axis),
                prefetch: schedule.prefetch,
                cycles: schedule.cycles.map(|cycles| cycles * points),
                ..Schedule::default()
            });
            sums = rest.results();
        } else {
            sums = strip(b, &[], Some(sums));
        }
    }
    fold.replace_with(&sums);
}
