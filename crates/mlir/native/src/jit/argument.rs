//! The ways in which Rust passes an array to compiled code.

use arr_array::{Array, DataType, Element, StridedView, View, ViewMut};
use arr_runtime::Passing;

/// An argument of a call.
pub enum Argument<'a> {
    /// It is read where it lies.
    Borrowed(View<'a>),
    /// It is copied, unless it is row-major.
    Strided(StridedView<'a>),
    /// It may be overwritten, and become a result.
    Donated(Array),
    /// It may be overwritten, and gets the result of this number.
    Updated(ViewMut<'a>, usize),
}

impl Argument<'_> {
    /// The element type and the extents.
    pub fn ty(&self) -> (Element, &[usize]) {
        match self {
            Self::Borrowed(view) => (view.element(), view.shape()),
            Self::Strided(view) => (view.parts().0, view.parts().1),
            Self::Donated(array) => (array.element(), array.shape()),
            Self::Updated(view, _) => view.ty(),
        }
    }

    /// What the elements stand for.
    pub fn data_type(&self) -> DataType {
        match self {
            Self::Borrowed(view) => view.data_type(),
            Self::Donated(array) => array.data_type(),
            _ => self.ty().0.into(),
        }
    }

    /// The extents, the first element, and what may be done with the elements.
    pub(crate) fn lend(&mut self) -> (&[usize], *const u8, Passing<'_>) {
        let first = match self {
            Self::Borrowed(view) => view.bytes().as_ptr(),
            Self::Strided(view) => view.parts().3,
            Self::Donated(array) => array.bytes_mut().as_mut_ptr(),
            Self::Updated(view, _) => view.memory().cast(),
        };
        let shape = self.ty().1;
        let passing = match &*self {
            Self::Borrowed(_) => Passing::Borrowed,
            Self::Strided(view) => Passing::Borrowed.or_strided(shape, view.parts().2),
            Self::Donated(_) => Passing::Donated,
            Self::Updated(..) => Passing::Overwritable,
        };
        (shape, first, passing)
    }
}
