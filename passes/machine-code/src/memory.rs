//! Buffers, and loads and stores. An `i1` is stored as a byte, and an `index` as an `i64`.

use std::borrow::Cow;

use arr_dialect::facts::Typed;
use arr_dialect::shape;
use arr_dialect::{Build, Layout, Store};
use arr_ir::func::Call;
use arr_ir::scf::types_of;
use arr_ir::{Attr, Builder, Element, Op, Opcode, Predicate, Type, Use, Value};
use arr_runtime::Blocking;
use arr_runtime::abi::LONGEST_AXIS;

use crate::emitter::Emitter;
use crate::prefetch;
use crate::results::likely_result;

/// A cache line, and the widest vector.
pub const ALIGNMENT: i64 = 64;
const LARGEST_IN_FRAME: i64 = 32 << 10;

pub fn element_of(ty: Type) -> Element {
    ty.element().expect("the verifier allows only our elements")
}

/// The type in which a scalar or a vector is stored.
fn stored(ty: Type) -> Type {
    match ty.element() {
        Some(Element::I1) => ty.with_element(Element::I8),
        Some(Element::Index) => ty.with_element(Element::I64),
        _ => ty,
    }
}

fn encode(b: Builder, value: Value) -> Value {
    match value.ty().element() {
        Some(Element::I1) => b.convert(Opcode::ExtUI, value, stored(value.ty())),
        Some(Element::Index) => b.resize(value, Element::I64),
        _ => value,
    }
}

fn decode(b: Builder, value: Value, ty: Type) -> Value {
    if value.ty() == ty { value } else { b.resize(value, element_of(ty)) }
}

/// The address, or the vector of addresses, `offset` values of type `unit` past `base`.
pub fn address(b: Builder, base: Value, unit: Type, offset: Value) -> Value {
    let ty = offset.ty().lanes().map_or(base.ty(), |lanes| Type::vector(lanes, base.ty()));
    let spec = b
        .op(Opcode::LlvmGEP)
        .operands(&[base, encode(b, offset)])
        .attr("elem_type", Attr::of_type(stored(unit)));
    spec.attr("rawConstantIndices", Attr::i32s(b.context(), &[i32::MIN])).value(ty)
}

/// The 64-bit slots that a value takes: one, unless it is a vector.
fn slot_count(ty: Type) -> i64 {
    ty.lanes().unwrap_or(1) as i64
}

/// The addresses of values of `types`, one after another in `slots`.
pub fn slot_addresses(b: Builder, slots: Value, types: &[Type]) -> Vec<Value> {
    let starts = types.iter().scan(0, |next, &ty| Some(std::mem::replace(next, *next + slot_count(ty))));
    starts.map(|start| address(b, slots, b.ty(Element::I64), b.index(start))).collect()
}

pub fn read_slots(b: Builder, slots: Value, types: &[Type]) -> Vec<Value> {
    slot_addresses(b, slots, types)
        .into_iter()
        .zip(types)
        .map(|(address, &ty)| read(b, ty, address))
        .collect()
}

pub fn write_slots(b: Builder, slots: Value, values: &[Value]) {
    slot_addresses(b, slots, &types_of(values))
        .into_iter()
        .zip(values)
        .for_each(|(address, &value)| write(b, value, address));
}

fn alignment(b: Builder, ty: Type, width: Element) -> Attr {
    Attr::int(b.ty(width), ty.element().map_or(8, Element::bytes) as i64)
}

pub fn read(b: Builder, ty: Type, address: Value) -> Value {
    decode(
        b,
        b.op(Opcode::LlvmLoad)
            .operands(&[address])
            .attr("alignment", alignment(b, ty, Element::I64))
            .value(stored(ty)),
        ty,
    )
}

/// A gather for a processor that has none. LLVM would compute the addresses as vectors, and take those apart.
fn read_each_lane(b: Builder, ty: Type, data: Value, offsets: Value) -> Value {
    let unit = stored(ty).element_type();
    let lanes = (0..offsets.width() as i64).fold(b.zero(stored(ty)), |lanes, lane| {
        let lane = b.index(lane);
        b.with_lane(lanes, lane, read(b, unit, address(b, data, unit, b.lane(offsets, lane))))
    });
    decode(b, lanes, ty)
}

pub fn write(b: Builder, value: Value, address: Value) {
    b.op(Opcode::LlvmStore)
        .operands(&[encode(b, value), address])
        .attr("alignment", alignment(b, value.ty(), Element::I64))
        .build();
}

