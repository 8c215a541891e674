//! Writes nests as scalar loops that load from arrays and store into them.
//!
//! The axis that is to run in lanes becomes an `arr.fold` with `lanes` whose body may store, with no
//! accumulators unless it was a fold already. No other index-space op is left.

mod jam;
mod space;

use arr_analysis::{cost, reuse, uncast};
use arr_dialect::shape::pick;
use arr_dialect::{Array, Build, Cast, Dim, Extent, Extract, Factor, Fold, Generate, Load, Store, Update};
use arr_ir::scf::For;
use arr_ir::{Block, Builder, Op, Value};
use arr_target::Target;

use self::space::Space;
use crate::reduction::is_worth_threads;

/// Where an array's elements go: consecutively from an offset in a buffer.
#[derive(Clone, Copy)]
pub struct Place {
    buffer: Value,
    offset: Value,
}

/// The row-major offset of `indices` in a space of `extents`.
fn offset_of(b: Builder, indices: &[Value], extents: &[Extent]) -> Value {
    // A sum of products, not Horner's form, so that each index keeps a coefficient of its own.
    let axes = indices.iter().zip(extents).rev();
    let step = |(offset, stride), (&index, extent): (&Value, &Extent)| {
        (b.addi(b.muli(index, stride), offset), b.muli(stride, extent.value(b)))
    };
    axes.fold((b.index(0), b.index(1)), step).0
}

fn product(b: Builder, extents: &[Extent]) -> Value {
    extents.iter().fold(b.index(1), |product, extent| b.muli(product, extent.value(b)))
}

impl Place {
    fn after(self, b: Builder, elements: Value) -> Self {
        Self { offset: b.addi(self.offset, elements), ..self }
    }

    fn store(self, b: Builder, value: Value) {
        Store::build(b, value, self.buffer, self.offset, None);
    }
}

pub fn lower(root: Op, target: &Target) {
    // An array is laid down before the nests within it, which may then write straight into it.
    let lowering = Lowering { target };
    root.blocks().into_iter().for_each(|block| lowering.block(block));
    for read in root.find_all(Extract::of) {
        let b = Builder::before(*read);
        let offset = offset_of(b, &read.indices(), &Dim::all(b, read.source()));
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

struct Lowering<'a> {
    target: &'a Target,
}

impl Lowering<'_> {
    fn block(&self, block: Block) {
        // Last first: an array that is only yielded is gone by the time that its turn comes.
        let mut current = block.last();
        while let Some(op) = current {
            let next = op.next();
            current = op.previous();
            if let Some(generate) = Generate::of(op) {
                self.generate(generate, &vec![None; op.results().len()]);
            } else if let Some(update) = Update::of(op) {
                self.update(update);
            } else if op.is(Array::NAME) {
                let b = Builder::before(op);
                let fill = |b: Builder, buffers: &[Value]| {
                    store_all(b, &op.operands(), Place { buffer: buffers[0], offset: b.index(0) })
                };
                let built = op
                    .result(0)
                    .is_used()
                    .then(|| Build::filled(b, &op.result_types(), &[], None, fill).results());
                built.map_or_else(|| op.erase(), |results| op.replace_with(&results));
            }
            let first = current.map_or(block.first(), Op::next);
            let written: Vec<_> =
                std::iter::successors(first, |op| op.next()).take_while(|&op| Some(op) != next).collect();
            for op in written.into_iter().filter(|&op| arr_tidy::is_transparent(op)) {
                op.blocks().into_iter().for_each(|inner| self.block(inner));
            }
        }
    }

    /// Replaces `generate` by loops. Each result goes to its place if it has one, and else to a new array.
    fn generate(&self, generate: Generate, places: &[Option<Place>]) {
        let b = Builder::before(*generate);
        let (space, cells) = (Space::of(generate.nest(), is_worth_threads(*generate)), generate.cells());
        let is_new: Vec<_> = places.iter().map(Option::is_none).collect();
        let new = pick(&generate.results(), &is_new, true);
        let unknown = |result: &Value| {
            let extents = generate.result_extents(result.position()).into_iter().zip(result.ty().shape());
            extents
                .filter(|(_, typed)| typed.is_none())
                .map(|(extent, _)| extent.value(b))
                .collect::<Vec<_>>()
        };
        let extents: Vec<_> = new.iter().flat_map(unknown).collect();
        let fill = |b: Builder, buffers: &[Value]| {
            let mut buffers = buffers.iter().map(|&buffer| Place { buffer, offset: b.index(0) });
            let places: Vec<_> = places.iter().filter_map(|place| place.or_else(|| buffers.next())).collect();
            let write = |b: Builder, at: &[Value], values: &[Value]| {
                let cell = offset_of(b, at, &generate.extents());
                let place = |(place, extents): (&Place, &Vec<Extent>)| {
                    place.after(b, b.muli(cell, product(b, extents)))
                };
                self.write(b, values, &places.iter().zip(&cells).map(place).collect::<Vec<_>>());
            };
            match generate.nest().jam() {
                Some(_) => jam::emit(b, generate, &space, &write),
                None => space.emit(b, &mut |b, at| write(b, at, &b.take_body(generate.body(), at))),
            }
        };
        if new.is_empty() {
            fill(b, &[]);
        } else {
            let built = Build::filled(b, &arr_ir::scf::types_of(&new), &extents, None, fill);
            new.into_iter().zip(built.results()).for_each(|(old, new)| old.replace_with(new));
        }
        generate.erase();
    }

    /// Writes scalars and cells to their places. A cell that nothing else needs is made there.
    fn write(&self, b: Builder, values: &[Value], places: &[Place]) {
        let cells: Vec<_> = values.iter().map(|&value| uncast(value)).collect();
        for cast in
            values.iter().filter_map(|&value| Cast::defining(value)).collect::<std::collections::HashSet<_>>()
        {
            if cast.block() == b.block() && !cast.result(0).is_used() {
                cast.erase();
            }
        }
        let mut in_place: Vec<(Generate, Vec<Option<Place>>)> = Vec::new();
        for (&cell, &place) in cells.iter().zip(places) {
            let is_private = cell.block() == b.block()
                && !cell.is_used()
                && cells.iter().filter(|&&other| other == cell).count() == 1;
            match (Generate::defining(cell).filter(|_| is_private), Array::defining(cell)) {
                (Some(inner), _) => {
                    let known = in_place.iter().position(|entry| entry.0 == inner).unwrap_or_else(|| {
                        in_place.push((inner, vec![None; inner.results().len()]));
                        in_place.len() - 1
                    });
                    in_place[known].1[cell.position()] = Some(place);
                }
                (_, Some(array)) => store_all(b, &array.operands(), place),
                _ if cell.ty().is_tensor() => self.copy(b, cell, place),
                _ => place.store(b, cell),
            }
        }
        for (inner, places) in in_place {
            hoist_places(inner, &places);
            self.generate(inner, &places);
        }
    }

    fn copy(&self, b: Builder, array: Value, place: Place) {
        let element = array.ty().element().expect("arrays hold scalars");
        let size = product(b, &Dim::all(b, array));
        let lanes = Factor { axis: 0, count: self.target.lanes(element) };
        space::lane_loop(b, size.into(), lanes.count, |b, at| {
            place.after(b, at).store(b, Load::build(b, b.ty(element), array, at, None));
        });
    }

    fn update(&self, update: Update) {
        let (b, source) = (Builder::before(*update), update.source());
        let whole = Dim::all(b, source);
        let reads_source = update.captures().into_iter().any(|array| uncast(array) == uncast(source));
        if reads_source && 4.0 * cost::points(&update.extents()) <= cost::points(&whole) {
            let staged = stage_reads(update);
            self.generate(staged, &vec![None; staged.results().len()]);
        }
        let space = Space::of(update.nest(), reuse::is_injective(update) && is_worth_threads(*update));
        let built = Build::filled(b, &[source.ty()], &[], Some(source), |b, buffers| {
            space.emit(b, &mut |b, at| {
                let assigned = b.take_body(update.body(), at);
                Store::build(b, assigned[0], buffers[0], offset_of(b, &assigned[1..], &whole), None);
            });
        });
        update.replace_with(&[Cast::build(b, built.result(0), update.result(0).ty())]);
    }
}

