//! Sets apart the reductions whose partial results may be fewer than their terms, so that ranks can share the terms.
//!
//! ```mlir
//! generate (%i) { f(fold (%k) from (%x) { ... }) }                   // becomes
//! %t = generate (%i) { fold (%k) from (identity) {arr.partial} { ... } }
//! generate (%i) { f(%x + %t[%i]) }
//! ```
//!
//! An accumulating update likewise goes into an array of identities, which is then combined with its source.

use arr_analysis::combiner::{has_identities, only_picks};
use arr_analysis::{CallGraph, Estimates, Origin, Summary, effects, legality, written_share};
use arr_dialect::attribute::PARTIAL;
use arr_dialect::{Cast, Dim, Extract, Fold, Generate, Kind, Nest, Scheduled, Update};
use arr_ir::{Attr, Builder, Op, Value};
use arr_transform::{copy_up_to, identities_of, start_from_identity};

use crate::footprint::{Site, space_of};

/// A shorter fold is not worth a round of messages.
const FEWEST_TERMS: f64 = 256.0;

pub fn set_apart(op: Op, calls: &CallGraph) {
    if let Some(generate) = Generate::of(op) {
        while let Some(fold) = long_fold(generate, calls).filter(|&fold| has_few_results(generate, fold)) {
            fold_apart(generate, fold);
        }
    } else if let Some(update) =
        Update::of(op).filter(|_| op.attr(PARTIAL).is_none() && effects::is_pure(op, calls))
    {
        accumulate_apart(update);
    }
}

/// A long fold in the body of `generate` that can be computed before it, in parts.
pub fn long_fold(generate: Generate, calls: &CallGraph) -> Option<Fold> {
    let fold = generate.body().ops().into_iter().find_map(Fold::of)?;
    let is_plain = |value: Value| {
        value.is_defined_in(*fold) || !value.ty().is_tensor() && !value.is_defined_in(*generate)
    };
    let fits = legality::can_lift(fold, calls)
        && !generate.states_schedule()
        && !fold.states_schedule()
        && !generate.extents().is_empty()
        && generate.cells().iter().all(Vec::is_empty)
        && Estimates::LARGE.extent(fold.extents()[0]) >= FEWEST_TERMS
        && fold.combiner().descendants().into_iter().flat_map(Op::operands).all(is_plain);
    fits.then_some(fold)
}

/// The largest array from outside `generate` that is read along the first axis of its `fold`, with the array's axis.
pub fn largest_operand(generate: Generate, fold: Fold) -> Option<(Value, usize)> {
    let summary = Summary::of(*fold);
    let along = |read: Extract| {
        Some((read.source(), read.indices().into_iter().position(|it| summary.varies(it).contains(0))?))
    };
    let reads = fold.find_all(Extract::of).into_iter().filter(|read| !read.source().is_defined_in(*generate));
    reads.filter_map(along).max_by_key(|&(array, _)| space_of(array).points() as u128)
}

fn has_few_results(generate: Generate, fold: Fold) -> bool {
    let (results, is_static) = (Estimates::LARGE.points(&generate.extents()), generate.operands().is_empty());
    let is_larger = |(array, _)| {
        let space = space_of(array);
        space.points() > results
            || space.points() == results && !(is_static && array.ty().static_size().is_some())
    };
    let is_outer = |init: &Value| !init.is_defined_in(*generate);
    let picks = fold.kind() == Kind::Commutative && only_picks(fold);
    let has_identity =
        if picks { fold.inits().iter().all(is_outer) } else { has_identities(fold.combiner()) };
    fold.kind() != Kind::Ordered
        && fold.attr(PARTIAL).is_none()
        && has_identity
        && largest_operand(generate, fold).is_some_and(is_larger)
}

fn fold_apart(generate: Generate, fold: Fold) {
    let fold = start_from_identity(fold);
    fold.set_attr(PARTIAL, Attr::unit(fold.context()));
    let apart = Generate::build(Builder::before(*generate), &generate.extents(), |b, at| {
        copy_up_to(b, generate, fold, at).clone_op(b, *fold).results()
    });
    read_instead(generate, fold, &apart.results());
}

/// Replaces the `fold` of `generate` by the elements of `arrays`.
pub fn read_instead(generate: Generate, fold: Fold, arrays: &[Value]) {
    let (b, at) = (Builder::before(*fold), generate.nest().indices());
    fold.replace_with(&Extract::each(b, arrays, &at));
}

/// Makes an ordinary nest again of one whose fold the ranks are not to share.
pub fn unmark(site: &Site) -> Option<()> {
    site.partial.filter(|fold| fold.attr(Nest::MAPPING).is_none()).map(|fold| fold.remove_attr(PARTIAL))
}

/// Drops `op` if it is a generate that only copies whole arrays, as it does once a fold has left it.
pub fn drop_copy(op: Op) {
    let Some(generate) = Generate::of(op) else { return };
    let is_whole = |array: Value| {
        (0..array.ty().rank())
            .all(|axis| Origin::of(array, axis).equals(&Origin::of(op.result(0), axis), None))
    };
    let source = |(value, ty): (Value, _)| {
        let read = Extract::defining(value).filter(|read| read.indices() == generate.nest().indices())?;
        Some(read.source()).filter(|&it| it.ty() == ty && !it.is_defined_in(op) && is_whole(it))
    };
    let sources: Option<Vec<_>> =
        generate.body().yielded().into_iter().zip(op.result_types()).map(source).collect();
    let is_yielded = |op: Op| op.results().first().is_some_and(|it| generate.body().yielded().contains(it));
    if let Some(sources) = sources.filter(|_| generate.body().body_ops().into_iter().all(is_yielded)) {
        op.replace_with(&sources);
    }
}

fn accumulate_apart(update: Update) -> Option<()> {
    let combine = update.combine().filter(|it| it.kind() != Kind::Ordered && !update.states_schedule())?;
    let (b, source) = (Builder::before(*update), update.source());
    let whole = Dim::all(b, source);
    // It must still cost no more than it writes.
    let is_dense = match source.ty().static_size() {
        Some(size) => Estimates::LARGE.points(&update.extents()) > size as f64,
        None => written_share(update, &whole) >= 1.0,
    };
    let identity = identities_of(b, combine.body()).filter(|_| is_dense && !whole.is_empty())?;
    update.set_operand(0, Generate::build(b, &whole, |_, _| identity).result(0));
    update.set_attr(PARTIAL, Attr::unit(b.context()));
    let (b, ty) = (Builder::after(*update), update.result(0).ty());
    update.result(0).set_type(update.source().ty());
    let joined = Generate::build(b, &whole, |b, at| {
        b.inline(combine.body(), &[source, update.result(0)].map(|it| Extract::build(b, it, at, true)))
    });
    update.result(0).replace_where(Cast::build(b, joined.result(0), ty), |user| !joined.contains(user));
    Some(())
}
