//! Masks, and the static shapes that skeletons give.

use arr_ir::{Shape, Type};
pub use arr_symmetry::mask::{pick, weave};

/// The smaller of two extents, as far as it is static.
pub fn smaller(a: Option<i64>, b: Option<i64>) -> Option<i64> {
    if a == Some(0) || b == Some(0) { Some(0) } else { Some(a?.min(b?)) }
}

/// The shape of the juxtaposition of the arrays among `types`; empty if there are none.
pub fn juxtaposed(types: &[Type]) -> Shape {
    let shapes = types.iter().filter(|ty| ty.is_tensor()).map(|ty| ty.shape());
    shapes.reduce(|a, b| a.into_iter().zip(b).map(|(a, b)| smaller(a, b)).collect()).unwrap_or_default()
}

/// The shape of a reduction's results.
pub fn reduced(inputs: &[Type], mask: &[bool], inits: &[Type]) -> Shape {
    let kept = Type::tensor(&pick(&juxtaposed(inputs), mask, false), inputs[0].element_type());
    juxtaposed(&[&[kept], inits].concat())
}

/// The shape of the concatenation of arrays along `axis`.
pub fn concatenated(types: &[Type], axis: usize) -> Shape {
    let mut shape = juxtaposed(types);
    shape[axis] = types.iter().try_fold(0i64, |sum, ty| sum.checked_add(ty.shape()[axis]?));
    shape
}

/// The shape of an array that has had `value` put in at a position of its first `depth` axes.
pub fn replaced(source: Type, value: Type, depth: usize) -> Shape {
    let shape = source.shape();
    [&shape[..depth], &juxtaposed(&[Type::tensor(&shape[depth..], source.element_type()), value])].concat()
}
