//! When two results are the same.

use arr::{Array, ArrayType, DataType, Element, FloatMode, Scalar};

/// How far floats may differ, as a fraction of the largest finite magnitude in the expected array. `None` asks
/// for the same bits. Either way any NaN equals any other, and integers must be equal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    /// For `f32`.
    pub single: Option<f64>,
    /// For `f64`.
    pub double: Option<f64>,
}

impl Tolerance {
    /// One fraction for both types.
    pub fn relative(fraction: f64) -> Self {
        Self { single: Some(fraction), double: Some(fraction) }
    }

    /// Nothing for `strict`; otherwise room for a few hundred roundings.
    pub fn of_mode(mode: FloatMode) -> Self {
        let allow = |epsilon: f64| (mode != FloatMode::Strict).then_some(256.0 * epsilon);
        Self { single: allow(f32::EPSILON.into()), double: allow(f64::EPSILON) }
    }

    /// Describes the first difference between two lists of results.
    pub fn compare(self, expected: &[Array], actual: &[Array]) -> Result<(), String> {
        if expected.len() != actual.len() {
            return Err(format!("expected {} results, but got {}", expected.len(), actual.len()));
        }
        expected.iter().zip(actual).enumerate().try_for_each(|(i, (expected, actual))| {
            self.compare_arrays(expected, actual).map_err(|difference| format!("result #{i}{difference}"))
        })
    }

    fn compare_arrays(self, expected: &Array, actual: &Array) -> Result<(), String> {
        let (ty, actual_ty) = (ArrayType::of(expected), ArrayType::of(actual));
        if ty != actual_ty {
            return Err(format!(": expected {ty}, but got {actual_ty}"));
        }
        let fraction = match expected.data_type() {
            // The same room, for a few roundings of these.
            DataType::F16 => self.single.map(|fraction| fraction.max(2f64.powi(-7))),
            DataType::BF16 => self.single.map(|fraction| fraction.max(2f64.powi(-4))),
            _ if ty.element == Element::F32 => self.single,
            _ => self.double,
        };
        let margin = fraction.map(|fraction| fraction * largest_magnitude(expected));
        let mut differing = (0..expected.len())
            .filter(|&i| !agree(value(expected, expected, i), value(expected, actual, i), margin));
        let Some(first) = differing.next() else { return Ok(()) };
        Err(format!(
            " at {:?}: expected {}, but got {} ({} of {} elements of {ty} differ)",
            index_of(first, expected.shape()),
            value(expected, expected, first),
            value(expected, actual, first),
            1 + differing.count(),
            expected.len(),
        ))
    }
}

/// One element of `array`, which stands for what those of `model` do. A 16-bit float is widened.
fn value(model: &Array, array: &Array, position: usize) -> Scalar {
    let element = array.get(position);
    model.data_type().as_half().map_or(element, |half| half.decode(element.to_bits() as u16).into())
}

fn largest_magnitude(array: &Array) -> f64 {
    let floats = (0..array.len()).filter_map(|i| value(array, array, i).to_f64());
    floats.filter(|x| x.is_finite()).map(f64::abs).fold(0.0, f64::max)
}

fn agree(expected: Scalar, actual: Scalar, margin: Option<f64>) -> bool {
    let close = |(x, y): (f64, f64)| x.is_nan() && y.is_nan() || margin.is_some_and(|m| (x - y).abs() <= m);
    expected == actual || expected.to_f64().zip(actual.to_f64()).is_some_and(close)
}

/// The index of a row-major `position`.
pub(crate) fn index_of(mut position: usize, shape: &[usize]) -> Vec<usize> {
    let mut index = vec![0; shape.len()];
    for (at, extent) in index.iter_mut().zip(shape).rev() {
        (position, *at) = (position / extent, position % extent);
    }
    index
}
