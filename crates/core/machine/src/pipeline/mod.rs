//! The cycles of a core whose data is all in its first-level cache.
//!
//! A trip of a loop takes as long as its busiest unit, and no less than the chain of results that it carries. An op
//! runs once for each register that it fills, and for each copy of the body along which it changes. Spare lanes cost as
//! much as the others, both arms of a branch that lanes disagree on run, and a value that finds no register is stored
//! and loaded on every trip.

mod accesses;
mod context;
mod edges;
mod work;

pub use self::context::Context;
pub use self::work::Work;
use crate::costs::*;
use crate::model::Model;
use crate::pattern::Pattern;
use crate::{
    Access, AxisKind, AxisSet, Body, Branch, Form, Held, Loop, Operation, Schedule, Subscript, Unit,
};

/// Whether the unrolled terms of a fold go straight into its sums, as in a register block, and are not first summed apart.
fn is_direct(fold: &Loop, context: &Context) -> bool {
    context.copies(fold.varies.outside(fold.depth)) > 1.0 && fold.points() <= LONGEST_DIRECT
}

impl Model<'_> {
    pub(crate) fn registers(&self, bytes: usize, width: usize) -> f64 {
        (8 * bytes * width).div_ceil(self.vector_bits) as f64
    }

    /// The turns that a unit takes over a vector.
    fn turns(&self, bytes: usize, width: usize) -> f64 {
        (16 * bytes * width).div_ceil(self.target.resources.multiply_bits.max(1)) as f64
    }

    /// One op of the vector units for each register.
    fn vector_op(&self, bytes: usize, width: usize) -> Work {
        let instructions = self.registers(bytes, width);
        let vector = self.turns(bytes, width) / 2.0 / VECTOR_PIPES;
        Work { instructions, vector, size: instructions, ..Work::default() }
    }

    fn transfer(&self, bytes: usize, width: usize, is_write: bool) -> Work {
        let (instructions, turns) = (self.registers(bytes, width), self.turns(bytes, width));
        let [load, store] = if is_write { [0.0, STORE * turns] } else { [LOAD * turns, 0.0] };
        Work { instructions, load, store, size: instructions, ..Work::default() }
    }

    fn operation(&self, operation: &Operation, context: &Context) -> Work {
        let (timing, width) = (operation.unit.timing(), context.width(operation.varies));
        let (bytes, lanes) = (operation.bytes, width.unwrap_or(1));
        let is_library = width.is_none() && timing.scalar > 0.0;
        let mut work = match operation.unit {
            _ if is_library => Work { size: 2.0, ..Work::serial(timing.scalar) },
            Unit::Wrap if width.is_none() => Work::default(),
            Unit::Integer if width.is_none() => Work { instructions: 1.0, size: 1.0, ..Work::default() },
            _ => self.vector_op(bytes, lanes).copied(timing.instructions),
        };
        if !is_library {
            work.divide = timing.divider * self.turns(bytes, lanes);
            work.multiply = match operation.unit {
                Unit::Multiply => self.turns(bytes, lanes) / 2.0,
                Unit::Elementary => work.vector,
                _ => 0.0,
            };
        }
        let share = match context.reuse(operation.varies) {
            Some(reuse) => 1.0 / reuse,
            None if is_library => 1.0,
            None => context.share(operation.varies),
        };
        work.copied(operation.count * context.copies(operation.varies)) * share
    }

    fn body(&self, body: &Body, context: &Context) -> Work {
        let mut work = Work::default();
        body.operations.iter().for_each(|operation| work += self.operation(operation, context));
        body.accesses.iter().for_each(|access| work += self.access(access, context));
        work += self.broadcasts(body, context);
        body.loops.iter().for_each(|inner| work += self.run(inner, context));
        body.branches.iter().for_each(|branch| work += self.branch(branch, context));
        work
    }

    /// A load can fill all the lanes with a scalar, but one that was computed takes a shuffle on a multiplier's port.
    fn broadcasts(&self, body: &Body, context: &Context) -> Work {
        let is_scalar = |it: &&Operation| {
            context.is_in_fold && it.unit != Unit::Wrap && context.width(it.varies).is_none()
        };
        let runs = |it: &Operation| context.copies(it.varies) * context.share(it.varies);
        let count = body.operations.iter().filter(is_scalar).map(runs).fold(0.0, f64::max);
        Work { instructions: 1.0, multiply: BROADCAST, vector: 1.0 / VECTOR_PIPES, ..Work::default() } * count
    }

    fn branch(&self, branch: &Branch, context: &Context) -> Work {
        let diverges = context.width(branch.condition).is_some();
        let has_loops = branch.arms.iter().any(|arm| arm.1.with_arms().iter().any(|it| !it.loops.is_empty()));
        let apart = if has_loops && branch.is_speculatable { AxisSet::default() } else { branch.condition };
        let (mut inner, count) = context.unjammed(apart, branch.varies);
        inner.panel = inner.panel.filter(|panel| branch.is_speculatable && !panel.is_in_fold);
        inner.walk = None;
        let is_unpredictable = !branch.is_on_indices && !diverges;
        let mut work = Work::serial(match () {
            () if is_unpredictable => MISPREDICTION,
            () if !branch.is_on_indices || !context.is_in_fold || has_loops => 0.0,
            () if diverges => MASKED_GUARD * context.edges / context.reuse(branch.varies).unwrap_or(1.0),
            () => GUARD,
        });
        for (share, arm) in &branch.arms {
            let share = match (diverges, branch.is_on_indices) {
                (true, false) => 1.0,
                // The vectors that straddle the guard run its loops under a mask.
                (true, true) if has_loops => {
                    (share + context.edges).min(1.0) + (MASKED - 1.0) * context.edges
                }
                _ => *share,
            };
            work += self.body(arm, &inner) * share;
        }
        work.copied(count)
    }

    /// One run of a loop.
    pub(crate) fn run(&self, nest: &Loop, around: &Context) -> Work {
        let schedule = &self.schedules[nest.number()];
        let is_straight = nest.is_straight(schedule);
        // An array of the kernel's own is made for one copy after another.
        let apart = if matches!(nest.form, Form::Fold | Form::For) {
            nest.bounds.without(nest.slope)
        } else {
            nest.varies
        };
        let (around, count) = around.unjammed(apart, nest.varies);
        let context = self.within(nest, schedule, &around);
        let mut trip = self.body(&nest.body, &context);
        if is_straight {
            return trip.copied(count) * nest.points().min(1.0);
        }

        let trips: Vec<_> = (0..nest.axes.len()).map(|axis| self.trips(nest, axis, &context)).collect();
        let (total, inner) = (trips.iter().product::<f64>(), context.innermost.map_or(1.0, |it| it.1));
        let is_clamped =
            schedule.lanes.is_some_and(|it| !self.is_whole(nest, it.axis)) && self.overlaps(nest);
        trip.instructions += if is_clamped { 2.0 * TRIP } else { TRIP };
        trip += self.in_turn(nest, schedule);
        let (spilled, reloaded) = self.spilled(nest, &context);
        let unrolled = schedule.unroll.iter().map(|it| it.count as f64);
        let terms = if is_direct(nest, &context) { unrolled.product() } else { 1.0 };
        let recurrence =
            terms * (nest.recurrence + if spilled > 0.0 && !nest.carried.is_empty() { RELOAD } else { 0.0 });
        let spilled = spilled * terms + reloaded * LOAD;
        trip.instructions += 2.0 * spilled;
        trip.serial += SPILL * spilled;
        // Other trips, or other runs of a short loop, fill the gaps in a chain if they are in the window with it.
        let hidden = |instructions: f64| (instructions / WINDOW).min(1.0);
        let is_repeated = around.innermost.is_some();
        let recurrence = recurrence * if is_repeated { hidden(trip.instructions * total) } else { 1.0 };
        let latency = recurrence.max(nest.critical_path * hidden(trip.instructions));
        let busy = trip.throughput();
        // A chain that all but fills the trip leaves no slack for any delay.
        let delays = CONTENTION * busy.min(recurrence).powi(2) / busy.max(recurrence);
        let mut cycles = total * (busy.max(latency) + delays + trip.serial);
        let is_rolled = |axis: usize| trips[axis] > 1.0 && schedule.step(axis) == 1;
        if schedule.jam.iter().any(|jam| (jam.axis + 1..trips.len()).any(is_rolled)) {
            cycles *= FAR_ROWS;
        }
        if let Some(width) = around.width(nest.bounds.without(nest.slope)) {
            cycles *= 1.0 + DIVERGENCE * self.registers(4, width);
        }
        // The trips that only some rows or lanes have run a row at a time, or under a mask.
        let rows = around.copies(nest.slope);
        let spread = rows * around.width(nest.slope).unwrap_or(1) as f64 - 1.0;
        if spread > 0.0 {
            cycles += MASKED * spread.min(total) * (busy + latency) + LOOP_ENTRY * rows + MISPREDICTION;
            trip.size *= 2.0;
        }
        cycles += LOOP_ENTRY * total / inner.max(1.0) + self.around_lanes(nest, &trips);

        let mut work = Work { size: trip.size, followed: trip.followed, ..Work::serial(cycles) };
        // The edges of a loop in lanes have a body of their own.
        work.size *= if schedule.lanes.is_some_and(|it| !self.is_whole(nest, it.axis)) { 1.5 } else { 1.0 };
        work.serial +=
            self.task_overhead(nest) + self.pass_overhead(nest) + self.chunk_overhead(nest, cycles);
        work.shared_out = total * trip.shared_out + self.saved_by_threads(nest, work.serial);
        work.copied(count)
    }

    /// What it takes to hand state from lane to lane, along the first axis of a sweep or a filter.
    fn in_turn(&self, nest: &Loop, schedule: &Schedule) -> Work {
        let has_state = matches!(nest.form, Form::Sweep | Form::Filter);
        let Some(width) = schedule.lanes.filter(|it| has_state && it.axis == 0).map(|it| it.count) else {
            return Work::default();
        };
        if nest.axes[0].kind == AxisKind::Sequential {
            return Work { size: width as f64, ..Work::serial(width as f64 * nest.recurrence.max(SCATTER)) };
        }
        let mut work = Work::default();
        let written = nest.body.accesses.iter().filter(|it| it.is_write && nest.carried.is_empty());
        for bytes in
            written.map(|it| self.kernel.arrays[it.array].bytes).chain(nest.carried.iter().map(|it| it.bytes))
        {
            let steps = (width as f64 / self.registers(bytes, width)).log2() + 1.0;
            work += self.vector_op(bytes, width).copied(PREFIX_STEP * steps);
        }
        work
    }

    /// The registers that a trip of `nest` lacks: for what changes, and for invariants, which cost only a load.
    fn spilled(&self, nest: &Loop, context: &Context) -> (f64, f64) {
        let registers =
            |held: &Held| context.width(held.varies).map_or(1.0, |width| self.registers(held.bytes, width));
        // The terms that are unrolled together are summed apart, in one more register for each sum.
        let sums = if self.schedules[nest.number()].unroll.is_empty() || is_direct(nest, context) {
            1.0
        } else {
            2.0
        };
        let own = if nest.form == Form::Fold { nest.depth } else { nest.depths().end };
        let copied = |held: &Held| registers(held) * context.copies(held.varies.outside(own));
        let own_steps = nest.body.operations.iter().filter(|it| it.unit == Unit::Elementary);
        let within =
            own_steps.map(|it| ELEMENTARY_VALUES * registers(&Held { bytes: it.bytes, varies: it.varies }));
        let straight = nest.children().into_iter().filter(|it| it.is_straight(&self.schedules[it.number()]));
        let unrolled = straight.map(|it| it.carried.iter().chain(&it.temporaries).map(registers).sum());
        // A tap reads what the last one read for the next row, and LLVM keeps that in a register meanwhile.
        let slides = |depth: usize| {
            let is_jammed = |it: &Subscript| {
                context.copies.iter().any(|copy| copy.0 != depth && it.step(copy.0).is_some_and(|it| it != 0))
            };
            let mut subscripts = nest.body.accesses.iter().flat_map(|it| &it.subscripts);
            subscripts.any(|it| it.steps.iter().any(|step| step.0 == depth) && is_jammed(it))
        };
        let taps = self.schedules[nest.number()].unroll.iter().filter(|it| slides(nest.depth + it.axis));
        // A strided read loads two registers for each that it keeps.
        let is_strided = |it: &&Access| {
            let pattern = context.lanes.map(|lanes| it.pattern(&self.kernel.arrays[it.array], lanes, None));
            !it.is_write && context.reuse(it.varies).is_none() && matches!(pattern, Some(Pattern::Records(_)))
        };
        let shuffled = nest.body.accesses.iter().find(is_strided).map(|_| 2.0);
        let changing = within.chain(unrolled).chain(shuffled).fold(0.0, f64::max)
            + taps.map(|it| it.count as f64 - 1.0).sum::<f64>()
            + nest
                .carried
                .iter()
                .map(|held| sums * copied(held))
                .chain(nest.temporaries.iter().map(registers))
                .sum::<f64>();
        let invariant =
            nest.invariants.iter().filter(|held| context.width(held.varies).is_some()).map(copied);
        let room = self.vector_registers as f64 - changing;
        ((-room).max(0.0), (invariant.sum::<f64>() - room.max(0.0)).max(0.0))
    }
}
