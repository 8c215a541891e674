//! Cache blocking along a reduction. Where the panel of a jammed nest would not fit the second-level cache, the fold
//! runs in stretches, and the nest once for each, from the sums that the last one left. The order of terms is kept.

use arr_analysis::{Range, cost};
use arr_dialect::{Cast, Extent, Extract, Fold, Generate, Settings};
use arr_ir::scf::{For, If};
use arr_ir::{Builder, Mapping, Predicate, Type, Value};
use arr_machine::Target;

use crate::chunks::{copy_ops_before, stretch};

/// The rows and the results pass through the cache too.
const CACHE_SHARE: f64 = 0.4;

pub fn split(generate: Generate, settings: &Settings, target: &Target) {
    let Some((fold, most)) = long_fold(generate, target) else { return };
    settings.remark(*fold, format_args!("runs in stretches of at most {most}, whose panel fits the cache"));
    let b = Builder::before(*generate);
    let extent = b.maxsi(fold.extents()[0].value(b), b.index(0));
    let count = b.maxsi(b.ceildivui(extent, b.index(most)), b.index(1));
    let (length, last) = (b.minsi(b.ceildivui(extent, count), b.index(most)), b.subi(count, b.index(1)));

    let rank = generate.extents().len();
    let sums_type = |init: &Value| Type::tensor(&vec![None; rank], init.ty());
    let types: Vec<_> = fold.inits().iter().map(sums_type).collect();
    let zeros = |b: Builder, _: &[Value]| types.iter().map(|ty| b.zero(ty.element_type())).collect();
    let none = Generate::build(b, &vec![Extent::Static(0); rank], zeros).results();
    let earlier = For::count(b, last, &Cast::all(b, &none, &types), |b, number, sums| {
        let start = b.muli(number, length);
        let partial = Generate::build(b, &generate.extents(), |b, at| {
            let mut mapping = Mapping::of(&generate.nest().indices(), at);
            copy_ops_before(b, fold, &mut mapping);
            let copy = Fold::of(mapping.clone_op(b, *fold)).expect("a copy of a fold");
            resume(copy, start, length, sums, at)
        });
        partial.nest().set_lanes(generate.nest().lanes());
        partial.nest().set_jam(generate.nest().jam());
        Cast::all(b, &partial.results(), &types)
    });
    let start = b.muli(last, length);
    let rest = b.maxsi(b.minsi(b.subi(extent, start), length), b.index(0));
    resume(fold, start, rest, &earlier.results(), &generate.nest().indices());
}

/// The one fold of a jammed nest, and how much of its first axis fits the cache, if it may be longer than that.
fn long_fold(generate: Generate, target: &Target) -> Option<(Fold, i64)> {
    let width = generate.nest().jam().and(generate.nest().lanes())?.count;
    let [fold] = generate.find_all(Fold::of)[..] else { return None };
    let extents = fold.extents();
    let is_plain = fold.block() == generate.body()
        && Extent::dynamic(&extents).iter().all(|extent| !extent.is_defined_in(*generate))
        && fold.result_types().iter().all(|ty| !ty.is_tensor());
    let bytes = fold.inits().first()?.ty().element()?.bytes() * width;
    let most =
        CACHE_SHARE * target.l2_bytes as f64 / (bytes as f64 * cost::points(extents.get(1..)?).max(1.0));
    let is_long = Range::of_extent(extents[0]).high as f64 > 1.25 * most;
    (is_plain && most >= 1.0 && is_long).then_some((fold, most as i64))
}

/// Replaces `fold` by one over `length` of its first axis from `start`. Unless that is 0, it goes on from the `sums`
/// at the indices `at`.
fn resume(fold: Fold, start: Value, length: Value, sums: &[Value], at: &[Value]) -> Vec<Value> {
    let b = Builder::before(*fold);
    let so_far = |b: Builder| sums.iter().map(|&sums| Extract::build(b, sums, at, true)).collect();
    let is_first = b.cmpi(Predicate::Eq, start, b.index(0));
    let inits = If::build(b, is_first, |_| fold.inits(), so_far).results();
    let results = stretch(b, fold, [start, length], &inits, &Mapping::default()).results();
    fold.replace_with(&results);
    results
}
