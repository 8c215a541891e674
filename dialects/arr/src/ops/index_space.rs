//! The element level.

use arr_ir::scf::types_of;
use arr_ir::{Block, Builder, Element, Op, Opcode, Type, Value, op_view};

use super::skeleton::combiner;
use crate::{Cast, Extent, Kind};

op_view! {
    /// `arr.generate`.
    Generate, Generate
}
op_view! {
    /// `arr.fold`.
    Fold, Fold
}
op_view! {
    /// `arr.extract`.
    Extract, Extract
}
op_view! {
    /// `arr.update`.
    Update, Update
}

op_view! {
    /// `arr.combine`. Its operands are the value, then its position.
    Combine, Combine
}

pub(super) fn nest_body(
    b: Builder,
    extents: &[Extent],
    terminator: Opcode,
    body: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
) -> Block {
    b.region(&vec![b.ty(Element::Index); extents.len()], terminator, body)
}

impl Generate {
    /// Arrays of the scalars or statically shaped cells that `body` gives for each index.
    pub fn build(b: Builder, extents: &[Extent], body: impl FnOnce(Builder, &[Value]) -> Vec<Value>) -> Self {
        Self::with_cells(b, extents, &[], body)
    }

    /// As [`Self::build`], with the extents of each result's cells. Static cells may be left out.
    pub fn with_cells(
        b: Builder,
        extents: &[Extent],
        cells: &[Vec<Extent>],
        body: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
    ) -> Self {
        let block = nest_body(b, extents, Opcode::ArrYield, |b, indices| {
            let mut yielded = body(b, indices);
            for (value, cell) in yielded.iter_mut().zip(cells).filter(|(value, _)| value.ty().is_tensor()) {
                *value =
                    Cast::build(b, *value, Type::tensor(&Extent::shape(cell), value.ty().element_type()));
            }
            yielded
        });
        let result =
            |cell: Type| Type::tensor(&[Extent::shape(extents), cell.shape()].concat(), cell.element_type());
        let results: Vec<_> = types_of(&block.yielded()).into_iter().map(result).collect();
        let unknown = cells.concat().into_iter().filter(|extent| extent.as_static().is_none());
        let cell_extents: Vec<_> = unknown.map(|extent| extent.value(b)).collect();
        let spec = b.op(Self::OPCODE).segment(&Extent::dynamic(extents)).segment(&cell_extents);
        Self(Extent::record(spec, extents).results(&results).region(block).build())
    }

    /// The extents of each result's cells; none where the body yields a scalar.
    pub fn cells(self) -> Vec<Vec<Extent>> {
        let (rank, mut dynamic) = (self.body().args().len(), self.segment(1).into_iter());
        let mut extent = |fixed: &Option<i64>| match fixed {
            Some(extent) => Extent::Static(*extent),
            None => Extent::Dynamic(dynamic.next().expect("the verifier counts the extents")),
        };
        self.result_types().iter().map(|ty| ty.shape()[rank..].iter().map(&mut extent).collect()).collect()
    }

    /// All the extents of one result.
    pub fn result_extents(self, position: usize) -> Vec<Extent> {
        [self.extents(), self.cells().swap_remove(position)].concat()
    }
}

impl Fold {
    /// A fold. `combine` takes the accumulators, then what `body` gives.
    pub fn build(
        b: Builder,
        kind: Kind,
        extents: &[Extent],
        inits: &[Value],
        body: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
        combine: impl FnOnce(Builder, &[Value], &[Value]) -> Vec<Value>,
    ) -> Self {
        let body = nest_body(b, extents, Opcode::ArrYield, body);
        let combine = combiner(b, &types_of(inits), &types_of(&body.yielded()), combine);
        let spec =
            b.op(Self::OPCODE).attr("kind", kind.attr(b)).segment(&Extent::dynamic(extents)).segment(inits);
        Self(Extent::record(spec, extents).results(&types_of(inits)).region(body).region(combine).build())
    }

    /// How far it may be reordered.
    pub fn kind(self) -> Kind {
        Kind::of(*self)
    }

    /// The start values.
    pub fn inits(self) -> Vec<Value> {
        self.segment(1)
    }

