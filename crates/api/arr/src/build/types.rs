//! The types of built values.

use std::fmt;

use arr_ir::{self as ir, Context};

use crate::Element;

/// The type of a scalar or an array. It displays as `f32` or `f32[?, 3]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Type {
    /// The type of the scalar, or of the array's elements.
    pub element: Element,
    /// The extents, outermost first; `None` is known only at run time. A scalar has none.
    pub shape: Vec<Option<usize>>,
    /// How the array is stored. With `None` the compiler chooses, and the host sees row-major order.
    pub layout: Option<Layout>,
}

/// How an array is stored; see `docs/layouts.md`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layout {
    /// The axis that is cut into vectors, counted from 1; 0 for row-major order.
    pub axis: usize,
    /// The length of those vectors. With `None` it is 16.
    pub width: Option<usize>,
}

impl Type {
    /// A scalar.
    pub fn scalar(element: Element) -> Self {
        Self::array(element, &[])
    }

    /// An array.
    pub fn array(element: Element, shape: &[Option<usize>]) -> Self {
        Self { element, shape: shape.to_vec(), layout: None }
    }

    /// This type with a stated layout.
    #[must_use]
    pub fn with_layout(self, layout: Layout) -> Self {
        Self { layout: Some(layout), ..self }
    }

    /// The most precise type that holds the values of both; `None` if the elements or the ranks differ.
    pub fn join(&self, other: &Self) -> Option<Self> {
        let shape: Vec<_> =
            self.shape.iter().zip(&other.shape).map(|(&a, &b)| a.filter(|_| a == b)).collect();
        (self.element == other.element && self.shape.len() == other.shape.len())
            .then(|| Self::array(self.element, &shape))
    }

    /// Whether some value has both types.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let agree = |(a, b): (&Option<usize>, &Option<usize>)| a.is_none() || b.is_none() || a == b;
        self.join(other).is_some() && self.shape.iter().zip(&other.shape).all(agree)
    }

    pub(super) fn of(ty: ir::Type) -> Self {
        let shape = ty.shape().into_iter().map(|extent| extent.map(|extent| extent as usize)).collect();
        Self { element: ty.element().expect("builders make scalars and arrays"), shape, layout: None }
    }

    /// The type as MLIR has it, without the layout.
    pub(super) fn plain(&self, context: Context) -> ir::Type {
        let element = ir::Type::scalar(context, self.element);
        let shape: Vec<_> = self.shape.iter().map(|extent| extent.map(|extent| extent as i64)).collect();
        if shape.is_empty() { element } else { ir::Type::tensor(&shape, element) }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let extents: Vec<_> = self
            .shape
            .iter()
            .map(|extent| extent.map_or("?".to_owned(), |extent| extent.to_string()))
            .collect();
        match extents[..] {
            [] => write!(f, "{}", self.element),
            _ => write!(f, "{}[{}]", self.element, extents.join(", ")),
        }
    }
}
