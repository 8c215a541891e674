//! The price of a nest in lanes, in the units of [`cost`]: one simple instruction.
//!
//! A uniform op costs what it does in scalar code, and a varying op that much for each register that it fills.
//! A read or write costs one for each register if lanes are adjacent, shuffles if they are a small record apart,
//! and an access for each lane otherwise. Spare lanes cost as much as the others, both arms of a varying branch
//! run, and no trip of a loop is faster than the latency of what it carries. Caches are left out.

use std::collections::HashSet;

use arr_analysis::{Linear, Variance, cost, effects, reuse};
use arr_dialect::{Extract, Fold, Generate, Nest, Update};
use arr_ir::scf::If;
use arr_ir::{Block, Op, Value};
use arr_target::Target;

use crate::candidates::{Candidate, registers};

/// The instructions that could issue while one floating-point result is awaited.
pub const LATENCY: f64 = 8.0;
/// Counting and branching, for each trip of a loop.
pub const TRIP: f64 = 1.0;
const GATHER_PER_LANE: f64 = 1.5;
/// The farthest apart that lanes can be and still be read by whole vectors and shuffled.
const LARGEST_RECORD: i64 = 16;

pub struct Model<'a> {
    nest: Nest,
    candidate: Candidate,
    variance: &'a Variance,
    target: &'a Target,
    /// With a jammed axis, the values that change along it.
    per_row: Option<HashSet<Value>>,
}

impl<'a> Model<'a> {
    pub fn new(nest: Nest, candidate: Candidate, variance: &'a Variance, target: &'a Target) -> Self {
        let per_row = candidate.jam.map(|jam| reuse::dependents(*nest, nest.indices()[jam.axis]));
        Self { nest, candidate, variance, target, per_row }
    }

    pub fn price(&self) -> f64 {
        let Self { nest, candidate, .. } = *self;
        let mut trips: Vec<_> = nest.extents().into_iter().map(cost::extent).collect();
        for factor in [Some(candidate.lanes), candidate.jam].into_iter().flatten() {
            trips[factor.axis] = (trips[factor.axis] / factor.count as f64).ceil();
        }
        let trips: f64 = trips.into_iter().product();
        let body = TRIP + nest.blocks().into_iter().map(|block| self.block(block)).sum::<f64>();
        match Fold::of(*nest) {
            Some(fold) => {
                let across_lanes = (1 + candidate.lanes.count.ilog2()) as f64
                    * (3.0 * fold.inits().len() as f64).max(LATENCY / 2.0);
                trips * body.max(LATENCY) + across_lanes
            }
            None => trips * (body + self.rows() * self.writes()),
        }
    }

    fn rows(&self) -> f64 {
        self.candidate.jam.map_or(1.0, |jam| jam.count as f64)
    }

    fn registers(&self, value: Value) -> f64 {
        registers(self.target, value, self.candidate.lanes.count) as f64
    }

    fn block(&self, block: Block) -> f64 {
        block.ops().into_iter().map(|op| self.op(op)).sum()
    }

    fn op(&self, op: Op) -> f64 {
        let blocks = op.blocks();
        if !blocks.is_empty() {
            let once = TRIP + blocks.into_iter().map(|block| self.block(block)).sum::<f64>();
            return match op.name() {
                If::NAME if self.variance.diverges(op) => once,
                If::NAME | Generate::NAME | Update::NAME => cost::trips(op) * once,
                _ => cost::trips(op) * once.max(LATENCY),
            };
        }
        let Some(&result) = op.results().first() else { return 0.0 };
        let per_row = self.per_row.as_ref().map(|values| values.contains(&result));
        let copies = if per_row == Some(true) { self.rows() } else { 1.0 };
        let one = match Extract::of(op) {
            _ if !self.variance.varies(result) => cost::of_op(op),
            // What all rows share is packed, once.
            Some(_) if per_row == Some(false) => self.registers(result),
            Some(read) => self.access(result, self.stride(read.source(), &read.indices())),
            None if effects::is_division(op) && !effects::is_speculatable(op) => {
                cost::of_op(op) * self.candidate.lanes.count as f64
            }
            None => cost::of_op(op) * self.registers(result),
        };
        copies * one
    }

    /// How many elements apart neighbouring lanes are at `indices` of `array`, if that is a known number.
    fn stride(&self, array: Value, indices: &[Value]) -> Option<i64> {
        let (lane, shape) = (self.nest.indices()[self.candidate.lanes.axis], array.ty().shape());
        let along = |(axis, &index): (usize, &Value)| match self.variance.stride(&Linear::of(index), lane)? {
            0 => Some(0),
            step => shape[axis + 1..].iter().try_fold(step, |stride, extent| stride.checked_mul((*extent)?)),
        };
        let stride =
            indices.iter().enumerate().map(along).try_fold(0i64, |sum, stride| sum.checked_add(stride?))?;
        // An array that differs from lane to lane has the lanes side by side.
        if self.variance.varies(array) { (stride == 0).then_some(1) } else { Some(stride) }
    }

    fn access(&self, value: Value, stride: Option<i64>) -> f64 {
        match stride {
            Some(0 | 1) => self.registers(value),
            Some(-1) => 2.0 * self.registers(value),
            Some(stride @ 2..=LARGEST_RECORD) => stride as f64 * self.registers(value),
            _ => GATHER_PER_LANE * self.candidate.lanes.count as f64,
        }
    }

    /// What one trip of a `generate` or an `update` stores.
    fn writes(&self) -> f64 {
        if let Some(update) = Update::of(*self.nest) {
            let stride = self.stride(update.source(), &update.position()).filter(|stride| stride.abs() <= 1);
            return self.access(update.value(), stride);
        }
        let Some(generate) = Generate::of(*self.nest) else { return 0.0 };
        let is_last = self.candidate.lanes.axis + 1 == self.nest.indices().len();
        let write = |(result, cell): (Value, Vec<_>)| {
            let stride = self.stride(result, &self.nest.indices()).filter(|_| is_last);
            cost::points(&cell) * self.access(result, stride)
        };
        generate.results().into_iter().zip(generate.cells()).map(write).sum()
    }
}
