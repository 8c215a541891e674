//! Loads and stores in lanes: consecutive, reversed, shuffled out of small records, or gathered.

use std::collections::HashMap;

use arr_analysis::Linear;
use arr_dialect::shape::{stored, stored_size};
use arr_dialect::{Build, Dim, Extent, Load, Reload, Store};
use arr_ir::scf::{For, If};
use arr_ir::{Block, Builder, Element, Op, Opcode, Type, Value};
use arr_machine::costs::LARGEST_RECORD;

use super::{Mask, Widener, shuffle, wide_type};
use crate::place::Storage;

/// Where the lanes of an access lie.
pub enum Spacing {
    /// At a form's value in the first lane, and a stride apart.
    Regular(Linear, i64),
    Scattered,
}

/// Stores that between them fill a record in each lane, in the order of their fields.
pub struct Record(Vec<Store>);

/// An array with `array` in each lane.
pub fn stack(b: Builder, array: Value, width: usize) -> Value {
    let (extents, element) = (Dim::all(b, array), array.ty().element_type());
    let size = Storage::new(b, array.ty(), &extents).size(b);
    let fill = |b: Builder, buffers: &[Value]| {
        For::count(b, size, &[], |b, at, _| {
            let lanes = b.splat(Load::build(b, element, array, at, None), width);
            Store::build(b, lanes, buffers[0], b.muli(at, b.index(width as i64)), None);
            Vec::new()
        });
    };
    Build::filled(b, &[wide_type(array.ty(), width)], &Extent::dynamic(&extents), None, fill).result(0)
}

/// The lanes of a vector as an array, from which one can be picked quickly at run time.
pub fn as_array(b: Builder, lanes: Value) -> Value {
    let ty = Type::tensor(&[Some(lanes.width() as i64)], lanes.ty().element_type());
    Build::filled(b, &[ty], &[], None, |b, buffers| Store::build(b, lanes, buffers[0], b.index(0), None))
        .result(0)
}

/// The mask of one vector's worth of the records of the lanes in `mask`.
fn record_mask(b: Builder, mask: Value, fields: usize, part: usize) -> Value {
    b.pick_lanes(mask, (part * mask.width()..).take(mask.width()).map(|element| element / fields))
}

fn reversed(b: Builder, vector: Value) -> Value {
    b.pick_lanes(vector, (0..vector.width()).rev())
}

