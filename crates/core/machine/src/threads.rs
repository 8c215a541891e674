//! Tasks, chunks and passes: what cutting a nest up costs, and what threads then save.

use crate::costs::{ALLOCATION, CACHE_BANDWIDTH, FIRST_PASS, IMBALANCE, PRIVATE_PASSES, TASK};
use crate::model::Model;
use crate::{Form, Loop, Schedule};

impl Model<'_> {
    /// The indices of `axis` in the innermost tile.
    pub(crate) fn tile(&self, nest: &Loop, axis: usize) -> f64 {
        let schedule = &self.schedules[nest.number()];
        let sizes = schedule.tiles.iter().chain([&schedule.tasks]).filter_map(|sizes| sizes.get(axis));
        sizes.filter(|&&size| size > 0).fold(nest.axes[axis].extent, |least, &size| least.min(size as f64))
    }

    /// Into how many chunks or blocks a fold is cut.
    pub(crate) fn pieces(&self, fold: &Loop) -> f64 {
        let schedule = &self.schedules[fold.number()];
        let count = |terms: i64| (fold.axes[0].extent / terms as f64).ceil().max(1.0);
        let chunks = schedule.split.map(|terms| count(terms).min(Schedule::MOST_CHUNKS as f64));
        chunks.or(schedule.block.map(count)).unwrap_or(1.0)
    }

    /// The fold within `nest` for each of whose pieces the whole nest runs.
    pub(crate) fn lifted<'a>(&self, nest: &'a Loop) -> Option<&'a Loop> {
        nest.body.loops.iter().find(|inner| inner.can_lift && self.pieces(inner) > 1.0)
    }

    /// The tasks of `nest`, if it has threads.
    pub(crate) fn tasks(&self, nest: &Loop) -> Option<f64> {
        let schedule = &self.schedules[nest.number()];
        let count = |(&size, axis): (&i64, &crate::Axis)| {
            if size > 0 { (axis.extent / size as f64).ceil() } else { 1.0 }
        };
        let own =
            (!schedule.tasks.is_empty()).then(|| schedule.tasks.iter().zip(&nest.axes).map(count).product());
        let split = match nest.form {
            Form::Generate => self.lifted(nest),
            _ => Some(nest).filter(|nest| !nest.can_lift),
        };
        let chunks = split.filter(|it| self.schedules[it.number()].split.is_some()).map(|it| self.pieces(it));
        own.into_iter().chain(chunks).reduce(|own, chunks| own * chunks)
    }

    pub(crate) fn task_overhead(&self, nest: &Loop) -> f64 {
        self.tasks(nest).map_or(0.0, |tasks| TASK * tasks)
    }

    /// Storing the partial results of each piece of a fold, and reading them again.
    pub(crate) fn pass_overhead(&self, nest: &Loop) -> f64 {
        let Some(fold) = self.lifted(nest) else { return 0.0 };
        let lanes = self.schedules[nest.number()].lanes.map_or(1, |lanes| lanes.count);
        let sums: f64 = fold.carried.iter().map(|held| self.registers(held.bytes, lanes)).sum();
        self.pieces(fold) * (ALLOCATION + 4.0 * sums * nest.points() / lanes as f64)
    }

    /// What the chunks of a nest with state add to its `cycles`: a first pass, or copies of the array.
    pub(crate) fn chunk_overhead(&self, nest: &Loop, cycles: f64) -> f64 {
        let written =
            || nest.body.accesses.iter().filter(|it| it.is_write).map(|it| &self.kernel.arrays[it.array]);
        match nest.form {
            _ if self.schedules[nest.number()].split.is_none() => 0.0,
            Form::Sweep => FIRST_PASS * cycles,
            Form::Accumulate => {
                let bytes: f64 =
                    written().map(|it| it.extents.iter().product::<f64>() * it.bytes as f64).sum();
                self.pieces(nest) * (ALLOCATION + PRIVATE_PASSES * bytes / CACHE_BANDWIDTH[1])
            }
            _ => 0.0,
        }
    }

    /// By how much less than its `cycles` on one thread `nest` takes on all. The run-time library keeps short work on one.
    pub(crate) fn saved_by_threads(&self, nest: &Loop, cycles: f64) -> f64 {
        let Some(tasks) = self.tasks(nest).filter(|&tasks| tasks > 1.0) else { return 0.0 };
        let resources = &self.target.resources;
        let fork = resources.fork_cycles as f64;
        let alone = match self.lifted(nest) {
            Some(fold) if self.schedules[fold.number()].block.is_some() => fork * self.pieces(fold),
            // The chunks' results go out to the shared cache, and one thread reads them back.
            Some(fold) => {
                let bytes: usize = fold.carried.iter().map(|held| held.bytes).sum();
                fork + 2.0 * self.pieces(fold) * nest.points() * bytes as f64 / CACHE_BANDWIDTH[1]
            }
            None => fork,
        };
        let rounds = (tasks / resources.cores as f64).ceil() + IMBALANCE;
        (cycles * (1.0 - rounds / tasks) - alone).max(0.0)
    }
}
