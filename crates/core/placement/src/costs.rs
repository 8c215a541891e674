//! The model's constants, in units of one scalar operation of vectorised code. All are nominal.

use crate::{Array, Space};

/// The latency of a round of messages.
pub const ROUND: f64 = 20_000.0;
pub const BYTE_RECEIVED: f64 = 2.0;
pub const BYTE_COPIED: f64 = 0.25;
/// A byte of an argument or a result, which is likely to come from a file or to go to one.
pub const BYTE_EXTERNAL: f64 = 4.0;
/// A byte of a large array, so that one is not replicated merely to save messages.
const BYTE_HELD: f64 = 8.0;
/// The size from which a rank should hold only its share of an array.
pub const LARGE_BYTES: f64 = 16e6;
/// Writing an element of a stored node, and reading it back.
pub const STORE: f64 = 2.0;
/// Finding the owner of one element.
pub const LOOKUP: f64 = 200.0;
/// The share of an axis that an inspected window is taken to have: between its ends alone, and all of it.
pub const INSPECTED: f64 = 0.5;
/// An argument of unknown height is more often tall than wide, so its piece counts this much more if its first axis is not cut,
/// or a later one of unknown extent is.
pub const UNKNOWN_WIDTH: f64 = 2.0;
pub const OFFSET_BYTES: f64 = 8.0;
/// Cutting a later axis shortens vectors and scatters halos, which costs this much at each point, for each axis.
pub const INNER_AXIS: f64 = 0.1;

/// The cost of holding one element of an array.
pub fn holding(space: &Space, element_bytes: usize) -> f64 {
    let is_large = space.shape.contains(&None) || space.points() * element_bytes as f64 > LARGE_BYTES;
    if is_large { BYTE_HELD * element_bytes as f64 } else { 0.0 }
}

/// Whether a `group` of ranks should each combine a part of their partial results of `array`, which have `elements` each,
/// and not all of them.
pub fn scatters_partials(array: &Array, elements: f64, group: usize) -> bool {
    let (received, others) = (elements * array.element_bytes as f64 * BYTE_RECEIVED, group as f64 - 1.0);
    holding(&array.space, array.element_bytes) > 0.0
        || received * others > 2.0 * received * others / group as f64 + ROUND
}
