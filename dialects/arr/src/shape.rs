//! Masks, and the static shapes that skeletons give.

use arr_ir::{Shape, Type};

/// The items at which `mask` is `bit`.
pub fn pick<T: Clone>(items: &[T], mask: &[bool], bit: bool) -> Vec<T> {
    items.iter().zip(mask).filter(|&(_, &set)| set == bit).map(|(item, _)| item.clone()).collect()
}

/// The inverse of [`pick`]: the next of `ones` for each set bit of `mask`, and of `zeros` for each other.
pub fn weave<T: Clone>(mask: &[bool], ones: &[T], zeros: &[T]) -> Vec<T> {
    let (mut ones, mut zeros) = (ones.iter(), zeros.iter());
    mask.iter().filter_map(|&set| if set { ones.next() } else { zeros.next() }).cloned().collect()
}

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
