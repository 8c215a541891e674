//! `--arr-privatize` follows the `split` of an accumulating update. Each chunk is a task, and accumulates into a copy of
//! its own, which starts as the combiner's identity. The copies are then combined into the source, in order.
//!
//! ```mlir
//! %h = arr.update %a (%i < %n) schedule <split = 4096> { ... arr.combine ... }          // becomes
//! %copies = arr.generate (%chunk < %count) { arr.update %zeros (%i < 4096) { ... arr.combine ... } }
//! %h = arr.generate (%bin < 256) { arr.fold ordered (%chunk < %count) from (%a[%bin]) { %copies[%chunk, %bin] } }
//! ```
//!
//! Chunks grow with the array, so that the update still costs no more than a multiple of its terms.

use arr_dialect::facts::Typed;
use arr_dialect::{Cast, Combine, Dim, Extent, Extract, Fold, Generate, Kind, Schedule, Scheduled, Update};
use arr_ir::pass::Pass;
use arr_ir::scf::If;
use arr_ir::{Builder, Mapping, Predicate, Value};
use arr_transform::{identities_of, simplify};

use crate::chunks::{Chunks, over_chunks};
use crate::destination::streaming;
use crate::space::bounded;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-privatize",
    summary: "Give each chunk of an accumulating update a copy of its own",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, |func, calls| {
            let split = func.find_all(|op| Update::of(op).filter(|it| it.schedule().split.is_some()));
            // Inner updates first, since an outer one is copied with those within it.
            let split: Vec<_> = split.into_iter().filter_map(|it| Some((it, it.combine()?))).collect();
            split.iter().rev().for_each(|&(update, combine)| privatize(update, combine));
            if !split.is_empty() {
                simplify(func, calls);
            }
        })
    },
};

fn privatize(update: Update, combine: Combine) {
    let (b, schedule, extents) = (Builder::before(*update), update.schedule(), update.extents());
    let (whole, ty) = (Dim::all(b, update.source()), update.result(0).ty());
    let size = |extents: &[Extent]| {
        arr_transform::product(b, &extents.iter().map(|&it| bounded(b, it)).collect::<Vec<_>>())
    };
    let least = b.ceildivui(size(&whole), b.maxsi(size(&extents[1..]), b.index(1)));
    let chunks = Chunks::new(b, extents[0], &schedule, Some(least));
    update.set_schedule(&Schedule { split: None, ..schedule.clone() });

    let copy = |b: Builder, chunk: &[Value]| {
        let identity = identities_of(b, combine.body()).expect("only such an update may be split");
        let empty = Generate::build(b, &whole, |_, _| identity);
        empty.set_schedule(&streaming(empty.result(0)));
        let [start, length] = chunks.range(b, chunk[0]);
        let part = Update::build(b, empty.result(0), &[&[length.into()], &extents[1..]].concat(), |b, at| {
            let assigned = b.inline(update.body(), &[&[b.addi(start, at[0])], &at[1..]].concat());
            (assigned[0], assigned[1..].to_vec())
        });
        part.copy_schedule(*update);
        part.combining((combine.kind(), combine.drops()), combine.copied()).results()
    };
    let apart = |b: Builder| {
        let copies = Generate::with_cells(b, &[chunks.count], std::slice::from_ref(&whole), copy);
        copies.set_schedule(&over_chunks(&schedule));
        let merged = Generate::build(b, &whole, |b, at| {
            let term = |b: Builder, chunk: &[Value]| {
                vec![Extract::build(b, copies.result(0), &[chunk, at].concat(), true)]
            };
            let add =
                |b: Builder, sum: &[Value], term: &[Value]| b.inline(combine.body(), &[sum, term].concat());
            let old = Extract::build(b, update.source(), at, true);
            Fold::build(b, Kind::Ordered, &[chunks.count], &[old], term, add).results()
        });
        merged.set_schedule(&streaming(merged.result(0)));
        merged.result(0).set_type(merged.result(0).ty().with_layout(ty.layout()));
        vec![Cast::build(b, merged.result(0), ty)]
    };
    let together = |b: Builder| Mapping::default().clone_op(b, *update).results();
    let has_several = b.cmpi(Predicate::Sgt, chunks.count.value(b), b.index(1));
    update.replace_with(&If::build(b, has_several, apart, together).results());
}