    /// The region that takes the accumulators, then the body's values.
    pub fn combiner(self) -> Block {
        self.region(1).expect("a fold has two regions")
    }

    /// Inserts a copy of the combiner.
    pub fn combine(self, b: Builder, accumulators: &[Value], terms: &[Value]) -> Vec<Value> {
        b.inline(self.combiner(), &[accumulators, terms].concat())
    }
}

impl Extract {
    /// A unit attribute: each process asks the owners for just the elements that it reads here.
    pub const GATHERED: &str = crate::attribute::GATHERED;

    /// One element of `source`, checked unless `in_bounds`.
    pub fn build(b: Builder, source: Value, indices: &[Value], in_bounds: bool) -> Value {
        let spec = b.op(Self::OPCODE).operands(&[source]).operands(indices).flag("in_bounds", in_bounds);
        spec.value(source.ty().element_type())
    }

    /// The element of each of `sources` at `indices`, which are known to be in bounds.
    pub fn each(b: Builder, sources: &[Value], indices: &[Value]) -> Vec<Value> {
        sources.iter().map(|&source| Self::build(b, source, indices, true)).collect()
    }

    /// The array.
    pub fn source(self) -> Value {
        self.operand(0)
    }

    /// An index for each axis.
    pub fn indices(self) -> Vec<Value> {
        self.operands().split_off(1)
    }

    /// Whether the indices are known to be in range.
    pub fn in_bounds(self) -> bool {
        self.attr("in_bounds").is_some()
    }
}

impl Update {
    /// An update of `source`. `body` gives the new element and its position.
    pub fn build(
        b: Builder,
        source: Value,
        extents: &[Extent],
        body: impl FnOnce(Builder, &[Value]) -> (Value, Vec<Value>),
    ) -> Self {
        let block = nest_body(b, extents, Opcode::Assign, |b, indices| {
            let (value, position) = body(b, indices);
            [vec![value], position].concat()
        });
        let spec = b.op(Self::OPCODE).operands(&[source]).operands(&Extent::dynamic(extents));
        let ty = Type::tensor(&source.ty().shape(), source.ty().element_type());
        Self(Extent::record(spec, extents).results(&[ty]).region(block).build())
    }

    /// Makes it accumulate, by a `combiner` that takes an element and the value, and that it adopts.
    #[must_use]
    pub fn combining(self, (kind, drops): (Kind, bool), combiner: Block) -> Self {
        let end = self.body().terminator();
        let b = Builder::before(end);
        let spec = b.op(Combine::OPCODE).attr("kind", kind.attr(b)).flag("drop", drops);
        spec.operands(&end.operands()).region(combiner).build();
        end.erase();
        self
    }

    /// The end of its body, if it accumulates.
    pub fn combine(self) -> Option<Combine> {
        Combine::of(self.body().terminator())
    }

    /// `op`, if it is an update that does not accumulate.
    pub fn assigning(op: Op) -> Option<Self> {
        Self::of(op).filter(|update| update.combine().is_none())
    }

    /// Whether a sequential loop repeats it.
    pub fn is_in_loop(self) -> bool {
        self.ancestors().any(|around| matches!(around.opcode(), Opcode::For | Opcode::While))
    }

    /// The array before the update.
    pub fn source(self) -> Value {
        self.operand(0)
    }

    /// What is assigned or combined in, in the body.
    pub fn value(self) -> Value {
        self.body().terminator().operand(0)
    }

    /// Where it goes, in the body.
    pub fn position(self) -> Vec<Value> {
        self.body().yielded().split_off(1)
    }
}

impl Combine {
    /// How far it may be reordered.
    pub fn kind(self) -> Kind {
        Kind::of(*self)
    }

    /// Whether it leaves out the positions that are out of range.
    pub fn drops(self) -> bool {
        self.attr("drop").is_some()
    }

    /// A detached copy of the combiner.
    pub fn copied(self) -> Block {
        let b = Builder::before(*self);
        b.region(&types_of(&self.body().args()), Opcode::ArrYield, |b, args| b.inline(self.body(), args))
    }
}
