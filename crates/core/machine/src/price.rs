//! The price of a kernel under given schedules.

use std::fmt;

use crate::costs::{ALLOCATION, BLOAT, CACHE_BANDWIDTH, COLD_INSTRUCTION, CORES_TO_SATURATE, UNHIDDEN};
use crate::model::Model;
use crate::pipeline::{Context, Work};
use crate::{Loop, Target};

/// The slowest part of the machine, for some kernel.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Bottleneck {
    /// The cores' own units.
    #[default]
    Core,
    /// The second-level caches.
    L2,
    /// The shared cache.
    L3,
    /// Memory.
    Memory,
}

impl fmt::Display for Bottleneck {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Core => "the core",
            Self::L2 => "the L2 cache",
            Self::L3 => "the L3 cache",
            Self::Memory => "memory",
        })
    }
}

/// What one run of a kernel costs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Price {
    /// The time on all cores.
    pub cycles: f64,
    /// The time on one.
    pub serial_cycles: f64,
    /// The time on one, if all data were in its first-level cache.
    pub core_cycles: f64,
    /// What bounds it.
    pub bottleneck: Bottleneck,
    /// Whether data comes from beyond the cores' own caches.
    pub streams: bool,
    /// Whether some comes from beyond the shared cache too.
    pub reaches_memory: bool,
    /// The accesses whose lanes follow a layout that the user wrote.
    pub followed: usize,
    /// The time, with a charge for the size of the code. Schedules are ranked by this.
    pub score: f64,
}

impl Price {
    /// Following the layouts that the user wrote comes before time.
    pub fn beats(&self, other: &Self) -> bool {
        self.followed > other.followed || self.followed == other.followed && self.score < other.score
    }
}

/// The time of each part of the machine, given that of the cores and the bytes that come into each cache.
pub(crate) fn parts(target: &Target, core: f64, traffic: [f64; 3], threads: f64) -> [f64; 4] {
    let memory = target.resources.memory_bandwidth as f64 * threads.min(CORES_TO_SATURATE);
    // What comes from farther away passes the nearer caches on its way, at no further cost.
    let rates =
        [CACHE_BANDWIDTH[0] * (target.resources.multiply_bits as f64 / 512.0).max(1.0), CACHE_BANDWIDTH[1]];
    let [l2, l3] =
        [0, 1].map(|level| (traffic[level] - traffic[level + 1]).max(0.0) / rates[level] / threads);
    [core, l2, l3, traffic[2] / memory]
}

/// The time of all the parts: those of memory add up, and overlap that of the cores.
pub(crate) fn total([core, l2, l3, memory]: [f64; 4]) -> f64 {
    let waiting = l2 + l3 + memory;
    core.max(waiting) + UNHIDDEN * core.min(waiting)
}

/// Guessed extents are large, so data is as likely to be in cache after all, and to take only the time of the `core`.
pub(crate) fn hedged(cycles: f64, core: f64, is_exact: bool) -> f64 {
    if is_exact { cycles } else { (cycles + core) / 2.0 }
}

impl Model<'_> {
    /// The price of one run of `nest`, with no lanes around it.
    pub fn price(&self, nest: &Loop) -> Price {
        let work = self.run(nest, &Context::default());
        let threads = work.cycles().max(1.0) / (work.cycles() - work.shared_out).max(1.0);
        self.priced(nest, work, self.traffic(nest, threads))
    }

    /// [`Self::price`], if all data were in the first-level cache. It is much quicker to find.
    pub fn core_price(&self, nest: &Loop) -> Price {
        self.priced(nest, self.run(nest, &Context::default()), [0.0; 3])
    }

    fn priced(&self, nest: &Loop, work: Work, traffic: [f64; 3]) -> Price {
        let (core, is_root) = (work.cycles(), nest.number() == 0);
        let fixed = if is_root && nest.form != crate::Form::Fold { ALLOCATION } else { 0.0 };
        let serial = total(parts(self.target, core, traffic, 1.0));
        // Threads share the waiting too, which may make them worth starting.
        let saved = work.shared_out.max(self.saved_by_threads(nest, serial) * core / serial.max(1.0));
        let times = parts(self.target, core - saved, traffic, core.max(1.0) / (core - saved).max(1.0));
        let kinds = [Bottleneck::Core, Bottleneck::L2, Bottleneck::L3, Bottleneck::Memory];
        let slowest =
            kinds.into_iter().zip(times).reduce(|this, that| if that.1 > this.1 { that } else { this });
        let cycles = total(times) + fixed;
        let cold = if is_root { COLD_INSTRUCTION * work.size / self.kernel.repeats.max(1.0) } else { 0.0 };
        Price {
            cycles,
            serial_cycles: serial + fixed,
            core_cycles: core,
            bottleneck: slowest.map(|slowest| slowest.0).unwrap_or_default(),
            streams: traffic[1] > 0.0,
            reaches_memory: traffic[2] > 0.0,
            followed: work.followed,
            score: hedged(cycles, times[0] + fixed, self.is_exact) * (1.0 + work.size / BLOAT) + cold,
        }
    }
}
