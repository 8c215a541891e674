//! The types of built values.

use std::fmt;

use arr_ir::{self as ir, Context};

use crate::{DataType, Element};

/// The type of a scalar or an array. It displays as `f32` or `f32[?, 3]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Type {
    /// How the scalar, or the array's elements, are stored; see [`Self::data_type`].
    pub element: Element,
    /// The extents, outermost first; `None` is known only at run time. A scalar has none.
    pub shape: Vec<Option<usize>>,
    /// How the array is stored. With `None` the compiler chooses, and the host sees row-major order.
    pub layout: Option<Layout>,
    stands_for: Option<DataType>,
    pub(super) facts: Option<String>,
    pub(super) typical: Option<Vec<usize>>,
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
        Self::of_data(element.into(), shape)
    }

    /// An array of any data type or, with no extents, a scalar. The two parts of a complex number are no axis here.
    pub fn of_data(data_type: DataType, shape: &[Option<usize>]) -> Self {
        let element = data_type.element();
        let stands_for = Some(data_type).filter(|&it| it != element.into());
        Self { element, shape: shape.to_vec(), layout: None, stands_for, facts: None, typical: None }
    }

    /// The type of the scalar, or of the array's values.
    pub fn data_type(&self) -> DataType {
        self.stands_for.filter(|it| it.element() == self.element).unwrap_or(self.element.into())
    }

    /// This type with the fields of an `#arr.facts`, as `docs/dialect.md` spells them: a symmetry, access types, a
    /// mapping. An example is `symmetry = [ts, ns], mapping = <[sequential, block on 0]>`.
    ///
    /// They hold of a function's parameters and results, and of what [`state`](super::Builder::state) gives.
    #[must_use]
    pub fn with_facts(self, facts: &str) -> Self {
        Self { facts: Some(facts.to_owned()), ..self }
    }

    /// This type of a parameter, with the extents that it usually has or, for a scalar, its usual value.
    #[must_use]
    pub fn with_typical(self, extents: &[usize]) -> Self {
        Self { typical: Some(extents.to_vec()), ..self }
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
        (self.data_type() == other.data_type() && self.shape.len() == other.shape.len())
            .then(|| Self::of_data(self.data_type(), &shape))
    }

    /// Whether some value has both types.
    pub(super) fn overlaps(&self, other: &Self) -> bool {
        let agree = |(a, b): (&Option<usize>, &Option<usize>)| a.is_none() || b.is_none() || a == b;
        self.join(other).is_some() && self.shape.iter().zip(&other.shape).all(agree)
    }

    pub(super) fn of(ty: ir::Type) -> Self {
        let shape: Vec<_> =
            ty.shape().into_iter().map(|extent| extent.map(|extent| extent as usize)).collect();
        Self::of_data(ty.data_type().expect("builders make scalars and arrays"), &shape)
    }

    /// The type as MLIR has it, without the layout and the other facts.
    pub(super) fn plain(&self, context: Context) -> ir::Type {
        let element = ir::Type::of_data(context, self.data_type());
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
            [] => write!(f, "{}", self.data_type()),
            _ => write!(f, "{}[{}]", self.data_type(), extents.join(", ")),
        }
    }
}
