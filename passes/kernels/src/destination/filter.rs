//! Filters. A pass over the mask counts what each chunk keeps, and so gives the results' extent, and each chunk its part
//! of them.

use arr_analysis::effects;
use arr_dialect::{Append, Extent, Extract, Factor, Filter, Fold, Generate, Kind, Schedule, Scheduled};
use arr_ir::scf::If;
use arr_ir::{Builder, Element, Opcode, Type, Value};

use super::{build, store};
use crate::chunks::{Chunks, over_chunks};
use crate::place::Place;
use crate::space::{bounded, new_loop};

/// The lanes in which a mask is counted.
const COUNTED_LANES: usize = 16;

pub fn lower(filter: Filter) {
    let (b, schedule) = (Builder::before(*filter), filter.schedule());
    let chunks = Chunks::new(b, bounded(b, filter.extents()[0]).into(), &schedule, None);
    let is_kept = |b: Builder, index: Value| Extract::build(b, filter.mask(), &[index], true);
    let counts = Generate::build(b, &[chunks.count], |b, chunk| {
        let [start, length] = chunks.range(b, chunk[0]);
        let one =
            |b: Builder, at: Value| b.convert(Opcode::IndexCastUI, is_kept(b, b.addi(start, at)), at.ty());
        let count = sum(b, length.into(), one);
        let lanes = schedule.lanes.map(|_| Factor { axis: 0, count: COUNTED_LANES });
        count.set_schedule(&Schedule { lanes, cycles: schedule.cycles, ..Schedule::default() });
        count.results()
    });
    counts.set_schedule(&over_chunks(&schedule));
    let count = |b: Builder, chunk: Value| Extract::build(b, counts.result(0), &[chunk], true);

    let is_safe = filter.body().body_ops().into_iter().all(effects::is_safe_unguarded);
    let fill = |b: Builder, places: Vec<Place>| {
        new_loop(b, &[chunks.count], &over_chunks(&schedule), |b, chunk| {
            let ([start, length], first) =
                (chunks.range(b, chunk[0]), sum(b, chunk[0].into(), count).result(0));
            with_cursors(b, places.len(), [first, b.addi(first, count(b, chunk[0]))], |b, cursors| {
                new_loop(b, &[length.into()], &Schedule { split: None, ..schedule.clone() }, |b, at| {
                    let (index, types) = (b.addi(start, at[0]), filter.result_types());
                    let (keep, body) = (is_kept(b, index), |b: Builder| b.take_body(filter.body(), &[index]));
                    let unused = |b: Builder| types.iter().map(|ty| b.zero(ty.element_type())).collect();
                    let values = if is_safe { body(b) } else { If::build(b, keep, body, unused).results() };
                    for ((value, place), cursor) in values.into_iter().zip(&places).zip(cursors) {
                        Append::build(b, [value, keep, place.buffer(), cursor.buffer()]);
                    }
                });
            });
        });
    };
    let (total, types) = (sum(b, chunks.count, count).result(0), filter.result_types());
    filter.replace_with(&build(b, &types, &vec![vec![Extent::Dynamic(total)]; types.len()], fill));
    store(counts.nest());
}

fn sum(b: Builder, extent: Extent, term: impl FnOnce(Builder, Value) -> Value) -> Fold {
    let add = |b: Builder, sums: &[Value], terms: &[Value]| vec![b.addi(sums[0], terms[0])];
    Fold::build(b, Kind::Commutative, &[extent], &[b.index(0)], |b, at| vec![term(b, at[0])], add)
}

/// Runs `body` with `count` cursors, each over the offsets from the first of `room` up to the second.
fn with_cursors(b: Builder, count: usize, room: [Value; 2], body: impl FnOnce(Builder, &[Place])) {
    let ty = Type::tensor(&[Some(2)], b.ty(Element::Index));
    build(b, &vec![ty; count], &vec![vec![Extent::Static(2)]; count], |b, cursors| {
        for (cursor, (word, value)) in
            cursors.iter().flat_map(|it| (0..).zip(room).map(move |word| (it, word)))
        {
            cursor.at(&[b.index(word)]).store(b, value);
        }
        body(b, &cursors);
    });
}
