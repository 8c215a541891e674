//! Moves a time loop inside the axes along which its steps are independent, so that each row's state stays in
//! cache for all the steps, or in registers if it is small.

use arr_analysis::{Estimates, Origin, Prover, Range, cost, effects, known_extent, same_extent, uncast};
use arr_dialect::{Cast, Dim, Extract, Generate, Scheduled, Update};
use arr_ir::scf::For;
use arr_ir::{Builder, Op, Opcode, Value};

use crate::expand::{element, replace};
use crate::fuse::merge::{read_row, row_depth, row_extents, take_row};
use crate::fuse::scalarize::is_tiny;

/// Interchanges `time` with the one nest that makes all its next state, if that reads the state row by row and
/// if it `pays` to run that nest within so many of its axes.
pub fn sink(time: For, pays: impl Fn(Generate, usize) -> bool) -> Option<Generate> {
    let next: Vec<_> = time.body().yielded().into_iter().map(uncast).collect();
    let step = Generate::defining(*next.iter().find(|value| value.ty().is_tensor())?)?;
    let (inits, carried, results) = (time.inits(), time.carried(), time.results());
    // The rest of the body runs again for every row, so it must be plain scalar code that the nest alone needs.
    let end = time.body().terminator();
    let is_last_cast =
        |op: Op| op.is(Opcode::Cast) && op.result(0).users().into_iter().all(|user| user == end);
    let is_plain =
        |op: Op| op == *step || is_last_cast(op) || op.results().iter().all(|value| !value.ty().is_tensor());
    let shares_state = |i: usize| match carried[i].ty().is_tensor() {
        true => {
            next[i].def() == Some(*step) && carried[i].users().into_iter().all(|user| step.contains(user))
        }
        false => !results[i].is_used(),
    };
    let prover = Prover::at(*time);
    let keeps_shape = |(&init, &next): (&Value, &Value)| {
        (0..init.ty().rank())
            .all(|axis| Origin::of(init, axis).equals(&Origin::of(next, axis), Some(&prover)))
    };
    let only_yielded = |user: Op| user == end || is_last_cast(user);
    let fits = step.block() == time.body()
        && time
            .body()
            .body_ops()
            .into_iter()
            .all(|op| is_plain(op) && (op == *step || cost::of_tree(op) < 100.0))
        && (0..carried.len()).all(shares_state)
        && step.results().into_iter().flat_map(Value::users).all(only_yielded)
        && step.operands().iter().all(|extent| !extent.is_defined_in(*time))
        && !step.states_schedule()
        && inits.iter().zip(&next).all(keeps_shape);
    let depth = row_depth(
        &carried.iter().copied().filter(|value| value.ty().is_tensor()).collect::<Vec<_>>(),
        step.nest(),
    );
    // A record stays whole, so that its rows share what they read.
    let depth = (1..depth).find(|&depth| is_tiny(step, depth)).unwrap_or(depth);
    // With no rows the loop would not run at all.
    let may_fault = Range::of(time.bounds()[2]).low <= 0
        || time.body().body_ops().into_iter().any(|op| op != *step && effects::may_check(op));
    let has_rows = step.extents().into_iter().take(depth).all(|extent| Range::of_extent(extent).low > 0);
    (fits && (has_rows || !may_fault) && depth > 0 && pays(step, depth))
        .then(|| interchange(time, step, &next, depth))
}

