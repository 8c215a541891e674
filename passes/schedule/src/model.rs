//! The price of a nest in lanes, in the units of [`cost`]: one simple instruction.
//!
//! A uniform op costs what it does in scalar code, and a varying op that much for each register that it fills. A read
//! or a write costs by its [`Pattern`]. Spare lanes cost as much as the others, both arms of a varying branch run,
//! no trip of a loop is faster than the chain of results that it carries, and a value that finds no register is
//! stored and loaded on every trip. Caches are left out.

use std::collections::HashSet;

use arr_analysis::{Linear, cost, effects, reuse};
use arr_dialect::{Extract, Fold, Layout, Nest};
use arr_ir::scf::For;
use arr_ir::{Block, Element, Op, Opcode, Value};
use arr_machine::Target;

use crate::access::{Access, Lanes, Pattern};
use crate::candidates::{Candidate, registers};
use crate::schedule::{self, LATENCY};

/// Counting and branching, for each trip of a loop.
pub const TRIP: f64 = 1.0;
const GATHER_PER_LANE: f64 = 2.0;
/// With no quick instruction for it, each offset is taken out and extended, and each element is loaded and put in.
const INSERTION_PER_LANE: f64 = 5.0;
pub const SCATTER_PER_LANE: f64 = 12.0;
/// A load, a store and the shuffles, for each register of a transposed tile.
const TRANSPOSITION: f64 = 7.0;
/// Finding the block and the place in it, for a lone element of a blocked array.
const BLOCKED_ADDRESS: f64 = 0.25;
/// Integers are divided as floating-point numbers, of twice the width.
const DIVISION: f64 = 24.0;
/// How much slower masked code is.
const MASKED: f64 = 1.5;
/// A load in a register block, which runs beside the arithmetic.
const BESIDE: f64 = 0.35;
const SPILL: f64 = 2.0;
/// The instructions that a processor looks ahead, to overlap one trip's chain with the next.
const WINDOW: f64 = 160.0;
/// Lanes that have left a loop wait for the rest, so each further register of them wastes this share.
const DIVERGENCE: f64 = 0.1;

pub struct Model<'a> {
    lanes: Lanes<'a>,
    candidate: Candidate,
    target: &'a Target,
    layout: &'a dyn Fn(Value) -> Layout,
    /// With a jammed axis, the values that change along it.
    per_row: Option<HashSet<Value>>,
}

impl<'a> Model<'a> {
    pub fn new(
        lanes: Lanes<'a>,
        candidate: Candidate,
        target: &'a Target,
        layout: &'a dyn Fn(Value) -> Layout,
    ) -> Self {
        let per_row = candidate.jam.map(|jam| reuse::dependents(*lanes.nest, lanes.nest.indices()[jam.axis]));
        Self { lanes, candidate, target, layout, per_row }
    }

    pub fn price(&self) -> f64 {
        let (nest, candidate) = (self.lanes.nest, self.candidate);
        let mut trips: Vec<_> = nest.extents().into_iter().map(cost::extent).collect();
        trips[candidate.lanes.axis] = self.vectors(trips[candidate.lanes.axis]);
        if let Some(jam) = candidate.jam {
            trips[jam.axis] = (trips[jam.axis] / jam.count as f64).ceil();
        }
        let trips: f64 = trips.into_iter().product();
        let writes: f64 = Access::writes(*nest).iter().map(|write| self.access(write)).sum();
        let work = self.trip(*nest) + self.rows() * writes - self.overhead();
        let chain = schedule::chain(nest.body(), |_| true);
        let overlapped = work.max(chain * (work / WINDOW).min(1.0));
        let across_lanes = Fold::of(*nest).map_or(0.0, |fold| {
            (1 + candidate.lanes.count.ilog2()) as f64 * (3.0 * fold.inits().len() as f64).max(LATENCY / 2.0)
        });
        trips * overlapped + across_lanes
    }

    /// What an axis of `extent` costs, in whole vectors. With no loop in the body, what the whole vectors leave,
    /// at an end or beside a guard, runs masked and a register at a time.
    fn vectors(&self, extent: f64) -> f64 {
        let (nest, width) = (self.lanes.nest, self.candidate.lanes.count as f64);
        let ops = nest.descendants();
        if nest.is(Opcode::Fold) || ops.iter().any(|op| !op.blocks().is_empty() && !op.is(Opcode::If)) {
            return (extent / width).ceil();
        }
        let register =
            width / Access::writes(*nest).iter().map(|write| self.registers(write.array)).fold(1.0, f64::max);
        let is_guard = |op: &Op| {
            op.is(Opcode::If) && self.lanes.variance.diverges(*op) && cost::is_on_indices(op.operand(0))
        };
        let guarded = if ops.iter().any(is_guard) { register + 1.0 } else { 0.0 };
        let whole = ((extent - guarded).max(0.0) / width).floor();
        whole + MASKED * ((extent - whole * width) / register).ceil() * register / width
    }

    /// The part of a trip that runs beside the vector work, or that LLVM moves out, and so favours no width.
    fn overhead(&self) -> f64 {
        let is_uniform =
            |op: &Op| op.blocks().is_empty() && !op.results().iter().any(|&x| self.lanes.variance.varies(x));
        let uniform = self.lanes.nest.body().ops().into_iter().filter(is_uniform);
        TRIP + uniform.map(|op| self.op(op)).sum::<f64>()
    }

