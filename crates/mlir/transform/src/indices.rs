//! Arithmetic on indices.

use arr_ir::{Builder, Value};

/// The number of points in a space of `extents`.
pub fn product(b: Builder, extents: &[Value]) -> Value {
    extents.iter().fold(b.index(1), |product, &extent| b.muli(product, extent))
}

/// The row-major position of `index` in an array of `extents`.
pub fn linearize(b: Builder, index: &[Value], extents: &[Value]) -> Value {
    index.iter().zip(extents).fold(b.index(0), |sum, (&at, &extent)| b.addi(b.muli(sum, extent), at))
}

/// The index that has the row-major `position` in an array of `extents`.
pub fn delinearize(b: Builder, mut position: Value, extents: &[Value]) -> Vec<Value> {
    let mut index = vec![position; extents.len()];
    for axis in (1..extents.len()).rev() {
        index[axis] = b.remui(position, extents[axis]);
        position = b.divui(position, extents[axis]);
        index[0] = position;
    }
    index
}
