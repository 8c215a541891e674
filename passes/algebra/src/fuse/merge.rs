//! Lets nests share loops: folds over one space share a pass, and arrays that are made and read row by row
//! share their leading axes, so that a row is still in cache, or in registers, when it is read.

use std::collections::HashSet;

use arr_analysis::{CallGraph, Summary, cost, effects, same_extent, uncast};
use arr_dialect::shape::pick;
use arr_dialect::{Extent, Extract, Fold, Generate, Nest, Scheduled};
use arr_ir::{Block, Builder, Op, Opcode, Value};

use super::scalarize::{is_short, is_tiny};
use crate::expand::replace;

/// How many later nests are tried as partners, and how many ops may lie between two partners.
const CANDIDATES: usize = 6;
const REACH: usize = 2000;
/// Beyond these a merged nest runs out of registers, and takes long to compile.
const MOST_ACCUMULATORS: usize = 24;
const MOST_OPS: usize = 1500;

/// A later nest with which an array can share its first `depth` axes.
#[derive(Clone, Copy)]
pub struct Partner {
    pub later: Generate,
    pub depth: usize,
}

fn following(op: Op) -> impl Iterator<Item = Op> {
    std::iter::successors(op.next(), |op| op.next()).take(REACH)
}

/// The ops between `earlier` and `later` that need `earlier`, and so would have to follow a merged nest. `None`
/// if `later` needs one of them, if one cannot move, or if it is out of reach.
pub fn dependents_between(earlier: Op, later: Op, calls: &CallGraph) -> Option<Vec<Op>> {
    following(earlier).find(|&op| op == later)?;
    let (block, mut found, mut pending) = (earlier.block(), HashSet::new(), vec![earlier]);
    while let Some(op) = pending.pop() {
        for user in op.results().into_iter().flat_map(Value::users).filter_map(|user| user.ancestor_in(block))
        {
            if user == later && op != earlier {
                return None;
            }
            if user.is_before(later) && found.insert(user) {
                // What follows a check may rely on it without using it.
                let checks = user.is(Opcode::Check) || user.results().is_empty();
                (!checks && effects::is_pure(user, calls)).then_some(())?;
                pending.push(user);
            }
        }
    }
    Some(following(earlier).take_while(|&op| op != later).filter(|op| found.contains(op)).collect())
}

/// Clears the way for one op that replaces both, and says where it goes.
pub fn bring_together(earlier: Op, later: Op, calls: &CallGraph) -> Builder {
    let dependents = dependents_between(earlier, later, calls).expect("checked when the partner was chosen");
    dependents.into_iter().rev().for_each(|op| op.move_after(later));
    Builder::before(later)
}

/// Merges each fold among `ops`, which are in one block and in order, with a later one.
pub fn folds_among(ops: impl IntoIterator<Item = Op>, calls: &CallGraph) {
    let folds: Vec<_> = ops.into_iter().filter_map(Fold::of).collect();
    folds.into_iter().rev().for_each(|fold| sibling_folds(fold, calls));
}

/// Merges `fold` with a later, independent fold over the same space.
pub fn sibling_folds(fold: Fold, calls: &CallGraph) {
    // Short folds are unrolled, after which they share what they can.
    if is_short(fold.nest()) {
        return;
    }
    let is_sibling = |other: &Fold| {
        let (extents, others) = (fold.extents(), other.extents());
        let reads = |value: &Value| value.def() == Some(*fold);
        fold.kind() == other.kind()
            && extents.len() == others.len()
            && common_depth(&extents, &others) == extents.len()
            && fold.inits().len() + other.inits().len() <= MOST_ACCUMULATORS
            && [fold, *other].iter().all(|op| !op.states_schedule() && effects::is_pure(**op, calls))
            && !other.inputs_and_captures().iter().any(reads)
            && dependents_between(*fold, **other, calls).is_some()
    };
    let Some(other) = following(*fold).filter_map(Fold::of).take(CANDIDATES).find(is_sibling) else { return };
    let (sums, terms) = (fold.inits().len(), fold.body().yielded().len());
    let b = bring_together(*fold, *other, calls);
    let body =
        |b: Builder, at: &[Value]| [b.take_body(fold.body(), at), b.take_body(other.body(), at)].concat();
    let combine = |b: Builder, all_sums: &[Value], all_terms: &[Value]| {
        let first = b.take_body(fold.combiner(), &[&all_sums[..sums], &all_terms[..terms]].concat());
        [first, b.take_body(other.combiner(), &[&all_sums[sums..], &all_terms[terms..]].concat())].concat()
    };
    let merged =
        Fold::build(b, fold.kind(), &fold.extents(), &[fold.inits(), other.inits()].concat(), body, combine);
    fold.replace_with(&merged.results()[..sums]);
    other.replace_with(&merged.results()[sums..]);
}

