//! Borrowed arrays, and Rust's own types for their elements.

use std::slice;

use crate::array::check_length;
use crate::{Array, ArrayError, DataType, Element};

/// A Rust type that is an array's element: `bool`, `i8` to `i64`, `f32` or `f64`. `i64` serves for `index` too.
pub trait Primitive: Copy + sealed::Sealed {
    /// The element type.
    const ELEMENT: Element;
}

mod sealed {
    pub trait Sealed {}
}

macro_rules! primitives {
    ($($host:ty => $element:ident),*) => {$(
        impl sealed::Sealed for $host {}

        impl Primitive for $host {
            const ELEMENT: Element = Element::$element;
        }

        impl<'a> From<&'a $host> for View<'a> {
            fn from(scalar: &'a $host) -> Self {
                Self::of(slice::from_ref(scalar), &[])
            }
        }
    )*};
}

primitives!(bool => I1, i8 => I8, i16 => I16, i32 => I32, i64 => I64, f32 => F32, f64 => F64);

/// A row-major array in memory that is someone else's. Making one copies no element.
///
/// It converts from a reference to a scalar, a slice or an [`Array`], and from an `ndarray` view.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct View<'a> {
    pub(crate) data_type: DataType,
    shape: Vec<usize>,
    bytes: &'a [u8],
}

impl<'a> View<'a> {
    /// `elements` in row-major order, which must fill `shape` exactly.
    pub fn new<T: Primitive>(elements: &'a [T], shape: &[usize]) -> Result<Self, ArrayError> {
        check_length(T::ELEMENT, shape, size_of_val(elements))?;
        Ok(Self::of(elements, shape))
    }

    fn of<T: Primitive>(elements: &'a [T], shape: &[usize]) -> Self {
        // SAFETY: no primitive has padding.
        let bytes = unsafe { slice::from_raw_parts(elements.as_ptr().cast(), size_of_val(elements)) };
        Self { data_type: T::ELEMENT.into(), shape: shape.to_vec(), bytes }
    }

    /// The type of the elements.
    pub fn element(&self) -> Element {
        self.data_type.element()
    }

    /// What the elements stand for.
    pub fn data_type(&self) -> DataType {
        self.data_type
    }

    /// The extents, outermost first.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The elements, in row-major order.
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }
}

impl<'a> From<&'a Array> for View<'a> {
    fn from(array: &'a Array) -> Self {
        Self { data_type: array.data_type(), shape: array.shape().to_vec(), bytes: array.bytes() }
    }
}

impl<'a> From<&View<'a>> for View<'a> {
    fn from(view: &Self) -> Self {
        view.clone()
    }
}

impl<'a, T: Primitive> From<&'a [T]> for View<'a> {
    fn from(vector: &'a [T]) -> Self {
        Self::of(vector, &[vector.len()])
    }
}

impl<'a, T: Primitive, const N: usize> From<&'a [T; N]> for View<'a> {
    fn from(vector: &'a [T; N]) -> Self {
        vector.as_slice().into()
    }
}

impl<'a, T: Primitive> From<&'a Vec<T>> for View<'a> {
    fn from(vector: &'a Vec<T>) -> Self {
        vector.as_slice().into()
    }
}

/// A row-major array in memory that is someone else's, for a call to write to. It converts from `&mut Array`.
#[derive(Debug)]
pub struct ViewMut<'a> {
    element: Element,
    shape: Vec<usize>,
    bytes: &'a mut [u8],
}

impl<'a> ViewMut<'a> {
    /// `elements` in row-major order, which must fill `shape` exactly.
    pub fn new<T: Primitive>(elements: &'a mut [T], shape: &[usize]) -> Result<Self, ArrayError> {
        check_length(T::ELEMENT, shape, size_of_val(elements))?;
        // SAFETY: no primitive has padding, and the bytes are only ever given out as a raw pointer.
        let bytes = unsafe { slice::from_raw_parts_mut(elements.as_mut_ptr().cast(), size_of_val(elements)) };
        Ok(Self { element: T::ELEMENT, shape: shape.to_vec(), bytes })
    }

    /// The element type and the extents.
    #[doc(hidden)]
    pub fn ty(&self) -> (Element, &[usize]) {
        (self.element, &self.shape)
    }

    /// The elements. Only values of their type may be written.
    #[doc(hidden)]
    pub fn memory(&mut self) -> *mut [u8] {
        self.bytes
    }
}

impl<'a> From<&'a mut Array> for ViewMut<'a> {
    fn from(array: &'a mut Array) -> Self {
        Self { element: array.element(), shape: array.shape().to_vec(), bytes: array.bytes_mut() }
    }
}

impl Array {
    /// The elements in row-major order, if they are `T`s.
    pub fn as_slice<T: Primitive>(&self) -> Option<&[T]> {
        let fits = match self.element() {
            Element::Index => T::ELEMENT == Element::I64,
            Element::I1 => T::ELEMENT == Element::I1 && self.bytes().iter().all(|&byte| byte <= 1),
            element => T::ELEMENT == element,
        };
        let start = self.bytes().as_ptr().cast::<T>();
        // SAFETY: the bytes are aligned, as many as the elements need, and valid values of `T`.
        (fits && start.is_aligned()).then(|| unsafe { slice::from_raw_parts(start, self.len()) })
    }

    /// The array as an `ndarray` view, if its elements are `T`s.
    #[cfg(feature = "ndarray")]
    pub fn as_ndarray<T: Primitive>(&self) -> Option<ndarray::ArrayViewD<'_, T>> {
        ndarray::ArrayViewD::from_shape(self.shape(), self.as_slice()?).ok()
    }
}

/// Refuses a view that is not in standard order, which only a copy could mend.
#[cfg(feature = "ndarray")]
impl<'a, T: Primitive, D: ndarray::Dimension> TryFrom<ndarray::ArrayView<'a, T, D>> for View<'a> {
    type Error = ArrayError;

    fn try_from(view: ndarray::ArrayView<'a, T, D>) -> Result<Self, ArrayError> {
        let strided = || ArrayError::Strided(crate::ArrayType::fixed(T::ELEMENT, view.shape()));
        Self::new(view.to_slice().ok_or_else(strided)?, view.shape())
    }
}

impl View<'_> {
    /// The same elements, as values of `data_type`.
    pub fn with_data_type(mut self, data_type: DataType) -> Result<Self, ArrayError> {
        data_type.check(self.element(), self.shape())?;
        self.data_type = data_type;
        Ok(self)
    }
}
