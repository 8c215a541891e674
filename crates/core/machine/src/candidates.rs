//! The schedules that are worth pricing for one loop.

use crate::costs::{
    LARGEST_JAMMED, MOST_OPS, MOST_ROWS, MOST_UNROLLED, MOST_VECTORS, TASK_WORK, WIDEST_STRIP,
};
use crate::model::Model;
use crate::{Access, AxisKind, Factor, Form, Loop, Schedule};

/// How far the loops within lanes are unrolled. Each way includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unrolling {
    Nothing,
    /// The short folds, and the small last axes of other nests.
    Whole,
    /// The short last axes of longer folds, and strips of long windows.
    Strips,
    /// Register blocks of the nests that hold folds, within lanes of this depth and width.
    Blocks(usize, usize),
}

/// The last axes of `nest`, each whole, for as long as they are at most `longest`, and `most` together.
fn last_axes(nest: &Loop, [longest, most]: [f64; 2], stop: Option<usize>) -> (Vec<Factor>, usize) {
    let (mut factors, mut points, mut first) = (Vec::new(), 1.0, nest.axes.len());
    for (axis, it) in nest.axes.iter().enumerate().rev() {
        points *= it.extent;
        if !it.is_static || it.extent < 1.0 || it.extent > longest || points > most || Some(axis) == stop {
            break;
        }
        factors.splice(..0, (it.extent > 1.0).then_some(Factor { axis, count: it.extent as usize }));
        first = axis;
    }
    (factors, first)
}

/// The reads in the folds of `nest` that change at the depth `varied` and not along its axis `shared`: a product's right operand.
fn shared_reads(nest: &Loop, shared: usize, varied: Option<usize>) -> Vec<&Access> {
    let folds =
        nest.children().into_iter().filter(|inner| inner.form == Form::Fold && inner.bounds == inner.slope);
    let is_shared = |(fold, read): &(&Loop, &Access)| {
        fold.depths().any(|depth| read.varies.contains(depth))
            && varied.is_none_or(|depth| read.varies.contains(depth))
            && !read.varies.contains(nest.depth + shared)
    };
    folds
        .flat_map(|fold| fold.accesses().map(move |read| (fold, read)))
        .filter(is_shared)
        .map(|it| it.1)
        .collect()
}

/// `size` as a whole number of `step`s, of which there is at least one. A nest with no work asks for any number.
fn in_steps(size: f64, step: usize) -> i64 {
    const MOST: f64 = (1u64 << 32) as f64;
    ((size / step as f64).min(MOST).ceil() as i64).max(1) * step as i64
}

/// The size, in `step`s and about `most`, that cuts `extent` most evenly.
pub fn evenly(extent: f64, most: f64, step: usize) -> i64 {
    in_steps(extent / (extent / most.max(1.0)).ceil().max(1.0), step)
}

