//! Cutting the first axis of a fold into pieces. The cuts follow from its extent alone, so the result does not
//! depend on the threads.

use arr_dialect::{Extent, Extract, Fold, Kind};
use arr_ir::{Builder, Element, Mapping, Opcode, Value};

/// Pieces of one size, but for the last.
pub struct Chunks {
    pub count: Extent,
    length: Value,
    /// A chunk's size is this many `unit`s.
    units: Value,
    unit: i64,
}

impl Chunks {
    /// At most `most` chunks of `fold`, each of at least `shortest` indices and a multiple of `unit`.
    pub fn new(b: Builder, fold: Fold, most: i64, shortest: i64, unit: i64) -> Self {
        let length = b.maxsi(fold.extents()[0].value(b), b.index(0));
        let size = b.maxsi(b.ceildivui(length, b.index(most)), b.index(shortest.max(1)));
        let units = b.ceildivui(size, b.index(unit));
        let needed = b.ceildivui(length, b.muli(units, b.index(unit)));
        let count = b.op(Opcode::MinUI).operands(&[needed, b.index(most)]).folded(b.ty(Element::Index));
        Self { count: count.into(), length, units, unit }
    }

    /// The [`stretch`] of `fold` that is one `chunk`.
    pub fn part(&self, b: Builder, fold: Fold, chunk: Value, inits: &[Value], mapping: &Mapping) -> Fold {
        // In this form it is plain that a chunk starts on a whole vector.
        let start = b.muli(b.muli(chunk, self.units), b.index(self.unit));
        let length = b.minsi(b.muli(self.units, b.index(self.unit)), b.subi(self.length, start));
        stretch(b, fold, [start, length], inits, mapping)
    }

    /// Replaces `fold` by one that combines the `partials` of the chunks in order. Their other axes are read `at`.
    pub fn gather(&self, fold: Fold, partials: &[Value], at: &[Value]) {
        let read = |b: Builder, chunk: &[Value]| {
            partials.iter().map(|&partial| Extract::build(b, partial, &[chunk, at].concat(), true)).collect()
        };
        let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
        let total =
            Fold::build(Builder::before(*fold), Kind::Ordered, &[self.count], &fold.inits(), read, combine);
        fold.replace_with(&total.results());
    }
}

/// A copy of `fold` over `length` indices of its first axis from `start`. What it uses from outside goes through
/// `mapping`.
pub fn stretch(
    b: Builder,
    fold: Fold,
    [start, length]: [Value; 2],
    inits: &[Value],
    mapping: &Mapping,
) -> Fold {
    let extents = [&[length.into()], &fold.extents()[1..]].concat();
    let terms = |b: Builder, at: &[Value]| {
        mapping.clone().clone_body(b, fold.body(), &[&[b.addi(start, at[0])], &at[1..]].concat())
    };
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| {
        mapping.clone().clone_body(b, fold.combiner(), &[sums, terms].concat())
    };
    Fold::build(b, fold.kind(), &extents, inits, terms, combine)
}

/// Copies the ops that come before `fold` in its block.
pub fn copy_ops_before(b: Builder, fold: Fold, mapping: &mut Mapping) {
    for op in fold.block().ops().into_iter().take_while(|&op| op != *fold) {
        mapping.clone_op(b, op);
    }
}
