//! The trips of a loop, with the masked ones at the ends of its lanes.

use super::Context;
use crate::costs::*;
use crate::model::Model;
use crate::{Access, AxisKind, Form, Loop};

/// Whether the body of `nest` branches on its index at `depth`.
fn is_guarded(nest: &Loop, depth: usize) -> bool {
    nest.body.branches.iter().any(|branch| branch.is_on_indices && branch.condition.contains(depth))
}

impl Model<'_> {
    pub(super) fn is_whole(&self, nest: &Loop, axis: usize) -> bool {
        let step = self.schedules[nest.number()].step(axis) as f64;
        nest.axes[axis].is_static && nest.axes[axis].extent % step == 0.0
    }

    /// Whether the last vector of a row can overlap the one before, and so needs no mask.
    pub(super) fn overlaps(&self, nest: &Loop) -> bool {
        let Some(lanes) = self.schedules[nest.number()].lanes else { return false };
        let depth = nest.depth + lanes.axis;
        let is_blocked = |it: &Access| {
            it.is_prepacked(depth)
                || it.varies.contains(depth) && self.kernel.arrays[it.array].blocking.is_some()
        };
        nest.form == Form::Generate
            && self.tile(nest, lanes.axis) >= lanes.count as f64
            && !nest.accesses().any(is_blocked)
    }

    fn written_registers(&self, nest: &Loop, width: usize) -> f64 {
        let written = nest.body.accesses.iter().filter(|access| access.is_write);
        written.map(|it| self.registers(self.kernel.arrays[it.array].bytes, width)).fold(1.0, f64::max)
    }

    /// The trips along one axis, over all its tiles.
    pub(super) fn trips(&self, nest: &Loop, axis: usize, context: &Context) -> f64 {
        let schedule = &self.schedules[nest.number()];
        let (extent, tile, step) =
            (nest.axes[axis].extent, self.tile(nest, axis).max(1.0), schedule.step(axis) as f64);
        let in_tile = |length: f64| match schedule.lanes.filter(|lanes| lanes.axis == axis) {
            Some(_) if length > 0.0 => self.vectors(nest, length, context),
            _ if schedule.unroll.iter().any(|it| it.axis == axis) => length / step,
            _ => (length / step).ceil(),
        };
        (extent / tile).floor() * in_tile(tile) + in_tile(extent % tile)
    }

    /// What `length` indices cost, in whole vectors. With no loop in the body, what the whole vectors leave, at an end
    /// or beside a guard, runs masked and a register at a time.
    fn vectors(&self, nest: &Loop, length: f64, context: &Context) -> f64 {
        let (depth, width) = context.lanes.expect("the nest has lanes");
        let is_rolled = |inner: &Loop| !inner.is_straight(&self.schedules[inner.number()]);
        let has_loops =
            context.innermost.is_some_and(|it| it.0 != depth) || nest.children().into_iter().any(is_rolled);
        if self.overlaps(nest) && length >= width as f64 {
            let guards = if is_guarded(nest, depth) { 2.0 } else { 0.0 };
            let edges = if has_loops { 0.0 } else { guards * MASKED / self.written_registers(nest, width) };
            return ((length - guards) / width as f64).ceil().max(1.0) + edges;
        }
        if nest.form == Form::Fold || has_loops {
            let whole = (length / width as f64).floor();
            let is_masked = !self.has_masks && !self.schedules[nest.number()].pack;
            return whole + ((length / width as f64).ceil() - whole) * if is_masked { MASKED } else { 1.0 };
        }
        let registers = self.written_registers(nest, width);
        let (width, register) = (width as f64, width as f64 / registers);
        let guarded = if is_guarded(nest, depth) { register + 1.0 } else { 0.0 };
        let whole = ((length - guarded).max(0.0) / width).floor();
        whole + MASKED * ((length - whole * width) / register).ceil() / registers
    }

    /// The time before and after each loop over vectors.
    pub(super) fn around_lanes(&self, nest: &Loop, trips: &[f64]) -> f64 {
        let schedule = &self.schedules[nest.number()];
        let Some(lanes) = schedule.lanes else { return 0.0 };
        let outer = schedule.loop_order(trips.len()).into_iter().take_while(|&axis| axis != lanes.axis);
        let entries = outer.map(|axis| trips[axis]).product::<f64>();
        let writes = nest.body.accesses.iter().filter(|access| access.is_write && !self.has_masks).count();
        let within =
            schedule.loop_order(trips.len()).into_iter().skip_while(|&axis| axis != lanes.axis).skip(1);
        let copies = (0..trips.len()).map(|axis| schedule.copies(axis) as f64).product::<f64>();
        let stores = writes as f64 * copies * within.map(|axis| trips[axis]).product::<f64>();
        let edge = LANES_ENTRY + if self.overlaps(nest) { 0.0 } else { MASKED_STORE * stores };
        let edges = if self.is_whole(nest, lanes.axis) { 0.0 } else { edge * entries };
        // Where a guarded row is cut, each piece has to find its own interior.
        let pieces = (nest.axes[lanes.axis].extent / self.tile(nest, lanes.axis)).ceil() - 1.0;
        let cuts = if is_guarded(nest, nest.depth + lanes.axis) {
            TILE_ROW * pieces.max(0.0) * entries
        } else {
            0.0
        };
        let is_reduced = nest.axes[lanes.axis].kind == AxisKind::Reduction;
        let steps = if is_reduced { f64::from(lanes.count.ilog2()) } else { 0.0 };
        edges + cuts + steps * ACROSS_LANES * (nest.carried.len() as f64 / 2.0).max(1.0)
    }
}
