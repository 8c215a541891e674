//! `--arr-lower-nests` gives each nest a destination: those that make arrays become loops that store into an
//! `arr.build`, with the schedules that they had.
//!
//! ```mlir
//! %r = arr.generate (%i < 64) -> tensor<64xf32> { arr.yield %x }     // becomes
//! %r = arr.build -> tensor<64xf32> with (%out) { arr.fold commutative (%i < 64) from () { arr.store %x, %out[%i] } }
//! ```
//!
//! A cell that nothing else needs is made in its place.

mod filter;
mod sweep;
mod update;

use std::collections::HashSet;

use arr_analysis::{known_extent, uncast};
use arr_dialect::shape::{pick, positions};
use arr_dialect::{
    Array, Build, Cast, Dim, Extent, Extract, Factor, Filter, Generate, Nest, Schedule, Scheduled, Sweep,
    Update,
};
use arr_ir::pass::Pass;
use arr_ir::scf::types_of;
use arr_ir::{Block, Builder, Op, Opcode, Type, Value};

use crate::place::{Place, Storage};
use crate::space::{bounded, new_loop, shifted};

/// A cell is copied this many bytes at a time, which any processor does in a few instructions.
const COPIED_BYTES: usize = 64;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-lower-nests",
    summary: "Turn the nests that make arrays into loops that store",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, |func, _| {
            func.find_all(Nest::of).into_iter().for_each(inherit_prefetch);
            func.blocks().into_iter().for_each(lower_block);
        })
    },
};

/// An outer loop may vanish, as when each task takes one of its points.
fn inherit_prefetch(nest: Nest) {
    let around = nest.ancestors().find_map(Nest::of).and_then(|outer| outer.schedule().prefetch);
    if around.is_some() && nest.schedule().prefetch.is_none() {
        nest.set_schedule(&Schedule { prefetch: around, ..nest.schedule() });
    }
}

/// A loop over the space of `nest`, with its schedule.
fn loop_like(b: Builder, nest: Nest, body: impl FnOnce(Builder, &[Value])) {
    let extents: Vec<_> = nest.extents().into_iter().map(|extent| bounded(b, extent).into()).collect();
    new_loop(b, &extents, &Schedule { overlap: Vec::new(), ..nest.schedule() }, body);
}

/// New arrays of `types`, each with its `extents`, which `fill` writes.
pub fn build(
    b: Builder,
    types: &[Type],
    extents: &[Vec<Extent>],
    fill: impl FnOnce(Builder, Vec<Place>),
) -> Vec<Value> {
    let axes = types.iter().zip(extents).flat_map(|(ty, extents)| ty.shape().into_iter().zip(extents));
    let unknown: Vec<_> =
        axes.filter(|(typed, _)| typed.is_none()).map(|(_, extent)| extent.value(b)).collect();
    let storages: Vec<_> =
        types.iter().zip(extents).map(|(&ty, extents)| Storage::new(b, ty, extents)).collect();
    let fill = |b: Builder, buffers: &[Value]| {
        fill(
            b,
            buffers.iter().zip(storages).map(|(&buffer, storage)| Place::whole(buffer, storage)).collect(),
        );
    };
    Build::filled(b, types, &unknown, None, fill).results()
}

/// An array is laid down before the nests within it, which may then write straight into it.
fn lower_block(block: Block) {
    // Last first: an array that is only yielded is gone by the time that its turn comes.
    let mut current = block.last();
    while let Some(op) = current {
        let next = op.next();
        current = op.previous();
        if let Some(nest) = dense(op) {
            store(nest);
        } else if let Some(filter) = Filter::of(op) {
            filter::lower(filter);
        } else if let Some(update) = Update::of(op) {
            update::lower(update);
        }
        let first = current.map_or(block.first(), Op::next);
        let written: Vec<_> =
            std::iter::successors(first, |op| op.next()).take_while(|&op| Some(op) != next).collect();
        for op in written.into_iter().filter(|&op| arr_transform::is_transparent(op)) {
            op.blocks().into_iter().for_each(lower_block);
        }
    }
}

/// `op`, if it is a nest that writes each element of its results at its own index.
fn dense(op: Op) -> Option<Nest> {
    Nest::of(op).filter(|_| matches!(op.opcode(), Opcode::Generate | Opcode::Sweep))
}

