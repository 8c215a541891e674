//! Spreads a small nest of long reductions over threads, such as the column sums of a tall matrix. Each reduction is
//! cut into chunks, by its extent alone, and a nest with one more axis computes them first.

use arr_analysis::{combiner, cost};
use arr_dialect::{Extent, Extract, Factor, Fold, Generate, Kind};
use arr_ir::{Builder, Mapping, Op, Value};

use crate::reduction::is_worth_threads;

/// A nest of fewer vectors, or register blocks, than this cannot keep threads busy.
const FEW: f64 = 32.0;
const SHORTEST_CHUNK: i64 = 256;
const MOST_CHUNKS: i64 = 64;

pub fn spread_reductions(root: Op) {
    let is_outermost = |generate: &Generate| generate.ancestors().all(|op| op.dialect() != "arr");
    for generate in root.find_all(|op| Generate::of(op).filter(is_outermost)) {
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
    let Some(&first) = extents.first().filter(|&&first| cost::extent(first) >= 2.0 * SHORTEST_CHUNK as f64)
    else {
        return;
    };
    let is_plain = fold.kind() != Kind::Ordered
        && fold.result_types().iter().all(|ty| !ty.is_tensor())
        && Extent::dynamic(&extents).iter().all(|extent| !extent.is_defined_in(*generate));
    let Some(identities) = is_plain.then(|| combiner::identities(b, fold)).flatten() else { return };

    let length = b.maxsi(first.value(b), b.index(0));
    let size = b.maxsi(b.ceildivui(length, b.index(MOST_CHUNKS)), b.index(SHORTEST_CHUNK));
    let chunks = [Extent::from(b.binary("arith.minui", b.ceildivui(length, size), b.index(MOST_CHUNKS)))];
    let partials = Generate::build(b, &[&chunks[..], &generate.extents()].concat(), |b, at| {
        let mut mapping = Mapping::of(&generate.nest().indices(), &at[1..]);
        generate
            .body()
            .ops()
            .into_iter()
            .take_while(|&op| op != *fold)
            .for_each(|op| _ = mapping.clone_op(b, op));
        let start = b.muli(at[0], size);
        let part = [&[b.minsi(size, b.subi(length, start)).into()], &extents[1..]].concat();
        let terms = |b: Builder, at: &[Value]| {
            mapping.clone().clone_body(b, fold.body(), &[&[b.addi(start, at[0])], &at[1..]].concat())
        };
        let combine = |b: Builder, sums: &[Value], terms: &[Value]| {
            mapping.clone().clone_body(b, fold.combiner(), &[sums, terms].concat())
        };
        Fold::build(b, fold.kind(), &part, &mapping.get_all(&identities), terms, combine).results()
    });
    let shifted = |factor: Factor| Factor { axis: factor.axis + 1, ..factor };
    partials.nest().set_lanes(generate.nest().lanes().map(shifted));
    partials.nest().set_jam(generate.nest().jam().map(shifted));

    let read = |b: Builder, chunk: &[Value]| {
        let at = [chunk, &generate.nest().indices()].concat();
        partials.results().into_iter().map(|partial| Extract::build(b, partial, &at, true)).collect()
    };
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
    fold.replace_with(
        &Fold::build(Builder::before(*fold), Kind::Ordered, &chunks, &fold.inits(), read, combine).results(),
    );
}
