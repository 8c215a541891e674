//! What a program expects of an array.

use std::fmt;

use crate::{Array, Element, View};

/// An element type and a shape. It prints as in MLIR: `tensor<?x3xf32>`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ArrayType {
    /// The type of the elements.
    pub element: Element,
    /// The extents, outermost first; `None` is dynamic.
    pub shape: Vec<Option<usize>>,
}

/// An array that does not have the expected type.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("expected {expected}, but got {given}: {difference}")]
pub struct TypeMismatch {
    expected: ArrayType,
    given: ArrayType,
    difference: Difference,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Difference {
    #[error("the element type is {given}, not {expected}")]
    Element { expected: Element, given: Element },
    #[error("the rank is {given}, not {expected}")]
    Rank { expected: usize, given: usize },
    #[error("the extent of axis {axis} is {given}, not {expected}")]
    Extent { axis: usize, expected: usize, given: usize },
}

impl ArrayType {
    /// The exact type of `array`.
    pub fn of(array: &Array) -> Self {
        Self::fixed(array.element(), array.shape())
    }

    pub(crate) fn fixed(element: Element, shape: &[usize]) -> Self {
        Self { element, shape: shape.iter().copied().map(Some).collect() }
    }

    /// Checks that `array` has this type. An `i64` array passes for `index`, which `.npy` files lack.
    #[doc(hidden)]
    pub fn check<'a>(&self, array: impl Into<View<'a>>) -> Result<(), TypeMismatch> {
        let array = array.into();
        self.check_shape(array.element(), array.shape())
    }

    /// As [`Self::check`], for an array whose elements are elsewhere.
    #[doc(hidden)]
    pub fn check_shape(&self, element: Element, shape: &[usize]) -> Result<(), TypeMismatch> {
        match self.first_difference(element, shape) {
            None => Ok(()),
            Some(difference) => {
                Err(TypeMismatch { expected: self.clone(), given: Self::fixed(element, shape), difference })
            }
        }
    }

    fn first_difference(&self, element: Element, shape: &[usize]) -> Option<Difference> {
        let (expected, given) = (self.element, element);
        if expected != given && (expected, given) != (Element::Index, Element::I64) {
            return Some(Difference::Element { expected, given });
        }
        let (expected, given) = (self.shape.len(), shape.len());
        if expected != given {
            return Some(Difference::Rank { expected, given });
        }
        self.shape.iter().zip(shape).enumerate().find_map(|(axis, (&expected, &given))| {
            let expected = expected?;
            (expected != given).then_some(Difference::Extent { axis, expected, given })
        })
    }
}

impl fmt::Display for ArrayType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("tensor<")?;
        for extent in &self.shape {
            match extent {
                Some(extent) => write!(f, "{extent}x")?,
                None => f.write_str("?x")?,
            }
        }
        write!(f, "{}>", self.element)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Element::*;

    fn check(expected: Element, given: Element, shape: &[usize]) -> Result<(), String> {
        let expected = ArrayType { element: expected, shape: vec![None, Some(3)] };
        expected.check(&Array::zeroed(given, shape).unwrap()).map_err(|error| error.to_string())
    }

    #[test]
    fn a_dynamic_extent_takes_any_value() {
        assert_eq!(check(F32, F32, &[0, 3]), Ok(()));
        assert_eq!(check(F32, F32, &[5, 3]), Ok(()));
    }

    #[test]
    fn only_i64_passes_for_index() {
        assert_eq!(check(Index, I64, &[1, 3]), Ok(()));
        assert!(check(Index, I32, &[1, 3]).is_err());
        assert!(check(Index, F64, &[1, 3]).is_err());
    }

    #[test]
    fn a_mismatch_names_the_difference() {
        assert_eq!(
            check(F32, F64, &[2, 3]).unwrap_err(),
            "expected tensor<?x3xf32>, but got tensor<2x3xf64>: the element type is f64, not f32"
        );
        assert_eq!(
            check(F32, F32, &[]).unwrap_err(),
            "expected tensor<?x3xf32>, but got tensor<f32>: the rank is 0, not 2"
        );
        assert_eq!(
            check(F32, F32, &[2, 4]).unwrap_err(),
            "expected tensor<?x3xf32>, but got tensor<2x4xf32>: the extent of axis 1 is 4, not 3"
        );
    }
}
