//! Writes nests as scalar loops that load from arrays and store into them.
//!
//! The axis that is to run in lanes becomes an `arr.fold` with `lanes` whose body may store, with no
//! accumulators unless it was a fold already. No other index-space op is left.

mod depth;
mod jam;
mod panel;
mod place;
mod space;
mod stencil;
mod tile;
mod tiling;
mod update;

use std::collections::HashSet;

use arr_analysis::uncast;
use arr_dialect::shape::{pick, positions};
use arr_dialect::{Array, Build, Cast, Dim, Extent, Extract, Factor, Fold, Generate, Load, Settings, Update};
use arr_ir::scf::{For, types_of};
use arr_ir::{Block, Builder, Op, Opcode, Value};
use arr_machine::Target;

use self::place::Place;
pub use self::place::Storage;
use self::space::{Space, shifted};
use self::stencil::Stencil;
use crate::reduction::is_worth_threads;

pub fn lower(root: Op, settings: &Settings, target: &Target) {
    root.find_all(Generate::of).into_iter().for_each(|generate| depth::split(generate, settings, target));
    // An array is laid down before the nests within it, which may then write straight into it.
    let lowering = Lowering { settings, target };
    root.blocks().into_iter().for_each(|block| lowering.block(block));
    for read in root.find_all(Extract::of) {
        let b = Builder::before(*read);
        let offset = Storage::of(b, read.source()).offset(b, &read.indices());
        read.replace_with(&[Load::build(b, read.result(0).ty(), read.source(), offset, None)]);
    }
    root.find_all(Fold::of).into_iter().filter(|fold| fold.nest().lanes().is_none()).for_each(fold_to_loops);
}

/// Replaces `fold` by loops that take its terms in order.
pub fn fold_to_loops(fold: Fold) {
    let (b, mut indices) = (Builder::before(*fold), Vec::new());
    let extents: Vec<_> = fold.extents().into_iter().map(|extent| extent.value(b)).collect();
    let results = nested_loops(b, &extents, &fold.inits(), &mut indices, &mut |b, at, sums| {
        let terms = b.take_body(fold.body(), at);
        b.take_body(fold.combiner(), &[sums, &terms].concat())
    });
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

/// New arrays of the types of `like`, each with its `extents`, which `fill` writes.
fn build(
    b: Builder,
    like: &[Value],
    extents: &[Vec<Extent>],
    fill: impl FnOnce(Builder, Vec<Place>),
) -> Vec<Value> {
    let types = types_of(like);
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
    Build::filled(b, &types, &unknown, None, fill).results()
}

struct Lowering<'a> {
    settings: &'a Settings,
    target: &'a Target,
}

