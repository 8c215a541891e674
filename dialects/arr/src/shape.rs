//! Masks, and the static shapes that skeletons and layouts give.

use arr_ir::{Builder, Shape, Type, Value};
pub use arr_symmetry::mask::{pick, weave};

use crate::Layout;
use crate::facts::Typed;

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
pub(crate) fn concatenated(types: &[Type], axis: usize) -> Shape {
    let mut shape = juxtaposed(types);
    shape[axis] = types.iter().try_fold(0i64, |sum, ty| sum.checked_add(ty.shape()[axis]?));
    shape
}

/// The shape of an array that has had `value` put in at a position of its first `depth` axes.
pub fn replaced(source: Type, value: Type, depth: usize) -> Shape {
    let shape = source.shape();
    [&shape[..depth], &juxtaposed(&[Type::tensor(&shape[depth..], source.element_type()), value])].concat()
}

/// Every index of a static space, in row-major order.
pub fn positions(b: Builder, extents: &[i64]) -> Vec<Vec<Value>> {
    extents.iter().fold(vec![Vec::new()], |prefixes, &extent| {
        let indices: Vec<_> = (0..extent).map(|index| b.index(index)).collect();
        prefixes
            .iter()
            .flat_map(|prefix| indices.iter().map(move |&index| [&prefix[..], &[index]].concat()))
            .collect()
    })
}

/// The number of elements that an array takes in memory, phantoms included, if that is static.
pub fn stored_size(ty: Type) -> Option<i64> {
    stored(ty).into_iter().try_fold(1i64, |size, extent| size.checked_mul(extent?))
}

/// The row-major shape in which an array of its layout is stored.
pub fn stored(ty: Type) -> Shape {
    let mut shape = ty.shape();
    if let Some((axis, width)) = ty.layout().and_then(Layout::blocking) {
        shape[axis] = shape[axis].map(|extent| (extent as u64).div_ceil(width as u64) as i64);
        shape.push(Some(width as i64));
    }
    shape
}
