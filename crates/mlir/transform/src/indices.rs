//! Arithmetic on indices.

use arr_ir::{Builder, Value};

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
