//! Prepares the folds that lanes or threads will share.
//!
//! Each part of such a fold starts from the combiner's identity, and the true start value is combined in once, at
//! the end.
//!
//! A large outermost fold is cut into [`Chunks`], for threads.

use arr_analysis::cost;
use arr_analysis::legality::has_lanes;
use arr_dialect::{Fold, Generate, Kind, Parallel};
use arr_ir::{Builder, Mapping, Op, Opcode};
use arr_transform::start_from_identity;

use crate::chunks::Chunks;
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
        |op: Op| has_lanes(op) || op.is(Opcode::Parallel) || op.is(Opcode::Generate) && cost::trips(op) > 1.0;
    !nest.ancestors().any(|op| takes_threads(op) || is_template(op))
        && cost::measure(nest).as_float().is_none_or(|work| work >= Parallel::THRESHOLD)
}

fn cut_into_chunks(fold: Fold) {
    let (b, lanes) = (Builder::before(*fold), fold.nest().lanes());
    let unit = lanes.filter(|lanes| lanes.axis == 0).map_or(1, |lanes| lanes.count as i64);
    let per_index =
        cost::of_tree(*fold) / cost::extent(fold.extents()[0]).max(1.0) / cost::speed_up(fold.nest());
    let shortest = (Parallel::THRESHOLD / 4.0 / per_index.max(0.1)) as i64;
    let chunks = Chunks::new(b, fold, MOST_CHUNKS, shortest, unit);
    let partials = Generate::build(b, &[chunks.count], |b, at| {
        let part = chunks.part(b, fold, at[0], &fold.inits(), &Mapping::default());
        part.nest().set_lanes(lanes);
        part.results()
    });
    chunks.gather(fold, &partials.results(), &[]);
}
