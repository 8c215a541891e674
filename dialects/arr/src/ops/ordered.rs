//! The element level of scans, compressions and sorts.

use arr_ir::scf::types_of;
use arr_ir::{Attr, Builder, Mapping, Opcode, Shape, Type, Value, op_view};

use super::index_space::nest_body;
use super::skeleton::{arrays, combiner};
use crate::{Direction, Extent, Generate, Kind};

op_view! {
    /// `arr.sweep`.
    Sweep, Sweep
}
op_view! {
    /// `arr.running`.
    Running, Running
}
op_view! {
    /// `arr.filter`.
    Filter, Filter
}
op_view! {
    /// `arr.sort_keys`. Its operands are the keys, and perhaps a payload.
    SortKeys, SortKeys
}

impl Sweep {
    /// Arrays of the scalars that `body` gives for each index.
    pub fn build(
        b: Builder,
        extents: &[Extent],
        reverse: bool,
        body: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
    ) -> Self {
        let block = nest_body(b, extents, Opcode::ArrYield, body);
        let spec = b.op(Self::OPCODE).operands(&Extent::dynamic(extents)).flag("reverse", reverse);
        let results = arrays(&Extent::shape(extents), &block.yielded());
        Self(Extent::record(spec, extents).results(&results).region(block).build())
    }

    /// The `count` arrays of a sweep along any `axis` of `extents`.
    pub fn along(
        b: Builder,
        extents: &[Extent],
        (axis, reverse): (usize, bool),
        count: usize,
        body: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
    ) -> Vec<Value> {
        let (leading, own) = extents.split_at(axis);
        let cell = |b: Builder, outer: &[Value]| {
            Self::build(b, own, reverse, |b, at| body(b, &[outer, at].concat())).results()
        };
        match axis {
            0 => cell(b, &[]),
            _ => Generate::with_cells(b, leading, &vec![own.to_vec(); count], cell).results(),
        }
    }

    /// Whether its first index goes downward.
    pub fn is_reversed(self) -> bool {
        Direction::of(*self).reverse
    }

    /// Its running results.
    pub fn runnings(self) -> Vec<Running> {
        self.body().ops().into_iter().filter_map(Running::of).collect()
    }

    /// How far all of them may be reordered.
    pub fn kind(self) -> Kind {
        self.runnings().into_iter().map(Running::kind).min().unwrap_or(Kind::Ordered)
    }

    /// The start values of them all.
    pub fn inits(self) -> Vec<Value> {
        self.runnings().into_iter().flat_map(Running::inits).collect()
    }

    /// Inserts what gives the terms of them all at `index`, the only one. None may feed another.
    pub fn terms(self, b: Builder, index: Value) -> Vec<Value> {
        let (runnings, mut mapping) = (self.runnings(), Mapping::of(&self.body().args(), &[index]));
        let last = **runnings.last().expect("there is a running result");
        for op in self.body().ops().into_iter().take_while(|&op| op != last) {
            if Running::of(op).is_none() {
                mapping.clone_op(b, op);
            }
        }
        runnings.into_iter().flat_map(|running| mapping.get_all(&running.terms())).collect()
    }

    /// Inserts all their combiners, side by side.
    pub fn combine<'a>(self, b: Builder, mut sums: &'a [Value], mut terms: &'a [Value]) -> Vec<Value> {
        let own = |running: Running| {
            let [sums, terms] =
                [&mut sums, &mut terms].map(|all| all.split_off(..running.inits().len()).unwrap_or_default());
            running.combine(b, sums, terms)
        };
        self.runnings().into_iter().flat_map(own).collect()
    }
}

impl Running {
    /// A running result of `terms`. `combine` takes the accumulators, then the terms.
    pub fn build(
        b: Builder,
        kind: Kind,
        exclusive: bool,
        terms: &[Value],
        inits: &[Value],
        combine: impl FnOnce(Builder, &[Value], &[Value]) -> Vec<Value>,
    ) -> Self {
        let block = combiner(b, &types_of(inits), &types_of(terms), combine);
        let spec = b.op(Self::OPCODE).attr("kind", kind.attr(b)).flag("exclusive", exclusive);
        Self(spec.segment(terms).segment(inits).results(&types_of(inits)).region(block).build())
    }

    /// How far it may be reordered.
    pub fn kind(self) -> Kind {
        Kind::of(*self)
    }

    /// Whether it leaves out the terms of the present index.
    pub fn is_exclusive(self) -> bool {
        Direction::of(*self).exclusive
    }

    /// The terms of the present index.
    pub fn terms(self) -> Vec<Value> {
        self.segment(0)
    }

    /// The start values.
    pub fn inits(self) -> Vec<Value> {
        self.segment(1)
    }

    /// Inserts a copy of the combiner.
    pub fn combine(self, b: Builder, accumulators: &[Value], terms: &[Value]) -> Vec<Value> {
        b.inline(self.body(), &[accumulators, terms].concat())
    }
}

impl Filter {
    /// Arrays of the scalars that `body` gives for each index below `extent` at which `mask` holds.
    pub fn build(
        b: Builder,
        mask: Value,
        extent: Extent,
        body: impl FnOnce(Builder, Value) -> Vec<Value>,
    ) -> Self {
        let block = nest_body(b, &[extent], Opcode::ArrYield, |b, at| body(b, at[0]));
        let spec = b.op(Self::OPCODE).operands(&[mask]).operands(&Extent::dynamic(&[extent]));
        Self(
            Extent::record(spec, &[extent])
                .results(&arrays(&vec![None], &block.yielded()))
                .region(block)
                .build(),
        )
    }

    /// Where the body runs.
    pub fn mask(self) -> Value {
        self.operand(0)
    }
}

impl SortKeys {
    /// Sorts `arrays`, which are the keys and perhaps a payload, and keeps the `first` of each row.
    pub fn build(b: Builder, arrays: &[Value], first: Option<i64>) -> Self {
        let shape = Self::shape(arrays[0].ty(), first);
        let spec = b.op(Self::OPCODE).attr("first", first.map(|count| Attr::i64(b.context(), count)));
        Self(spec.operands(arrays).results(&self::arrays(&shape, arrays)).build())
    }

    pub(crate) fn shape(keys: Type, first: Option<i64>) -> Shape {
        let mut shape = keys.shape();
        shape
            .last_mut()
            .into_iter()
            .flatten()
            .for_each(|extent| *extent = first.unwrap_or(*extent).min(*extent));
        shape
    }

    /// How many of each row are wanted, unless all are.
    pub fn first(self) -> Option<i64> {
        self.attr("first")?.as_int()
    }
}
