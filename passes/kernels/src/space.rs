//! Loops that store, and the parts of their index spaces.

use arr_analysis::Range;
use arr_dialect::{Extent, Fold, Kind, Schedule, Scheduled};
use arr_ir::{Builder, Op, Opcode, Value};

/// Whether `fold` is a plain loop, which combines nothing.
pub fn is_loop(fold: Fold) -> bool {
    fold.inits().is_empty()
        && fold.kind() == Kind::Commutative
        && fold.body().yielded().is_empty()
        && fold.combiner().body_ops().is_empty()
}

/// The loops within `root` whose schedules are `wanted`, each before those within it.
pub fn loops_where(root: Op, wanted: impl Fn(Schedule) -> bool) -> Vec<Fold> {
    root.find_all(|op| Fold::of(op).filter(|&fold| is_loop(fold) && wanted(fold.schedule())))
}

/// A loop over `extents`.
pub fn new_loop(b: Builder, extents: &[Extent], schedule: &Schedule, body: impl FnOnce(Builder, &[Value])) {
    let body = |b: Builder, at: &[Value]| {
        body(b, at);
        Vec::new()
    };
    Fold::build(b, Kind::Commutative, extents, &[], body, |_, _, _| Vec::new()).set_schedule(schedule);
}

/// A box within the index space of a loop.
#[derive(Clone)]
pub struct Tile {
    starts: Vec<Value>,
    pub lengths: Vec<Value>,
}

impl Tile {
    pub fn whole(b: Builder, nest: Fold) -> Self {
        let lengths: Vec<_> = nest.extents().into_iter().map(|extent| bounded(b, extent)).collect();
        Self { starts: vec![b.index(0); lengths.len()], lengths }
    }

    /// Into how many parts of `size` one axis is cut, where 0 is the whole of it.
    pub fn count(&self, b: Builder, axis: usize, size: i64) -> Value {
        if size == 0 { b.index(1) } else { b.ceildivui(self.lengths[axis], b.index(size)) }
    }

    /// One of those parts.
    #[must_use]
    pub fn part(mut self, b: Builder, axis: usize, size: i64, number: Value) -> Self {
        let (length, start) = (self.lengths[axis], b.muli(number, b.index(size)));
        self.lengths[axis] = match length.as_int() {
            whole if size == 0 || whole.is_some_and(|whole| whole <= size) => return self,
            whole if size == 1 || whole.is_some_and(|whole| whole % size == 0) => b.index(size),
            _ => b.maxsi(b.minsi(b.subi(length, start), b.index(size)), b.index(0)),
        };
        self.starts[axis] = b.addi(self.starts[axis], start);
        self
    }

    /// The indices in the whole space of the point `at` of the tile.
    pub fn indices(&self, b: Builder, at: &[Value]) -> Vec<Value> {
        shifted(b, at, &self.starts)
    }
}

/// The indices that the row-major `number` has among `counts`.
pub fn unravel(b: Builder, number: Value, counts: &[Value]) -> Vec<Value> {
    let mut indices = arr_transform::delinearize(b, number, counts);
    // The first needs no bound, but analyses know the range of a minimum.
    if let Some(first) = indices.first_mut() {
        *first = b.binary(Opcode::MinUI, *first, counts[0]);
    }
    indices
}

/// `indices`, of which the leading ones count from `origin`.
pub fn shifted(b: Builder, indices: &[Value], origin: &[Value]) -> Vec<Value> {
    let shift =
        |(axis, &index): (usize, &Value)| origin.get(axis).map_or(index, |&start| b.addi(start, index));
    indices.iter().enumerate().map(shift).collect()
}

/// `extent`, clamped to what can be stored. Analyses can use these bounds.
pub fn bounded(b: Builder, extent: Extent) -> Value {
    let (range, value) = (Range::of_extent(extent), extent.value(b));
    let value = if range.low < 0 { b.maxsi(value, b.index(0)) } else { value };
    if range.high >= (2 * Range::LONGEST_AXIS).into() {
        b.minsi(value, b.index(Range::LONGEST_AXIS))
    } else {
        value
    }
}

/// A `position` within what can be stored, in a form from which analyses read just that, and look no further.
pub fn sealed(b: Builder, position: Value) -> Value {
    b.andi(position, b.index(2 * Range::LONGEST_AXIS - 1))
}