fn store_all(b: Builder, elements: &[Value], place: Place) {
    for (position, &element) in (0..).zip(elements) {
        place.after(b, b.index(position)).store(b, element);
    }
}

/// Moves the arithmetic of `places`, which was written after `nest`, before it.
fn hoist_places(nest: Generate, places: &[Option<Place>]) {
    fn hoist(value: Value, before: Op) {
        if let Some(op) = value.def().filter(|op| op.block() == before.block() && before.is_before(*op)) {
            op.operands().into_iter().for_each(|operand| hoist(operand, before));
            op.move_before(before);
        }
    }
    places.iter().flatten().for_each(|place| hoist(place.offset, *nest));
}

/// Computes the new elements and their positions first, so that the update itself no longer reads its source
/// and can be done in place.
fn stage_reads(update: Update) -> Generate {
    let (b, body) = (Builder::before(*update), update.body());
    let extents: Vec<_> =
        update.extents().iter().map(|extent| b.maxsi(extent.value(b), b.index(0)).into()).collect();
    let is_plain = |value: Value| {
        let form = arr_analysis::Linear::of(value);
        let plain = form.terms().iter().all(|(atom, _)| atom.def().is_none_or(|op| !update.contains(op)));
        (value.ty().element() == Some(arr_ir::Element::Index) && plain).then_some(form)
    };
    let assigned = body.yielded();
    let forms: Vec<_> = assigned.iter().map(|&value| is_plain(value)).collect();
    let is_staged: Vec<_> = forms.iter().enumerate().map(|(i, form)| i == 0 || form.is_none()).collect();
    let staged = Generate::build(b, &extents, |b, at| pick(&b.inline(body, at), &is_staged, true));
    staged.nest().set_lanes(update.nest().lanes());
    let (old, inner) = (body.body_ops(), Builder::before(body.terminator()));
    let mut arrays = staged.results().into_iter();
    for (i, form) in forms.iter().enumerate() {
        let value = match form.as_ref().filter(|_| !is_staged[i]) {
            Some(form) => form.build(inner),
            None => {
                Extract::build(inner, arrays.next().expect("one for each staged value"), &body.args(), true)
            }
        };
        body.terminator().set_operand(i, value);
    }
    old.into_iter().rev().for_each(Op::erase);
    staged
}
