//! The skeletons whose results depend on the order along an axis, or on the data.

use arr_ir::scf::types_of;
use arr_ir::{Builder, Element, Opcode, Type, Value, op_view};

use super::skeleton::{arrays, combiner, element_types};
use crate::shape::juxtaposed;
use crate::{Direction, Kind};

op_view! {
    /// `arr.scan`.
    Scan, Scan
}
op_view! {
    /// `arr.accumulate`.
    Accumulate, Accumulate
}
op_view! {
    /// `arr.sort`. Its operands are the inputs.
    Sort, Sort
}
op_view! {
    /// `arr.compress`.
    Compress, Compress
}

impl Scan {
    /// A scan along `axis`. `body` takes the accumulators, then the elements.
    pub fn build(
        b: Builder,
        kind: Kind,
        (axis, direction): (usize, Direction),
        inputs: &[Value],
        inits: &[Value],
        body: impl FnOnce(Builder, &[Value], &[Value]) -> Vec<Value>,
    ) -> Self {
        let block = combiner(b, &types_of(inits), &element_types(inputs), body);
        let spec = direction.record(b.op(Self::OPCODE)).attr("kind", kind.attr(b)).int("axis", axis as i64);
        let results = arrays(&juxtaposed(&types_of(inputs)), inits);
        Self(spec.segment(inputs).segment(inits).results(&results).region(block).build())
    }

    /// How far it may be reordered.
    pub fn kind(self) -> Kind {
        Kind::of(*self)
    }

    /// The axis that it runs along.
    pub fn axis(self) -> usize {
        self.int("axis") as usize
    }

    /// Which running results it gives.
    pub fn direction(self) -> Direction {
        Direction::of(*self)
    }

    /// What is scanned.
    pub fn inputs(self) -> Vec<Value> {
        self.segment(0)
    }

    /// The start values.
    pub fn inits(self) -> Vec<Value> {
        self.segment(1)
    }

    /// Whether it only sums one array of integers. Along a replicated axis, that is affine.
    pub fn is_integer_sum(self) -> bool {
        let (&[this, that], &[sum]) = (&self.body().args()[..], &self.body().body_ops()[..]) else {
            return false;
        };
        sum.is(Opcode::AddI)
            && sum.results() == self.body().yielded()
            && [[this, that], [that, this]].iter().any(|operands| sum.operands() == operands)
            && this.ty().element() != Some(Element::I1)
    }
}

impl Accumulate {
    /// `target` with `values` combined in at `indices`. `body` takes an element and a value.
    pub fn build(
        b: Builder,
        (kind, drops): (Kind, bool),
        target: Value,
        indices: &[Value],
        values: Value,
        body: impl FnOnce(Builder, Value, Value) -> Value,
    ) -> Value {
        let [element, term] = [target, values].map(|array| array.ty().element_type());
        let block = combiner(b, &[element], &[term], |b, old, new| vec![body(b, old[0], new[0])]);
        let spec = b.op(Self::OPCODE).attr("kind", kind.attr(b)).flag("drop", drops);
        spec.operands(&[values, target])
            .operands(indices)
            .region(block)
            .value(Type::tensor(&target.ty().shape(), element))
    }

    /// How far it may be reordered.
    pub fn kind(self) -> Kind {
        Kind::of(*self)
    }

    /// Whether it leaves out the positions that are out of range.
    pub fn drops(self) -> bool {
        self.attr("drop").is_some()
    }

    /// What is combined in.
    pub fn values(self) -> Value {
        self.operand(0)
    }

    /// The array before.
    pub fn target(self) -> Value {
        self.operand(1)
    }

    /// An array or a scalar for each of the target's leading axes.
    pub fn indices(self) -> Vec<Value> {
        self.operands().split_off(2)
    }

    /// The rank of the indices.
    pub fn depth(self) -> usize {
        juxtaposed(&types_of(&self.indices())).len()
    }
}

impl Sort {
    /// `inputs` sorted along `axis`. `precedes` takes two tuples of their elements.
    pub fn build(
        b: Builder,
        inputs: &[Value],
        axis: usize,
        precedes: impl FnOnce(Builder, &[Value], &[Value]) -> Value,
    ) -> Self {
        let tuple = element_types(inputs);
        let block = combiner(b, &tuple, &tuple, |b, these, those| vec![precedes(b, these, those)]);
        let spec = b.op(Self::OPCODE).operands(inputs).int("axis", axis as i64);
        Self(spec.results(&arrays(&juxtaposed(&types_of(inputs)), inputs)).region(block).build())
    }

    /// The axis that is sorted.
    pub fn axis(self) -> usize {
        self.int("axis") as usize
    }

    /// Inserts a copy of the comparator.
    pub fn precedes(self, b: Builder, these: &[Value], those: &[Value]) -> Value {
        b.inline(self.body(), &[these, those].concat())[0]
    }
}

impl Compress {
    /// The elements of `inputs` where `mask` holds.
    pub fn build(b: Builder, inputs: &[Value], mask: Value) -> Self {
        Self(
            b.op(Self::OPCODE)
                .operands(inputs)
                .operands(&[mask])
                .results(&arrays(&vec![None], inputs))
                .build(),
        )
    }

    /// What is compressed.
    pub fn inputs(self) -> Vec<Value> {
        let mut operands = self.operands();
        operands.pop();
        operands
    }

    /// Where elements are kept.
    pub fn mask(self) -> Value {
        self.operand(self.operands().len() - 1)
    }
}
