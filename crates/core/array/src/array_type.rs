//! What a program expects of an array.

use std::fmt;

use crate::{DataType, Element, View};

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
    expected: String,
    given: String,
    difference: Difference,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
enum Difference {
    #[error("the element type is {given}, not {expected}")]
    Element { expected: DataType, given: DataType },
    #[error("the rank is {given}, not {expected}")]
    Rank { expected: usize, given: usize },
    #[error("the extent of axis {axis} is {given}, not {expected}")]
    Extent { axis: usize, expected: usize, given: usize },
}

impl ArrayType {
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
        self.check_values(self.element.into(), element.into(), shape)
    }

    /// Checks that elements of `shape` that stand for `given` have this type, where that stands for `expected`. Signs
    /// do not matter.
    #[doc(hidden)]
    pub fn check_values(
        &self,
        expected: DataType,
        given: DataType,
        shape: &[usize],
    ) -> Result<(), TypeMismatch> {
        let Some(difference) = self.first_difference([expected, given], shape) else { return Ok(()) };
        let given = Self::fixed(given.element(), shape).spelt_as(given);
        Err(TypeMismatch { expected: self.spelt_as(expected), given, difference })
    }

    /// The type as a program writes it, where the elements stand for `data_type`.
    #[doc(hidden)]
    pub fn spelt_as(&self, data_type: DataType) -> String {
        let extent = |extent: &Option<usize>| extent.map_or("?x".into(), |extent| format!("{extent}x"));
        format!(
            "tensor<{}{data_type}>",
            data_type.value_shape(&self.shape).iter().map(extent).collect::<String>()
        )
    }

    fn first_difference(&self, [expected, given]: [DataType; 2], shape: &[usize]) -> Option<Difference> {
        let signless = (expected.signless(), given.signless());
        if signless.0 != signless.1 && signless != (Element::Index.into(), Element::I64.into()) {
            return Some(Difference::Element { expected, given });
        }
        let parts = usize::from(expected.is_complex());
        let (expected, given) = (self.shape.len() - parts, shape.len().saturating_sub(parts));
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
        f.write_str(&self.spelt_as(self.element.into()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Array;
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
