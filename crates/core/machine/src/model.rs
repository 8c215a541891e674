//! What the parts of the model all work from.

use arr_array::Element;

use crate::{Kernel, Schedule, Target};

/// A kernel on a processor, with a schedule for each of its loops.
pub(crate) struct Model<'a> {
    pub target: &'a Target,
    pub kernel: &'a Kernel,
    pub schedules: Vec<Schedule>,
    /// Whether no extent is a guess.
    pub is_exact: bool,
    // What follows from the features, which are slow to search.
    pub vector_bits: usize,
    pub vector_registers: usize,
    pub shuffles_shifts: bool,
    pub shuffles_by_halves: bool,
    pub gathers_quickly: bool,
    pub has_masks: bool,
}

impl<'a> Model<'a> {
    pub fn new(target: &'a Target, kernel: &'a Kernel) -> Self {
        Self {
            target,
            kernel,
            schedules: vec![Schedule::default(); kernel.root.numbers.len()],
            is_exact: kernel
                .root
                .with_descendants()
                .iter()
                .flat_map(|it| &it.axes)
                .all(|it| it.unknown.is_none()),
            vector_bits: target.vector_bits(),
            vector_registers: target.vector_registers(),
            shuffles_shifts: target.shuffles_shifts(Element::F32),
            shuffles_by_halves: target.shuffles_by_halves(),
            has_masks: target.has_masks(),
            gathers_quickly: target.gathers_quickly(Element::F32),
        }
    }
}
