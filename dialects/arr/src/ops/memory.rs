//! What vectorisation leaves for lowering.

use arr_ir::{Block, Builder, Element, Op, Opcode, Type, Value, op_view};

use crate::Kind;

op_view! {
    /// `arr.build`.
    Build, Build
}
op_view! {
    /// `arr.parallel`.
    Parallel, Parallel
}
op_view! {
    /// `arr.load`.
    Load, Load
}
op_view! {
    /// `arr.store`.
    Store, Store
}

op_view! {
    /// `arr.reload`. Its operands are as those of an `arr.load`.
    Reload, Reload
}
op_view! {
    /// `arr.modify`.
    Modify, Modify
}
op_view! {
    /// `arr.append`.
    Append, Append
}

/// The buffers that `op` reads or writes.
pub fn buffers_of(op: Op) -> Vec<Value> {
    match op.opcode() {
        Opcode::Store | Opcode::Reload | Opcode::Modify | Opcode::Append => {
            op.operands().into_iter().filter(|operand| operand.ty().is_buffer()).collect()
        }
        _ => Vec::new(),
    }
}

impl Build {
    /// Arrays of `types`, with either their dynamic `extents` or a `source`. `fill` takes their buffers.
    pub fn filled(
        b: Builder,
        types: &[Type],
        extents: &[Value],
        source: Option<Value>,
        fill: impl FnOnce(Builder, &[Value]),
    ) -> Self {
        let block = b.region(&Self::buffer_types(types), Opcode::ArrYield, |b, buffers| {
            fill(b, buffers);
            Vec::new()
        });
        Self(
            b.op(Self::OPCODE)
                .segment(extents)
                .segment(source.as_slice())
                .results(types)
                .region(block)
                .build(),
        )
    }

    /// The dynamic extents of all the results, in order.
    pub fn extents(self) -> Vec<Value> {
        self.segment(0)
    }

    /// What the one result starts as.
    pub fn source(self) -> Option<Value> {
        self.segment(1).pop()
    }

    pub(crate) fn buffer_types(results: &[Type]) -> Vec<Type> {
        results.iter().map(|ty| Type::buffer(ty.element_type())).collect()
    }
}

impl Parallel {
    /// Work, in cycles, below which waking other threads costs more than it saves.
    pub const THRESHOLD: f64 = 20_000.0;

    /// `count` tasks, of `work` cycles in all.
    pub fn build(b: Builder, count: Value, work: Value, task: impl FnOnce(Builder, Value)) -> Self {
        let block = b.region(&[b.ty(Element::Index)], Opcode::ArrYield, |b, number| {
            task(b, number[0]);
            Vec::new()
        });
        Self(b.op(Self::OPCODE).operands(&[count, work]).region(block).build())
    }

    /// The number of tasks.
    pub fn count(self) -> Value {
        self.operand(0)
    }

    /// The estimated cycles of all the tasks.
    pub fn work(self) -> Value {
        self.operand(1)
    }
}

impl Load {
    /// A scalar or a vector, of type `ty`, from `source`.
    pub fn build(b: Builder, ty: Type, source: Value, offset: Value, mask: Option<Value>) -> Value {
        b.op(Self::OPCODE).operands(&[source, offset]).operands(mask.as_slice()).value(ty)
    }

    /// The array.
    pub fn source(self) -> Value {
        self.operand(0)
    }

    /// The offset of the first element, or a vector of offsets.
    pub fn offset(self) -> Value {
        self.operand(1)
    }

    /// The lanes that are read.
    pub fn mask(self) -> Option<Value> {
        self.operands().get(2).copied()
    }
}

impl Store {
    /// Writes a scalar or a vector to `buffer`.
    pub fn build(b: Builder, value: Value, buffer: Value, offset: Value, mask: Option<Value>) {
        b.op(Self::OPCODE).operands(&[value, buffer, offset]).operands(mask.as_slice()).build();
    }

    /// What is written.
    pub fn value(self) -> Value {
        self.operand(0)
    }

    /// An argument of an enclosing `arr.build`.
    pub fn buffer(self) -> Value {
        self.operand(1)
    }

    /// The offset of the first element, or a vector of offsets.
    pub fn offset(self) -> Value {
        self.operand(2)
    }

    /// The lanes that are written.
    pub fn mask(self) -> Option<Value> {
        self.operands().get(3).copied()
    }
}

impl Reload {
    /// A scalar or a vector, of type `ty`, from `buffer`.
    pub fn build(b: Builder, ty: Type, buffer: Value, offset: Value, mask: Option<Value>) -> Value {
        b.op(Self::OPCODE).operands(&[buffer, offset]).operands(mask.as_slice()).value(ty)
    }

    /// The element of each of `buffers` at `offset`.
    pub fn each(b: Builder, buffers: &[Value], offset: Value) -> Vec<Value> {
        buffers
            .iter()
            .map(|&buffer| Self::build(b, buffer.ty().element_type(), buffer, offset, None))
            .collect()
    }
}

impl Modify {
    /// Combines `terms` into `buffers` at `offset`, by a `combiner` that it adopts.
    pub fn build(
        b: Builder,
        kind: Kind,
        buffers: &[Value],
        offset: Value,
        terms: &[Value],
        combiner: Block,
    ) -> Self {
        let elements: Vec<_> = buffers.iter().map(|buffer| buffer.ty().element_type()).collect();
        let spec =
            b.op(Self::OPCODE).attr("kind", kind.attr(b)).segment(buffers).segment(&[offset]).segment(terms);
        Self(spec.results(&elements).results(&elements).region(combiner).build())
    }

    /// How far it may be reordered.
    pub fn kind(self) -> Kind {
        Kind::of(*self)
    }

    /// Arguments of enclosing `arr.build` ops.
    pub fn buffers(self) -> Vec<Value> {
        self.segment(0)
    }

    /// The offset of the element in each.
    pub fn offset(self) -> Value {
        self.segment(1)[0]
    }

    /// What is combined in.
    pub fn terms(self) -> Vec<Value> {
        self.segment(2)
    }
}

impl Append {
    /// Writes the lanes of `value` that `keep` sets to `buffer`, where `cursor` says.
    pub fn build(b: Builder, [value, keep, buffer, cursor]: [Value; 4]) {
        b.op(Self::OPCODE).operands(&[value, keep, buffer, cursor]).build();
    }

    /// The operands, as [`Self::build`] takes them.
    pub fn parts(self) -> [Value; 4] {
        [0, 1, 2, 3].map(|position| self.operand(position))
    }
}
