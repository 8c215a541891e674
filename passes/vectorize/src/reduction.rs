//! Prepares the folds that lanes or threads will share.
//!
//! Each part of such a fold starts from the combiner's identity, and the true start value is combined in once, at
//! the end.
//!
//! A large outermost fold is cut into chunks by its extent alone, so its result does not depend on the threads.

use arr_analysis::cost;
use arr_analysis::legality::has_lanes;
use arr_dialect::{Extent, Extract, Fold, Generate, Kind, Nest, Parallel};
use arr_ir::{Builder, Element, Op, Value};
use arr_tidy::start_from_identity;

use crate::template::is_template;

const MOST_CHUNKS: i64 = 256;

pub fn prepare(root: Op) {
    let can_split = |fold: Fold| {
        fold.kind() != Kind::Ordered
            && !fold.extents().is_empty()
            && fold.result_types().iter().all(|ty| !ty.is_tensor())
    };
    // Inner folds first, since a combiner is copied with those within it.
    for fold in root.find_all(Fold::of).into_iter().rev() {
        let is_outermost = !fold.ancestors().filter_map(Fold::of).any(can_split);
        let threaded = can_split(fold) && is_outermost && is_worth_threads(*fold);
        if threaded || fold.nest().lanes().is_some() {
            let fold = start_from_identity(fold);
            if threaded {
                cut_into_chunks(fold);
            }
        }
    }
}

/// Whether `nest` is outside every nest that has threads, and may be large enough for them.
pub fn is_worth_threads(nest: Op) -> bool {
    let takes_threads =
        |op: Op| has_lanes(op) || op.is(Parallel::NAME) || op.is(Generate::NAME) && cost::trips(op) > 1.0;
    !nest.ancestors().any(|op| takes_threads(op) || is_template(op))
        && cost::measure(nest).as_float().is_none_or(|work| work >= Parallel::THRESHOLD)
}

fn cut_into_chunks(fold: Fold) {
    let (b, extents, lanes) = (Builder::before(*fold), fold.extents(), fold.nest().lanes());
    let length = b.maxsi(extents[0].value(b), b.index(0));
    let unit = lanes.filter(|lanes| lanes.axis == 0).map_or(1, |lanes| lanes.count as i64);
    let per_index = cost::of_tree(*fold)
        / cost::extent(extents[0]).max(1.0)
        / lanes.map_or(1.0, |lanes| lanes.count.min(8) as f64);
    let shortest = (Parallel::THRESHOLD / 4.0 / per_index.max(0.1)) as i64;
    let size = b.maxsi(b.ceildivui(length, b.index(MOST_CHUNKS)), b.index(shortest.max(1)));
    let units = b.ceildivui(size, b.index(unit));
    let size = b.muli(units, b.index(unit));
    let chunks = [Extent::from(
        b.op("arith.minui")
            .operands(&[b.ceildivui(length, size), b.index(MOST_CHUNKS)])
            .folded(b.ty(Element::Index)),
    )];
    let combine = |b: Builder, left: &[Value], right: &[Value]| fold.combine(b, left, right);
    let partials = Generate::build(b, &chunks, |b, chunk| {
        // In this form it is plain that a chunk starts on a whole vector.
        let start = b.muli(b.muli(chunk[0], units), b.index(unit));
        let extents = [&[b.minsi(size, b.subi(length, start)).into()], &extents[1..]].concat();
        let terms = |b: Builder, at: &[Value]| {
            b.take_body(fold.body(), &[&[b.addi(start, at[0])], &at[1..]].concat())
        };
        let part = Fold::build(b, fold.kind(), &extents, &fold.inits(), terms, combine);
        Nest::set_lanes(part.nest(), lanes);
        part.results()
    });
    let read = |b: Builder, at: &[Value]| {
        partials.results().into_iter().map(|partial| Extract::build(b, partial, at, true)).collect()
    };
    fold.replace_with(&Fold::build(b, Kind::Ordered, &chunks, &fold.inits(), read, combine).results());
}
