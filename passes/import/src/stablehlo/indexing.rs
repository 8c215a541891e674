//! Reads and writes at computed positions. A read's start is clamped, and a write out of range is dropped.

use arr_dialect::{Cast, Extent, Fold, Kind, Update};
use arr_ir::scf::{If, types_of};
use arr_ir::{Block, Builder, DataType, Opcode, Predicate, Result, Value};

use super::Importer;
use super::hlo::{Hlo, other_axes};
use super::movement::strided;
use super::scalars::{element, index, unwrap};
use crate::space;

/// How a gather or a scatter finds a position in its operand, for each index of its result or its updates.
struct Addressing {
    starts: Value,
    start_type: DataType,
    /// The axis of `starts` along which the components of a start lie. It may be one past the last.
    vector_axis: usize,
    /// The operand's axis for each component.
    indexed: Vec<usize>,
    /// Axes of the operand, each with the number of the batch axis that it follows.
    batched: Vec<(usize, usize)>,
    /// The operand's axes that a window has.
    spanned: Vec<usize>,
    /// The axes of the result or the updates that choose a start, and those that lie in a window.
    batch_axes: Vec<usize>,
    window_axes: Vec<usize>,
}

impl Addressing {
    /// Reads the attribute `name`. The `keys` are its names for the window's axes, for the operand's that are collapsed and
    /// batched, for the starts' that are batched, and for the indexed ones.
    fn of(op: &Hlo, name: &str, keys: [&str; 5], [operand, starts]: [usize; 2], rank: usize) -> Result<Self> {
        op.expect_integers(starts)?;
        let (own, start_type, starts) =
            (op.operands[operand].ty().rank(), op.takes[starts], op.operands[starts]);
        let vector_axis = op.field(name, "index_vector_dim")?.pop().unwrap_or(0);
        let vector_axis = op.axes("index_vector_dim", &[vector_axis], starts.ty().rank() + 1)?[0];
        let [collapsed, batched] = op.axis_fields(name, [keys[1], keys[2]], own)?;
        let [indexed, _] = op.axis_fields(name, [keys[4], keys[2]], own)?;
        let partners = op.axes(keys[3], &op.field(name, keys[3])?, starts.ty().rank())?;
        let window_axes = op.axes(keys[0], &op.field(name, keys[0])?, rank)?;
        let (spanned, batch_axes) =
            (other_axes(own, &[&collapsed, &batched]), other_axes(rank, &[&window_axes]));
        op.expect_count("axes in a window", spanned.len(), window_axes.len())?;
        op.expect_count(
            "batch axes",
            other_axes(starts.ty().rank(), &[&[vector_axis]]).len(),
            batch_axes.len(),
        )?;
        op.expect(
            partners.len() == batched.len() && !partners.contains(&vector_axis),
            "batching axes in pairs",
            "others",
        )?;
        let components = starts.ty().shape().get(vector_axis).copied().unwrap_or(Some(1));
        op.expect(
            components == Some(indexed.len() as i64),
            format_args!("starts of {} components", indexed.len()),
            starts.ty(),
        )?;
        let partners = partners.into_iter().map(|axis| axis - usize::from(axis > vector_axis));
        let batched = batched.into_iter().zip(partners).collect();
        Ok(Self { starts, start_type, vector_axis, indexed, batched, spanned, batch_axes, window_axes })
    }

    fn batch_extents(&self, importer: &mut Importer, b: Builder, operand: &[Extent]) -> Vec<Extent> {
        let extents = importer.shapes.extents(b, self.starts);
        let batch: Vec<_> =
            other_axes(extents.len(), &[&[self.vector_axis]]).into_iter().map(|axis| extents[axis]).collect();
        self.batched
            .iter()
            .for_each(|&(axis, number)| importer.shapes.expect_equal(b, operand[axis], batch[number]));
        batch
    }

    /// The start, on each of the operand's `rank` axes, of the window that `batch` chooses.
    fn start(&self, b: Builder, batch: &[Value], rank: usize) -> Vec<Value> {
        let mut start = vec![b.index(0); rank];
        for (component, &axis) in self.indexed.iter().enumerate() {
            let mut at = batch.to_vec();
            if self.vector_axis < self.starts.ty().rank() {
                at.insert(self.vector_axis, b.index(component as i64));
            }
            start[axis] = index(b, element(b, self.starts, &at, true), self.start_type);
        }
        self.batched.iter().for_each(|&(axis, number)| start[axis] = batch[number]);
        start
    }

    fn position(&self, b: Builder, mut start: Vec<Value>, offsets: &[Value]) -> Vec<Value> {
        self.spanned
            .iter()
            .zip(offsets)
            .for_each(|(&axis, &offset)| start[axis] = b.addi(start[axis], offset));
        start
    }

