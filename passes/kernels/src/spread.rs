//! Spreads a small nest of long reductions over threads, such as the column sums of a tall matrix. Each reduction is
//! cut into [`Chunks`], and a nest with one more axis computes them first.

use arr_analysis::{combiner, cost};
use arr_dialect::{Extent, Factor, Fold, Generate, Kind, is_outermost};
use arr_ir::{Builder, Mapping, Op};

use crate::chunks::{Chunks, copy_ops_before};
use crate::reduction::is_worth_threads;

/// A nest of fewer vectors, or register blocks, than this cannot keep threads busy.
const FEW: f64 = 32.0;
const SHORTEST_CHUNK: i64 = 256;
const MOST_CHUNKS: i64 = 64;

pub fn spread_reductions(root: Op) {
    for generate in root.find_all(|op| Generate::of(op).filter(|_| is_outermost(op))) {
        let nest = generate.nest();
        let together: usize =
            [nest.lanes(), nest.jam()].into_iter().flatten().map(|factor| factor.count).product();
        let is_static = Extent::dynamic(&generate.extents()).is_empty();
        let is_small = is_static && cost::points(&generate.extents()) < FEW * together as f64;
        if nest.lanes().is_some() && is_small && is_worth_threads(*generate) {
            let folds = generate.body().ops().into_iter().filter_map(Fold::of);
            folds.collect::<Vec<_>>().into_iter().for_each(|fold| spread(generate, fold));
        }
    }
}

fn spread(generate: Generate, fold: Fold) {
    let (b, extents) = (Builder::before(*generate), fold.extents());
    let is_long = extents.first().is_some_and(|&first| cost::extent(first) >= 2.0 * SHORTEST_CHUNK as f64);
    let is_plain = fold.kind() != Kind::Ordered
        && fold.result_types().iter().all(|ty| !ty.is_tensor())
        && Extent::dynamic(&extents).iter().all(|extent| !extent.is_defined_in(*generate));
    let Some(identities) = (is_long && is_plain).then(|| combiner::identities(b, fold)).flatten() else {
        return;
    };

    let chunks = Chunks::new(b, fold, MOST_CHUNKS, SHORTEST_CHUNK, 1);
    let partials = Generate::build(b, &[&[chunks.count], &generate.extents()[..]].concat(), |b, at| {
        let mut mapping = Mapping::of(&generate.nest().indices(), &at[1..]);
        copy_ops_before(b, fold, &mut mapping);
        chunks.part(b, fold, at[0], &mapping.get_all(&identities), &mapping).results()
    });
    let shifted = |factor: Factor| Factor { axis: factor.axis + 1, ..factor };
    partials.nest().set_lanes(generate.nest().lanes().map(shifted));
    partials.nest().set_jam(generate.nest().jam().map(shifted));

    chunks.gather(fold, &partials.results(), &generate.nest().indices());
}
