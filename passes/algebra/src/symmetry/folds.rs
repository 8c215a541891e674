//! Finds the folds that symmetry shortens, and hands their axes over one at a time.

use arr_analysis::{CallGraph, effects};
use arr_dialect::shape::{pick, weave};
use arr_dialect::{Extent, Fold, Kind, Scheduled, Settings};
use arr_ir::func::Func;
use arr_ir::scf::{For, If};
use arr_ir::{Builder, Mapping, Op, Predicate, Value};
use arr_symmetry::mask::only;
use arr_transform::simplify;

use super::narrow::{compares_index, narrow};
use super::repeat::repeat;
use crate::fuse::scalarize::is_short;

/// Shortens the folds of `func` over replicated axes. Fusion then judges arrays by the work that is left.
pub fn skip_replicated_axes(func: Func, calls: &CallGraph, settings: &Settings) {
    shorten_folds(*func, calls, settings, false);
}

/// Shortens the folds of `func` over polyhedra too. Their guards must have been fused in.
pub fn bound_folds(func: Func, calls: &CallGraph, settings: &Settings) {
    if super::extremes::split_extremes(*func) {
        simplify(*func, calls);
    }
    shorten_folds(*func, calls, settings, true);
}

fn shorten_folds(root: Op, calls: &CallGraph, settings: &Settings, narrowing: bool) {
    let (shortener, mut has_tried) = (Shortener { settings, narrowing }, false);
    // Inner folds first, since an outer one is copied when it changes.
    for fold in root.find_all(Fold::of).into_iter().rev() {
        let scalars = fold.combiner().args().iter().all(|value| !value.ty().is_shaped());
        // Bounds that vary would keep a short fold from being unrolled.
        let is_kept = fold.states_schedule() || narrowing && is_short(fold.nest());
        if scalars && !is_kept && shortener.promising_axis(fold).is_some() && effects::is_pure(*fold, calls) {
            shortener.shorten(fold);
            has_tried = true;
        }
    }
    if has_tried {
        simplify(root, calls);
    }
}

struct Shortener<'a> {
    settings: &'a Settings,
    narrowing: bool,
}

impl Shortener<'_> {
    fn promising_axis(&self, fold: Fold) -> Option<usize> {
        let indices = fold.nest().indices();
        (0..indices.len())
            .rfind(|&axis| !indices[axis].is_used() || self.narrowing && compares_index(fold, axis))
    }

    /// Whether `fold` was replaced.
    fn shorten(&self, fold: Fold) -> bool {
        let (indices, Some(axis)) = (fold.nest().indices(), self.promising_axis(fold)) else { return false };
        let results = match indices[..] {
            [index] if index.is_used() => narrow(fold, self.settings),
            [_] => self.replicated(fold),
            _ => self.peeled(fold, if fold.kind() == Kind::Commutative { axis } else { indices.len() - 1 }),
        };
        results.map(|results| fold.replace_with(&results)).is_some()
    }

    /// The results of a fold along one axis whose index it does not use.
    fn replicated(&self, fold: Fold) -> Option<Vec<Value>> {
        let (b, inits) = (Builder::before(*fold), fold.inits());
        let (count, mut repeated) = (fold.extents()[0].value(b), None);
        let run = |b: Builder| {
            repeated = repeat(b, fold, &inits, &b.inline(fold.body(), &[count]), count, self.settings);
            repeated.clone().unwrap_or(inits.clone())
        };
        let results =
            If::build(b, b.cmpi(Predicate::Sgt, count, b.index(0)), run, |_| inits.clone()).results();
        repeated?;
        self.settings.remark(*fold, "the reduction is over a replicated axis, which is not traversed");
        Some(results)
    }

    /// The results of `fold` as a fold along `axis` within one along the others, if either is then shortened.
    fn peeled(&self, fold: Fold, axis: usize) -> Option<Vec<Value>> {
        let (b, extents) = (Builder::before(*fold), fold.extents());
        let mask = only(axis, extents.len());
        let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
        let mut inner = None;
        let mut along_axis = |b: Builder, outer: &[Value], inits: &[Value]| {
            let body =
                |b, at: &[Value]| Mapping::default().clone_body(b, fold.body(), &weave(&mask, at, outer));
            inner.insert(Fold::build(b, fold.kind(), &extents[axis..=axis], inits, body, combine)).results()
        };
        let others = pick(&extents, &mask, false);
        let mut outer = None;
        let nest =
            |b: Builder| match arr_transform::identities(b, fold).filter(|_| fold.kind() != Kind::Ordered) {
                Some(identities) => {
                    let body = |b: Builder, at: &[Value]| along_axis(b, at, &identities);
                    outer.insert(Fold::build(b, fold.kind(), &others, &fold.inits(), body, combine)).results()
                }
                None => loops(b, &others, &[], &fold.inits(), &mut along_axis),
            };
        // A branch that is always taken keeps the results in sight while the ops that give them are replaced.
        let results = If::build(b, b.bool(true), nest, |_| fold.inits()).results();
        let shortened = [inner, outer].into_iter().flatten().filter(|&fold| self.shorten(fold)).count();
        (shortened > 0).then_some(results)
    }
}

/// Loops over `extents`, in order, that carry what `body` gives.
fn loops(
    b: Builder,
    extents: &[Extent],
    at: &[Value],
    inits: &[Value],
    body: &mut impl FnMut(Builder, &[Value], &[Value]) -> Vec<Value>,
) -> Vec<Value> {
    let Some((extent, inner)) = extents.split_first() else { return body(b, at, inits) };
    For::count(b, extent.value(b), inits, |b, index, carried| {
        loops(b, inner, &[at, &[index]].concat(), carried, body)
    })
    .results()
}