    fn rows(&self) -> f64 {
        self.candidate.jam.map_or(1.0, |jam| jam.count as f64)
    }

    fn registers(&self, value: Value) -> f64 {
        registers(self.target, value, self.candidate.lanes.count) as f64
    }

    fn is_per_row(&self, value: Value) -> Option<bool> {
        self.per_row.as_ref().map(|values| values.contains(&value))
    }

    fn block(&self, block: Block) -> f64 {
        block.ops().into_iter().map(|op| self.op(op)).sum()
    }

    /// One trip of a loop or a nest.
    fn trip(&self, op: Op) -> f64 {
        let work = TRIP + op.blocks().into_iter().map(|block| self.block(block)).sum::<f64>();
        let varies = |value: Value| self.lanes.variance.varies(value);
        let carried = match (Fold::of(op), Nest::of(op), For::of(op)) {
            (Some(fold), ..) => {
                schedule::chain(fold.combiner(), |arg| arg.position() < fold.inits().len()).max(LATENCY)
            }
            (_, Some(_), _) => 0.0,
            (.., Some(op)) => schedule::chain(op.body(), |arg| arg != op.induction()),
            _ => op.blocks().into_iter().map(|block| schedule::chain(block, varies)).sum(),
        };
        let held = |value: Value| {
            if varies(value) && !value.ty().is_tensor() { self.registers(value) as usize } else { 0 }
        };
        let spilled = schedule::pressure(op, held).saturating_sub(self.target.vector_registers() - 2);
        let extra = (self.candidate.lanes.count / self.target.lanes(Element::I32)).saturating_sub(1);
        let waiting = if self.lanes.variance.diverges(op) { DIVERGENCE * extra as f64 } else { 0.0 };
        (work + SPILL * spilled as f64).max(carried) * (1.0 + waiting)
    }

    fn op(&self, op: Op) -> f64 {
        if !op.blocks().is_empty() {
            let arms = || op.blocks().into_iter().map(|block| self.block(block)).sum::<f64>();
            return match op.opcode() {
                Opcode::If if self.lanes.variance.diverges(op) && !cost::is_on_indices(op.operand(0)) => {
                    arms()
                }
                Opcode::If => cost::trips(op) * arms(),
                Opcode::Generate | Opcode::Update => {
                    cost::trips(op)
                        * (self.trip(op) + op.results().into_iter().map(|x| self.registers(x)).sum::<f64>())
                }
                _ => cost::trips(op) * self.trip(op),
            };
        }
        let Some(&result) = op.results().first() else { return 0.0 };
        let varies = self.lanes.variance.varies(result);
        let one = match Extract::of(op) {
            Some(read) if varies && self.is_per_row(result) == Some(false) => {
                BESIDE * self.registers(result) + self.packing(&Access::read(read))
            }
            Some(_) if !varies && self.per_row.is_some() => BESIDE,
            Some(read) => self.access(&Access::read(read)),
            None if !varies => cost::of_op(op),
            None if effects::is_division(op) && !effects::is_speculatable(op) => {
                DIVISION * self.registers(result)
            }
            None => cost::of_op(op) * self.registers(result),
        };
        if self.is_per_row(result) == Some(true) { self.rows() * one } else { one }
    }

    /// What all rows share is read and packed once, so each block of them bears a share of that.
    fn packing(&self, read: &Access) -> f64 {
        let rows = self.candidate.jam.map_or(1.0, |jam| cost::extent(self.lanes.nest.extents()[jam.axis]));
        (self.access(read) + self.registers(read.array)) * self.rows() / rows
    }

    fn is_shifted(&self, access: &Access) -> bool {
        let can_shuffle =
            access.array.ty().element().is_some_and(|element| self.target.shuffles_shifts(element));
        can_shuffle && access.indices.last().is_some_and(|&index| Linear::of(index).constant != 0)
    }

    fn access(&self, access: &Access) -> f64 {
        let (layout, registers) = ((self.layout)(access.array), self.registers(access.array));
        let each = match self.lanes.pattern(access, layout) {
            Pattern::Uniform if layout == Layout::RowMajor => 1.0,
            Pattern::Uniform => 1.0 + BLOCKED_ADDRESS,
            // One register of a shifted row is loaded across two lines, and the others are shuffled.
            Pattern::Adjacent if self.is_shifted(access) => registers + 1.0,
            Pattern::Adjacent => registers,
            Pattern::Reversed => 2.0 * registers,
            Pattern::Records(fields) if self.target.shuffles_by_halves() => 2.0 * fields * registers,
            Pattern::Records(fields) => fields * registers,
            // A register block writes row by row, with no loop to transpose in.
            Pattern::Rows(_) if access.is_write() && self.per_row.is_some() => {
                SCATTER_PER_LANE * self.candidate.lanes.count as f64
            }
            Pattern::Rows(length) => {
                let side = self.candidate.lanes.count as f64 / registers;
                TRANSPOSITION * registers * (length / side).ceil() * side / length
            }
            Pattern::Scattered if access.is_write() => SCATTER_PER_LANE * self.candidate.lanes.count as f64,
            Pattern::Scattered => {
                let is_quick =
                    access.array.ty().element().is_some_and(|element| self.target.gathers_quickly(element));
                (if is_quick { GATHER_PER_LANE } else { INSERTION_PER_LANE })
                    * self.candidate.lanes.count as f64
            }
        };
        access.cell * each
    }
}
