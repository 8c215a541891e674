//! Lets each element leave a loop as soon as its own state has come to rest.
//!
//! Array code cannot leave a loop element by element, so it masks the finished ones with `select`, and runs either a
//! fixed number of steps or until none is left. Both become an `scf.while` for each element.

use arr_analysis::{CallGraph, effects, flow, same_extent, same_shape, uncast};
use arr_dialect::{Fold, Generate, Nest, Scheduled};
use arr_ir::scf::{For, If, While};
use arr_ir::{Block, Builder, Element, Mapping, Op, Opcode, Predicate, Value};
use arr_transform::simplify;

use crate::expand::{element, replace};
use crate::fuse::merge::{read_row, row_depth};

/// Each is tried on a copy of the loop.
const MOST_TESTS: usize = 4;
const FEWEST_STEPS: i64 = 16;

/// Whether the first `count` values that `time` carries stay as they are where `test`, of its body, has `outcome`.
fn rests(time: For, count: usize, test: Value, outcome: bool, calls: &CallGraph) -> bool {
    let (b, body) = (Builder::before(*time), time.body());
    let trial = For::build(b, time.bounds(), &time.inits(), |b, tick, state| {
        let mut mapping = Mapping::of(&body.args(), &[&[tick], state].concat());
        // A state that is known to equal a constant is that constant.
        if let Some((value, constant)) = equality(test, outcome) {
            mapping.bind(&[value], &[b.constant(value.ty(), constant)]);
        }
        copy_assuming(b, body, &mut mapping, test, outcome);
        mapping.get_all(&body.yielded())
    });
    simplify(*trial, calls);
    let known = equality(test, outcome);
    let stays = |(position, next): (usize, Value)| {
        let constant = known.filter(|known| known.0 == time.carried()[position]).map(|known| known.1);
        next == trial.carried()[position] || constant.is_some() && next.constant() == constant
    };
    let rests = trial.body().yielded().into_iter().enumerate().take(count).all(stays);
    trial.erase();
    rests
}

/// The argument and the constant that are equal if `test` has `outcome`.
fn equality(test: Value, outcome: bool) -> Option<(Value, arr_ir::Attr)> {
    let op = test
        .def()
        .filter(|&op| Predicate::of(op) == Some(if outcome { Predicate::Eq } else { Predicate::Ne }))?;
    Some((op.operand(0), op.operand(1).constant()?)).filter(|pair| pair.0.binder() == op.parent())
}

/// Copies the ops of `body`, with `outcome` in place of `test`.
fn copy_assuming(b: Builder, body: Block, mapping: &mut Mapping, test: Value, outcome: bool) {
    for op in body.body_ops() {
        mapping.clone_op(b, op);
        if test.def() == Some(op) {
            mapping.bind(&[test], &[b.bool(outcome)]);
        }
    }
}

/// Ends the loops over scalars within nests once their state rests.
pub fn leave_counted_loops(root: Op, calls: &CallGraph) {
    let is_candidate = |time: &For| {
        time.ancestors().any(|op| Nest::of(op).is_some())
            && time.static_trips().is_none_or(|trips| trips >= FEWEST_STEPS)
            && time.bounds()[2].as_int() == Some(1)
            && !time.is_unsigned()
            && !time.is_scheduled()
            && !time.results().is_empty()
            && time.result_types().iter().all(|ty| !ty.is_shaped())
            && effects::is_pure(**time, calls)
            && !effects::may_check(**time)
    };
    for time in root.find_all(For::of).into_iter().rev().filter(is_candidate) {
        let count = time.results().len();
        let cases = tests(time).into_iter().flat_map(|test| [(test, false), (test, true)]);
        if let Some((test, outcome)) =
            cases.into_iter().find(|&(test, outcome)| rests(time, count, test, outcome, calls))
        {
            time.replace_with(&until(time, test, outcome));
        }
    }
}

/// The conditions on which the last choices of a step depend, if they follow from the state alone.
fn tests(time: For) -> Vec<Value> {
    let timed = flow::dependents(*time, time.induction());
    let choices = time.body().yielded().into_iter().filter_map(Value::def);
    let mut found: Vec<_> = choices
        .filter(|op| matches!(op.opcode(), Opcode::Select | Opcode::If))
        .map(|op| op.operand(0))
        .collect();
    found.dedup();
    found.retain(|test| {
        test.block() == time.body() && test.def().is_some() && !timed.contains(test) && slice(*test).is_some()
    });
    found.truncate(MOST_TESTS);
    found
}

/// The ops of its block that `value` needs, in order, if they may all run once more than they did.
fn slice(value: Value) -> Option<Vec<Op>> {
    let (mut needed, mut ops) = (std::collections::HashSet::from([value]), Vec::new());
    for op in value.block().body_ops().into_iter().rev() {
        if op.results().iter().any(|result| needed.contains(result)) {
            effects::is_speculatable(op).then_some(())?;
            needed.extend(op.operands());
            ops.insert(0, op);
        }
    }
    Some(ops)
}

