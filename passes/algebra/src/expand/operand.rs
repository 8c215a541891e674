//! The extents and elements of a skeleton's operands, where a scalar stands for an array of any rank.

use arr_analysis::{Range, known_extent, uncast};
use arr_dialect::{Check, Dim, Extent, Extract, fault};
use arr_ir::{Builder, Predicate, Value};

/// The extents of an array; none for a scalar.
pub fn extents(b: Builder, value: Value) -> Vec<Extent> {
    let extent = |axis| known_extent(value, axis).unwrap_or_else(|array| Dim::build(b, array, axis));
    (0..value.ty().rank()).map(extent).collect()
}

/// The smaller extent on each axis.
pub fn smallest(b: Builder, these: &[Extent], those: &[Extent]) -> Vec<Extent> {
    let smaller = |(&this, &that): (&Extent, &Extent)| match (this, that) {
        (Extent::UNBOUNDED, other) | (other, Extent::UNBOUNDED) => other,
        (Extent::Static(0), _) | (_, Extent::Static(0)) => Extent::Static(0),
        _ => b.minsi(this.value(b), that.value(b)).into(),
    };
    these.iter().zip(those).map(smaller).collect()
}

/// The extents of the juxtaposition of `values`.
pub fn juxtaposed(b: Builder, values: &[Value]) -> Vec<Extent> {
    let arrays = values.iter().filter(|value| value.ty().is_tensor());
    arrays
        .map(|&array| extents(b, array))
        .reduce(|these, those| smallest(b, &these, &those))
        .unwrap_or_default()
}

/// The element at indices that are known to be in range.
pub fn element(b: Builder, value: Value, at: &[Value]) -> Value {
    if value.ty().is_tensor() { Extract::build(b, uncast(value), at, true) } else { value }
}

/// [`element`] of each of `values`.
pub fn elements(b: Builder, values: &[Value], at: &[Value]) -> Vec<Value> {
    values.iter().map(|&value| element(b, value, at)).collect()
}

/// Checks that axes that are to be traversed have an end.
pub fn check_bounded(b: Builder, extents: &[Extent]) {
    for &extent in extents.iter().filter(|&&extent| Range::of_extent(extent).admits(i64::MAX.into())) {
        Check::build(
            b,
            b.cmpi(Predicate::Ne, extent.value(b), Extent::UNBOUNDED.value(b)),
            fault::UNBOUNDED,
            &[],
        );
    }
}