fn interchange(time: For, step: Generate, next: &[Value], depth: usize) -> Generate {
    let (b, inits) = (Builder::before(*time), time.inits());
    let is_array: Vec<_> = inits.iter().map(|init| init.ty().is_tensor()).collect();
    let arrays = |all: &[Value]| arr_dialect::shape::pick(all, &is_array, true);
    let step_rows = row_extents(step, depth);
    let rows: Vec<_> = arrays(next).iter().map(|value| step_rows[value.position()].clone()).collect();
    let outer = Generate::with_cells(b, &step.extents()[..depth], &rows, |b, row| {
        let first = |(&init, &next): (&Value, &Value)| match step_rows
            .get(next.position())
            .filter(|_| init.ty().is_tensor())
        {
            Some(rest) if !rest.is_empty() => {
                Generate::build(b, rest, |b, at| vec![element(b, init, &[row, at].concat())]).result(0)
            }
            _ => element(b, init, row),
        };
        let firsts: Vec<_> = inits.iter().zip(next).map(first).collect();
        let inner = For::build(b, time.bounds(), &firsts, |b, tick, state| {
            time.induction().replace_with(tick);
            for (old, &new) in time.carried().into_iter().zip(state) {
                if old.ty().is_tensor() {
                    read_row(old, new, depth, time.body())
                } else {
                    old.replace_with(new)
                }
            }
            let mut stepped = Vec::new();
            for op in time.body().body_ops() {
                if op == *step {
                    stepped = take_row(b, step, row);
                } else if op.results().iter().all(|value| !value.ty().is_tensor()) {
                    b.take(op);
                }
            }
            let value = |(i, old): (usize, Value)| match is_array[i] {
                true if !state[i].ty().is_tensor() => element(b, stepped[next[i].position()], &[]),
                true => Cast::build(b, stepped[next[i].position()], state[i].ty()),
                false => old,
            };
            time.body().yielded().into_iter().enumerate().map(value).collect()
        });
        arrays(&inner.compared_as(time).results())
    });
    // The scalars are unused after the loop, so any value of their type will do.
    replace(
        *time,
        &arr_dialect::shape::weave(
            &is_array,
            &outer.results(),
            &arr_dialect::shape::pick(&inits, &is_array, false),
        ),
    );
    outer
}

/// Interchanges `time` with the first axis of the one update that it repeats, if that keeps to its own row. Each trip would
/// otherwise walk down a column.
pub fn sink_update(time: For) -> Option<Generate> {
    let (&[state], &[next]) = (&time.carried()[..], &time.body().yielded()[..]) else { return None };
    let update =
        Update::assigning(next.def()?).filter(|it| it.source() == state && it.block() == time.body())?;
    let (init, row) = (time.inits()[0], *update.nest().indices().first()?);
    let keeps_to_row = |user: Op| {
        user == *update || update.contains(user) && Extract::of(user).is_some_and(|it| it.indices()[0] == row)
    };
    let is_whole = known_extent(init, 0).is_ok_and(|rows| same_extent(rows, update.extents()[0]));
    let written = Estimates::LARGE.trips(*time) * Estimates::LARGE.trips(*update);
    let fits = state.ty().rank() > 1
        && update.position()[0] == row
        && is_whole
        && state.users().into_iter().all(keeps_to_row)
        && time.body().body_ops().into_iter().all(|op| op == *update || effects::is_safe_unguarded(op))
        && next.users().len() == 1
        && Range::of(time.bounds()[2]).low > 0
        && !update.states_schedule()
        // The rows are copied.
        && written >= Estimates::LARGE.size(init) / 2.0;
    fits.then_some(())?;

    let b = Builder::before(*time);
    let whole = Dim::all(b, init);
    let outer = Generate::with_cells(b, &whole[..1], &[whole[1..].to_vec()], |b, at| {
        let first = Generate::build(b, &whole[1..], |b, rest| vec![element(b, init, &[at, rest].concat())]);
        let inner = For::build(b, time.bounds(), &first.results(), |b, tick, own| {
            time.induction().replace_with(tick);
            time.body().body_ops().into_iter().filter(|&op| op != *update).for_each(|op| b.take(op));
            read_row(state, own[0], 1, update.body());
            let assign = |b: Builder, rest: &[Value]| {
                let assigned = b.take_body(update.body(), &[at, rest].concat());
                (assigned[0], assigned[2..].to_vec())
            };
            Update::build(b.located(update.location()), own[0], &update.extents()[1..], assign).results()
        });
        inner.compared_as(time).results()
    });
    replace(*time, &outer.results());
    Some(outer)
}