/// The storage of a constant of type `ty`. Only a splat or a blocked layout needs new bytes.
fn stored_elements(ty: Type, elements: Attr) -> Cow<'static, [u8]> {
    let mut bytes = elements.element_bytes().expect("checked on input");
    if elements.as_splat().is_some() {
        bytes = bytes.repeat(ty.static_size().unwrap_or(0) as usize).into();
    }
    let Some((axis, width)) = ty.layout().and_then(Layout::blocking) else { return bytes };
    let shape: Vec<_> = ty.shape().into_iter().flatten().map(|extent| extent as usize).collect();
    let blocking = Blocking::new(&shape, element_of(ty).bytes(), axis, width);
    let mut stored = vec![0; blocking.stored_bytes()];
    blocking.pack(&bytes, &mut stored);
    stored.into()
}

impl Emitter<'_> {
    /// Room in the stack frame. It is reserved once, on entry, however often a loop comes here.
    pub fn in_frame(&self, bytes: i64, alignment: i64) -> Value {
        let b = Builder::at_start(self.entry, self.b.location());
        let spec = b
            .op(Opcode::LlvmAlloca)
            .operands(&[b.int(b.ty(Element::I64), bytes)])
            .attr("elem_type", Attr::of_type(b.ty(Element::I8)));
        spec.attr("alignment", Attr::i64(b.context(), alignment)).value(self.pointer())
    }

    /// Slots of the stack frame for values of `types`.
    pub fn slots(&self, types: &[Type]) -> Value {
        self.in_frame(8 * types.iter().copied().map(slot_count).sum::<i64>(), 8)
    }

    /// `values` in slots of the stack frame.
    pub fn spill(&self, values: &[Value]) -> Value {
        let slots = self.slots(&types_of(values));
        write_slots(self.b, slots, values);
        slots
    }

    /// Calls `arr_allocate` or `arr_unshare`, and gives the parts of the array.
    pub fn acquire(&mut self, function: &str, array: Value, extents: &[Value], old: &[Value]) -> Vec<Value> {
        let (b, ty) = (self.b, array.ty());
        let mut padded = extents.to_vec();
        if let Some((axis, width)) = ty.layout().and_then(Layout::blocking) {
            // An extent that cannot be stored stays, for the error to name.
            let whole = b.andi(b.addi(extents[axis], b.index(width as i64 - 1)), b.index(-(width as i64)));
            padded[axis] =
                b.select(b.cmpi(Predicate::Ule, extents[axis], b.index(LONGEST_AXIS)), whole, extents[axis]);
        }
        let header = [element_of(ty).bytes(), ty.rank()].map(|number| b.index(number as i64));
        let words = [&header, &padded[..]].concat();
        let shape = match words.iter().map(|word| word.as_int()).collect::<Option<Vec<_>>>() {
            Some(known) => self.linkage.words(b, &known),
            None => {
                let room =
                    self.shapes.get(&words.len()).copied().unwrap_or_else(|| self.slots(&types_of(&words)));
                self.shapes.insert(words.len(), room);
                write_slots(b, room, &words);
                room
            }
        };
        let result = b.index(likely_result(array, self.linkage).map_or(-1, |result| result as i64));
        let arguments = [&[self.context, self.linkage.location(b), shape, result], old].concat();
        let block = self.linkage.call(b, function, &arguments, &[self.pointer()])[0];
        self.fail_if(self.is_null(block));
        let data = read(self.b, self.pointer(), block);
        [&[block, data], extents].concat()
    }

    /// A small array that is only read where it is made needs no block.
    fn allocate(&mut self, array: Value, extents: &[Value]) -> Vec<Value> {
        let (ty, room) = (array.ty(), LARGEST_IN_FRAME.min(self.frame_room));
        let stays = array.uses().into_iter().all(|Use { user, position }| match Call::of(user) {
            Some(call) => self.linkage.borrows(call, position),
            None => matches!(user.opcode(), Opcode::Load | Opcode::Dim),
        });
        let shape = shape::stored(ty);
        let known_bytes =
            shape.iter().flatten().try_fold(element_of(ty).bytes() as i64, |bytes, &n| bytes.checked_mul(n));
        let unknown: Vec<_> = (0..shape.len()).filter(|&axis| shape[axis].is_none()).collect();
        let is_repeated =
            array.def().is_some_and(|op| op.parent().is_some_and(|parent| !parent.is(Opcode::Func)));
        match (known_bytes.filter(|&bytes| stays && bytes <= room), &unknown[..]) {
            (Some(bytes), []) => self.take_from_frame(bytes, extents),
            // A row that is made again and again goes in the frame whenever it turns out to fit.
            (Some(bytes @ 1..), &[axis]) if is_repeated && ty.layout().is_none() => {
                let ([small, large], join) = ([(); 2].map(|()| self.new_block(&[])), self.new_block(&[ty]));
                self.fork(
                    self.b.cmpi(Predicate::Ule, extents[axis], self.b.index(room / bytes)),
                    (small, &[]),
                    (large, &[]),
                );
                self.resume(small);
                let parts = self.take_from_frame(room, extents);
                self.jump(join, &parts);
                self.resume(large);
                let parts = self.acquire("arr_allocate", array, extents, &[]);
                self.jump(join, &parts);
                self.resume(join);
                join.args()
            }
            _ => self.acquire("arr_allocate", array, extents, &[]),
        }
    }

    fn take_from_frame(&mut self, bytes: i64, extents: &[Value]) -> Vec<Value> {
        self.frame_room -= bytes;
        [&[self.null(), self.in_frame(bytes, ALIGNMENT)], extents].concat()
    }

    pub fn build(&mut self, op: Build, dying: &mut Vec<Value>) -> Vec<Value> {
        let mut dynamic = self.values.get_all(&op.extents()).into_iter();
        let mut arrays = Vec::new();
        for result in op.results() {
            arrays.push(if let Some(source) = op.source() {
                let old = self.hand_over(*op, &[source], dying);
                self.unshare(result, &old)
            } else {
                let extent =
                    |fixed: Option<i64>| fixed.map(|fixed| self.b.index(fixed)).or_else(|| dynamic.next());
                let extents: Vec<_> = result.ty().shape().into_iter().filter_map(extent).collect();
                self.allocate(result, &extents)
            });
        }
        self.values.bind(&op.body().args(), &arrays.iter().map(|parts| parts[1]).collect::<Vec<_>>());
        self.block(op.body(), &[]);
        arrays.concat()
    }

    pub fn constant(&mut self, op: Op) -> Vec<Value> {
        let (ty, elements) = (op.result(0).ty(), op.attr("value").expect("a constant has a value"));
        let data = self.linkage.array(self.b, elements, || stored_elements(ty, elements));
        let extents = ty.shape().into_iter().flatten().map(|extent| self.b.index(extent));
        [self.null(), data].into_iter().chain(extents).collect()
    }

    /// The masked intrinsic that an access to values of type `ty` needs, if any, with its address and its mask.
    fn masking(
        &self,
        address: Value,
        ty: Type,
        mask: Option<Value>,
        [adjacent, scattered]: [Opcode; 2],
    ) -> Option<(Opcode, Value, Value)> {
        let (b, mask) = (self.b, mask.map(|mask| self.values.get(mask)));
        let Some(lanes) = address.ty().lanes() else { return Some((adjacent, address, mask?)) };
        let all = b.splat(b.bool(true), lanes);
        Some(match mask {
            // LLVM would branch on each lane, and take minutes over a few dozen such accesses. So the lanes that take
            // no part go to a spare slot.
            Some(mask) if !self.target.gathers(element_of(ty)) => {
                let slot = self.spill(&[b.index(0)]);
                let spare = self::address(b, slot, b.ty(Element::I8), b.splat(b.index(0), lanes));
                (
                    scattered,
                    b.op(Opcode::LlvmSelect).operands(&[mask, address, spare]).value(address.ty()),
                    all,
                )
            }
            _ => (scattered, address, mask.unwrap_or(all)),
        })
    }

    /// An `arr.load` or an `arr.reload`.
    pub fn load(&mut self, op: Op) -> Value {
        let (b, ty, memory, mask) = (self.b, op.result(0).ty(), op.operand(0), op.operands().get(2).copied());
        let data = self.arrays.get(&memory).map_or(self.values.get(memory), |parts| parts.data);
        let offset = self.values.get(op.operand(1));
        if offset.ty().lanes().is_some() && mask.is_none() && !self.target.gathers(element_of(ty)) {
            return read_each_lane(b, ty, data, offset);
        }
        let address = address(b, data, ty.element_type(), offset);
        prefetch::request(b, op, address);
        let Some((opcode, address, mask)) =
            self.masking(address, ty, mask, [Opcode::LlvmMaskedLoad, Opcode::LlvmMaskedGather])
        else {
            return read(b, ty, address);
        };
        let spec = b
            .op(opcode)
            .operands(&[address, mask, b.zero(stored(ty))])
            .attr("alignment", alignment(b, ty, Element::I32));
        decode(b, spec.value(stored(ty)), ty)
    }

    pub fn store(&mut self, op: Store) -> Vec<Value> {
        let (b, value) = (self.b, self.values.get(op.value()));
        let address =
            address(b, self.values.get(op.buffer()), value.ty().element_type(), self.values.get(op.offset()));
        prefetch::request(b, *op, address);
        match self.masking(
            address,
            value.ty(),
            op.mask(),
            [Opcode::LlvmMaskedStore, Opcode::LlvmMaskedScatter],
        ) {
            Some((opcode, address, mask)) => {
                b.op(opcode)
                    .operands(&[encode(b, value), address, mask])
                    .attr("alignment", alignment(b, value.ty(), Element::I32))
                    .build();
            }
            None => write(b, value, address),
        }
        Vec::new()
    }
}