/// Replaces a generate or a sweep by loops that fill new arrays.
pub fn store(nest: Nest) {
    store_at(nest, &vec![None; nest.results().len()]);
}

/// Replaces a generate or a sweep by loops. Each result goes to its place if it has one, and else to a new array.
fn store_at(nest: Nest, places: &[Option<Place>]) {
    let b = Builder::before(*nest);
    let is_new: Vec<_> = places.iter().map(Option::is_none).collect();
    let new = pick(&nest.results(), &is_new, true);
    let fill = |b: Builder, fresh: Vec<Place>| {
        let mut fresh = fresh.into_iter();
        let places: Vec<_> =
            places.iter().filter_map(|place| place.clone().or_else(|| fresh.next())).collect();
        if let Some(sweep) = Sweep::of(*nest) {
            return sweep::fill(b, sweep, &places);
        }
        loop_like(b, nest, |b, at| {
            let values = b.take_body(nest.body(), at);
            write(b, &values, &places.iter().map(|place| place.at(at)).collect::<Vec<_>>());
        });
    };
    if new.is_empty() {
        fill(b, Vec::new());
    } else {
        let extents =
            |&array: &Value| (0..array.ty().rank()).flat_map(|axis| known_extent(array, axis)).collect();
        let extents: Vec<_> = new.iter().map(extents).collect();
        new.iter()
            .zip(build(b, &types_of(&new), &extents, fill))
            .for_each(|(old, new)| old.replace_with(new));
    }
    nest.erase();
}

/// Writes scalars and cells to their places. A cell that nothing else needs is made there.
pub fn write(b: Builder, values: &[Value], places: &[Place]) {
    let cells: Vec<_> = values.iter().map(|&value| uncast(value)).collect();
    for cast in values.iter().filter_map(|&value| Cast::defining(value)).collect::<HashSet<_>>() {
        if cast.block() == b.block() && !cast.result(0).is_used() {
            cast.erase();
        }
    }
    let mut in_place: Vec<(Nest, Vec<Option<Place>>)> = Vec::new();
    for (&cell, place) in cells.iter().zip(places) {
        let is_private = cell.block() == b.block()
            && !cell.is_used()
            && cells.iter().filter(|&&other| other == cell).count() == 1;
        match (cell.def().and_then(dense).filter(|_| is_private), Array::defining(cell)) {
            (Some(inner), _) => {
                let known = in_place.iter().position(|entry| entry.0 == inner).unwrap_or_else(|| {
                    in_place.push((inner, vec![None; inner.results().len()]));
                    in_place.len() - 1
                });
                in_place[known].1[cell.position()] = Some(place.clone());
            }
            (_, Some(array)) => store_elements(b, *array, place),
            _ if cell.ty().is_tensor() => {
                store_at(copy(b, cell, &[], &Dim::all(b, cell)).nest(), &[Some(place.clone())]);
            }
            _ => place.store(b, cell),
        }
    }
    in_place.into_iter().for_each(|(inner, places)| store_at(inner, &places));
}

/// A nest that copies the part of `array` that has `extents`, from `origin` on its leading axes.
pub fn copy(b: Builder, array: Value, origin: &[Value], extents: &[Extent]) -> Generate {
    let copy =
        Generate::build(b, extents, |b, at| vec![Extract::build(b, array, &shifted(b, at, origin), true)]);
    copy.set_schedule(&streaming(array));
    copy
}

/// The schedule of a nest that we add, and that does little but write something like `array`.
pub fn streaming(array: Value) -> Schedule {
    let count = COPIED_BYTES / array.ty().element().expect("arrays hold scalars").bytes();
    Schedule {
        lanes: array.ty().rank().checked_sub(1).map(|axis| Factor { axis, count }),
        ..Schedule::default()
    }
}

/// Replaces `array` by stores into a new one.
pub fn store_array(array: Array) {
    if !array.result(0).is_used() {
        return array.erase();
    }
    let array = *array;
    let b = Builder::before(array);
    let fill = |b: Builder, places: Vec<Place>| store_elements(b, array, &places[0]);
    array.replace_with(&build(b, &array.result_types(), &[Dim::all(b, array.result(0))], fill));
}

fn store_elements(b: Builder, array: Op, place: &Place) {
    let shape: Vec<_> = array.result(0).ty().shape().into_iter().flatten().collect();
    for (at, element) in positions(b, &shape).into_iter().zip(array.operands()) {
        place.at(&at).store(b, element);
    }
}
