//! `--arr-linearize` addresses arrays by offsets into their storage, and makes every fold without lanes an `scf.for`.
//!
//! ```mlir
//! %x = arr.extract %a[%i, %j] in_bounds : tensor<?x3xf32>     // becomes
//! %x = arr.load %a[%three_i_plus_j] : tensor<?x3xf32>, index -> f32
//! ```

use arr_dialect::shape::positions;
use arr_dialect::{Array, Extract, Fold, Load, Schedule, Scheduled};
use arr_ir::pass::Pass;
use arr_ir::scf::For;
use arr_ir::{Builder, Op, Value};
use arr_transform::simplify;

use crate::destination::store_array;
use crate::place::Storage;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-linearize",
    summary: "Turn subscripts into offsets, and folds without lanes into scalar loops",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, |func, calls| {
            func.find_all(Array::of).into_iter().for_each(store_array);
            for read in func.find_all(Extract::of) {
                let b = Builder::before(*read);
                let offset = Storage::of(b, read.source()).offset(b, &read.indices());
                read.replace_with(&[Load::build(b, read.result(0).ty(), read.source(), offset, None)]);
            }
            func.find_all(Fold::of)
                .into_iter()
                .filter(|fold| fold.nest().lanes().is_none())
                .for_each(fold_to_loops);
            simplify(func, calls);
        })
    },
};

/// Gives `repeat` what is left of the schedule of the `fold` that it comes from.
pub fn hand_on_prefetch(fold: Fold, repeat: Op) {
    if let prefetch @ Some(_) = fold.schedule().prefetch {
        repeat.set_schedule(&Schedule { prefetch, ..Schedule::default() });
    }
}

/// Replaces `fold` by loops that take its terms in order, less those that are still to be unrolled.
pub fn fold_to_loops(fold: Fold) {
    let (b, mut indices) = (Builder::before(*fold), Vec::new());
    let mut extents: Vec<_> = fold.extents().into_iter().map(|extent| extent.value(b)).collect();
    let first = fold.schedule().unroll.first().map_or(extents.len(), |it| it.axis);
    let unrolled: Vec<_> =
        extents.split_off(first).into_iter().map(|it| it.as_int().expect("it is unrolled whole")).collect();
    let results = nested_loops(b, &extents, &fold.inits(), &mut indices, &mut |b, at, sums| {
        if unrolled.is_empty() {
            let terms = b.take_body(fold.body(), at);
            return b.take_body(fold.combiner(), &[sums, &terms].concat());
        }
        let add = |sums: Vec<Value>, rest: Vec<Value>| {
            fold.combine(b, &sums, &b.inline(fold.body(), &[at, &rest].concat()))
        };
        positions(b, &unrolled).into_iter().fold(sums.to_vec(), add)
    });
    fold.previous()
        .filter(|_| !extents.is_empty())
        .into_iter()
        .for_each(|outer| hand_on_prefetch(fold, outer));
    fold.replace_with(&results);
}

/// Makes a loop's next carried values from the indices and its present ones.
pub type Step<'a> = dyn FnMut(Builder, &[Value], &[Value]) -> Vec<Value> + 'a;

/// A loop for each of `extents` around `step`, which sees the new indices after those in `indices`.
pub fn nested_loops(
    b: Builder,
    extents: &[Value],
    inits: &[Value],
    indices: &mut Vec<Value>,
    step: &mut Step,
) -> Vec<Value> {
    let Some((&extent, inner)) = extents.split_first() else { return step(b, indices, inits) };
    let body = |b: Builder, index: Value, carried: &[Value]| {
        indices.push(index);
        let next = nested_loops(b, inner, carried, indices, step);
        indices.pop();
        next
    };
    For::count(b, extent, inits, body).results()
}