pub fn common_depth(these: &[Extent], those: &[Extent]) -> usize {
    these.iter().zip(those).take_while(|(this, that)| same_extent(**this, **that)).count()
}

/// On how many leading axes every use of `arrays` within `nest` is a read at the nest's own index.
pub fn row_depth(arrays: &[Value], nest: Nest) -> usize {
    let is_whole = |user: Op| nest.contains(user) && !user.is(Opcode::Extract);
    let needs_whole = arrays.iter().flat_map(|array| array.users()).any(is_whole);
    if needs_whole { 0 } else { Summary::of(*nest).row_depth(arrays, nest.indices().len()) }
}

/// Whether running `nests` within their first `depth` axes cannot lose: it leaves each no loop of its own.
pub fn is_free(nests: &[Generate], depth: usize) -> bool {
    let is_plain = |op: Op| op.blocks().is_empty() || op.is(Opcode::If) || Nest::of(op).is_some_and(is_short);
    let is_flat = |nest: &Generate| nest.extents().len() == depth || is_tiny(*nest, depth);
    nests.iter().all(is_flat)
        && (nests.len() == 1 || nests.iter().flat_map(|nest| nest.descendants()).all(is_plain))
}

/// The arrays that the second of two nests reads, and that the first reads or makes.
pub fn common_data([first, second]: [Generate; 2]) -> impl Iterator<Item = Value> {
    let touched = [first.results(), first.captures()].concat();
    second.captures().into_iter().filter(move |array| array.ty().is_tensor() && touched.contains(array))
}

/// The later nests with which `generate` could share loops, nearest first.
pub fn partners(generate: Generate, calls: &CallGraph) -> impl Iterator<Item = Partner> {
    let size = generate.descendants().len();
    following(*generate).filter_map(Generate::of).take(CANDIDATES).filter_map(move |later| {
        let common = Some(common_depth(&generate.extents(), &later.extents())).filter(|&depth| depth > 0)?;
        let depth = common.min(row_depth(&generate.results(), later.nest()));
        let is_one_point = generate.extents()[..depth].iter().all(|&extent| extent == Extent::Static(1));
        let fits = (!is_one_point || depth > 0 && is_free(&[generate, later], depth))
            && [generate, later].iter().all(|nest| !nest.states_schedule())
            && size + later.descendants().len() <= MOST_OPS
            && effects::is_pure(*later, calls)
            && dependents_between(*generate, *later, calls).is_some();
        fits.then_some(Partner { later, depth })
    })
}

/// What `nest` gives at the leading indices `row`: its body, within a nest over its other axes if it has any.
/// The body is moved.
pub fn take_row(b: Builder, nest: Generate, row: &[Value]) -> Vec<Value> {
    let (b, rest) = (b.located(nest.location()), &nest.extents()[row.len()..]);
    if rest.is_empty() {
        return b.take_body(nest.body(), row);
    }
    Generate::with_cells(b, rest, &nest.cells(), |b, at| b.take_body(nest.body(), &[row, at].concat()))
        .results()
}

