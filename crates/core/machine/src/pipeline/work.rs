//! The time of each of a core's units.

use std::ops::{AddAssign, Mul};

use crate::costs::{CONTENTION, ISSUE_WIDTH};

/// The time for which some code holds each unit.
#[derive(Clone, Copy, Default)]
pub struct Work {
    pub(super) instructions: f64,
    pub(super) vector: f64,
    pub(super) multiply: f64,
    pub(super) divide: f64,
    pub(super) load: f64,
    pub(super) store: f64,
    /// Time that overlaps with nothing, such as that of inner loops.
    pub(super) serial: f64,
    /// The part of that which other threads take on.
    pub shared_out: f64,
    /// The instructions of the code, however often they run.
    pub size: f64,
    /// The accesses whose lanes follow a layout that the user wrote.
    pub followed: usize,
}

impl Work {
    pub(super) fn serial(cycles: f64) -> Self {
        Self { serial: cycles, ..Self::default() }
    }

    pub(super) fn throughput(self) -> f64 {
        let units =
            [self.instructions / ISSUE_WIDTH, self.vector, self.multiply, self.divide, self.load, self.store];
        let busiest = units.into_iter().fold(0.0, f64::max);
        // A product is also a vector op.
        busiest + CONTENTION * (units.iter().sum::<f64>() - self.multiply.min(self.vector) - busiest).max(0.0)
    }

    /// The time on one thread.
    pub fn cycles(self) -> f64 {
        self.throughput() + self.serial
    }

    /// The work of `count` copies of the code.
    pub(super) fn copied(self, count: f64) -> Self {
        Self { size: self.size * count, ..self * count }
    }
}

impl AddAssign for Work {
    fn add_assign(&mut self, other: Self) {
        self.instructions += other.instructions;
        self.vector += other.vector;
        self.multiply += other.multiply;
        self.divide += other.divide;
        self.load += other.load;
        self.store += other.store;
        self.serial += other.serial;
        self.shared_out += other.shared_out;
        self.size += other.size;
        self.followed += other.followed;
    }
}

/// The work of several runs of the same code.
impl Mul<f64> for Work {
    type Output = Self;

    fn mul(self, runs: f64) -> Self {
        Self {
            instructions: self.instructions * runs,
            vector: self.vector * runs,
            multiply: self.multiply * runs,
            divide: self.divide * runs,
            load: self.load * runs,
            store: self.store * runs,
            serial: self.serial * runs,
            shared_out: self.shared_out * runs,
            ..self
        }
    }
}
