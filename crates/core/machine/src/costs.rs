//! The model's constants, each with where it comes from. Times are cycles.
//!
//! *Fitted* means set so that the model ranks the schedules of `make bench`'s nests as they measure, on Zen 3.
//! *Nominal* means a round figure for recent x86 cores, which we have not measured by itself. A *bound* is no
//! measurement: it limits the code that the compiler writes.

use crate::{Resources, Unit};

/// Nominal, for a processor that we cannot ask. [`crate::Target::new`] sets `multiply_bits`.
pub const NOMINAL_RESOURCES: Resources = Resources {
    cores: 8,
    megahertz: 3500,
    multiply_bits: 0,
    l1_bytes: 32 << 10,
    l2_bytes: 512 << 10,
    l3_bytes: 32 << 20,
    memory_bandwidth: 6,
    fork_cycles: 5000,
};

// The pipeline.

/// Nominal: the instructions that a core starts in a cycle.
pub const ISSUE_WIDTH: f64 = 4.0;
/// Nominal: the vector ops of any kind that it starts for each multiply-add that it could.
pub const VECTOR_PIPES: f64 = 1.6;
/// Nominal: one load of a scalar, or of up to half of `multiply_bits`.
pub const LOAD: f64 = 0.5;
/// Nominal: one such store.
pub const STORE: f64 = 1.0;
/// Fitted: the share of the time of its other units that a trip takes beyond that of its busiest.
pub const CONTENTION: f64 = 0.12;
/// Fitted: the instructions that a core looks ahead, to overlap one trip's chain of results with the next.
pub const WINDOW: f64 = 120.0;
/// Nominal: the instructions that count and branch, in each trip of a loop.
pub const TRIP: f64 = 2.0;
/// Fitted: starting and leaving a loop.
pub const LOOP_ENTRY: f64 = 2.0;
/// Fitted: finding the interior and the masks of a loop in lanes.
pub const LANES_ENTRY: f64 = 4.0;
/// Fitted: filling the lanes from a register.
pub const BROADCAST: f64 = 1.0;
/// Fitted: how many times as long masked code takes.
pub const MASKED: f64 = 1.4;
/// Fitted: a store of part of a register, without AVX-512.
pub const MASKED_STORE: f64 = 10.0;
/// Fitted: without AVX-512, the most points at the end of a row that are quicker as scalars than under a mask.
pub const LONGEST_SCALAR_EDGE: i64 = 3;
/// Fitted: a branch on indices among the terms of a fold in lanes.
pub const GUARD: f64 = 1.0;
/// Fitted: the same, in a vector whose lanes disagree on it.
pub const MASKED_GUARD: f64 = 8.0;
/// Fitted: lanes that have left a loop wait for the rest, so each further register of them wastes this share.
pub const DIVERGENCE: f64 = 0.1;
/// Nominal: mispredictions, for each scalar branch on data.
pub const MISPREDICTION: f64 = 2.0;
/// Nominal: one step of combining the lanes of a fold.
pub const ACROSS_LANES: f64 = 3.0;
/// Nominal: the instructions of one step of a scan within a register: a shuffle, the combiner and a blend.
pub const PREFIX_STEP: f64 = 3.0;
/// Fitted: a register that is stored and loaded again on each trip.
pub const SPILL: f64 = 1.0;
/// Nominal: the values that an elementary function holds at once.
pub const ELEMENTARY_VALUES: f64 = 3.0;
/// Nominal: what a spill adds to a chain of results.
pub const RELOAD: f64 = 9.0;
/// Fitted: how many times as long a register block takes if its rows are not neighbours.
pub const FAR_ROWS: f64 = 1.04;
/// Nominal: allocating and releasing an array.
pub const ALLOCATION: f64 = 60.0;

/// What one op of a [`Unit`] costs.
pub struct Timing {
    /// The instructions for each register.
    pub instructions: f64,
    /// The time for which each half of `multiply_bits` holds the divider.
    pub divider: f64,
    /// The time until its result is ready.
    pub latency: f64,
    /// The time of a scalar one, if the instructions do not give it.
    pub scalar: f64,
}

impl Unit {
    /// Nominal; but the elementary functions' instructions are those of our `exp`, and an integer division's those of
    /// our division through floats.
    pub fn timing(self) -> Timing {
        let (instructions, divider, latency, scalar) = match self {
            Self::Integer | Self::Wrap => (1.0, 0.0, 1.5, 0.0),
            Self::Float => (1.0, 0.0, 3.5, 0.0),
            Self::Multiply => (1.0, 0.0, 3.0, 0.0),
            Self::Divide => (1.0, 3.5, 12.0, 0.0),
            Self::Root => (1.0, 5.0, 16.0, 0.0),
            Self::IntegerDivide => (10.0, 10.0, 25.0, 7.0),
            Self::Elementary => (18.0, 0.0, 45.0, 22.0),
            Self::Call => (100.0, 0.0, 50.0, 40.0),
        };
        Timing { instructions, divider, latency, scalar }
    }
}

// Accesses in lanes.