/// Makes the reads of `array` within `block` read `row` instead, which is its part at `depth` leading indices.
pub fn read_row(array: Value, row: Value, depth: usize, block: Block) {
    for read in
        array.users().into_iter().filter(|user| user.ancestor_in(block).is_some()).filter_map(Extract::of)
    {
        let in_row = || {
            Extract::build(Builder::before(*read), uncast(row), &read.indices()[depth..], read.in_bounds())
        };
        read.replace_with(&[if row.ty().is_tensor() { in_row() } else { row }]);
    }
}

/// The extents of the part of each result of `nest` at `depth` leading indices.
pub fn row_extents(nest: Generate, depth: usize) -> Vec<Vec<Extent>> {
    (0..nest.results().len()).map(|result| nest.result_extents(result).split_off(depth)).collect()
}

/// For each result of `nests`, whether anything but the last of them may need it.
pub fn needed_outside(nests: &[Op]) -> Vec<bool> {
    let last = nests[nests.len() - 1];
    let is_needed = |result: Value| {
        result.def() == Some(last) || result.users().into_iter().any(|user| !last.contains(user))
    };
    nests.iter().flat_map(|nest| nest.results()).map(is_needed).collect()
}

/// A nest over the first `depth` axes of `nests`, which takes their bodies and gives the results that are `kept`.
pub fn join(b: Builder, nests: &[Generate], depth: usize, kept: &[bool]) -> Generate {
    let last = nests[nests.len() - 1];
    let cells: Vec<_> = nests.iter().flat_map(|&nest| row_extents(nest, depth)).collect();
    Generate::with_cells(b, &last.extents()[..depth], &pick(&cells, kept, true), |b, row| {
        let mut rows = Vec::new();
        for &nest in nests {
            let own = take_row(b, nest, row);
            nest.results()
                .into_iter()
                .zip(&own)
                .for_each(|(array, &row)| read_row(array, row, depth, last.body()));
            rows.extend(own);
        }
        pick(&rows, kept, true)
    })
}

/// Replaces `generate` and its partner by one nest.
pub fn nests(generate: Generate, Partner { later, depth }: Partner, calls: &CallGraph) -> Generate {
    let (b, kept) = (bring_together(*generate, *later, calls), needed_outside(&[*generate, *later]));
    let merged = join(b, &[generate, later], depth, &kept);
    replace_both(b, [*generate, *later], &kept, *merged);
    merged
}

/// Replaces two nests by `merged`, which gives those of their results that are `kept`.
pub fn replace_both(b: Builder, nests: [Op; 2], kept: &[bool], merged: Op) {
    for (old, new) in pick(&nests.map(Op::results).concat(), kept, true).into_iter().zip(merged.results()) {
        old.replace_with(arr_dialect::Cast::build(b, new, old.ty()));
    }
    nests.into_iter().rev().for_each(Op::erase);
}

/// Joins a nest whose body only yields another, as nested maps give, into one with the axes of both.
pub fn flatten(outer: Generate) -> Generate {
    let yielded: Vec<_> = outer.body().yielded().into_iter().map(uncast).collect();
    let Some(inner) = yielded.first().and_then(|&cell| Generate::defining(cell)) else { return outer };
    let is_free = |op: Op| {
        op == *inner || op.is(Opcode::Cast) || effects::is_speculatable(op) && cost::of_op(op) == 0.0
    };
    let perfect = inner.results() == yielded
        && inner.block() == outer.body()
        && outer.body().body_ops().into_iter().all(is_free)
        && inner.operands().iter().all(|extent| !extent.is_defined_in(*outer))
        && [outer, inner].iter().all(|nest| !nest.states_schedule());
    if !perfect {
        return outer;
    }
    let (b, rank) = (Builder::before(*outer), outer.extents().len());
    let flat =
        Generate::with_cells(b, &[outer.extents(), inner.extents()].concat(), &inner.cells(), |b, at| {
            outer.body().args().into_iter().zip(at).for_each(|(old, &new)| old.replace_with(new));
            outer.body().ops().into_iter().take_while(|&op| op != *inner).for_each(|op| b.take(op));
            b.take_body(inner.body(), &at[rank..])
        });
    replace(*outer, &flat.results());
    flat
}
