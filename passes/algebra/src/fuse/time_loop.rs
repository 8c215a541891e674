//! Moves a time loop inside the axes along which its steps are independent, so that each row's state stays in
//! cache for all the steps, or in registers if it is small.

use arr_analysis::{Range, cost, effects, same_shape, uncast};
use arr_dialect::{Array, Cast, Generate, Scheduled};
use arr_ir::scf::For;
use arr_ir::{Builder, Op, Opcode, Type, Value};
use arr_machine::costs::LARGEST_JAMMED;

use crate::expand::{element, replace};
use crate::fuse::merge::{read_row, row_depth, row_extents, take_row};
use crate::fuse::scalarize::{elements, is_tiny};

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
        && inits.iter().zip(&next).all(|(&init, &next)| same_shape(init, next));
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

/// Makes a loop carry the elements of small arrays, where each step builds them from scalars anyway.
pub fn scalarize(time: For) {
    let is_small = |(state, next): (Value, Value)| {
        Array::defining(next).is_some()
            && state.ty().static_size().is_some_and(|size| size as f64 <= LARGEST_JAMMED[1])
    };
    let small: Vec<_> = time.carried().into_iter().zip(time.body().yielded()).map(is_small).collect();
    if !small.contains(&true) {
        return;
    }
    let types = time.result_types();
    let unpack = |b: Builder, values: &[Value]| {
        values
            .iter()
            .zip(&small)
            .flat_map(|(&value, &small)| if small { elements(b, value) } else { vec![value] })
            .collect::<Vec<_>>()
    };
    let pack = |b: Builder, mut values: &[Value]| {
        let one = |(ty, &small): (&Type, &bool)| {
            let count = ty.static_size().filter(|_| small).unwrap_or(1) as usize;
            let taken = values.split_off(..count).expect("as many as were unpacked");
            if small { Array::build(b, *ty, taken) } else { taken[0] }
        };
        types.iter().zip(&small).map(one).collect::<Vec<_>>()
    };
    let b = Builder::before(*time);
    let scalar = For::build(b, time.bounds(), &unpack(b, &time.inits()), |b, tick, state| {
        let arguments = [vec![tick], pack(b, state)].concat();
        unpack(b, &b.take_body(time.body(), &arguments))
    });
    time.replace_with(&pack(b, &scalar.compared_as(time).results()));
}
