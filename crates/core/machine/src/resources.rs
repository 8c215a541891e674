//! What a machine has, beside its instructions.

/// The sizes and rates of a machine. They steer schedules, and no program is wrong for them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Resources {
    /// How many threads to cut work for. Any number can run it, with the same results.
    pub cores: usize,
    /// The clock, which turns cycles into time.
    pub megahertz: usize,
    /// The bits of multiply-adds that one core starts in a cycle.
    pub multiply_bits: usize,
    /// The bytes of one core's first-level data cache.
    pub l1_bytes: usize,
    /// The bytes of one core's second-level cache.
    pub l2_bytes: usize,
    /// The bytes of the cache that the cores share.
    pub l3_bytes: usize,
    /// The bytes that one core gets from memory in a cycle.
    pub memory_bandwidth: usize,
    /// The cycles that it takes to start the other threads on a nest, and to wait for them.
    pub fork_cycles: usize,
}

impl Resources {
    /// Each field, with its name.
    pub fn fields(&mut self) -> [(&'static str, &mut usize); 8] {
        [
            ("cores", &mut self.cores),
            ("megahertz", &mut self.megahertz),
            ("multiply_bits", &mut self.multiply_bits),
            ("l1_bytes", &mut self.l1_bytes),
            ("l2_bytes", &mut self.l2_bytes),
            ("l3_bytes", &mut self.l3_bytes),
            ("memory_bandwidth", &mut self.memory_bandwidth),
            ("fork_cycles", &mut self.fork_cycles),
        ]
    }
}
