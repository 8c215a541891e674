//! Computes an array only within the polyhedron in which it is read, as attention's scores are under a causal mask.
//!
//! ```mlir
//! %s = generate (%i, %j) { fold ... }                  // becomes
//! %s = generate (%i, %j) { if %j <= %i { fold ... } else { 0 } }
//! ... if %j <= %i { %s[%i, %j] } ... fold (%j < %i + 1) { %s[%i, %j] }
//! ```

use arr_analysis::{CallGraph, Estimates, Linear, Prover, cost, effects};
use arr_dialect::{Extract, Fold, Generate, Scheduled, Settings};
use arr_ir::scf::If;
use arr_ir::{Builder, Op, Predicate, Value};
use arr_machine::Unit;

use crate::expand::replace;
use crate::fuse::scalarize::is_short;

/// How many cheap arrays may lie between a costly one and the reads that show its demand.
const MOST_BETWEEN: u32 = 3;
/// A guard must cut off this share of the span of its form, which the margins of a padded array do not.
const LEAST_CUT: f64 = 0.125;

/// Guards the bodies of the costly nests within `root`, and of those that hand their elements on.
pub fn skip_unread(root: Op, calls: &CallGraph, settings: &Settings) {
    let is_open = |nest: &Generate| {
        nest.cells().iter().all(|cell| cell.is_empty())
            && !nest.states_schedule()
            && is_costly(*nest, MOST_BETWEEN)
    };
    for nest in root.find_all(Generate::of).into_iter().filter(is_open).rev().collect::<Vec<_>>() {
        let may_skip = || effects::is_pure(*nest, calls) && !effects::may_check(*nest);
        if let Some(demand) = demand(nest).filter(|_| may_skip()) {
            settings.remark(*nest, "it is read only within a polyhedron, so the rest is not computed");
            guard(nest, &demand);
        }
    }
}

/// Whether `nest` holds a long fold or an elementary function, or reads such a nest through at most `between` others.
fn is_costly(nest: Generate, between: u32) -> bool {
    nest.body().ops().into_iter().any(|op| match (Fold::of(op), Extract::of(op)) {
        (Some(fold), _) => !is_short(fold.nest()),
        (_, Some(read)) => {
            between > 0 && Generate::defining(read.source()).is_some_and(|it| is_costly(it, between - 1))
        }
        _ => cost::unit(op) == Some(Unit::Elementary),
    })
}

/// Whether `form` is likely negative in a good part of `nest`.
fn cuts_much(form: &Linear, nest: Generate) -> bool {
    let axes = nest.nest().indices().into_iter().zip(nest.extents());
    let span: f64 = axes
        .map(|(index, it)| form.coefficient(index).unsigned_abs() as f64 * Estimates::LARGE.extent(it))
        .sum();
    span > 0.0 && Estimates::LARGE.value(form) <= (0.5 - LEAST_CUT) * span
}

/// A form in the indices of `nest`, and in values that precede it, which is not negative wherever it is read, but may be elsewhere.
fn demand(nest: Generate) -> Option<Linear> {
    let (own, users) = (nest.nest().indices(), nest.results().into_iter().flat_map(Value::users));
    let reads: Vec<_> = users.map(Extract::of).collect::<Option<_>>()?;
    let precedes = |atom: Value| match atom.def() {
        Some(def) => nest.ancestor_in(def.block()).is_some_and(|place| def.is_before(place)),
        None => nest.ancestor_in(atom.block()).is_some(),
    };
    let is_needless = |form: &Linear| Prover::at(nest.body().terminator()).proves(form);
    let holds_at = |form: &Linear, read: Extract| {
        let subscript = |atom| own.iter().position(|&it| it == atom).map(|axis| read.indices()[axis]);
        let there = substituted(form, |atom| Some(Linear::exact(subscript(atom).unwrap_or(atom))));
        there.is_some_and(|form| Prover::at(*read).proves(&form))
    };
    let of_read = |read: &Extract| {
        let subscripts = read.indices();
        let index = |atom| subscripts.iter().position(|&it| it == atom).map(|axis| own[axis]);
        let renamed = |guard: &Linear| {
            substituted(guard, |atom| index(atom).or(Some(atom).filter(|&it| precedes(it))).map(Linear::atom))
        };
        let bound = |&index: &Value| {
            let extent = Fold::of(index.binder()?).filter(|it| it.body() == index.block())?.extents()
                [index.position()];
            Some(Linear::of_extent(extent) - Linear::atom(index) - 1)
        };
        let bounds: Vec<_> = subscripts.iter().filter_map(bound).collect();
        Prover::at(**read).guards().iter().chain(&bounds).filter_map(renamed).collect::<Vec<_>>()
    };
    let cuts = |form: &Linear| cuts_much(form, nest) && !is_needless(form);
    reads.iter().flat_map(of_read).find(|form| cuts(form) && reads.iter().all(|&read| holds_at(form, read)))
}

/// `form` with another in place of each atom, if there is one for each, and the result is too small to wrap.
fn substituted(form: &Linear, other: impl Fn(Value) -> Option<Linear>) -> Option<Linear> {
    let is_small = |form: &Linear| {
        let range = form.range();
        range.low.abs().max(range.high.abs()) < 1 << 62
    };
    let add = |sum: Linear, &(atom, factor): &(Value, i64)| {
        let part = other(atom).filter(|it| factor.unsigned_abs() < 1 << 4 && it.is_moderate())?;
        Some(sum + part * factor).filter(is_small)
    };
    form.terms().iter().try_fold(Linear::from(form.constant), add)
}

fn guard(nest: Generate, demand: &Linear) {
    let own = nest.nest().indices();
    let guarded = Generate::build(Builder::before(*nest), &nest.extents(), |b, at| {
        let form =
            demand.build_with(b, |atom| own.iter().position(|&it| it == atom).map_or(atom, |axis| at[axis]));
        let types: Vec<_> = nest.body().yielded().into_iter().map(Value::ty).collect();
        let unread = |b: Builder| types.iter().map(|&ty| b.zero(ty)).collect();
        If::build(b, b.cmpi(Predicate::Sge, form, b.index(0)), |b| b.take_body(nest.body(), at), unread)
            .results()
    });
    replace(*nest, &guarded.results());
}
