//! What a schedule must be, as far as its own op shows. `arr_analysis::legality` looks at the code around and within.

use std::ops::RangeInclusive;

use arr_ir::{Attr, Op, Opcode, Result};
use arr_machine::Schedule;

use super::Expect;
use crate::schedule::fields;
use crate::{Extent, Fold, Kind, Nest, Scheduled};

const MOST_LANES: i64 = 1024;
const MOST_JAM: i64 = 32;
/// The most copies of a body, from jamming or from unrolling.
const MOST_COPIES: i64 = 1024;
const LARGEST_SIZE: i64 = 1 << 48;
const MOST_STEPS: i64 = 4096;
const FARTHEST_PREFETCH: i64 = 1 << 20;

fn within(op: Op, name: &str, numbers: &[i64], range: RangeInclusive<i64>) -> Result {
    let Some(number) = numbers.iter().find(|number| !range.contains(number)) else { return Ok(()) };
    Err(op.error(format_args!(
        "expected '{name}' from {} to {}, but got {number}",
        range.start(),
        range.end()
    )))
}

fn for_each_axis(nest: Nest, name: &str, numbers: &[i64], range: RangeInclusive<i64>) -> Result {
    let what = format!("'{name}' entry|'{name}' entries, one for each axis");
    nest.expect_count(&what, nest.ints("static_extents").len(), numbers.len())?;
    within(*nest, name, numbers, range)
}

fn copies(op: Op, name: &str, counts: &[i64]) -> Result {
    match counts.iter().fold(1i64, |all, &count| all.saturating_mul(count)) {
        ..=MOST_COPIES => Ok(()),
        all => {
            Err(op.error(format_args!("expected at most {MOST_COPIES} copies from '{name}', but got {all}")))
        }
    }
}

/// Fails if `op` has any of the `parts`, each a name and whether it is there.
fn refuse(op: Op, parts: &[(&str, bool)], place: &str) -> Result {
    let Some((name, _)) = parts.iter().find(|part| part.1) else { return Ok(()) };
    Err(op.error(format_args!("expected no '{name}' {place}")))
}

/// Checks the schedule of a valid nest, or of an `scf.for`.
pub fn verify(op: Op) -> Result {
    let [order, tasks, tiles, unroll, ..] = fields(op);
    let it = op.schedule();
    within(op, "split", it.split.as_slice(), 1..=LARGEST_SIZE)?;
    within(op, "block", it.block.as_slice(), 1..=LARGEST_SIZE)?;
    within(op, "overlap", &it.overlap, 1..=LARGEST_SIZE)?;
    within(op, "steps", it.steps.as_slice(), 1..=MOST_STEPS)?;
    within(op, "prefetch", it.prefetch.as_slice(), 1..=FARTHEST_PREFETCH)?;
    if let Some(cycles) = it.cycles.filter(|cycles| !(0.0..=f64::MAX).contains(cycles)) {
        return Err(
            op.error(format_args!("expected 'cycles' to be finite and not negative, but got {cycles}"))
        );
    }
    if it.overlap.len() > 3 {
        return Err(
            op.error(format_args!("expected 'overlap' to cut at most 3 axes, but got {}", it.overlap.len()))
        );
    }
    let of_maps = [
        ("order", order.is_some()),
        ("tasks", tasks.is_some()),
        ("tiles", tiles.is_some()),
        ("pack", it.pack),
    ];
    let of_folds =
        [("unroll", unroll.is_some()), ("split", it.split.is_some()), ("block", it.block.is_some())];
    let Some(nest) = Nest::of(op) else {
        refuse(op, &[&of_maps[..], &of_folds].concat(), "on a sequential loop")?;
        return match it.overlap.is_empty() == it.steps.is_none() {
            true => Ok(()),
            false => Err(op.error("expected both 'overlap' and 'steps', or neither")),
        };
    };

    refuse(op, &[("steps", it.steps.is_some())], "outside a time loop")?;
    refuse(op, &[("overlap", !it.overlap.is_empty() && !op.is(Opcode::Generate))], "outside a generate")?;
    lanes_and_jam(nest, &it)?;
    let lists = tiles.and_then(Attr::as_list).into_iter().flatten().map(|tile| ("tiles", tile));
    for (name, sizes) in lists.chain(tasks.map(|tasks| ("tasks", tasks))) {
        for_each_axis(nest, name, &sizes.as_ints().unwrap_or_default(), 0..=LARGEST_SIZE)?;
    }
    if let Some(order) = order.and_then(Attr::as_ints) {
        for_each_axis(nest, "order", &order, 0..=order.len() as i64 - 1)?;
        if let Some(axis) = (0..order.len()).find(|axis| !it.order.contains(axis)) {
            return Err(
                op.error(format_args!("expected 'order' to name each axis once, but it lacks {axis}"))
            );
        }
    }
    refuse(op, &[("pack", it.pack && it.lanes.is_none())], "without 'lanes'")?;
    if nest.has_state() {
        let parts = [of_folds[0], of_folds[2], of_maps[3], ("jam", !it.jam.is_empty())];
        refuse(op, &parts, "where each point must run once, and in its turn")?;
        refuse(op, &[("split", it.split.is_some() && tasks.is_some())], "beside 'tasks'")?;
        return refuse(
            op,
            &[("split", it.split.is_some() && nest.indices().is_empty())],
            "on a nest with no axis",
        );
    }
    let Some(fold) = Fold::of(op).filter(|fold| !fold.inits().is_empty() || fold.kind() != Kind::Commutative)
    else {
        return refuse(op, &of_folds, "outside a reduction");
    };
    refuse(op, &[&of_maps[..], &[("jam", !it.jam.is_empty())]].concat(), "on a reduction")?;
    reduction(fold, &it, unroll.and_then(Attr::as_ints))
}

