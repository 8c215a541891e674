//! Narrows a fold whose mask was applied to an array that it reads, as a causal mask is before a softmax.
//!
//! ```mlir
//! %x = generate (%i, %j) { select %j <= %i, %s[%i, %j], -inf }
//! generate (%i) { fold (%j < %n) max { %x[%i, %j] } }          // becomes
//! generate (%i) { fold (%j < %i + 1) max { %x[%i, %j] } }
//! ```
//!
//! The survey is of a *shadow* of the fold, which recomputes those arrays. The fold itself still reads them.

use arr_analysis::{CallGraph, effects};
use arr_dialect::{Extract, Fold, Generate, Scheduled, Settings};
use arr_ir::func::Func;
use arr_ir::{Block, Builder, Mapping, Predicate};
use arr_transform::simplify;

use super::survey::{Support, Survey};
use super::weights::Weighted;
use super::{compares_index, is_simple, repeating, within};
use crate::fuse::price::Prices;
use crate::fuse::scalarize::is_short;
use crate::rounding;

/// How many arrays may lie between a mask and a fold, with the masked one.
const MOST_ARRAYS: u32 = 4;

/// Narrows such folds in the outermost nests of `func`, where the machine model says so.
pub fn skip_masked_terms(func: Func, prices: &Prices, calls: &CallGraph, settings: &Settings) {
    let mut has_tried = false;
    for nest in func.find_all(|op| Generate::of(op).filter(|_| arr_dialect::is_outermost(op))) {
        if masked_fold(nest).is_none() || nest.states_schedule() || !effects::is_pure(*nest, calls) {
            continue;
        }
        has_tried = true;
        let trial = Generate::of(Mapping::default().clone_op(Builder::before(*nest), *nest)).expect("a copy");
        let copied = masked_fold(trial).and_then(|fold| narrow_by_shadow(fold, calls, settings));
        simplify(*trial, calls);
        if let Some(copied) = copied.filter(|_| prices.of(*trial) < prices.of(*nest)) {
            copied.into_iter().for_each(rounding::fix);
            settings.remark(*nest, "its reduction visits only the polyhedron that a mask leaves");
            nest.replace_with(&trial.results());
        } else {
            trial.erase();
        }
    }
    if has_tried {
        simplify(*func, calls);
    }
}

/// A long fold in the body of `nest` that has no guard of its own, but reads an array that may have one.
fn masked_fold(nest: Generate) -> Option<Fold> {
    nest.body().ops().into_iter().filter_map(Fold::of).find(|&fold| {
        fold.extents().len() == 1
            && fold.combiner().args().iter().all(|value| !value.ty().is_shaped())
            && !masked_reads(fold.body(), MOST_ARRAYS).is_empty()
            && !(is_short(fold.nest()) || fold.states_schedule() || compares_index(fold, 0))
    })
}

/// The reads in `block` of elementwise arrays that compare integers, or that read such arrays within `depth` steps.
fn masked_reads(block: Block, depth: u32) -> Vec<(Extract, Generate)> {
    let is_masked = |array: &Generate| {
        let compares = || array.body().ops().into_iter().any(|op| Predicate::of(op).is_some());
        depth > 0
            && array.cells().iter().all(|cell| cell.is_empty())
            && array.body().ops().into_iter().all(is_simple)
            && (compares() || !masked_reads(array.body(), depth - 1).is_empty())
    };
    let reads = block.ops().into_iter().filter_map(Extract::of).filter(|read| read.in_bounds());
    reads.filter_map(|read| Some((read, Generate::defining(read.source()).filter(is_masked)?))).collect()
}

/// Gives the arrays of which it has made copies.
fn narrow_by_shadow(fold: Fold, calls: &CallGraph, settings: &Settings) -> Option<Vec<Generate>> {
    let shadow = Fold::of(Mapping::default().clone_op(Builder::before(*fold), *fold)).expect("a copy");
    let mut copied = Vec::new();
    for depth in (1..=MOST_ARRAYS).rev() {
        for (read, array) in masked_reads(shadow.body(), depth) {
            let b = Builder::before(*read);
            let twin = Generate::of(Mapping::default().clone_op(b, *array)).expect("a copy");
            rounding::fix(twin);
            read.replace_with(&[b.inline(twin.body(), &read.indices())[read.source().position()]]);
            twin.erase();
            copied.push(array);
        }
        simplify(*shadow, calls);
    }
    let survey = Survey::of(shadow, settings)?;
    // The guard is the shadow's, and the fold has none to be rid of.
    let unguarded = |support| Support { guard: None, ..support };
    let results = if let Some((sum, support)) = Weighted::of(shadow, &survey, settings) {
        within(fold, &survey, &unguarded(support), &|b, range, sums| Some(sum.gap(b, range, sums)))
    } else {
        let (terms, support) = survey.all_outside(&shadow.body().yielded())?;
        within(fold, &survey, &unguarded(support?), &repeating(fold, &terms, settings))
    };
    fold.replace_with(&results?);
    Some(copied)
}
