//! One item of a batch, as slices and matrices.

use std::slice;

use faer::traits::{ComplexField, RealField};
use faer::{Mat, MatMut, MatRef, c32, c64};
use rustfft::num_complex::Complex;

use crate::decompose::General;
use crate::fourier::Planned;
use crate::{Kind, Request, Routine};

/// No routine has more inputs and results.
const MOST_ARRAYS: usize = 6;

/// A type that a matrix's elements may have.
pub trait Field: ComplexField<Real = Self::Part> + General + Copy + 'static {
    type Part: RealField + Planned;

    fn widened(self) -> Complex<Self::Part>;
}

macro_rules! fields {
    ($($field:ty: $part:ty),*) => {$(
        impl Field for $field {
            type Part = $part;

            fn widened(self) -> Complex<$part> {
                self.into()
            }
        }
    )*};
}
fields!(f32: f32, f64: f64, c32: f32, c64: f64);

/// An array of an item. A vector is one column.
#[derive(Clone, Copy)]
struct Array {
    data: *mut u8,
    shape: [usize; 2],
    element_bytes: usize,
}

impl Array {
    fn bytes(&self) -> usize {
        self.shape[0] * self.shape[1] * self.element_bytes
    }

    fn elements<T>(&self) -> *mut [T] {
        assert_eq!(size_of::<T>(), self.element_bytes, "the signature gives the type");
        let data = if self.bytes() == 0 { std::ptr::dangling_mut() } else { self.data.cast() };
        std::ptr::slice_from_raw_parts_mut(data, self.shape[0] * self.shape[1])
    }
}

pub struct Item {
    pub routine: Routine,
    /// The number of items in the batch.
    pub count: usize,
    arrays: [Option<Array>; MOST_ARRAYS],
}

impl Item {
    /// The place of a batch's first item, if the extents suit the routine.
    ///
    /// # Safety
    ///
    /// As for [`Request::run`]. Only [`Self::nth`] gives an item that may be used.
    pub unsafe fn first(request: &Request) -> Option<Self> {
        let &Request { routine, real_bytes, is_complex, batch_rank, operands } = request;
        let (mut batch, mut letters, mut arrays) = (None, [None; 128], [None; MOST_ARRAYS]);
        for (position, &parameter) in routine.inputs().iter().chain(routine.results()).enumerate() {
            let (has_pairs, axes) = (parameter.has_pairs(is_complex != 0), parameter.1);
            // SAFETY: the caller's promise.
            let (data, extents) = unsafe {
                let operand = &*operands.add(position);
                (operand.data, slice::from_raw_parts(operand.extents, batch_rank + axes.len()))
            };
            let (leading, own) = extents.split_at(batch_rank);
            let agrees =
                |(letter, &extent): (u8, _)| *letters[usize::from(letter)].get_or_insert(extent) == extent;
            if *batch.get_or_insert(leading) != leading || !axes.bytes().zip(own).all(agrees) {
                return None;
            }
            let element_bytes =
                if parameter.0 == Kind::Integer { 4 } else { real_bytes << u8::from(has_pairs) };
            let shape = [0, 1].map(|axis| own.get(axis).copied().unwrap_or(1));
            arrays[position] = Some(Array { data, shape, element_bytes });
        }
        let count = batch?.iter().fold(1, |count: usize, &extent| count.saturating_mul(extent));
        routine.allows(|letter| letters[letter as usize]).then_some(Self { routine, count, arrays })
    }

    /// # Safety
    ///
    /// `number` must be below the count, and nothing else may touch that item's results.
    pub unsafe fn nth(&self, number: usize) -> Self {
        let moved = |array: Array| Array { data: array.data.wrapping_add(number * array.bytes()), ..array };
        Self { arrays: self.arrays.map(|array| array.map(moved)), ..*self }
    }

    pub fn is_empty(&self) -> bool {
        self.arrays[0].is_some_and(|array| array.bytes() == 0)
    }

    /// Writes zeros to the results that have not been taken.
    pub fn clear(self) {
        for array in self.arrays[self.routine.inputs().len()..].iter().flatten().filter(|it| it.bytes() > 0) {
            // SAFETY: the promise of `nth`.
            unsafe { array.data.write_bytes(0, array.bytes()) };
        }
    }

    pub fn input<'a, T>(&self, position: usize) -> &'a [T] {
        assert!(position < self.routine.inputs().len());
        // SAFETY: the promise of `nth`, which holds for as long as a routine runs.
        unsafe { &*self.arrays[position].expect("an input").elements() }
    }

    pub fn matrix<'a, T>(&self, position: usize) -> MatRef<'a, T> {
        let [rows, columns] = self.arrays[position].expect("an input").shape;
        MatRef::from_row_major_slice(self.input(position), rows, columns)
    }

    /// The input at `position`, in the column-major order that `faer` is quickest on.
    pub fn copy<T: Field>(&self, position: usize) -> Mat<T> {
        self.matrix::<T>(position).cloned()
    }

    /// The next result.
    pub fn result_matrix<'a, T>(&mut self) -> MatMut<'a, T> {
        let (elements, [rows, columns]) = self.take();
        MatMut::from_row_major_slice_mut(elements, rows, columns)
    }

    /// The next result.
    pub fn result<'a, T>(&mut self) -> &'a mut [T] {
        self.take().0
    }

    /// Writes the last result, which is 0 for success.
    pub fn finish(mut self, status: usize) {
        self.result()[0] = status as i32;
    }

    fn take<'a, T>(&mut self) -> (&'a mut [T], [usize; 2]) {
        let array =
            self.arrays[self.routine.inputs().len()..].iter_mut().find_map(Option::take).expect("a result");
        // SAFETY: the promise of `nth`, and each result is taken once.
        (unsafe { &mut *array.elements() }, array.shape)
    }
}
