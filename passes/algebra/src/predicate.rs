//! `--arr-predicate-updates` turns an update of a large box into a `generate` that chooses between the new element and
//! the old.
//!
//! The result fuses like any other nest, and a stencil's step becomes one pass that copies only the boundary.
//! An update of a small part stays, since it can be done in place.

use std::collections::HashMap;

use arr_analysis::{CallGraph, Linear, Range, effects, uncast, written_share};
use arr_dialect::{Extent, Generate, Scheduled, Stage, Update};
use arr_ir::pass::Pass;
use arr_ir::scf::If;
use arr_ir::{Builder, Op, Predicate, Value};
use arr_transform::{check_index, propagate_loop_shapes, simplify};

use crate::expand::{element, extents, replace};
use crate::fuse::producer::is_view;

/// The share of an array from which writing all of it anew beats updating it.
const LARGE_SHARE: f64 = 0.5;
/// How many updates may pile up in one nest, each of which adds a test to every element.
const MOST_GUARDS: usize = 8;

/// Where the box lies on one axis of the updated array.
struct Side {
    start: Linear,
    /// The axis of the update's index space that runs along it, if any.
    along: Option<usize>,
}

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-predicate-updates",
    summary: "Turn updates of most of an array into nests that choose each element",
    options: &[],
    run: |pass| crate::in_functions(pass.module, Some(Stage::Fuse), |func, calls, _| predicate(*func, calls)),
};

fn predicate(root: Op, calls: &CallGraph) {
    let mut guards = HashMap::new();
    for update in root.find_all(Update::assigning) {
        let Some(sides) =
            sides(update).filter(|_| effects::is_pure(*update, calls) && !update.is_scheduled())
        else {
            continue;
        };
        let whole = extents(Builder::before(*update), update.source());
        let source = Generate::defining(uncast(update.source()));
        let earlier = source.and_then(|source| guards.get(&source).copied().or(is_view(source).then_some(0)));
        let large = written_share(update, &whole) >= LARGE_SHARE;
        if earlier.map_or(large, |count| count < MOST_GUARDS) {
            let generate = guarded(update, &sides, &whole);
            guards.insert(generate, earlier.unwrap_or(0) + 1);
            replace(*update, &generate.results());
        }
    }
    if !guards.is_empty() {
        simplify(root, calls);
        propagate_loop_shapes(root, calls);
    }
}

/// The box that `update` writes, if each of its indices steps along one axis.
fn sides(update: Update) -> Option<Vec<Side>> {
    let indices = update.nest().indices();
    let side = |position: Value| {
        let form = Linear::of(position);
        let along = indices.iter().position(|&index| form.coefficient(index) == 1);
        let start = along.map_or(form.clone(), |axis| form.without(indices[axis]));
        start.terms().iter().all(|(atom, _)| !atom.is_defined_in(*update)).then_some(Side { start, along })
    };
    let sides: Vec<_> = update.position().into_iter().map(side).collect::<Option<_>>()?;
    let uses = |axis| sides.iter().filter(|side| side.along == Some(axis)).count();
    let covered = update.extents().into_iter().enumerate().all(|(axis, extent)| match uses(axis) {
        0 => extent == Extent::Static(1),
        count => count == 1,
    });
    covered.then_some(sides)
}

fn guarded(update: Update, sides: &[Side], whole: &[Extent]) -> Generate {
    let b = Builder::before(*update);
    let (space, zero, one) = (update.extents(), b.index(0), b.index(1));
    let starts: Vec<_> = sides.iter().map(|side| side.start.build(b)).collect();
    let lengths: Vec<_> =
        sides.iter().map(|side| side.along.map_or(one, |axis| space[axis].value(b))).collect();
    // A box of negative length is empty as it is, unless its end wraps round.
    let end = |(&start, &length): (&Value, &Value)| {
        let may_wrap = Range::of(start).low + Range::of(length).low < i64::MIN.into();
        b.addi(start, if may_wrap { b.maxsi(length, zero) } else { length })
    };
    let ends: Vec<_> = starts.iter().zip(&lengths).map(end).collect();
    let check = |b: Builder| {
        for (axis, &extent) in whole.iter().enumerate() {
            check_index(b, starts[axis], extent);
            check_index(b, b.subi(ends[axis], one), extent);
        }
        Vec::new()
    };
    If::build(b, Extent::occupied(b, &space), check, |_| Vec::new());
    Generate::build(b, whole, |b, at| {
        let within = |axis: usize| {
            b.andi(
                b.cmpi(Predicate::Sge, at[axis], starts[axis]),
                b.cmpi(Predicate::Slt, at[axis], ends[axis]),
            )
        };
        let inside = (0..at.len()).fold(b.bool(true), |all, axis| b.andi(all, within(axis)));
        let new = |b: Builder| {
            let index = |axis| {
                sides
                    .iter()
                    .position(|side| side.along == Some(axis))
                    .map_or(zero, |k| b.subi(at[k], starts[k]))
            };
            let indices: Vec<_> = (0..space.len()).map(index).collect();
            b.take_body(update.body(), &indices)[..1].to_vec()
        };
        If::build(b, inside, new, |b| vec![element(b, update.source(), at)]).results()
    })
}