impl Widener<'_> {
    pub(super) fn spacing(&self, memory: Value, offset: Value) -> Spacing {
        if self.variance.varies(memory) {
            return if self.variance.varies(offset) {
                Spacing::Scattered
            } else {
                Spacing::Regular(Linear::atom(offset) * self.width as i64, 1)
            };
        }
        let form = Linear::of(offset);
        match self.index.and_then(|(index, _)| self.variance.stride(&form, index)) {
            Some(stride) => Spacing::Regular(form, stride),
            None => Spacing::Scattered,
        }
    }

    /// The offset of each lane in `memory`, which has `size` elements if that is known.
    pub(super) fn offsets(&self, b: Builder, memory: Value, offset: Value, size: Option<i64>) -> Value {
        let position = Linear::of(offset).as_atom().filter(|atom| atom.ty().element() == Some(Element::I32));
        if let Some(position) = position.filter(|_| !self.variance.varies(memory)) {
            return self.wide(b, position);
        }
        let mut offsets = self.wide(b, offset);
        if self.variance.varies(memory) {
            offsets = b.addi(
                b.muli(offsets, b.int(offsets.ty(), self.width as i64)),
                b.iota(Element::Index, self.width, 1),
            );
        }
        // Half as wide is twice as many to an instruction.
        if size.is_some_and(|size| i32::try_from(size).is_ok()) {
            b.resize(offsets, Element::I32)
        } else {
            offsets
        }
    }

    pub(super) fn load(&mut self, b: Builder, op: Load, mask: Mask) -> Value {
        let (source, width) = (self.values.get(op.source()), self.width);
        let element = source.ty().element_type();
        if let Some(&(tile, offset)) = self.tiles.get(&op) {
            return Load::build(b, Type::vector(width, element), tile, offset, None);
        }
        let read = |form: &Linear, mask| {
            Load::build(b, Type::vector(width, element), source, self.first(b, form), mask)
        };
        if let Some(lanes) = mask.is_none().then(|| self.load_repeated(b, op)).flatten() {
            return lanes;
        }
        let regular = match self.spacing(op.source(), op.offset()) {
            Spacing::Regular(form, 1) => {
                Some(read(&form, mask.filter(|_| !self.is_guarded_array(op.source(), *op))))
            }
            Spacing::Regular(form, -1) => {
                Some(reversed(b, read(&(form + 1 - width as i64), mask.map(|mask| reversed(b, mask)))))
            }
            Spacing::Regular(form, stride @ 2..=LARGEST_RECORD) if stride <= width as i64 => {
                self.load_field(b, source, form, stride, mask)
            }
            _ => None,
        };
        regular.unwrap_or_else(|| {
            let offsets = self.offsets(b, op.source(), op.offset(), stored_size(source.ty()));
            Load::build(b, Type::vector(width, element), source, offsets, mask)
        })
    }

    pub(super) fn reload(&self, b: Builder, op: Op, mask: Mask) -> Value {
        let (buffer, offset) = (op.operand(0), op.operand(1));
        let offset = match self.spacing(buffer, offset) {
            Spacing::Regular(form, 1) => self.first(b, &form),
            _ => self.offsets(b, buffer, offset, None),
        };
        Reload::build(b, Type::vector(self.width, op.result(0).ty()), self.values.get(buffer), offset, mask)
    }

    /// Reads at the quotient or the remainder of the index by a power of two, as a reshape leaves them:
    /// neighbouring elements, each of which may go to several lanes.
    fn load_repeated(&self, b: Builder, load: Load) -> Option<Value> {
        let (form, (index, _)) = (Linear::of(load.offset()), self.index?);
        let varying: Vec<_> = form.terms().iter().filter(|term| self.variance.varies(term.0)).collect();
        let [&(atom, 1)] = varying[..] else { return None };
        let op = atom.def().filter(|op| matches!(op.opcode(), Opcode::DivUI | Opcode::RemUI))?;
        let divisor =
            usize::try_from(op.operand(1).as_int()?).ok().filter(|divisor| divisor.is_power_of_two())?;
        if self.variance.varies(load.source())
            || !self.variance.is_aligned(op.operand(0), index, divisor.min(self.width))
        {
            return None;
        }
        let first = b.binary(op.opcode(), self.first(b, &Linear::of(op.operand(0))), b.index(divisor as i64));
        let offset = b.addi(self.first(b, &form.without(atom)), first);
        let pick = |lane| if op.is(Opcode::DivUI) { lane / divisor } else { lane % divisor };
        let picks: Vec<_> = (0..self.width).map(pick).collect();
        let ty = Type::vector(picks[self.width - 1] + 1, load.result(0).ty());
        Some(b.pick_lanes(Load::build(b, ty, self.values.get(load.source()), offset, None), picks))
    }

    /// Reads whole vectors of the records that are `stride` long, and shuffles out the field at `form`.
    fn load_field(&self, b: Builder, source: Value, form: Linear, stride: i64, mask: Mask) -> Option<Value> {
        let (width, ty) = (self.width as i64, Type::vector(self.width, source.ty().element_type()));
        let read = |form: Linear, mask: Mask| Load::build(b, ty, source, self.first(b, &form), mask);
        // Where the array is whole records, reading from a record's start lets its fields share loads.
        let static_tail = stored(source.ty()).into_iter().rev().map_while(|extent| extent);
        let is_whole = static_tail.fold(1, |size, extent| size * (extent % stride) % stride) == 0;
        let (records, field) = form.split(stride);
        if let Some(field) = field.as_constant().filter(|_| is_whole) {
            let part = |part: i64| {
                let mask = mask.map(|mask| record_mask(b, mask, stride as usize, part as usize));
                read(records.clone() * stride + part * width, mask)
            };
            return Some(shuffle::field(b, (0..stride).map(part).collect(), field as usize));
        }
        mask.is_none().then(|| {
            // The last vector stops at the last lane's element, which may be the array's last.
            let mut parts: Vec<_> =
                (0..stride - 1).map(|part| read(form.clone() + part * width, None)).collect();
            let last = read(form + (stride - 1) * (width - 1), None);
            let shifted = (stride - 1..).take(self.width).map(|lane| (lane < width).then_some(lane as usize));
            parts.push(b.shuffle(last, last, shifted));
            shuffle::field(b, parts, 0)
        })
    }

    /// Whether `array` has room for every lane, and `access` runs only when some lane needs it.
    fn is_guarded_array(&self, array: Value, access: Op) -> bool {
        self.variance.varies(array) && access.parent().is_some_and(|parent| !self.variance.diverges(parent))
    }

    pub(super) fn store(&mut self, b: Builder, op: Store, mask: Mask) -> Vec<Value> {
        let (buffer, value) = (self.values.get(op.buffer()), self.wide(b, op.value()));
        if let Some(&(tile, offset)) = self.tiles.get(&op) {
            Store::build(b, value, tile, offset, None);
            return Vec::new();
        }
        let array = buffer.binder().and_then(|build| build.results().get(buffer.position()).copied());
        match self.spacing(op.buffer(), op.offset()) {
            Spacing::Regular(form, 1) => {
                // A new array of lanes is written whole, so that it can be read whole.
                let is_new =
                    op.buffer().binder().and_then(Build::of).is_some_and(|build| build.source().is_none());
                let mask = mask.filter(|_| !(is_new && self.is_guarded_array(op.buffer(), *op)));
                let offset = self.first(b, &form);
                let store = |b: Builder, mask: Mask| {
                    Store::build(b, value, buffer, offset, mask);
                    Vec::new()
                };
                match self.mostly_full.filter(|it| Some(it.0) == mask) {
                    Some((_, is_full)) => {
                        If::build(b, is_full, |b| store(b, None), |b| store(b, mask)).results()
                    }
                    None => store(b, mask),
                };
            }
            Spacing::Regular(form, -1) => {
                let first = self.first(b, &(form + 1 - self.width as i64));
                Store::build(b, reversed(b, value), buffer, first, mask.map(|mask| reversed(b, mask)));
            }
            _ => Store::build(
                b,
                value,
                buffer,
                self.offsets(b, op.buffer(), op.offset(), array.and_then(|array| stored_size(array.ty()))),
                mask,
            ),
        }
        Vec::new()
    }

    /// The record of each store in `block` that is part of one.
    pub(super) fn record_stores(&self, block: Block) -> HashMap<Op, std::rc::Rc<Record>> {
        let mut groups: HashMap<(Value, Linear, i64), Vec<(i64, Store)>> = HashMap::new();
        for store in block.ops().into_iter().filter_map(Store::of) {
            if let Spacing::Regular(form, stride @ 2..) = self.spacing(store.buffer(), store.offset()) {
                groups
                    .entry((store.buffer(), form.clone() - form.constant, stride))
                    .or_default()
                    .push((form.constant, store));
            }
        }
        let fills = |stride: i64, stores: &[(i64, Store)]| {
            stores.len() as i64 == stride && stores.windows(2).all(|pair| pair[1].0 == pair[0].0 + 1)
        };
        let records = groups.into_iter().filter(|(key, stores)| fills(key.2, stores));
        let records = records
            .map(|(_, stores)| std::rc::Rc::new(Record(stores.into_iter().map(|field| field.1).collect())));
        records
            .flat_map(|record| record.0.clone().into_iter().map(move |store| (*store, record.clone())))
            .collect()
    }

    /// Stores a whole record when its last field comes.
    pub(super) fn store_record(&mut self, b: Builder, op: Op, Record(fields): &Record, mask: Mask) {
        if op != *fields[fields.len() - 1] {
            return;
        }
        let (buffer, start) = (self.values.get(fields[0].buffer()), Linear::of(fields[0].offset()));
        let values: Vec<_> = fields.iter().map(|field| self.wide(b, field.value())).collect();
        for (part, value) in shuffle::interleave(b, &values).into_iter().enumerate() {
            let mask = mask.map(|mask| record_mask(b, mask, fields.len(), part));
            Store::build(
                b,
                value,
                buffer,
                self.first(b, &(start.clone() + (part * self.width) as i64)),
                mask,
            );
        }
    }

    pub(super) fn build(&mut self, b: Builder, op: Build, mask: Mask) -> Vec<Value> {
        let types: Vec<_> = op.result_types().into_iter().map(|ty| wide_type(ty, self.width)).collect();
        let (extents, source) =
            (self.values.get_all(&op.extents()), op.source().map(|source| self.wide(b, source)));
        let fill = |b: Builder, buffers: &[Value]| {
            self.values.bind(&op.body().args(), buffers);
            self.block(b, op.body(), mask);
        };
        Build::filled(b, &types, &extents, source, fill).results()
    }
}
