//! Explicit run-time checks. Tidying drops those that it can prove.

use arr_dialect::{Cast, Check, Dim, Extent, fault};
use arr_ir::{Builder, Op, Predicate, Value};

/// Checks that `index` is on an axis of `extent`.
pub fn check_index(b: Builder, index: Value, extent: Extent) {
    let extent = extent.value(b);
    Check::build(b, b.cmpi(Predicate::Ult, index, extent), fault::OUT_OF_RANGE, &[index, extent]);
}

/// Checks that two extents are equal.
pub fn check_extent(b: Builder, expected: Extent, actual: Extent) {
    let extents = [expected.value(b), actual.value(b)];
    Check::build(b, b.cmpi(Predicate::Eq, extents[0], extents[1]), fault::WRONG_EXTENT, &extents);
}

/// Checks that `extent` is not negative.
pub fn check_natural(b: Builder, extent: Value) {
    Check::build(b, b.cmpi(Predicate::Sge, extent, b.index(0)), fault::NEGATIVE_EXTENT, &[extent]);
}

/// Puts the checks of each `arr.cast` within `root` before it, so that they stay if it goes.
pub fn check_casts(root: Op) {
    for cast in root.find_all(Cast::of) {
        let b = Builder::before(*cast);
        for (axis, extent) in cast.result(0).ty().shape().into_iter().enumerate() {
            if let Some(extent) = extent {
                check_extent(b, Extent::Static(extent), Dim::build(b, cast.source(), axis));
            }
        }
    }
}