/// The results of `time`, from a loop that also ends where `test` has `outcome`.
fn until(time: For, test: Value, outcome: bool) -> Vec<Value> {
    let (b, body, [lower, upper, step]) = (Builder::before(*time), time.body(), time.bounds());
    let goes_on = |b: Builder, state: &[Value]| {
        let mut mapping = Mapping::of(&body.args(), state);
        slice(test).into_iter().flatten().for_each(|op| _ = mapping.clone_op(b, op));
        let is_moving = if outcome { b.noti(mapping.get(test)) } else { mapping.get(test) };
        [&[b.andi(is_moving, b.cmpi(Predicate::Slt, state[0], upper))], state].concat()
    };
    let advance = |b: Builder, state: &[Value]| {
        let mut mapping = Mapping::of(&body.args(), state);
        copy_assuming(b, body, &mut mapping, test, !outcome);
        [vec![b.addi(state[0], step)], mapping.get_all(&body.yielded())].concat()
    };
    While::build(b, &[vec![lower], time.inits()].concat(), goes_on, advance).results().split_off(1)
}

/// Moves a loop that runs while any element passes a test inside the nest that steps them, if a step leaves those
/// that fail it as they are.
pub fn sink_while(time: While, calls: &CallGraph) -> Option<Generate> {
    let (any, step) = masked_loop(time)?;
    let (b, before, after) = (Builder::before(*time), time.before().args(), time.after().args());
    let next: Vec<_> = time.after().yielded().into_iter().map(|array| uncast(array).position()).collect();
    // Copies the scalar code before `nest`, and its body at `row`, reading `state` in place of `arrays`.
    let at_row = |b: Builder, nest: Op, arrays: &[Value], row: &[Value], state: &[Value]| {
        let mut mapping = Mapping::default();
        nest.block()
            .ops()
            .into_iter()
            .take_while(|&op| op != nest)
            .for_each(|op| _ = mapping.clone_op(b, op));
        // A branch that is always taken marks off the reads of this copy.
        let scope = If::build(
            b,
            b.bool(true),
            |b| mapping.clone_body(b, nest.body(), row),
            |b| nest.body().yielded().iter().map(|value| b.zero(value.ty())).collect(),
        );
        arrays
            .iter()
            .zip(state)
            .for_each(|(&array, &scalar)| read_row(array, scalar, row.len(), scope.body()));
        scope.results()
    };
    let stepped = |b: Builder, row: &[Value], state: &[Value]| {
        let results = at_row(b, *step, &after, row, state);
        next.iter().map(|&position| results[position]).collect::<Vec<_>>()
    };
    let mut is_masked = false;
    let sunk = Generate::build(b, &step.extents(), |b, row| {
        let firsts: Vec<_> = time.operands().into_iter().map(|array| element(b, array, row)).collect();
        let trial =
            For::count(b, b.index(1), &[firsts.clone(), vec![b.bool(true)]].concat(), |b, _, state| {
                let test = at_row(b, *any, &before, row, state);
                [stepped(b, row, state), test].concat()
            });
        simplify(*trial, calls);
        let test = trial.body().yielded()[firsts.len()];
        is_masked = test.block() == trial.body() && rests(trial, firsts.len(), test, false, calls);
        trial.erase();
        let goes_on = |b: Builder, state: &[Value]| [&at_row(b, *any, &before, row, state), state].concat();
        While::build(b, &firsts, goes_on, |b, state| stepped(b, row, state)).results()
    });
    if !is_masked {
        sunk.erase();
        return None;
    }
    replace(*time, &sunk.results());
    Some(sunk)
}

/// The test and the step of a loop that has no other nests, and whose nests read the state element by element.
fn masked_loop(time: While) -> Option<(Fold, Generate)> {
    let (any, next) = (Fold::defining(time.condition())?, time.after().yielded());
    let step = Generate::defining(uncast(*next.first()?))?;
    let (rank, before, after) = (step.extents().len(), time.before().args(), time.after().args());
    let is_alone = |nest: Op, block: Block| {
        let is_plain = |op: Op| {
            op == nest
                || op.is(Opcode::Cast) && nest.is_before(op)
                || effects::is_primitive(op) && effects::is_speculatable(op)
        };
        nest.block() == block && block.body_ops().into_iter().all(is_plain) && !effects::may_check(nest)
    };
    let reads_own = |nest: Nest, arrays: &[Value]| {
        arrays.iter().all(|array| {
            array.users().into_iter().all(|user| nest.contains(user) || user.is(Opcode::Condition))
        }) && row_depth(arrays, nest) == rank
            && nest.operands().iter().all(|operand| !operand.is_defined_in(*time))
            && !nest.states_schedule()
    };
    let is_stepped = |(&init, &next): (&Value, &Value)| {
        uncast(next).def() == Some(*step) && init.ty().rank() == rank && same_shape(init, next)
    };
    let is_any = any.result_types() == [Builder::before(*time).ty(Element::I1)]
        && any.inits()[0].as_bool() == Some(false)
        && arr_analysis::combiner::operators(any.combiner())
            .is_some_and(|operators| operators[0].is(Opcode::OrI));
    let is_same_space = any.extents().len() == rank
        && any.extents().into_iter().zip(step.extents()).all(|(this, that)| same_extent(this, that));
    let fits = is_any
        && is_same_space
        && time.forwarded() == before
        && time.operands().iter().zip(&next).all(is_stepped)
        && is_alone(*any, time.before())
        && is_alone(*step, time.after())
        && reads_own(any.nest(), &before)
        && reads_own(step.nest(), &after);
    fits.then_some((any, step))
}
