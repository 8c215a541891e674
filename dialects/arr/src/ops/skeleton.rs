//! The whole-array level.

use arr_ir::scf::types_of;
use arr_ir::{Block, Builder, Op, OpSpec, Opcode, Shape, Type, Value, op_view};

use crate::shape::{concatenated, juxtaposed, pick, reduced, weave};
use crate::{Extent, Kind};

op_view! {
    /// `arr.map`. Its operands are the inputs.
    Map, Map
}
op_view! {
    /// `arr.juxtapose`. Its operands are the inputs.
    Juxtapose, Juxtapose
}
op_view! {
    /// `arr.reduce`.
    Reduce, Reduce
}
op_view! {
    /// `arr.select`.
    Select, ArrSelect
}
op_view! {
    /// `arr.concatenate`. Its operands are the inputs.
    Concatenate, Concatenate
}
op_view! {
    /// `arr.orient`.
    Orient, Orient
}
op_view! {
    /// `arr.project`.
    Project, Project
}
op_view! {
    /// `arr.affine`.
    Affine, Affine
}

/// Whether `op` is of the whole-array level.
pub fn is_skeleton(op: Op) -> bool {
    [
        Opcode::Map,
        Opcode::Juxtapose,
        Opcode::Reduce,
        Opcode::ArrSelect,
        Opcode::Concatenate,
        Opcode::Orient,
        Opcode::Project,
        Opcode::Affine,
        Opcode::Scan,
        Opcode::Accumulate,
        Opcode::Sort,
        Opcode::Compress,
        Opcode::Replace,
        Opcode::Polyhedron,
    ]
    .contains(&op.opcode())
}

pub(crate) fn mask_of(op: Op) -> Vec<bool> {
    op.ints("mask").into_iter().map(|bit| bit != 0).collect()
}

fn with_mask(spec: OpSpec, mask: &[bool]) -> OpSpec {
    spec.ints("mask", &mask.iter().map(|&bit| bit.into()).collect::<Vec<_>>())
}

pub(super) fn element_types(values: &[Value]) -> Vec<Type> {
    values.iter().map(|value| value.ty().element_type()).collect()
}

pub(super) fn arrays(shape: &Shape, elements: &[Value]) -> Vec<Type> {
    element_types(elements).into_iter().map(|element| Type::tensor(shape, element)).collect()
}

/// A block that takes two lists of values, such as accumulators and terms.
pub(super) fn combiner(
    b: Builder,
    first: &[Type],
    second: &[Type],
    body: impl FnOnce(Builder, &[Value], &[Value]) -> Vec<Value>,
) -> Block {
    b.region(&[first, second].concat(), Opcode::ArrYield, |b, args| {
        body(b, &args[..first.len()], &args[first.len()..])
    })
}

impl Map {
    /// An elementwise map.
    pub fn build(b: Builder, inputs: &[Value], body: impl FnOnce(Builder, &[Value]) -> Vec<Value>) -> Self {
        Self::oriented(b, &[], inputs, body)
    }

    /// A map over the subarrays along the axes that `mask` sets; elementwise if it sets none.
    pub fn oriented(
        b: Builder,
        mask: &[bool],
        inputs: &[Value],
        body: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
    ) -> Self {
        let types = types_of(inputs);
        let block = b.region(&Self::parameter_types(mask, &types), Opcode::ArrYield, body);
        let (mut shape, mut spec) = (juxtaposed(&types), b.op(Self::OPCODE).operands(inputs));
        if mask.contains(&true) {
            (shape, spec) = (pick(&shape, mask, false), with_mask(spec, mask));
        }
        Self(spec.results(&arrays(&shape, &block.yielded())).region(block).build())
    }

    /// For each axis, whether the body sees it. An oriented map's subarrays keep their inputs' own extents.
    pub fn mask(self) -> Vec<bool> {
        let mut mask = mask_of(*self);
        mask.resize(juxtaposed(&types_of(&self.operands())).len(), false);
        mask
    }

    /// Whether the body takes subarrays.
    pub fn is_oriented(self) -> bool {
        self.attr("mask").is_some()
    }

    /// What the body of a map with this `mask` takes.
    pub fn parameter_types(mask: &[bool], inputs: &[Type]) -> Vec<Type> {
        let parameter = |ty: &Type| match ty.is_tensor() && mask.contains(&true) {
            true => Type::tensor(&pick(&ty.shape(), mask, true), ty.element_type()),
            false => ty.element_type(),
        };
        inputs.iter().map(parameter).collect()
    }
}

impl Juxtapose {
    /// Brings `inputs` to one shape.
    pub fn build(b: Builder, inputs: &[Value]) -> Self {
        Self(
            b.op(Self::OPCODE)
                .operands(inputs)
                .results(&arrays(&juxtaposed(&types_of(inputs)), inputs))
                .build(),
        )
    }
}

