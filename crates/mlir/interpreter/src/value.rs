//! What an SSA value holds while the program runs.

use std::rc::Rc;

use arr_array::{Array, Element, Scalar};
use arr_ir::Type;
use smallvec::SmallVec;

use crate::fault::Result;
use crate::tensor::Tensor;

#[derive(Clone)]
pub enum Value {
    Scalar(Scalar),
    Array(Rc<Tensor>),
}

pub type Values = SmallVec<[Value; 2]>;

impl Value {
    /// `array` as a value of type `ty`.
    pub fn from_host(ty: Type, array: &Array) -> Result<Self> {
        let array = Array::from_bytes(element_of(ty), array.shape(), array.bytes())?;
        Ok(if ty.is_tensor() { Tensor::new(array).into() } else { array.get(0).into() })
    }

    pub fn into_host(self) -> Result<Array> {
        match self {
            Self::Scalar(scalar) => Ok(Array::from_scalar(scalar)?),
            Self::Array(tensor) => Rc::unwrap_or_clone(tensor).into_array(),
        }
    }

    pub fn scalar(&self) -> Scalar {
        self.at(&[])
    }

    pub fn as_array(&self) -> Option<&Tensor> {
        match self {
            Self::Scalar(_) => None,
            Self::Array(tensor) => Some(tensor),
        }
    }

    pub fn array(&self) -> &Tensor {
        self.as_array().expect("the verifier has checked that this is an array")
    }

    /// One element. A scalar stands for an array of any shape.
    pub fn at(&self, index: &[i64]) -> Scalar {
        match self {
            Self::Scalar(scalar) => *scalar,
            Self::Array(tensor) => tensor.at(index),
        }
    }
}

impl From<Scalar> for Value {
    fn from(scalar: Scalar) -> Self {
        Self::Scalar(scalar)
    }
}

impl From<Tensor> for Value {
    fn from(tensor: Tensor) -> Self {
        Self::Array(Rc::new(tensor))
    }
}

/// The element type of a type that the decoder has accepted.
pub fn element_of(ty: Type) -> Element {
    ty.element().expect("the decoder has checked the type")
}

/// `value`, wrapped to the width of `element`.
pub fn integer(element: Element, value: i64) -> Scalar {
    Scalar::from_bits(element, value as u64)
}

/// `value`, rounded to `element`.
pub fn float(element: Element, value: f64) -> Scalar {
    element.as_float().expect("a float type").round(value)
}

/// The ways to read a scalar's bits.
pub trait Number {
    /// Sign-extended, so `true` is -1.
    fn signed(self) -> i64;
    fn unsigned(self) -> u64;
    fn real(self) -> f64;
    fn is_true(&self) -> bool;
}

impl Number for Scalar {
    fn signed(self) -> i64 {
        self.element().wrap(self.to_bits() as i64)
    }

    fn unsigned(self) -> u64 {
        self.to_bits()
    }

    fn real(self) -> f64 {
        self.to_f64().expect("the verifier has checked that this is a float")
    }

    fn is_true(&self) -> bool {
        self.to_bits() != 0
    }
}