impl Model<'_> {
    /// The ops of one trip of `nest`, with the loops within it as they are now scheduled.
    fn ops(&self, nest: &Loop) -> f64 {
        let of_loop = |inner: &Loop| {
            let schedule = &self.schedules[inner.number()];
            self.ops(inner) * (0..inner.axes.len()).map(|axis| schedule.copies(axis) as f64).product::<f64>()
        };
        let bodies = nest.body.with_arms().into_iter();
        let own = |body: &crate::Body| {
            body.operations.iter().map(|it| it.count).sum::<f64>() + body.accesses.len() as f64
        };
        1.0 + bodies.map(|body| own(body) + body.loops.iter().map(of_loop).sum::<f64>()).sum::<f64>()
    }

    /// The widths for lanes on `axis`, narrowest first.
    pub(crate) fn widths(&self, nest: &Loop, axis: usize) -> Vec<usize> {
        let (depth, arrays) = (nest.depth + axis, &self.kernel.arrays);
        let operations = nest.bodies().flat_map(|body| &body.operations).map(|it| (it.varies, it.bytes));
        let accesses = nest.accesses().map(|it| (it.varies, arrays[it.array].bytes));
        let varying = operations.chain(accesses).filter(|it| it.0.contains(depth));
        let natural: Vec<_> = varying.map(|(_, bytes)| self.vector_bits / 8 / bytes).collect();
        let [fewest, most] = [natural.iter().min(), natural.iter().max()]
            .map(|it| it.copied().unwrap_or(self.vector_bits / 32));
        let widest = (nest.axes[axis].extent as usize).clamp(2, 1024).next_power_of_two();
        let pinned = nest.accesses().map(|it| &arrays[it.array]).filter(|array| array.is_pinned);
        let stated = pinned.filter_map(|array| Some(array.blocking?.1)).filter(|&width| width > 1);
        let narrowest = stated.fold(fewest.min(widest), usize::min);
        let widths = std::iter::successors(Some(narrowest), |width| Some(width * 2));
        widths.take_while(|&width| width <= widest.min(most.max(fewest * MOST_VECTORS))).collect()
    }

    /// The axes of a fold to unroll, with lanes on another or on none.
    pub(crate) fn unrolled(&self, fold: &Loop, lanes: Option<usize>, how: Unrolling) -> Vec<Factor> {
        let most = MOST_UNROLLED.min(MOST_OPS / self.ops(fold));
        let (factors, first) = last_axes(fold, [most; 2], lanes);
        let Some(last) = fold.axes.last().filter(|_| how > Unrolling::Nothing) else { return Vec::new() };
        if first == 0 {
            return factors;
        }
        // Terms that are unrolled together are combined among themselves first.
        if last.kind != AxisKind::Reduction || how < Unrolling::Strips && lanes.is_none() {
            return Vec::new();
        }
        let axis = fold.axes.len() - 1;
        let slides = |read: &Access| {
            read.subscripts
                .last()
                .is_some_and(|it| it.steps.len() > 1 && it.step(fold.depth + axis) == Some(1))
        };
        let is_long_window =
            first > axis && last.is_static && last.takes_lanes && lanes.is_none() && how == Unrolling::Strips;
        if is_long_window && most >= WIDEST_STRIP as f64 && fold.accesses().any(slides) {
            return vec![Factor { axis, count: WIDEST_STRIP }];
        }
        factors
    }

    /// The small last axes of a parallel nest, jammed whole, so that the fields of a record share their work.
    pub(crate) fn record(&self, nest: &Loop, lanes: Option<usize>) -> Vec<Factor> {
        let [longest, most] = LARGEST_JAMMED;
        last_axes(nest, [longest, most.min(MOST_OPS / self.ops(nest))], lanes).0
    }

    /// The register blocks of a parallel nest: rows that go through its folds together, and share what they read.
    pub(crate) fn blocks(&self, nest: &Loop, lanes: Option<Factor>) -> Vec<Factor> {
        let (lane_axis, room) = (lanes.map(|it| it.axis), self.room(nest, lanes.map_or(1, |it| it.count)));
        let shares = |&axis: &usize| {
            Some(axis) != lane_axis
                && nest.axes[axis].extent >= 2.0
                && !shared_reads(nest, axis, lane_axis.map(|axis| nest.depth + axis)).is_empty()
        };
        let along = |axis: usize| {
            let extent = nest.axes[axis].extent;
            let most = (room.min(extent) as usize).min(MOST_ROWS);
            let mut counts =
                vec![most, most.saturating_sub(1), evenly(extent, most as f64, 1) as usize, most * 2 / 3];
            counts.sort_unstable();
            counts.dedup();
            counts
                .into_iter()
                .filter(move |count| (2..=most).contains(count))
                .map(move |count| Factor { axis, count })
        };
        (0..nest.axes.len()).rev().filter(shares).take(2).flat_map(along).collect()
    }

    /// The register block of a nest that lies within `width` lanes at `depth`.
    pub(crate) fn inner_block(&self, nest: &Loop, (depth, width): (usize, usize)) -> Option<Factor> {
        let axis = nest
            .axes
            .len()
            .checked_sub(1)
            .filter(|&axis| !shared_reads(nest, axis, Some(depth)).is_empty())?;
        let most = self.room(nest, width).min(MOST_ROWS as f64).floor();
        Some(Factor { axis, count: evenly(nest.axes[axis].extent, most, 1) as usize })
            .filter(|it| it.count > 1)
    }

    /// The most rows of `nest` whose sums fit the registers, in `width` lanes.
    fn room(&self, nest: &Loop, width: usize) -> f64 {
        let registers = |fold: &Loop| {
            let width = self.schedules[fold.number()].lanes.map_or(width, |it| it.count);
            let each = fold.carried.iter().map(|sum| self.registers(sum.bytes, width));
            [each.clone().sum::<f64>(), each.fold(1.0, f64::max)]
        };
        let [sums, row] = nest
            .children()
            .into_iter()
            .map(registers)
            .fold([1.0; 2], |most: [f64; 2], it| [most[0].max(it[0]), most[1].max(it[1])]);
        // A row of what is shared, and a scalar, need registers too.
        ((self.vector_registers as f64 - row - 1.0) / sums).min(MOST_OPS / self.ops(nest))
    }

    /// `schedule` in each loop order of a parallel nest that may suit it, and with a panel where that may.
    pub(crate) fn orders(&self, nest: &Loop, schedule: &Schedule) -> Vec<Schedule> {
        let Some(lanes) = schedule.lanes else { return Vec::new() };
        let axes = || (0..nest.axes.len()).filter(|&axis| axis != lanes.axis);
        let in_order = |is_within: &dyn Fn(usize) -> bool, pack: bool| {
            let (within, around): (Vec<_>, Vec<_>) = axes().partition(|&axis| is_within(axis));
            let order = [around, vec![lanes.axis], within].concat();
            Schedule { order: if order.is_sorted() { Vec::new() } else { order }, pack, ..schedule.clone() }
        };
        let mut found = vec![in_order(&|axis| axis > lanes.axis && nest.is_unrolled(axis, schedule), false)];
        let shared =
            schedule.jam.iter().map(|jam| shared_reads(nest, jam.axis, Some(nest.depth + lanes.axis)));
        if let Some(reads) = shared.rev().find(|reads| !reads.is_empty()) {
            let is_row = |axis: usize| reads.iter().all(|read| !read.varies.contains(nest.depth + axis));
            found.push(in_order(&is_row, false));
            found.extend(
                reads
                    .iter()
                    .any(|read| !read.is_prepacked(nest.depth + lanes.axis))
                    .then(|| in_order(&is_row, true)),
            );
        }
        let is_block =
            |inner: &&Loop| !self.schedules[inner.number()].jam.is_empty() && !inner.children().is_empty();
        found.extend(
            nest.children().iter().any(is_block).then(|| Schedule { pack: true, ..schedule.clone() }),
        );
        found.retain(|other| other != schedule);
        found.dedup();
        found
    }

    /// Tiles that follow the loop order, from the least that is worth a task upwards. `cycles` are those of `nest`.
    pub(crate) fn strips(&self, nest: &Loop, cycles: f64) -> Vec<Vec<i64>> {
        let schedule = &self.schedules[nest.number()];
        let strip = |work: f64| {
            let (mut sizes, mut room) = (vec![0; nest.axes.len()], (nest.points() * work / cycles).max(1.0));
            room /= (0..sizes.len())
                .map(|axis| nest.axes[axis].extent.min(schedule.step(axis) as f64))
                .product::<f64>();
            let mut order = schedule.loop_order(sizes.len());
            order.sort_by_key(|&axis| nest.axes[axis].kind != AxisKind::Parallel);
            for axis in order.into_iter().rev() {
                let (it, step) = (nest.axes[axis], schedule.step(axis));
                let (trips, taken) = ((it.extent / step as f64).ceil().max(1.0), room.floor().max(1.0));
                // An estimate may be far too small, so a tile never takes the whole of an unknown extent.
                sizes[axis] = match it.is_static {
                    _ if it.kind != AxisKind::Parallel => 0,
                    true if trips <= taken * 1.5 => 0,
                    // The last round of tasks should have one for each core.
                    true => {
                        let cores = self.target.resources.cores as f64;
                        let rounds = (trips / taken / cores).ceil();
                        evenly(
                            it.extent,
                            (trips / (rounds * cores)).ceil().max(taken / 2.0).ceil() * step as f64,
                            step,
                        )
                    }
                    false => taken.min(1e9) as i64 * step as i64,
                };
                room /= trips;
            }
            sizes
        };
        let works = std::iter::successors(Some(TASK_WORK), |work| Some(work * 4.0));
        let mut strips: Vec<_> =
            works.take_while(|&work| work < cycles.max(2.0 * TASK_WORK)).take(10).map(strip).collect();
        strips.dedup();
        strips
    }

    /// Tasks that give each core one share of the axis in lanes.
    pub(crate) fn shares(&self, nest: &Loop) -> Option<Vec<i64>> {
        let lanes = self.schedules[nest.number()].lanes?;
        let (mut sizes, cores) = (vec![0; nest.axes.len()], self.target.resources.cores as f64);
        sizes[lanes.axis] = in_steps(nest.axes[lanes.axis].extent / cores, lanes.count);
        Some(sizes)
    }

    /// Tiles that cut an inner axis, so that what the outer ones use again is still in cache.
    pub(crate) fn cache_tiles(&self, nest: &Loop) -> Vec<Vec<i64>> {
        let schedule = &self.schedules[nest.number()];
        let mut order = schedule.loop_order(nest.axes.len());
        order.retain(|&axis| nest.axes[axis].extent > schedule.step(axis) as f64);
        let tile = |pair: &[usize], lengths: [f64; 2]| {
            let mut sizes: Vec<_> =
                nest.axes.iter().map(|it| if it.is_static { 0 } else { it.extent as i64 }).collect();
            order
                .iter()
                .take_while(|&&axis| axis != pair[0])
                .for_each(|&axis| sizes[axis] = schedule.step(axis) as i64);
            for (&axis, length) in pair.iter().zip(lengths) {
                sizes[axis] = evenly(nest.axes[axis].extent, length, schedule.step(axis));
            }
            (nest.axes[pair[1]].extent >= 2.0 * lengths[1]).then_some(sizes)
        };
        let lengths = [[64.0, 16.0], [64.0, 64.0], [32.0, 512.0], [32.0, 8192.0]];
        order
            .windows(2)
            .flat_map(|pair| lengths.into_iter().filter_map(move |lengths| tile(pair, lengths)))
            .collect()
    }

    /// The terms of a chunk of `fold`, all of which take `cycles`.
    pub(crate) fn chunk(&self, fold: &Loop, cycles: f64, most_chunks: f64) -> i64 {
        let (first, step) = (fold.axes[0], self.schedules[fold.number()].step(0));
        let least = first.extent * 2.0 * TASK_WORK / cycles.max(1.0);
        match first.is_static {
            true => evenly(first.extent, least.max(first.extent / most_chunks), step),
            false => in_steps(least, step),
        }
    }

    /// The terms of `fold` whose panel fills `share` of the second-level cache, if it may have more.
    pub(crate) fn block(&self, fold: &Loop, width: usize, share: f64) -> Option<i64> {
        let (first, bytes) = (fold.axes[0], fold.carried.first()?.bytes * width);
        let others: f64 = fold.axes[1..].iter().map(|axis| axis.extent).product();
        let most = share * self.target.resources.l2_bytes as f64 / (bytes as f64 * others.max(1.0));
        match first.is_static {
            _ if most < 1.0 => None,
            true => (first.extent > most).then(|| evenly(first.extent, most, 1)),
            false => Some(most as i64),
        }
    }
}
