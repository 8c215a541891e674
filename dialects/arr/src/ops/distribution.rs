//! Remapping, and communication.

use arr_distribution::Mapping;
use arr_ir::{Attr, Builder, Element, Op, OpSpec, Opcode, Shape, Type, Value, op_view};

use crate::attribute::{DEFERRED, INSPECTED};
use crate::facts::{encode_mapping, required_mapping};

op_view! {
    /// `arr.distribute`. Its operand is the array.
    Distribute, Distribute
}
op_view! {
    /// `arr.rank`.
    Rank, Rank
}
op_view! {
    /// `arr.share`. Its results are the first index and the count.
    Share, Share
}
op_view! {
    /// `arr.owned`.
    Owned, Owned
}
op_view! {
    /// `arr.fetch`. Its operand segments are the piece, the extents, the space and the bounds.
    Fetch, Fetch
}
op_view! {
    /// `arr.gather`. Its operands are the piece, the offsets and the extents.
    Gather, Gather
}
op_view! {
    /// `arr.scatter`. Its operand segments are the piece, the offsets, the values, the extents and the space.
    Scatter, Scatter
}
op_view! {
    /// `arr.all_gather`.
    AllGather, AllGather
}
op_view! {
    /// `arr.route`. Its operands are the ranks, then the arrays.
    Route, Route
}
op_view! {
    /// `arr.wait`.
    Wait, Wait
}

/// Whether every process must run `op`, and in the same order.
pub fn is_collective(op: Op) -> bool {
    matches!(
        op.opcode(),
        Opcode::Fetch | Opcode::Gather | Opcode::Scatter | Opcode::AllGather | Opcode::Route | Opcode::Wait
    )
}

/// A distributed array or index space, as communication ops name it.
#[derive(Clone, Debug)]
pub struct Mapped {
    /// The extents of the whole.
    pub extents: Vec<Value>,
    /// Where it lives.
    pub mapping: Mapping,
}

/// What the points of a nest read on one axis of an array.
#[derive(Clone, Debug)]
pub struct Reach {
    /// The coefficient of each index of the nest.
    pub steps: Vec<i64>,
    /// The least and the most that is added to them.
    pub bounds: [Value; 2],
    /// Whether the window has an element for each local index.
    pub pointwise: bool,
}

fn with_mapping(b: Builder, spec: OpSpec, name: &str, mapping: &Mapping) -> OpSpec {
    spec.attr(name, encode_mapping(b.context(), mapping))
}

fn on_axis(b: Builder, opcode: Opcode, whole: &Mapped, axis: usize) -> OpSpec {
    let spec = b.op(opcode).operands(&whole.extents[axis..=axis]);
    with_mapping(b, spec, "mapping", &whole.mapping).int("axis", axis as i64)
}

impl Distribute {
    /// `array` with another `mapping`, as a value of type `ty`.
    pub fn build(b: Builder, array: Value, mapping: &Mapping, ty: Type) -> Value {
        with_mapping(b, b.op(Self::OPCODE).operands(&[array]), "mapping", mapping).value(ty)
    }

    /// The result's mapping.
    pub fn mapping(self) -> Mapping {
        required_mapping(*self, "mapping")
    }
}

impl Rank {
    /// This process's rank.
    pub fn build(b: Builder) -> Value {
        b.op(Self::OPCODE).value(b.ty(Element::Index))
    }
}

impl Share {
    /// This process's share of one axis.
    pub fn build(b: Builder, whole: &Mapped, axis: usize) -> Self {
        Self(on_axis(b, Self::OPCODE, whole, axis).results(&[b.ty(Element::Index); 2]).build())
    }
}

impl Owned {
    /// This process's indices of one axis.
    pub fn build(b: Builder, whole: &Mapped, axis: usize) -> Value {
        on_axis(b, Self::OPCODE, whole, axis).value(Type::tensor(&[None], b.ty(Element::Index)))
    }
}

