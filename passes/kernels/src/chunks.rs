//! How `split` cuts an axis. The cuts follow from extents alone, so no result depends on the threads.

use arr_dialect::{Extent, Schedule};
use arr_ir::{Builder, Opcode, Value};

/// The chunks of one axis.
#[derive(Clone, Copy)]
pub struct Chunks {
    /// How many there are.
    pub count: Extent,
    /// The indices of each but the last.
    pub size: Value,
    length: Value,
    /// The size as a product, in which it is plain that a chunk starts on a whole vector.
    factors: [Value; 2],
}

impl Chunks {
    /// The chunks of the first axis of a nest with this `schedule`, each of at least `least` indices too. There is one
    /// if the schedule does not split it.
    pub fn new(b: Builder, extent: Extent, schedule: &Schedule, least: Option<Value>) -> Self {
        let (length, most) = (b.maxsi(extent.value(b), b.index(0)), b.index(Schedule::MOST_CHUNKS));
        let Some(terms) = schedule.split else {
            return Self { count: Extent::Static(1), size: length, length, factors: [b.index(0); 2] };
        };
        let unit = b.index(Some(schedule.step(0) as i64).filter(|step| terms % step == 0).unwrap_or(1));
        let least = least.into_iter().fold(b.index(terms), |terms, least| b.maxsi(terms, least));
        let units = b.ceildivui(b.maxsi(b.ceildivui(length, most), least), unit);
        let size = b.muli(units, unit);
        let count = b.binary(Opcode::MinUI, b.ceildivui(length, size), most).into();
        Self { count, size, length, factors: [units, unit] }
    }

    /// The start and the length of one of them.
    pub fn range(&self, b: Builder, number: Value) -> [Value; 2] {
        let start = self.factors.into_iter().fold(number, |product, factor| b.muli(product, factor));
        [start, b.minsi(self.size, b.subi(self.length, start))]
    }
}

/// The schedule of a nest or a loop over the chunks of one that has `schedule`.
pub fn over_chunks(schedule: &Schedule) -> Schedule {
    let tasks = schedule.split.map(|_| 1).into_iter().collect();
    Schedule { tasks, cycles: schedule.cycles.map(|_| 0.0), ..Schedule::default() }
}