    /// The list that has `batch` and `window` on their axes.
    fn weave<T: Copy>(&self, batch: &[T], window: &[T]) -> Vec<T> {
        let mut all: Vec<_> =
            self.batch_axes.iter().zip(batch).chain(self.window_axes.iter().zip(window)).collect();
        all.sort_by_key(|it| it.0);
        all.into_iter().map(|it| *it.1).collect()
    }
}

fn picked<T: Copy>(items: &[T], axes: &[usize]) -> Vec<T> {
    axes.iter().map(|&axis| items[axis]).collect()
}

/// The nearest start to `start` at which `size` elements fit in `extent`.
fn clamp(b: Builder, start: Value, size: Extent, extent: Extent) -> Value {
    b.maxsi(b.minsi(start, b.subi(extent.value(b), size.value(b))), b.index(0))
}

impl Importer {
    /// The clamped starts of a window of `sizes`, which are the operands from `first` on.
    fn clamped_starts(
        &mut self,
        op: &Hlo,
        first: usize,
        sizes: &[Extent],
    ) -> Result<Vec<crate::linear::Linear>> {
        let (b, extents) = (op.b, self.shapes.extents(op.b, op.operands[0]));
        op.expect_count("start indices", extents.len(), op.operands.len() - first)?;
        let start = |axis: usize| {
            op.expect_integers(first + axis)?;
            op.expect_rank(op.operands[first + axis], 0)?;
            let start = index(b, unwrap(b, op.operands[first + axis]), op.takes[first + axis]);
            let start = if sizes[axis] == extents[axis] {
                b.index(0)
            } else {
                clamp(b, start, sizes[axis], extents[axis])
            };
            Ok(strided(start, b.index(1), axis, extents.len()))
        };
        (0..extents.len()).map(start).collect()
    }

    pub fn dynamic_slice(&mut self, op: &Hlo) -> Result<Value> {
        let [source] = op.first()?;
        let sizes: Vec<_> =
            op.numbers("slice_sizes", source.ty().rank(), 0, None)?.into_iter().map(Extent::Static).collect();
        let indices = self.clamped_starts(op, 1, &sizes)?;
        Ok(self.view(op.b, source, &indices, &sizes))
    }

    pub fn dynamic_update_slice(&mut self, op: &Hlo) -> Result<Value> {
        let [whole, part] = op.first()?;
        op.expect_like(part, whole, whole.ty().rank())?;
        let sizes = self.shapes.extents(op.b, part);
        let position = self.clamped_starts(op, 2, &sizes)?;
        Ok(space::write(&mut self.shapes, op.b, part, whole, &position))
    }

    pub fn gather(&mut self, op: &Hlo) -> Result<Value> {
        const KEYS: [&str; 5] = [
            "offset_dims",
            "collapsed_slice_dims",
            "operand_batching_dims",
            "start_indices_batching_dims",
            "start_index_map",
        ];
        let (b, [source, _]) = (op.b, op.first()?);
        let (extents, how) = (
            self.shapes.extents(b, source),
            Addressing::of(op, "dimension_numbers", KEYS, [0, 1], op.result()?.rank())?,
        );
        let sizes =
            op.setting((op.mnemonic() != "gather").then_some(2), "slice_sizes", extents.len(), 0, None)?;
        let mut sizes: Vec<_> = sizes.into_iter().map(Extent::from).collect();
        other_axes(sizes.len(), &[&how.spanned]).into_iter().for_each(|axis| sizes[axis] = Extent::Static(1));
        let space = how.weave(&how.batch_extents(self, b, &extents), &picked(&sizes, &how.spanned));
        let fits = |(size, extent): (&Extent, &Extent)| {
            size == extent || size.as_static().zip(extent.as_static()).is_some_and(|it| it.0 <= it.1)
        };
        let in_bounds = sizes.iter().zip(&extents).all(fits);
        Ok(self.generate(b, &space, |b, at| {
            let mut start = how.start(b, &picked(at, &how.batch_axes), extents.len());
            how.indexed
                .iter()
                .for_each(|&axis| start[axis] = clamp(b, start[axis], sizes[axis], extents[axis]));
            vec![element(b, source, &how.position(b, start, &picked(at, &how.window_axes)), in_bounds)]
        })[0])
    }