fn lanes_and_jam(nest: Nest, schedule: &Schedule) -> Result {
    if nest.attr("jam").is_some() {
        for_each_axis(nest, "jam", &nest.ints("jam"), 1..=MOST_JAM)?;
        copies(*nest, "jam", &nest.ints("jam"))?;
    }
    if nest.attr("lanes").is_some() {
        let counts = nest.ints("lanes");
        for_each_axis(nest, "lanes", &counts, 1..=MOST_LANES)?;
        nest.expect_count("axis with 'lanes'", 1, counts.iter().filter(|&&count| count > 1).count())?;
    }
    let Some(lanes) = schedule.lanes else { return Ok(()) };
    if !lanes.count.is_power_of_two() {
        return Err(
            nest.error(format_args!("expected 'lanes' to be a power of two, but got {}", lanes.count))
        );
    }
    if schedule.copies(lanes.axis) > 1 {
        let other = if schedule.jam.is_empty() { "unroll" } else { "jam" };
        return Err(nest.error(format_args!(
            "expected 'lanes' and '{other}' on two axes, but got both on {}",
            lanes.axis
        )));
    }
    Ok(())
}

fn reduction(fold: Fold, schedule: &Schedule, unroll: Option<Vec<i64>>) -> Result {
    let (extents, is_ordered) = (fold.extents(), fold.kind() == Kind::Ordered);
    let pieces = [("split", schedule.split.is_some()), ("block", schedule.block.is_some())];
    refuse(*fold, &[("split", pieces[0].1 && is_ordered)], "on a fold that must keep its order")?;
    refuse(*fold, &[("split", pieces[0].1 && pieces[1].1)], "beside 'block'")?;
    let of_arrays = fold.result_types().iter().any(|ty| ty.is_tensor());
    refuse(*fold, &pieces.map(|it| (it.0, it.1 && of_arrays)), "on a fold of arrays")?;
    refuse(*fold, &pieces.map(|it| (it.0, it.1 && extents.is_empty())), "on a fold with no axis")?;
    refuse(*fold, &pieces.map(|it| (it.0, it.1 && schedule.copies(0) > 1)), "of an axis that is unrolled")?;
    let Some(counts) = unroll else { return Ok(()) };
    for_each_axis(fold.nest(), "unroll", &counts, 1..=MOST_COPIES)?;
    copies(*fold, "unroll", &counts)?;
    let Some(first) = schedule.unroll.first().map(|it| it.axis) else { return Ok(()) };
    for (axis, (&extent, count)) in
        extents.iter().zip(counts).enumerate().skip(if is_ordered { 0 } else { first })
    {
        let must_be_whole = is_ordered || axis > first;
        match extent {
            Extent::Static(extent) if count >= extent || !must_be_whole => {}
            Extent::Static(extent) => {
                return Err(fold.error(format_args!(
                    "expected axis {axis} to be unrolled whole, by {extent}, but got {count}"
                )));
            }
            Extent::Dynamic(_) => {
                return Err(fold.error(format_args!("expected a static extent to unroll on axis {axis}")));
            }
        }
    }
    Ok(())
}
