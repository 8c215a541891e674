//! Formulas on real or complex scalars, written as such.

use std::ops::{Add, Div, Mul, Neg, Sub};

use arr_ir::{Builder, FloatPredicate, Opcode, Value};

#[derive(Clone, Copy)]
pub struct Term {
    pub b: Builder,
    pub value: Value,
}

/// A term, or a number that takes the type of the one that it meets.
pub trait Operand: Copy {
    fn like(self, other: Term) -> Term;
}

impl Operand for Term {
    fn like(self, _: Term) -> Term {
        self
    }
}

impl Operand for f64 {
    fn like(self, other: Term) -> Term {
        let (b, ty) = (other.b, other.value.ty());
        other.with(match ty.data_type().filter(|it| it.is_complex()) {
            Some(complex) => b.complex([self, 0.0].map(|part| b.float(b.ty(complex.element()), part))),
            None => b.float(ty, self),
        })
    }
}

impl Term {
    pub fn with(self, value: Value) -> Self {
        Self { value, ..self }
    }

    pub fn is_single(self) -> bool {
        self.value.ty().element() == Some(arr_ir::Element::F32)
    }

    /// One of `math`'s or `complex`'s functions.
    pub fn apply(self, opcode: Opcode) -> Self {
        self.with(self.b.op(opcode).operands(&[self.value]).value(self.value.ty()))
    }

    pub fn combine(self, opcode: Opcode, other: impl Operand) -> Self {
        self.with(self.b.op(opcode).operands(&[self.value, other.like(self).value]).value(self.value.ty()))
    }

    pub fn test(self, predicate: FloatPredicate, other: impl Operand) -> Value {
        self.b.cmpf(predicate, self.value, other.like(self).value)
    }

    /// `other` if `condition` holds, and else this.
    pub fn unless(self, condition: Value, other: impl Operand) -> Self {
        self.with(self.b.select(condition, other.like(self).value, self.value))
    }

    pub fn parts(self) -> [Self; 2] {
        self.b.parts(self.value).map(|part| self.with(part))
    }

    /// The complex number with this real part.
    pub fn with_imaginary(self, imaginary: Self) -> Self {
        self.with(self.b.complex([self.value, imaginary.value]))
    }

    /// The polynomial with these coefficients, from the highest power down.
    pub fn polynomial(self, coefficients: &[f64]) -> Self {
        coefficients[1..].iter().fold(coefficients[0].like(self), |sum, &next| sum * self + next)
    }
}

macro_rules! operators {
    ($($trait:ident $method:ident $real:ident $complex:ident,)*) => {$(
        impl<T: Operand> $trait<T> for Term {
            type Output = Self;

            fn $method(self, other: T) -> Self {
                self.combine(if self.value.ty().is_complex() { Opcode::$complex } else { Opcode::$real }, other)
            }
        }

        impl $trait<Term> for f64 {
            type Output = Term;

            fn $method(self, other: Term) -> Term {
                self.like(other).$method(other)
            }
        }
    )*};
}

operators! {
    Add add AddF ComplexAdd,
    Sub sub SubF ComplexSub,
    Mul mul MulF ComplexMul,
    Div div DivF ComplexDiv,
}

impl Neg for Term {
    type Output = Self;

    fn neg(self) -> Self {
        self.apply(if self.value.ty().is_complex() { Opcode::ComplexNeg } else { Opcode::NegF })
    }
}
