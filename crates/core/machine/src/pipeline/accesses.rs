//! The work of a read or a write, by where its lanes lie.

use super::{Context, Work};
use crate::costs::*;
use crate::model::Model;
use crate::pattern::Pattern;
use crate::{Access, AxisSet};

impl Model<'_> {
    pub(super) fn access(&self, access: &Access, context: &Context) -> Work {
        let array = &self.kernel.arrays[access.array];
        let is_rolled = |depth: usize| !context.constant.contains(depth);
        let is_constant = access.subscripts.iter().all(|subscript| {
            subscript.indirect.is_empty() && !subscript.steps.iter().any(|step| is_rolled(step.0))
        });
        if array.is_scalars && is_constant {
            return Work::default();
        }
        let Some(lanes) = context.lanes.filter(|lanes| access.varies.contains(lanes.0)) else {
            let cell = access.elements(array).max(1.0) as usize;
            let mut work = Work { size: 1.0, ..self.transfer(array.bytes, cell, access.is_write) };
            work.instructions += f64::from(u8::from(array.blocking.is_some()));
            // The cells of a blocked array lie a block's width apart.
            if array.blocking.is_some() && access.is_write {
                work.serial += SCATTER * cell as f64;
            }
            if let Some((depth, trips)) = context.innermost.filter(|_| context.lanes.is_none()) {
                work.serial += self.conflict(access, depth, trips);
            }
            let share = if access.is_write { 1.0 } else { context.share(access.varies) };
            return work.copied(context.copies(access.varies)) * share;
        };
        let copies = context.copies(access.varies);
        if access.is_prepacked(lanes.0) {
            return self.transfer(array.bytes, lanes.1, false).copied(copies) * context.share(access.varies);
        }
        let Some(reuse) = context.reuse(access.varies).filter(|_| array.private.is_none()) else {
            let share = if access.is_write { 1.0 } else { context.share(access.varies) };
            let walk = context.walk.filter(|_| !access.is_write || copies == 1.0);
            let mut work = self.in_lanes(access, lanes, walk, context);
            work.serial += self.page_steps(access, context);
            return work.copied(copies) * share;
        };
        let mut work = self.in_lanes(access, lanes, self.packed_row(access, context), context);
        let reuse = reuse * access.runs;
        work += self.transfer(array.bytes, lanes.1, true);
        let cycles = work.cycles() + PACKING * self.registers(array.bytes, lanes.1);
        // One loop packs for all the copies.
        work = Work { size: work.size / copies, followed: work.followed, ..Work::serial(cycles / reuse) };
        work += self.transfer(array.bytes, lanes.1, false);
        work.copied(copies)
    }

    /// The time that one element waits, where `count` indices of the axis at `depth` crowd into few sets of the cache.
    fn conflict(&self, access: &Access, depth: usize, count: f64) -> f64 {
        let array = &self.kernel.arrays[access.array];
        let bytes =
            access.stride(array, depth).unwrap_or(0).unsigned_abs().saturating_mul(array.bytes as u64);
        let is_crowded =
            bytes > 0 && bytes.is_multiple_of(WAY / 2) && count > WAYS && array.blocking.is_none();
        if is_crowded { CONFLICT } else { 0.0 }
    }

    /// The time for new pages, where a long loop within the lanes takes `access` down a column.
    fn page_steps(&self, access: &Access, context: &Context) -> f64 {
        let array = &self.kernel.arrays[access.array];
        let is_long = |&(depth, trips): &(usize, f64)| {
            context.lanes.is_some_and(|it| it.0 != depth) && trips > NEAR_PAGES
        };
        let Some((depth, _)) = context.innermost.filter(is_long).filter(|_| array.private.is_none()) else {
            return 0.0;
        };
        let bytes = access
            .stride(array, depth)
            .map_or(PAGE, |stride| stride.unsigned_abs() as f64 * array.bytes as f64);
        NEW_PAGE * (bytes / PAGE).min(1.0)
    }

    /// The loop in which `access` is packed. It runs over as many axes of the fold as lie end to end in memory.
    fn packed_row(&self, access: &Access, context: &Context) -> Option<(usize, f64)> {
        let (array, (depth, trips)) = (&self.kernel.arrays[access.array], context.innermost?);
        // What the fold unrolls is a loop where it is packed.
        let (depth, mut length) = match (&access.subscripts.last()?.steps[..], array.extents.last()) {
            (&[(last, 1)], Some(&extent)) if last > depth && context.constant.contains(last) => {
                (last, extent)
            }
            _ => (depth, trips),
        };
        for (axis, subscript) in access.subscripts.iter().enumerate().rev().skip(1) {
            let is_whole = length == array.extents[axis + 1..].iter().product::<f64>();
            let is_of_fold = matches!(subscript.steps[..], [(outer, 1)] if outer < depth && outer + access.subscripts.len() == depth + axis + 1);
            if !is_whole || !is_of_fold {
                break;
            }
            length *= array.extents[axis];
        }
        Some((depth, length))
    }

    fn in_lanes(
        &self,
        access: &Access,
        lanes: (usize, usize),
        walk: Option<(usize, f64)>,
        context: &Context,
    ) -> Work {
        let (array, width) = (&self.kernel.arrays[access.array], lanes.1);
        let (whole, shuffle) =
            (self.transfer(array.bytes, width, access.is_write), self.vector_op(array.bytes, width));
        let count = context.innermost.filter(|it| it.0 == lanes.0).map_or(1.0, |it| it.1) * width as f64;
        let wait = self.conflict(access, lanes.0, count);
        let each_lane =
            |cycles: f64| Work { size: width as f64, ..Work::serial((cycles + wait) * width as f64) };
        let others = || access.subscripts.iter().flat_map(|it| &it.steps).filter(|step| step.0 != lanes.0);
        let last = access.subscripts.last();
        let slides = |constant: bool| {
            // Each strip of a window starts at a whole register.
            let is_fixed = |depth| {
                context.constant.contains(depth) || context.copies(AxisSet::of(depth)) == WIDEST_STRIP as f64
            };
            last.into_iter().flat_map(|it| &it.steps).any(|it| it.0 != lanes.0 && is_fixed(it.0) == constant)
        };
        let row_bits = array.extents.last().map_or(0, |&extent| 8 * array.bytes * extent as usize);
        let has_odd_rows =
            array.extents.len() > 1 && array.blocking.is_none() && !row_bits.is_multiple_of(self.vector_bits);
        let pattern = access.pattern(array, lanes, walk);
        let mut work = whole;
        match pattern {
            Pattern::Uniform => work = self.transfer(array.bytes, 1, access.is_write),
            // A vector at an odd address may lie across two lines.
            Pattern::Adjacent if slides(false) || slides(true) || last.is_some_and(|it| it.offset != 0) => {
                if self.shuffles_shifts && array.bytes >= 4 && !slides(false) && !access.is_write {
                    work = whole * (1.0 / self.registers(array.bytes, width));
                    work += shuffle;
                } else {
                    work.load *= 1.0 + self.vector_bits as f64 / (8.0 * LINE);
                }
            }
            // So may any in rows that are no whole number of vectors.
            Pattern::Adjacent if has_odd_rows && count > width as f64 => {
                work.load *= 1.0 + self.vector_bits as f64 / (8.0 * LINE)
            }
            Pattern::Adjacent => {}
            Pattern::Reversed => work += shuffle,
            Pattern::Records(fields) => {
                let is_field = |step: &&(usize, i64)| {
                    access.stride(array, step.0).is_some_and(|it| (it as f64) < fields)
                };
                let is_unrolled = others().filter(is_field).all(|step| context.constant.contains(step.0));
                let is_whole = last.is_some_and(|last| last.steps.iter().all(|step| step.0 != lanes.0));
                if access.is_write && !(is_unrolled && is_whole) {
                    work = each_lane(SCATTER);
                } else {
                    // The fields of a record share their loads, and the halving of an even number of fields.
                    let is_halved = is_unrolled && (fields as usize).is_power_of_two();
                    let shuffles = if is_halved { fields.log2() } else { fields - 1.0 };
                    work = if is_unrolled && is_whole { whole } else { whole.copied(fields) };
                    work += shuffle.copied(shuffles * if self.shuffles_by_halves { 2.0 } else { 1.0 });
                }
            }
            Pattern::Rows(length) => {
                let per_register = width as f64 / self.registers(array.bytes, width);
                let side = per_register.min(WIDEST_TRANSPOSED as f64);
                work += self.transfer(array.bytes, width, true);
                work += self.transfer(array.bytes, width, false);
                work += shuffle.copied(side.log2() * VECTOR_PIPES);
                let cycles = work.cycles() * (per_register / side / 2.0).max(1.0) + whole.cycles();
                work = Work {
                    size: work.size * side,
                    ..Work::serial(cycles * (length / side).ceil() * side / length)
                };
            }
            Pattern::Scattered if access.is_write => work = each_lane(SCATTER),
            Pattern::Scattered => {
                work = each_lane(if self.gathers_quickly && array.bytes >= 4 { QUICK_GATHER } else { GATHER })
            }
        }
        work.followed = usize::from(array.is_pinned && pattern == Pattern::Adjacent);
        work * access.elements(array)
    }
}
