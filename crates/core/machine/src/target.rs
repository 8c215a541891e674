//! The description of a processor: its vectors, its registers, its caches and its cores.

use arr_array::Element;

use crate::Resources;
use crate::costs::NOMINAL_RESOURCES;

/// A processor to generate code for.
#[derive(Clone, Debug)]
pub struct Target {
    /// LLVM's target triple.
    pub triple: String,
    /// LLVM's name of the processor.
    pub cpu: String,
    /// LLVM's features, each as `+name` or `-name`, sorted.
    pub features: Vec<String>,
    /// What the model knows of it beyond its instructions.
    pub resources: Resources,
}

impl Target {
    /// A processor with these `features`, and nominal resources.
    pub fn new(triple: String, cpu: String, mut features: Vec<String>) -> Self {
        features.sort();
        let mut target = Self { triple, cpu, features, resources: NOMINAL_RESOURCES };
        // Zen 4 takes two turns over a register of AVX-512.
        let width = if target.cpu == "znver4" { 256 } else { target.vector_bits() };
        target.resources.multiply_bits = 2 * width;
        target
    }

    /// The multiplications and additions of `element` that all cores can do in a second.
    pub fn peak(&self, element: Element) -> f64 {
        let Resources { cores, megahertz, multiply_bits, .. } = self.resources;
        2e6 * (cores * megahertz) as f64 * multiply_bits as f64 / (8 * element.bytes()) as f64
    }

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

    /// Whether one instruction multiplies and adds.
    pub fn has_fma(&self) -> bool {
        !self.is_x86() || self.has("fma") || self.has("fma4")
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

    /// Whether it has registers for masks, with which a masked instruction costs no more than any other.
    pub fn has_masks(&self) -> bool {
        self.has("avx512f")
    }

    /// Whether one instruction reads or writes some of the adjacent lanes of `element`.
    pub fn masks_accesses(&self, element: Element) -> bool {
        self.has(if element.bytes() >= 4 { "avx" } else { "avx512bw" })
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
