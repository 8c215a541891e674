//! `--arr-free-update-sources` ends the life of an array at its update, which can then be done in place.
//!
//! ```mlir
//! %b = arr.update %a ...
//! %x = arr.extract %a[%i]          // becomes
//!
//! %x = arr.extract %a[%i]
//! %b = arr.update %a ...
//! ```
//!
//! A choice between an updated array and the old one becomes a branch, with the update in its arm. Where a loop must still
//! copy, a remark says why.

use arr_analysis::{CallGraph, Origin, effects, flow, uncast};
use arr_dialect::{Cast, Extent, Extract, Generate, Scheduled, Settings, Stage, Update};
use arr_ir::pass::Pass;
use arr_ir::scf::If;
use arr_ir::{Builder, Opcode, Value};

use crate::fuse::merge::dependents_between;
use crate::fuse::sink::only_arm;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-free-update-sources",
    summary: "Move updates after the other uses of their sources, and into the branches that choose them",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, Some(Stage::Fuse), |func, calls, settings| {
            func.find_all(Generate::of).into_iter().for_each(|generate| _ = into_branch(generate));
            // Last first, as one update may hold back the one before it.
            for update in
                func.find_all(Update::of).into_iter().rev().filter(|it| effects::is_pure(**it, calls))
            {
                only_arm(*update)
                    .into_iter()
                    .for_each(|arm| Builder::at_start(arm, update.location()).take(*update));
                sink(update, calls, settings);
            }
        })
    },
};

/// Whether `array` comes from `source` by updates.
fn is_updated(array: Value, source: Value) -> bool {
    let earlier = |array: &Value| Update::defining(uncast(*array)).map(Update::source);
    std::iter::successors(earlier(&array), earlier).any(|array| uncast(array) == uncast(source))
}

/// The origin of an extent, also through a loop that hands it on unchanged.
fn origin(array: Value, axis: usize) -> Origin {
    let own = Origin::of(array, axis);
    let Origin::Axis(root, axis) = own else { return own };
    let Some(ends) = flow::first_and_next(root) else { return own };
    let [first, next] = ends.map(|array| Origin::of(array, axis));
    if next == first || next == own { first } else { own }
}

/// Replaces `generate` by a branch, if all it does is choose between an array and its update, alike for every element.
fn into_branch(generate: Generate) -> Option<()> {
    let [element] = generate.body().yielded()[..] else { return None };
    let choice = element.defined_by(Opcode::Select).filter(|_| !generate.states_schedule())?;
    let whole = |position: usize| {
        let read = Extract::defining(choice.operand(position))
            .filter(|it| it.indices() == generate.nest().indices())?;
        let fits = |(axis, extent): (usize, Extent)| origin(read.source(), axis) == Origin::from(extent);
        (!read.source().is_defined_in(*generate) && generate.extents().into_iter().enumerate().all(fits))
            .then(|| read.source())
    };
    let (condition, arrays) = (choice.operand(0), [whole(1)?, whole(2)?]);
    let is_all = generate.body().body_ops().len() == 3 && !condition.is_defined_in(*generate);
    (is_all && (is_updated(arrays[0], arrays[1]) || is_updated(arrays[1], arrays[0]))).then(|| {
        let arm = |side: usize| move |b: Builder| vec![Cast::build(b, arrays[side], generate.result(0).ty())];
        generate.replace_with(&If::build(Builder::before(*generate), condition, arm(0), arm(1)).results());
    })
}

/// Moves `update` after the last other use of its source in its block.
fn sink(update: Update, calls: &CallGraph, settings: &Settings) {
    let users = update.source().users().into_iter().filter(|user| !user.is(Opcode::Dim));
    let later =
        users.filter_map(|user| user.ancestor_in(update.block())).filter(|&user| update.is_before(user));
    let Some(last) = later.reduce(|this, that| if this.is_before(that) { that } else { this }) else {
        return;
    };
    let needs_both = last.inputs_and_captures().contains(&update.result(0));
    let can_follow = !needs_both && last.next().is_some() && !last.is(Opcode::Update);
    match can_follow.then(|| dependents_between(*update, last, calls)).flatten() {
        Some(dependents) => dependents.into_iter().rev().chain([*update]).for_each(|op| op.move_after(last)),
        None if update.is_in_loop() => {
            let (name, place) =
                (last.name(), last.location().position().map(|it| format!(" at {it}")).unwrap_or_default());
            settings.report(
                *update,
                format_args!("copies its source on each trip, as '{name}'{place} still needs that"),
            );
        }
        None => {}
    }
}
