//! Dense arrays in host memory.

use std::fmt;
use std::ops::DerefMut;

use num_complex::Complex;

use crate::buffer::Buffer;
use crate::{ArrayError, ArrayType, DataType, Element, Scalar};

const _: () = assert!(cfg!(target_endian = "little"), "elements are read and written as little-endian");

/// A row-major array. Its first byte is aligned to 64, unless its storage was adopted. Equality compares the bits
/// of its elements, whatever they stand for.
///
/// It is not `Clone`, because a copy can fail: see [`Array::from_bytes`].
pub struct Array {
    pub(crate) data_type: DataType,
    shape: Vec<usize>,
    data: Box<dyn Storage>,
}

/// Memory that an [`Array`] can own.
pub trait Storage: DerefMut<Target = [u8]> + Send + Sync {}

impl<T: DerefMut<Target = [u8]> + Send + Sync> Storage for T {}

impl Array {
    /// An array of zeros.
    pub fn zeroed(element: Element, shape: &[usize]) -> Result<Self, ArrayError> {
        let bytes = size_in_bytes(element, shape)?;
        let data = Buffer::zeroed(bytes)
            .ok_or_else(|| ArrayError::OutOfMemory { array: ArrayType::fixed(element, shape), bytes })?;
        Ok(Self { data_type: element.into(), shape: shape.to_vec(), data: Box::new(data) })
    }

    /// A copy of row-major `bytes`. For `i1`, every byte but zero is true.
    pub fn from_bytes(element: Element, shape: &[usize], bytes: &[u8]) -> Result<Self, ArrayError> {
        check_length(element, shape, bytes.len())?;
        let mut array = Self::zeroed(element, shape)?;
        array.data.copy_from_slice(bytes);
        array.normalise_booleans();
        Ok(array)
    }

    /// An array that takes over `storage` without copying it. The bytes of an `i1` array must be 0 or 1.
    #[doc(hidden)]
    pub fn adopt(
        element: Element,
        shape: &[usize],
        storage: impl Storage + 'static,
    ) -> Result<Self, ArrayError> {
        check_length(element, shape, storage.len())?;
        Ok(Self { data_type: element.into(), shape: shape.to_vec(), data: Box::new(storage) })
    }

    /// The same memory as another array.
    #[doc(hidden)]
    pub fn reinterpret(self, element: Element, shape: &[usize]) -> Result<Self, ArrayError> {
        check_length(element, shape, self.data.len())?;
        Ok(Self { data_type: element.into(), shape: shape.to_vec(), ..self })
    }

    /// An array of rank 0.
    pub fn from_scalar(value: Scalar) -> Result<Self, ArrayError> {
        let mut array = Self::zeroed(value.element(), &[])?;
        array.set(0, value);
        Ok(array)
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

    /// The number of elements.
    pub fn len(&self) -> usize {
        self.data.len() / self.element().bytes()
    }

    /// Whether an extent is zero.
    pub fn is_empty(&self) -> bool {
        self.data.is_empty()
    }

    /// The elements, in row-major order.
    pub fn bytes(&self) -> &[u8] {
        &self.data
    }

    /// The elements, in row-major order. The bytes of an `i1` array must stay 0 or 1.
    pub fn bytes_mut(&mut self) -> &mut [u8] {
        &mut self.data
    }

    /// The element at row-major position `flat`.
    ///
    /// # Panics
    /// If `flat` is out of range.
    pub fn get(&self, flat: usize) -> Scalar {
        let size = self.element().bytes();
        let mut bits = [0; 8];
        bits[..size].copy_from_slice(&self.data[self.offset(flat)..][..size]);
        Scalar::from_bits(self.element(), u64::from_le_bytes(bits))
    }

    /// Replaces the element at row-major position `flat`.
    ///
    /// # Panics
    /// If `flat` is out of range or `value` has another type.
    pub fn set(&mut self, flat: usize, value: Scalar) {
        assert_eq!(value.element(), self.element(), "the value's type must be the array's");
        let (offset, size) = (self.offset(flat), self.element().bytes());
        self.data[offset..][..size].copy_from_slice(&value.to_bits().to_le_bytes()[..size]);
    }

    fn offset(&self, flat: usize) -> usize {
        assert!(flat < self.len(), "position {flat} is out of range for {} elements", self.len());
        flat * self.element().bytes()
    }

    pub(crate) fn normalise_booleans(&mut self) {
        if self.element() == Element::I1 {
            self.data.iter_mut().for_each(|byte| *byte = u8::from(*byte != 0));
        }
    }
}

pub(crate) fn check_length(element: Element, shape: &[usize], given: usize) -> Result<(), ArrayError> {
    match size_in_bytes(element, shape)? {
        expected if expected == given => Ok(()),
        expected => Err(ArrayError::WrongLength { array: ArrayType::fixed(element, shape), expected, given }),
    }
}

pub(crate) fn size_in_bytes(element: Element, shape: &[usize]) -> Result<usize, ArrayError> {
    // Saturating lets a later zero extent cancel an overflow.
    let bytes = shape.iter().fold(element.bytes(), |bytes, &extent| bytes.saturating_mul(extent));
    if shape.iter().chain([&bytes]).any(|&size| isize::try_from(size).is_err()) {
        return Err(ArrayError::TooLarge(ArrayType::fixed(element, shape)));
    }
    Ok(bytes)
}

impl PartialEq for Array {
    fn eq(&self, other: &Self) -> bool {
        self.element() == other.element() && self.shape == other.shape && self.bytes() == other.bytes()
    }
}

impl Eq for Array {}

impl fmt::Debug for Array {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self} : {}", ArrayType::of(self))
    }
}