impl Fetch {
    /// A window of each of `shapes`: one, or else those of a halo.
    pub fn build(
        b: Builder,
        piece: Value,
        array: &Mapped,
        nest: &Mapped,
        reaches: &[Reach],
        shapes: &[Shape],
    ) -> Self {
        let bounds: Vec<_> = reaches.iter().flat_map(|reach| reach.bounds).collect();
        let spec = b
            .op(Self::OPCODE)
            .segment(&[piece])
            .segment(&array.extents)
            .segment(&nest.extents)
            .segment(&bounds);
        let spec = with_mapping(b, with_mapping(b, spec, "mapping", &array.mapping), "nest", &nest.mapping);
        let steps: Vec<_> = reaches.iter().flat_map(|reach| reach.steps.clone()).collect();
        let pointwise: Vec<_> = reaches.iter().map(|reach| reach.pointwise.into()).collect();
        let windows: Vec<_> =
            shapes.iter().map(|shape| Type::tensor(shape, piece.ty().element_type())).collect();
        let starts = vec![b.ty(Element::Index); shapes.len() * reaches.len()];
        let spec = spec.ints("steps", &steps).ints("pointwise", &pointwise).flag("halo", shapes.len() > 1);
        Self(spec.results(&windows).results(&starts).build())
    }

    /// Makes its bounds each process's own.
    pub fn with_own_bounds(self) {
        self.set_attr(INSPECTED, Attr::unit(self.context()));
    }

    /// Splits it into one that only posts the messages, and a wait for them, which this gives.
    pub fn defer(self) -> Op {
        let b = Builder::before(*self);
        let spec = b.op(Self::OPCODE).attrs_of(*self).flag(DEFERRED, true).operands(&self.operands());
        let ticket = spec.value(b.ty(Element::Index));
        let wait = b.op(Wait::OPCODE).operands(&[ticket]).results(&self.result_types()).build();
        self.replace_with(&wait.results());
        wait
    }

    /// Whether it gives a ticket.
    pub fn is_deferred(self) -> bool {
        self.attr(DEFERRED).is_some()
    }

    /// The number of windows, which are the first results.
    pub(crate) fn window_count(self) -> usize {
        let distributed = required_mapping(*self, "mapping").ranges.iter().flatten().count();
        if self.attr("halo").is_some() { 2 * distributed } else { 1 }
    }

    /// The subscript at which one window starts on one axis.
    pub fn start(self, window: usize, axis: usize) -> Value {
        self.result(self.window_count() + window * self.operand(0).ty().rank() + axis)
    }
}

impl Gather {
    /// The elements of `array` at `offsets`.
    pub fn build(b: Builder, piece: Value, array: &Mapped, offsets: Value) -> Value {
        let spec = b.op(Self::OPCODE).operands(&[piece, offsets]).operands(&array.extents);
        let ty = Type::tensor(&offsets.ty().shape(), piece.ty().element_type());
        with_mapping(b, spec, "mapping", &array.mapping).value(ty)
    }
}

impl Scatter {
    /// `piece` after each point of `nest` has put one of `values` at one of `offsets` in `array`.
    pub fn build(
        b: Builder,
        piece: Value,
        array: &Mapped,
        nest: &Mapped,
        offsets: Value,
        values: Value,
    ) -> Value {
        let spec = b.op(Self::OPCODE).segment(&[piece]).segment(&[offsets]).segment(&[values]);
        let spec =
            with_mapping(b, spec.segment(&array.extents).segment(&nest.extents), "mapping", &array.mapping);
        with_mapping(b, spec, "nest", &nest.mapping).value(piece.ty())
    }
}

impl AllGather {
    /// For each of `values`, what it is on each process.
    pub fn build(b: Builder, values: &[Value]) -> Vec<Value> {
        let types: Vec<_> = values.iter().map(|value| Type::tensor(&[None], value.ty())).collect();
        b.op(Self::OPCODE).operands(values).results(&types).build().results()
    }
}

impl Route {
    /// What arrives here of `arrays`, if each process sends each element to the one that `ranks` has for it.
    pub fn build(b: Builder, ranks: Value, arrays: &[Value]) -> Vec<Value> {
        let types: Vec<_> =
            arrays.iter().map(|array| Type::tensor(&[None], array.ty().element_type())).collect();
        b.op(Self::OPCODE).operands(&[ranks]).operands(arrays).results(&types).build().results()
    }
}