impl Lowering<'_> {
    fn block(&self, block: Block) {
        // Last first: an array that is only yielded is gone by the time that its turn comes.
        let mut current = block.last();
        while let Some(op) = current {
            let stencil = Stencil::ending_in(op, self.target);
            // A stencil takes earlier ops with it, so it starts by gathering them just before `op`.
            let first = stencil.as_ref().map_or(op, Stencil::gather);
            let next = op.next();
            current = first.previous();
            if let Some(stencil) = stencil {
                self.tile(&stencil);
            } else if let Some(generate) = Generate::of(op) {
                self.store(generate);
            } else if let Some(update) = Update::of(op) {
                self.update(update);
            } else if op.is(Opcode::Array) {
                lower_array(op);
            }
            let first = current.map_or(block.first(), Op::next);
            let written: Vec<_> =
                std::iter::successors(first, |op| op.next()).take_while(|&op| Some(op) != next).collect();
            for op in written.into_iter().filter(|&op| arr_transform::is_transparent(op)) {
                op.blocks().into_iter().for_each(|inner| self.block(inner));
            }
        }
    }

    /// Replaces `generate` by loops that fill new arrays.
    fn store(&self, generate: Generate) {
        self.generate(generate, &vec![None; generate.results().len()]);
    }

    /// Replaces `generate` by loops. Each result goes to its place if it has one, and else to a new array.
    fn generate(&self, generate: Generate, places: &[Option<Place>]) {
        let (b, space) =
            (Builder::before(*generate), Space::of(generate.nest(), is_worth_threads(*generate)));
        let is_new: Vec<_> = places.iter().map(Option::is_none).collect();
        let new = pick(&generate.results(), &is_new, true);
        let fill = |b: Builder, fresh: Vec<Place>| {
            let mut fresh = fresh.into_iter();
            let places: Vec<_> =
                places.iter().filter_map(|place| place.clone().or_else(|| fresh.next())).collect();
            let write = |b: Builder, at: &[Value], values: &[Value]| {
                self.write(b, values, &places.iter().map(|place| place.at(at)).collect::<Vec<_>>());
            };
            match generate.nest().jam() {
                Some(_) => jam::emit(b, generate, &space, self.target, &write),
                None => space.emit(b, &mut |b, at| write(b, at, &b.take_body(generate.body(), at))),
            }
        };
        if new.is_empty() {
            fill(b, Vec::new());
        } else {
            let extents: Vec<_> =
                new.iter().map(|result| generate.result_extents(result.position())).collect();
            new.iter().zip(build(b, &new, &extents, fill)).for_each(|(old, new)| old.replace_with(new));
        }
        generate.erase();
    }

    /// Writes scalars and cells to their places. A cell that nothing else needs is made there.
    fn write(&self, b: Builder, values: &[Value], places: &[Place]) {
        let cells: Vec<_> = values.iter().map(|&value| uncast(value)).collect();
        for cast in values.iter().filter_map(|&value| Cast::defining(value)).collect::<HashSet<_>>() {
            if cast.block() == b.block() && !cast.result(0).is_used() {
                cast.erase();
            }
        }
        let mut in_place: Vec<(Generate, Vec<Option<Place>>)> = Vec::new();
        for (&cell, place) in cells.iter().zip(places) {
            let is_private = cell.block() == b.block()
                && !cell.is_used()
                && cells.iter().filter(|&&other| other == cell).count() == 1;
            match (Generate::defining(cell).filter(|_| is_private), Array::defining(cell)) {
                (Some(inner), _) => {
                    let known = in_place.iter().position(|entry| entry.0 == inner).unwrap_or_else(|| {
                        in_place.push((inner, vec![None; inner.results().len()]));
                        in_place.len() - 1
                    });
                    in_place[known].1[cell.position()] = Some(place.clone());
                }
                (_, Some(array)) => store_elements(b, *array, place),
                _ if cell.ty().is_tensor() => {
                    let copy = self.copy(b, cell, &[], &Dim::all(b, cell));
                    self.generate(copy, &[Some(place.clone())]);
                }
                _ => place.store(b, cell),
            }
        }
        in_place.into_iter().for_each(|(inner, places)| self.generate(inner, &places));
    }

    /// A nest that copies the part of `array` that has `extents`, from `origin` on its leading axes.
    fn copy(&self, b: Builder, array: Value, origin: &[Value], extents: &[Extent]) -> Generate {
        let copy = Generate::build(b, extents, |b, at| {
            vec![Extract::build(b, array, &shifted(b, at, origin), true)]
        });
        let count = self.target.lanes(array.ty().element().expect("arrays hold scalars"));
        let axis =
            extents.len().checked_sub(1).filter(|_| self.settings.enables(arr_dialect::Stage::Vectorize));
        copy.nest().set_lanes(axis.map(|axis| Factor { axis, count }));
        copy
    }
}

fn lower_array(array: Op) {
    if !array.result(0).is_used() {
        return array.erase();
    }
    let b = Builder::before(array);
    let fill = |b: Builder, places: Vec<Place>| store_elements(b, array, &places[0]);
    array.replace_with(&build(b, &array.results(), &[Dim::all(b, array.result(0))], fill));
}

fn store_elements(b: Builder, array: Op, place: &Place) {
    let shape: Vec<_> = array.result(0).ty().shape().into_iter().flatten().collect();
    for (at, element) in positions(b, &shape).into_iter().zip(array.operands()) {
        place.at(&at).store(b, element);
    }
}