impl Reduce {
    /// A reduction over the axes that `mask` sets. `body` takes the accumulators, then the elements.
    pub fn build(
        b: Builder,
        kind: Kind,
        mask: &[bool],
        inputs: &[Value],
        inits: &[Value],
        body: impl FnOnce(Builder, &[Value], &[Value]) -> Vec<Value>,
    ) -> Self {
        let block = combiner(b, &element_types(inits), &element_types(inputs), body);
        let shape = reduced(&types_of(inputs), mask, &types_of(inits));
        let spec = with_mask(b.op(Self::OPCODE), mask).attr("kind", kind.attr(b));
        Self(spec.segment(inputs).segment(inits).results(&arrays(&shape, inits)).region(block).build())
    }

    /// How far it may be reordered.
    pub fn kind(self) -> Kind {
        Kind::of(*self)
    }

    /// For each axis, whether it is reduced.
    pub fn mask(self) -> Vec<bool> {
        mask_of(*self)
    }

    /// What is reduced.
    pub fn inputs(self) -> Vec<Value> {
        self.segment(0)
    }

    /// The start values.
    pub fn inits(self) -> Vec<Value> {
        self.segment(1)
    }
}

impl Select {
    /// `source` at `indices`.
    pub fn build(b: Builder, source: Value, indices: &[Value]) -> Value {
        let ty = Type::tensor(&juxtaposed(&types_of(indices)), source.ty().element_type());
        b.op(Self::OPCODE).operands(&[source]).operands(indices).value(ty)
    }

    /// The array that is read.
    pub fn source(self) -> Value {
        self.operand(0)
    }

    /// An array or a scalar for each axis of the source.
    pub fn indices(self) -> Vec<Value> {
        self.operands().split_off(1)
    }
}

impl Concatenate {
    /// `inputs` joined along `axis`.
    pub fn build(b: Builder, inputs: &[Value], axis: usize) -> Value {
        let ty = Type::tensor(&concatenated(&types_of(inputs), axis), inputs[0].ty().element_type());
        b.op(Self::OPCODE).operands(inputs).int("axis", axis as i64).value(ty)
    }

    /// The axis of the join.
    pub fn axis(self) -> usize {
        self.int("axis") as usize
    }
}

impl Orient {
    /// `source` with a new axis, of the next of `extents`, wherever `mask` is clear.
    pub fn build(b: Builder, source: Value, mask: &[bool], extents: &[Extent]) -> Value {
        let shape = weave(mask, &source.ty().shape(), &Extent::shape(extents));
        let spec =
            with_mask(b.op(Self::OPCODE), mask).operands(&[source]).operands(&Extent::dynamic(extents));
        Extent::record(spec, extents).value(Type::tensor(&shape, source.ty().element_type()))
    }

    /// An array full of `scalar`.
    pub fn fill(b: Builder, scalar: Value, extents: &[Extent]) -> Value {
        Self::build(b, scalar, &vec![false; extents.len()], extents)
    }

    /// What is replicated.
    pub fn source(self) -> Value {
        self.operand(0)
    }

    /// For each axis of the result, whether it is the source's.
    pub fn mask(self) -> Vec<bool> {
        mask_of(*self)
    }

    /// The extents of the new axes.
    pub fn extents(self) -> Vec<Extent> {
        Extent::merge(&self.ints("static_extents"), &self.operands()[1..])
    }
}

impl Project {
    /// `source` with only the axes that `mask` sets.
    pub fn build(b: Builder, source: Value, mask: &[bool]) -> Value {
        let ty = Type::tensor(&pick(&source.ty().shape(), mask, true), source.ty().element_type());
        with_mask(b.op(Self::OPCODE), mask).operands(&[source]).value(ty)
    }

    /// The array.
    pub fn source(self) -> Value {
        self.operand(0)
    }

    /// For each axis of the source, whether it stays.
    pub fn mask(self) -> Vec<bool> {
        mask_of(*self)
    }
}

impl Affine {
    /// A purely affine array of scalar coefficients.
    pub fn build(b: Builder, offset: Value, steps: &[Value], extents: &[Extent]) -> Value {
        Self::partial(b, &vec![true; steps.len()], offset, steps, extents)
    }

    /// An array that is affine along the axes that `mask` sets, each with a step and an extent.
    pub fn partial(b: Builder, mask: &[bool], offset: Value, steps: &[Value], extents: &[Extent]) -> Value {
        let shape = weave(mask, &Extent::shape(extents), &offset.ty().shape());
        let spec = b.op(Self::OPCODE).segment(&[offset]).segment(steps).segment(&Extent::dynamic(extents));
        Extent::record(with_mask(spec, mask), extents).value(Type::tensor(&shape, offset.ty().element_type()))
    }

    /// The array of the indices along `axis` of a space with `extents`.
    pub fn iota(b: Builder, axis: usize, extents: &[Extent]) -> Value {
        let steps: Vec<_> = (0..extents.len()).map(|other| b.index((other == axis).into())).collect();
        Self::build(b, b.index(0), &steps, extents)
    }

    /// For each axis of the result, whether it is affine.
    pub fn mask(self) -> Vec<bool> {
        mask_of(*self)
    }

    /// The constant term.
    pub fn offset(self) -> Value {
        self.operand(0)
    }

    /// The coefficient of each affine axis.
    pub fn steps(self) -> Vec<Value> {
        self.segment(1)
    }

    /// The extent of each affine axis.
    pub fn extents(self) -> Vec<Extent> {
        Extent::merge(&self.ints("static_extents"), &self.segment(2))
    }
}
