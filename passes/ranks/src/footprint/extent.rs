//! What the extents of arrays and index spaces are likely to be. Whoever asks for a grid has large arrays.

use arr_analysis::{Estimates, Linear, known_extent};
use arr_dialect::Extent;
use arr_ir::Value;
use arr_placement::Space;

/// The likely value of `form`.
pub fn likely(form: &Linear) -> f64 {
    Estimates::LARGE.value(form)
}

/// The space of these `extents`.
pub(crate) fn space(extents: &[Extent]) -> Space {
    let likely = extents.iter().map(|&extent| Estimates::LARGE.extent(extent) as i64);
    Space { shape: Extent::shape(extents), likely: likely.collect() }
}

/// The extents of `array`.
pub fn space_of(array: Value) -> Space {
    let fixed = |axis| known_extent(array, axis).ok()?.as_static();
    let likely = Estimates::LARGE.shape(array).into_iter().map(|extent| extent as i64);
    Space { shape: (0..array.ty().rank()).map(fixed).collect(), likely: likely.collect() }
}
