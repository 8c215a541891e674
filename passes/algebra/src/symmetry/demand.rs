//! Computes an array only within the polyhedron in which it is read, as attention's scores are under a causal mask.
//!
//! ```mlir
//! %s = generate (%i, %j) { fold ... }                  // becomes
//! %s = generate (%i, %j) { if %j <= %i { fold ... } else { 0 } }
//! ... if %j <= %i { %s[%i, %j] } ... fold (%j < %i + 1) { %s[%i, %j] }
//! ```

use arr_analysis::{CallGraph, Linear, Prover, effects};
use arr_dialect::{Extract, Fold, Generate, Scheduled, Settings};
use arr_ir::scf::If;
use arr_ir::{Builder, Op, Predicate, Value};

use crate::expand::replace;
use crate::fuse::scalarize::is_short;

/// Guards the bodies of the nests within `root` that hold a long fold.
pub fn skip_unread(root: Op, calls: &CallGraph, settings: &Settings) {
    let is_costly = |nest: &Generate| {
        nest.body().ops().into_iter().filter_map(Fold::of).any(|fold| !is_short(fold.nest()))
            && nest.cells().iter().all(|cell| cell.is_empty())
            && !nest.states_schedule()
    };
    for nest in root.find_all(Generate::of).into_iter().filter(is_costly).rev().collect::<Vec<_>>() {
        let may_skip = || effects::is_pure(*nest, calls) && !effects::may_check(*nest);
        if let Some(demand) = demand(nest).filter(|_| may_skip()) {
            settings.remark(*nest, "it is read only within a polyhedron, so the rest is not computed");
            guard(nest, &demand);
        }
    }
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
        Prover::at(**read).guards().iter().filter_map(renamed).collect::<Vec<_>>()
    };
    let cuts = |form: &Linear| own.iter().any(|&index| form.coefficient(index) != 0) && !is_needless(form);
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