/// Fitted: each lane of a gather that is made of single loads, or that runs in microcode.
pub const GATHER: f64 = 2.2;
/// Nominal: each lane of a gather on Intel's AVX-512.
pub const QUICK_GATHER: f64 = 0.7;
/// Fitted: each lane of a scatter.
pub const SCATTER: f64 = 4.0;
/// Bound: the farthest apart that lanes are read by whole vectors and shuffled.
pub const LARGEST_RECORD: i64 = 16;
/// Fitted: the fewest steps along a row for which transposing a tile beats an access for each lane.
pub const SHORTEST_TRANSPOSED: f64 = 6.0;
/// Bound: the fewest points of a contraction that must share a factor, for it to be stored in another form.
pub const FEWEST_SHARERS: f64 = 8.0;
/// Bound: the side of a tile that is transposed in registers.
pub const WIDEST_TRANSPOSED: usize = 16;
/// Bound: the most elements after an axis that a layout blocks, so that a block of them stays in cache.
pub const BLOCKED_RECORD: i64 = 64;
/// Fitted: waiting for each register that goes into a panel.
pub const PACKING: f64 = 4.0;
/// Nominal: the bytes of a page.
pub const PAGE: f64 = 4096.0;
/// Nominal: the pages that a core finds at no cost.
pub const NEAR_PAGES: f64 = 64.0;
/// Fitted: each further one.
pub const NEW_PAGE: f64 = 1.5;
/// Nominal: the lines in one set of the first-level cache.
pub const WAYS: f64 = 8.0;
/// Fitted: reading or writing one element, among more lines than that which all fall in one or two sets.
pub const CONFLICT: f64 = 5.0;
/// Fitted: each element of a conversion between layouts.
pub const CONVERSION: f64 = 0.3;

// Caches and threads.

/// Nominal: the bytes of a cache line.
pub const LINE: f64 = 64.0;
/// Nominal: lines that lie a multiple of this apart fall in one set of a cache.
pub const WAY: u64 = 4096;
/// Fitted: the bytes in a cycle that a core gets from its second-level cache, and from the shared one. The first is for
/// 512 `multiply_bits`, and grows with those.
pub const CACHE_BANDWIDTH: [f64; 2] = [28.0, 14.0];
/// Nominal: how many cores it takes to use all of memory's bandwidth.
pub const CORES_TO_SATURATE: f64 = 8.0;
/// Fitted: the shares of a cache at which data begins to fall out of it, and at which none stays.
pub const CAPACITY: [f64; 2] = [0.5, 1.2];
/// Nominal: a line that is written is fetched and also written back.
pub const WRITE_TRAFFIC: f64 = 1.5;
/// Fitted: the runs of lines that a core's prefetcher follows at once.
pub const STREAMS: f64 = 16.0;
/// Fitted: the bytes that could have come while it picks up a run that is read, and one that is written.
pub const RUN_START: [f64; 2] = [128.0, 256.0];
/// Fitted: the share of a tile's own buffers that must fit a cache. What falls out of it is prefetched in time.
pub const OWN_BUFFERS: f64 = 0.5;
/// Fitted: the ends of each row of a tile, where it has guards or margins.
pub const TILE_ROW: f64 = 400.0;
/// Fitted: the share of the time of its other parts that a kernel takes beyond that of its slowest.
pub const UNHIDDEN: f64 = 0.25;
/// Fitted: finding the bounds of a task, and starting its streams.
pub const TASK: f64 = 150.0;
/// Fitted: the least work of a task that hides that.
pub const TASK_WORK: f64 = 4000.0;
/// Fitted: the share of a task for which threads wait for the last one.
pub const IMBALANCE: f64 = 0.2;
/// Nominal: the share of a scan's time that the totals of its chunks take.
pub const FIRST_PASS: f64 = 0.4;
/// Nominal: how often a private copy of an array is gone through: filled, moved and merged.
pub const PRIVATE_PASSES: f64 = 4.0;
/// Fitted: the bytes ahead at which a stream is asked for.
pub const PREFETCH_DISTANCE: i64 = 4096;
/// Fitted: the trips ahead at which a walk down a column is asked for.
pub const PREFETCH_TRIPS: i64 = 16;

// The size of the code.

/// Fitted: each this many instructions make a kernel slower by its whole time. It also breaks ties for less code.
pub const BLOAT: f64 = 6000.0;
/// Nominal: fetching an instruction that has not run before.
pub const COLD_INSTRUCTION: f64 = 2.0;
/// Bound: the ops of a body once it is unrolled and jammed.
pub const MOST_OPS: f64 = 2048.0;
/// Bound: the registers of one value in lanes.
pub const MOST_VECTORS: usize = 4;
/// Bound: the rows of a register block, each of which takes a register for its address.
pub const MOST_ROWS: usize = 12;
/// Bound: the longest axis that is jammed whole, and the most points of several.
pub const LARGEST_JAMMED: [f64; 2] = [7.0, 36.0];
/// Bound: the terms of a fold that are unrolled together.
pub const MOST_UNROLLED: f64 = 27.0;
/// Bound: the taps of a longer window that are.
pub const WIDEST_STRIP: usize = 16;
/// Bound: the most terms that one accumulator of a float sum takes in a row.
pub const LONGEST_RUN: f64 = 4096.0;
/// Bound: the same, in a register block whose terms are unrolled.
pub const LONGEST_DIRECT: f64 = 4.0 * LONGEST_RUN;
/// Bound: the time steps of an overlapped tile.
pub const MOST_STEPS: i64 = 64;
/// Bound: how many times as long a schedule may take at a short extent before that gets a version of its own.
pub const WORTH_A_VERSION: f64 = 1.25;