    pub fn scatter(&mut self, op: &Hlo) -> Result<Vec<Value>> {
        const KEYS: [&str; 5] = [
            "update_window_dims",
            "inserted_window_dims",
            "input_batching_dims",
            "scatter_indices_batching_dims",
            "scatter_dims_to_operand_dims",
        ];
        let (b, count) = (op.b, op.op.results().len());
        op.expect_count("operands", 2 * count + 1, op.operands.len())?;
        let (targets, updates) =
            (self.alike(op, &op.operands[..count])?, self.alike(op, &op.operands[count + 1..])?);
        let (extents, own) = (self.shapes.extents(b, targets[0]), self.shapes.extents(b, updates[0]));
        updates
            .iter()
            .zip(&targets)
            .try_for_each(|(&update, &target)| op.expect_like(update, target, own.len()))?;
        let how = Addressing::of(op, "scatter_dimension_numbers", KEYS, [0, count], own.len())?;
        let body = self.scalar_region(op, 0, &targets.repeat(2), &types_of(&targets))?;
        let (batch, window) = (how.batch_extents(self, b, &extents), picked(&own, &how.window_axes));
        batch.iter().zip(picked(&own, &how.batch_axes)).for_each(|(&x, y)| self.shapes.expect_equal(b, x, y));

        // The updates and their position, for an index of the batch and then of a window.
        let locate = |b: Builder, at: &[Value]| {
            let (batch, offsets) = at.split_at(batch.len());
            let values: Vec<_> =
                updates.iter().map(|&it| element(b, it, &how.weave(batch, offsets), true)).collect();
            (values, how.position(b, how.start(b, batch, extents.len()), offsets))
        };
        let space = [&batch[..], &window].concat();
        let results = match (&targets[..], whole_window_test(b, &how, &batch, &window, &extents)) {
            (&[target], Some(fits)) => {
                let origin = vec![b.index(0); batch.len()];
                let assign = |b: Builder, at: &[Value]| {
                    let (values, position) = locate(b, &[&origin, at].concat());
                    let old =
                        if body.arg(0).is_used() { element(b, target, &position, true) } else { values[0] };
                    (b.inline(body, &[old, values[0]])[0], position)
                };
                let updated = |b| {
                    vec![Cast::build(b, Update::build(b, target, &window, assign).result(0), target.ty())]
                };
                if fits.as_bool() == Some(true) {
                    updated(b)
                } else {
                    If::build(b, fits, updated, |_| vec![target]).results()
                }
            }
            (&[target], None) => {
                let assign = |b: Builder, at: &[Value]| {
                    let (values, position) = locate(b, at);
                    (values[0], position)
                };
                let combiner =
                    b.region(&types_of(&body.args()), Opcode::ArrYield, |b, pair| b.inline(body, pair));
                Update::build(b, target, &space, assign)
                    .combining((self.kind(body, Kind::Ordered), true), combiner)
                    .results()
            }
            _ => {
                let terms = |b: Builder, at: &[Value]| <[_; 2]>::from(locate(b, at)).concat();
                let step = |b: Builder, arrays: &[Value], terms: &[Value]| {
                    combine_at(b, body, arrays, terms, &extents)
                };
                Fold::build(b, Kind::Ordered, &space, &targets, terms, step).results()
            }
        };
        Ok(results.into_iter().map(|result| self.shapes.shaped(b, result, &extents)).collect())
    }
}

/// Whether the window of a scatter is in range, if there is just one and it cannot be partly so. That is a slice update.
fn whole_window_test(
    b: Builder,
    how: &Addressing,
    batch: &[Extent],
    window: &[Extent],
    extents: &[Extent],
) -> Option<Value> {
    batch.iter().all(|&extent| extent == Extent::Static(1)).then_some(())?;
    let start = how.start(b, &vec![b.index(0); batch.len()], extents.len());
    let mut all = b.bool(true);
    for (axis, (&start, &extent)) in start.iter().zip(extents).enumerate() {
        let size = how.spanned.iter().position(|&it| it == axis).map_or(Extent::Static(1), |it| window[it]);
        let (first, count) = (start.as_int(), size.as_static());
        let is_inside = first
            .zip(count)
            .zip(extent.as_static())
            .is_some_and(|((first, count), extent)| (0..=extent - count).contains(&first));
        if !is_inside && (first != Some(0) || size != extent) {
            (count == Some(1)).then_some(())?;
            all = b.andi(all, b.cmpi(Predicate::Ult, start, extent.value(b)));
        }
    }
    Some(all)
}

/// `arrays` after one step of a scatter into several. `terms` has a value for each, and then their position.
fn combine_at(b: Builder, body: Block, arrays: &[Value], terms: &[Value], extents: &[Extent]) -> Vec<Value> {
    let (values, position) = terms.split_at(arrays.len());
    let tests = position.iter().zip(extents).map(|(&at, extent)| b.cmpi(Predicate::Ult, at, extent.value(b)));
    let changed = |b: Builder| {
        let old: Vec<_> = arrays.iter().map(|&array| element(b, array, position, true)).collect();
        let set = |(&array, new): (&Value, Value)| {
            Update::build(b, array, &[], |_, _| (new, position.to_vec())).result(0)
        };
        arrays.iter().zip(b.inline(body, &[&old, values].concat())).map(set).collect()
    };
    If::build(b, tests.fold(b.bool(true), |all, test| b.andi(all, test)), changed, |_| arrays.to_vec())
        .results()
}
