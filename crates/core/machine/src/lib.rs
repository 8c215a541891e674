//! What the passes need to know of a processor: its vectors, its registers and its caches.

use arr_array::Element;

/// A processor to generate code for.
#[derive(Clone, Debug)]
pub struct Target {
    /// LLVM's target triple.
    pub triple: String,
    /// LLVM's name of the processor.
    pub cpu: String,
    /// LLVM's features, each as `+name` or `-name`, sorted.
    pub features: Vec<String>,
    /// The size of one core's first-level data cache.
    pub l1_bytes: usize,
    /// The size of one core's second-level cache.
    pub l2_bytes: usize,
    /// How many threads to cut work for. Any number can run it, with the same results.
    pub cores: usize,
}

impl Target {
    /// The names of the features that the processor has.
    pub fn present_features(&self) -> impl Iterator<Item = &str> {
        self.features.iter().filter_map(|feature| feature.strip_prefix('+'))
    }

    /// Whether the processor has LLVM's `feature`.
    pub fn has(&self, feature: &str) -> bool {
        self.present_features().any(|other| other == feature)
    }

    /// Whether this is an x86-64 processor.
    pub fn is_x86(&self) -> bool {
        self.triple.starts_with("x86_64")
    }

    /// The width of a vector register.
    pub fn vector_bits(&self) -> usize {
        [("avx512f", 512), ("avx", 256)]
            .into_iter()
            .find(|(feature, _)| self.has(feature))
            .map_or(128, |(_, bits)| bits)
    }

    /// How many of `element` a vector register holds.
    pub fn lanes(&self, element: Element) -> usize {
        self.vector_bits() / (8 * element.bytes())
    }

    /// Whether a vector of `element` at an odd address is quicker made from two aligned ones than loaded.
    pub fn shuffles_shifts(&self, element: Element) -> bool {
        self.has("avx512f") && element.bytes() >= 4
    }

    /// Whether a shuffle of two registers may take a permutation and a blend, as AVX keeps their halves apart.
    pub fn shuffles_by_halves(&self) -> bool {
        self.vector_bits() == 256
    }

    /// Whether one instruction reads or writes scattered lanes of `element`, also under a mask.
    pub fn gathers(&self, element: Element) -> bool {
        self.has("avx512f") && element.bytes() >= 4
    }

    /// Whether that instruction beats a load for each lane. AMD's processors run it in microcode, which does not.
    pub fn gathers_quickly(&self, element: Element) -> bool {
        self.gathers(element) && !self.cpu.starts_with("znver")
    }

    /// The number of vector registers.
    pub fn vector_registers(&self) -> usize {
        if self.is_x86() && !self.has("avx512f") { 16 } else { 32 }
    }
}
