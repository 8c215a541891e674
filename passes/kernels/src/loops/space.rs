//! Walks an index space: by tasks where it is large, and with one axis marked for lanes.

use arr_analysis::{Range, cost};
use arr_dialect::{Extent, Factor, Fold, Kind, Nest, Parallel};
use arr_ir::{Builder, Opcode, Value};

use super::nested_loops;

/// The work of a task, which is enough to hide the cost of finding its indices.
const TASK_WORK: f64 = 4000.0;

pub struct Space {
    pub extents: Vec<Value>,
    pub lanes: Option<Factor>,
    /// The work of the whole, if threads may share it.
    work: Option<Value>,
    /// The likely extents, and the likely work at one point.
    likely: Vec<f64>,
    pub point_work: f64,
}

/// A loop that is to run in `width` lanes, or a plain one if that is 1.
pub fn lane_loop(b: Builder, extent: Extent, width: usize, body: impl FnOnce(Builder, Value)) {
    let body = |b: Builder, at: &[Value]| {
        body(b, at[0]);
        Vec::new()
    };
    let fold = Fold::build(b, Kind::Commutative, &[extent], &[], body, |_, _, _| Vec::new());
    fold.nest().set_lanes((width > 1).then_some(Factor { axis: 0, count: width }));
}

/// The indices that the row-major `number` has among `counts`.
pub fn unravel(b: Builder, mut number: Value, counts: &[Value]) -> Vec<Value> {
    let mut indices = vec![number; counts.len()];
    for (axis, &count) in counts.iter().enumerate().rev() {
        // The first needs no remainder, but analyses know the range of a minimum.
        indices[axis] =
            if axis == 0 { b.binary(Opcode::MinUI, number, count) } else { b.remui(number, count) };
        number = b.divui(number, count);
    }
    indices
}

/// The start and the length of piece `number` of an axis that is cut every `size` indices.
pub fn piece(b: Builder, number: Value, size: Value, extent: Value) -> (Value, Value) {
    let start = b.muli(number, size);
    match extent.as_int().zip(size.as_int()) {
        Some((whole, size)) if whole <= size => (b.index(0), extent),
        Some((whole, each)) if whole % each == 0 => (start, size),
        _ => (start, b.minsi(b.subi(extent, start), size)),
    }
}

/// `indices`, of which the leading ones count from `origin`.
pub fn shifted(b: Builder, indices: &[Value], origin: &[Value]) -> Vec<Value> {
    let shift =
        |(axis, &index): (usize, &Value)| origin.get(axis).map_or(index, |&start| b.addi(start, index));
    indices.iter().enumerate().map(shift).collect()
}

pub fn product(b: Builder, counts: &[Value]) -> Value {
    counts.iter().fold(b.index(1), |product, &count| b.muli(product, count))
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

impl Space {
    pub fn of(nest: Nest, threaded: bool) -> Self {
        let b = Builder::before(*nest);
        Self {
            extents: nest.extents().into_iter().map(|extent| bounded(b, extent)).collect(),
            lanes: nest.lanes(),
            work: (threaded && !nest.extents().is_empty()).then(|| cost::measure(*nest)),
            likely: nest.extents().into_iter().map(cost::extent).collect(),
            point_work: (1.0 + cost::of_block(nest.body())) / cost::speed_up(nest),
        }
    }

    /// Runs `task` for each index of a space of `counts`, on threads if this space may have them.
    pub fn tasks(&self, b: Builder, counts: &[Value], task: &mut dyn FnMut(Builder, &[Value])) {
        let Some(work) = self.work else {
            nested_loops(b, counts, &[], &mut Vec::new(), &mut |b, at, _| {
                task(b, at);
                Vec::new()
            });
            return;
        };
        Parallel::build(b, product(b, counts), work, |b, number| task(b, &unravel(b, number, counts)));
    }

    /// Runs `body` at each point.
    pub fn emit(&self, b: Builder, body: &mut dyn FnMut(Builder, &[Value])) {
        if self.work.is_none() {
            return self.walk(b, &self.extents, &mut Vec::new(), None, body);
        }
        // Tasks take whole indices of the outer axes, and a piece of the first axis whose rest is too little work.
        let last = self.lanes.map_or(self.extents.len() - 1, |lanes| lanes.axis);
        let rest = |axis: usize| self.point_work * self.likely[axis + 1..].iter().product::<f64>();
        let is_static = |axis: usize| self.extents[axis + 1..].iter().all(|extent| extent.as_int().is_some());
        let cut = (0..last).find(|&axis| is_static(axis) && rest(axis) <= TASK_WORK).unwrap_or(last);
        let unit = self.lanes.filter(|lanes| lanes.axis == cut).map_or(1, |lanes| lanes.count as u64);
        let size = ((TASK_WORK / rest(cut).max(0.1)) as u64).max(1).next_multiple_of(unit) as i64;
        let counts = [&self.extents[..cut], &[b.ceildivui(self.extents[cut], b.index(size))]].concat();
        self.tasks(b, &counts, &mut |b, task| {
            let (start, length) = piece(b, task[cut], b.index(size), self.extents[cut]);
            self.walk(
                b,
                &[&[length], &self.extents[cut + 1..]].concat(),
                &mut task[..cut].to_vec(),
                Some(start),
                body,
            );
        });
    }

    /// Loops over `extents`, which are those of the axes after `indices`. The first begins at `start`.
    fn walk(
        &self,
        b: Builder,
        extents: &[Value],
        indices: &mut Vec<Value>,
        start: Option<Value>,
        body: &mut dyn FnMut(Builder, &[Value]),
    ) {
        let Some((&extent, inner)) = extents.split_first() else { return body(b, indices) };
        let width = self.lanes.filter(|lanes| lanes.axis == indices.len()).map_or(1, |lanes| lanes.count);
        lane_loop(b, extent.into(), width, |b, index| {
            indices.push(start.map_or(index, |start| b.addi(start, index)));
            self.walk(b, inner, indices, None, body);
            indices.pop();
        });
    }
}