impl Array {
    /// The same elements, as values of `data_type`.
    pub fn with_data_type(mut self, data_type: DataType) -> Result<Self, ArrayError> {
        data_type.check(self.element(), self.shape())?;
        self.data_type = data_type;
        Ok(self)
    }
}

impl DataType {
    /// Reads a literal as [`Scalar::parse`] does, or a complex one such as `1.5-2j`, as an array of one value.
    #[doc(hidden)]
    pub fn parse(self, literal: &str) -> Result<Array, Box<dyn std::error::Error + Send + Sync>> {
        let elements = match (self.as_half(), self.element().as_float()) {
            (Some(half), _) => {
                let value = Scalar::parse(Element::F64, literal)
                    .map_err(|_| format!("expected a number, inf or nan for {self}, but got '{literal}'"))?;
                let value = f64::from_bits(value.to_bits());
                if value.is_finite() && half.decode(half.encode(value)).is_infinite() {
                    return Err(format!("{literal} does not fit in {self}").into());
                }
                vec![half.encode(value).cast_signed().into()]
            }
            (_, Some(float)) if self.is_complex() => {
                let value: Complex<f64> = (literal.trim_matches(['(', ')']).parse()).map_err(|_| {
                    format!("expected a number such as 1.5-2j for {self}, but got '{literal}'")
                })?;
                let overflows =
                    |part: f64| part.is_finite() && float.round(part).to_f64().is_some_and(f64::is_infinite);
                if overflows(value.re) || overflows(value.im) {
                    return Err(format!("{literal} does not fit in {self}").into());
                }
                vec![float.round(value.re), float.round(value.im)]
            }
            _ => vec![Scalar::parse(self.element(), literal)?],
        };
        let mut array = Array::zeroed(self.element(), &self.stored_shape::<usize>(&[]))?;
        elements.into_iter().enumerate().for_each(|(flat, element)| array.set(flat, element));
        Ok(array.with_data_type(self)?)
    }

    /// Checks that elements of this `shape` can be values of this type.
    pub(crate) fn check(self, element: Element, shape: &[usize]) -> Result<(), ArrayError> {
        let fits = element == self.element() && (!self.is_complex() || shape.last() == Some(&2));
        if fits { Ok(()) } else { Err(ArrayError::WrongDataType(self, ArrayType::fixed(element, shape))) }
    }
}

impl ArrayType {
    /// The exact type of `array`.
    pub fn of(array: &Array) -> Self {
        Self::fixed(array.element(), array.shape())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Element::*;

    #[test]
    fn set_changes_one_element() {
        for element in [I1, I8, I16, I32, I64, Index, F32, F64] {
            let mut array = Array::zeroed(element, &[1, 3]).unwrap();
            let [zero, ones] = [0, u64::MAX].map(|bits| Scalar::from_bits(element, bits));
            array.set(1, ones);
            assert_eq!([0, 1, 2].map(|flat| array.get(flat)), [zero, ones, zero]);
            assert_eq!((array.len(), array.bytes().len()), (3, 3 * element.bytes()));
        }
    }

    #[test]
    fn a_scalar_has_rank_zero() {
        let array = Array::from_scalar(2.5f32.into()).unwrap();
        assert_eq!((array.shape(), array.bytes()), (&[][..], &2.5f32.to_ne_bytes()[..]));
    }

    #[test]
    fn from_bytes_normalises_only_booleans() {
        assert_eq!(Array::from_bytes(I1, &[3], &[0, 2, 255]).unwrap().bytes(), [0, 1, 1]);
        assert_eq!(Array::from_bytes(I8, &[3], &[0, 2, 255]).unwrap().bytes(), [0, 2, 255]);
    }

    #[test]
    fn from_bytes_checks_the_length() {
        let error = Array::from_bytes(I16, &[2], &[0; 3]).unwrap_err();
        assert_eq!(error.to_string(), "expected 4 bytes for tensor<2xi16>, but got 3");
    }

    #[test]
    fn a_zero_extent_empties_any_shape() {
        assert!(Array::zeroed(F64, &[1 << 62, 1 << 62, 0]).unwrap().is_empty());
    }

    #[test]
    fn excessive_sizes_are_errors() {
        for shape in [&[1 << 32, 1 << 32][..], &[1 << 60], &[0, usize::MAX]] {
            assert!(matches!(Array::zeroed(F64, shape), Err(ArrayError::TooLarge(_))));
        }
        assert!(matches!(Array::zeroed(I8, &[1 << 60]), Err(ArrayError::OutOfMemory { .. })));
    }

    #[test]
    #[should_panic(expected = "position 2 is out of range for 2 elements")]
    fn get_checks_the_position() {
        Array::zeroed(I32, &[2]).unwrap().get(2);
    }
}
