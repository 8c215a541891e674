//! The second half of the search: blocks, chunks, tasks and tiles, around what happens in registers.

use super::{Plan, Planner};
use crate::costs::{LONGEST_RUN, STREAMS};
use crate::{AxisKind, Bottleneck, Form, Loop, Schedule};

/// The factors by which a larger task, and any other cut, must win where extents are estimates, which may be far off.
const MARGINS: [f64; 2] = [0.99, 0.95];

impl Planner<'_> {
    /// Makes `change` if it beats the `best` so far by the factor `margin`.
    fn attempt(&mut self, nest: &Loop, best: &mut Plan, margin: f64, change: impl FnOnce(&mut [Schedule])) {
        change(&mut self.model.schedules);
        let price = self.model.price(nest);
        let mut other = self.taken(nest, price);
        if price.score < margin * best.price.score {
            std::mem::swap(best, &mut other);
        }
        self.adopt(nest, best);
        self.rejected.iter_mut().filter(|_| nest.number() == 0).for_each(|all| all.push(other.clone()));
    }

    /// The present schedule of `nest`, with the pieces, tasks and tiles that pay.
    pub(super) fn cut(&mut self, nest: &Loop, may_thread: bool, core_cycles: f64) -> Plan {
        let own = nest.number();
        let is_long = |fold: &&Loop| {
            let schedule = &self.model.schedules[fold.number()];
            fold.can_lift && !fold.is_fixed && schedule.copies(0) == 1
        };
        let is_lifted = |fold: &Loop| fold.stated.split.or(fold.stated.block).is_some();
        let folds = nest.body.loops.iter().filter(is_long).filter(|_| !nest.body.loops.iter().any(is_lifted));
        let fold = folds.max_by(|a, b| a.points().total_cmp(&b.points())).filter(|_| !nest.is_fixed);
        let panel =
            self.schedule(nest).lanes.filter(|_| self.model.schedules[own].pack && self.freedom.tiles);
        let block =
            fold.zip(panel).and_then(|(fold, lanes)| Some((fold, self.model.block(fold, lanes.count, 0.4)?)));
        // A panel of unknown length must not be trusted to fit.
        if let Some((fold, terms)) = block.filter(|(fold, _)| !fold.axes[0].is_static) {
            self.schedule(fold).block = Some(terms);
        }
        let mut best = self.taken(nest, self.model.price(nest));
        if nest.is_fixed || nest.axes.is_empty() {
            return best;
        }
        let [larger, margin] = if self.model.is_exact { [1.0, MARGINS[0]] } else { MARGINS };
        if let Some((fold, terms)) = block {
            self.attempt(nest, &mut best, margin, |all| all[fold.number()].block = Some(terms));
        }

        let (may_thread, cycles) =
            (may_thread && self.freedom.tasks, core_cycles.max(best.price.serial_cycles / 2.0));
        let may_split = may_thread && self.freedom.split;
        let can_split = |fold: &Loop| {
            may_split && fold.can_split && matches!(fold.axes[0].kind, AxisKind::Reduction | AxisKind::Scan)
        };
        // An unknown extent may be of any length, so it is cut in any case, and each call decides about threads.
        let may_be_long = nest.axes.iter().any(|axis| axis.unknown.is_some());
        if can_split(nest) && self.model.schedules[own].copies(0) == 1 {
            // Each chunk of an accumulating update has a copy of the array.
            let cores = self.model.target.resources.cores as f64;
            let counts = if nest.form == Form::Accumulate {
                vec![cores, 4.0 * cores]
            } else {
                vec![Schedule::MOST_CHUNKS as f64]
            };
            for count in counts {
                let terms = self.model.chunk(nest, cycles, count);
                let margin =
                    if may_be_long && !best.schedules[0].has_threads() { f64::INFINITY } else { margin };
                self.attempt(nest, &mut best, margin, |all| all[own].split = Some(terms));
            }
        }
        if !nest.has_parallel_axis() {
            return best;
        }
        for tasks in if may_thread { self.model.strips(nest, cycles) } else { Vec::new() } {
            let margin = if may_be_long && !best.schedules[0].has_threads() { f64::INFINITY } else { larger };
            self.attempt(nest, &mut best, margin, |all| (all[own].tasks, all[own].split) = (tasks, None));
        }
        if !nest.is_parallel() {
            return best;
        }
        // Each tile packs its panel again, which only a sure saving of memory's bandwidth makes up for.
        let wants_tiles = match best.schedules[0].pack {
            true => best.price.bottleneck == Bottleneck::Memory && self.model.is_exact,
            false => best.price.bottleneck != Bottleneck::Core,
        };
        if self.freedom.tiles && wants_tiles {
            let has_tasks = !self.model.schedules[own].tasks.is_empty();
            for tile in self.model.cache_tiles(nest) {
                self.attempt(nest, &mut best, margin, |all| match has_tasks {
                    true => all[own].tasks = tile,
                    false => all[own].tiles = vec![tile],
                });
            }
        }
        if let Some(fold) = fold.filter(|fold| can_split(fold)) {
            let terms = self.model.chunk(fold, cycles, 8.0 * self.model.target.resources.cores as f64);
            self.attempt(nest, &mut best, margin, |all| {
                (all[own].tasks, all[fold.number()].block, all[fold.number()].split) =
                    (Vec::new(), None, Some(terms));
            });
        }
        // A walk down narrow strips becomes a few streams along the rows.
        let streams = |fold: &&Loop| {
            let is_waiting = matches!(best.price.bottleneck, Bottleneck::L3 | Bottleneck::Memory);
            let (first, rest) = (fold.axes[0], &fold.axes[1..]);
            let is_long = first.is_static && (4.0 * STREAMS..=LONGEST_RUN * STREAMS).contains(&first.extent);
            self.freedom.tiles && is_waiting && is_long && rest.is_empty() && !best.schedules[0].pack
        };
        if let Some(fold) = fold.filter(streams) {
            if can_split(fold) {
                self.attempt(nest, &mut best, margin, |all| {
                    (all[own].tasks, all[fold.number()].block, all[fold.number()].split) =
                        (Vec::new(), None, Some(STREAMS as i64));
                });
            }
            for tasks in may_thread.then(|| self.model.shares(nest)).flatten().into_iter().chain([Vec::new()])
            {
                self.attempt(nest, &mut best, margin, |all| {
                    (all[own].tasks, all[own].tiles) = (tasks, Vec::new());
                    (all[fold.number()].block, all[fold.number()].split) = (Some(STREAMS as i64), None);
                });
            }
        }
        best
    }
}
