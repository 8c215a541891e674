//! Borrowed arrays that are not row-major.

use std::marker::PhantomData;

use crate::array::size_in_bytes;
use crate::{ArrayError, ArrayType, Element, Primitive};

/// An array in memory that is someone else's, with any distance between neighbours on each axis: a transpose, a slice, a
/// reversal or a broadcast. It converts from an `ndarray` view.
#[derive(Clone, Debug)]
pub struct StridedView<'a> {
    element: Element,
    shape: Vec<usize>,
    strides: Vec<isize>,
    /// No slice, as what lies between the elements may be lent to somebody else.
    first: *const u8,
    elements: PhantomData<&'a [u8]>,
}

// SAFETY: it is a shared borrow of plain numbers.
unsafe impl Send for StridedView<'_> {}
// SAFETY: as above.
unsafe impl Sync for StridedView<'_> {}

impl<'a> StridedView<'a> {
    /// The array whose element `[i, j, ...]` is `elements[first + i * strides[0] + j * strides[1] + ...]`.
    pub fn new<T: Primitive>(
        elements: &'a [T],
        first: usize,
        shape: &[usize],
        strides: &[isize],
    ) -> Result<Self, ArrayError> {
        size_in_bytes(T::ELEMENT, shape)?;
        let reaches =
            shape.iter().zip(strides).map(|(&extent, &stride)| (extent as i128 - 1) * stride as i128);
        let farthest = |towards: fn(i128, i128) -> i128| {
            reaches.clone().fold(first as i128, |at, reach| at.saturating_add(towards(reach, 0)))
        };
        let is_within =
            shape.contains(&0) || farthest(Ord::min) >= 0 && farthest(Ord::max) < elements.len() as i128;
        if strides.len() != shape.len() || !is_within {
            let array = ArrayType::fixed(T::ELEMENT, shape);
            return Err(ArrayError::BadStrides { array, strides: strides.to_vec(), given: elements.len() });
        }
        Ok(Self::of(elements.as_ptr().wrapping_add(first), shape, strides))
    }

    fn of<T: Primitive>(first: *const T, shape: &[usize], strides: &[isize]) -> Self {
        let (shape, strides) = (shape.to_vec(), strides.to_vec());
        Self { element: T::ELEMENT, shape, strides, first: first.cast(), elements: PhantomData }
    }

    /// The element type, the extents, the strides, and the address of the element whose indices are all 0.
    #[doc(hidden)]
    pub fn parts(&self) -> (Element, &[usize], &[isize], *const u8) {
        (self.element, &self.shape, &self.strides, self.first)
    }
}

#[cfg(feature = "ndarray")]
impl<'a, T: Primitive, D: ndarray::Dimension> From<ndarray::ArrayView<'a, T, D>> for StridedView<'a> {
    fn from(view: ndarray::ArrayView<'a, T, D>) -> Self {
        Self::of(view.as_ptr(), view.shape(), view.strides())
    }
}
