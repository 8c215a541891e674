//! Python's arrays, borrowed by the buffer protocol or from a DLPack capsule.

use std::ffi::CStr;
use std::hash::{DefaultHasher, Hash, Hasher};

use arr::{ArrayError, DataType, StridedView, View};
use pyo3::ffi;
use pyo3::prelude::*;

use crate::data_types::{SPELLINGS, with_host};
use crate::dlpack;

/// Python's buffer, which must stay where it was filled.
struct Held(Box<ffi::Py_buffer>);

impl Drop for Held {
    fn drop(&mut self) {
        // SAFETY: it was filled, and only a `Lent` has it, which is bound to the GIL.
        unsafe { ffi::PyBuffer_Release(&raw mut *self.0) };
    }
}

/// The elements of an object, which stay where they are while this lives.
pub struct Lent<'py> {
    pub ty: DataType,
    pub first: *const u8,
    /// With the axis of a complex number's parts.
    pub shape: Vec<usize>,
    /// In stored elements.
    strides: Vec<isize>,
    _buffer: Option<Held>,
    _object: Bound<'py, PyAny>,
}

/// A list from C, whose address may be null if it is empty.
///
/// # Safety
///
/// `start` must otherwise point to `count` items.
pub unsafe fn items<'a, T>(start: *const T, count: usize) -> &'a [T] {
    // SAFETY: the caller's promise.
    if count == 0 { &[] } else { unsafe { std::slice::from_raw_parts(start, count) } }
}

impl<'py> Lent<'py> {
    /// The elements of `object`, if it has aligned ones of a type of ours, in this machine's memory and byte order.
    pub fn of(object: &Bound<'py, PyAny>) -> Option<Self> {
        if let Some(tensor) = dlpack::open(object) {
            let is_it = |it: &&crate::data_types::Spelling| {
                (it.code, 8 * it.ty.bytes()) == (tensor.code, tensor.bits.into())
            };
            let ty = SPELLINGS
                .iter()
                .find(is_it)
                .filter(|_| tensor.device[0] == dlpack::CPU && tensor.lanes == 1)?
                .ty;
            let (first, rank) = (tensor.data.wrapping_add(tensor.byte_offset), tensor.rank as usize);
            // SAFETY: these are a tensor's lists, and a pointer has 64 bits.
            return unsafe {
                Self::new(
                    object,
                    None,
                    (ty, first, rank),
                    [tensor.shape, tensor.strides].map(|it| it.cast()),
                    ty.bytes(),
                )
            };
        }
        let mut view = Box::new(ffi::Py_buffer::new());
        // SAFETY: the object is live.
        if unsafe { ffi::PyObject_GetBuffer(object.as_ptr(), &raw mut *view, ffi::PyBUF_RECORDS_RO) } != 0 {
            PyErr::take(object.py());
            return None;
        }
        let held = Held(view);
        let &ffi::Py_buffer { buf, itemsize, ndim, format, shape, strides, .. } = &*held.0;
        // SAFETY: a format was asked for.
        let format = unsafe { CStr::from_ptr(format) }.to_str().ok()?.trim_start_matches(['@', '=', '<']);
        let ty = SPELLINGS
            .iter()
            .find(|it| it.formats.contains(&format) && it.ty.bytes() == itemsize as usize)?
            .ty;
        // SAFETY: these are a buffer's lists.
        unsafe {
            Self::new(
                object,
                Some(held),
                (ty, buf.cast(), ndim as usize),
                [shape.cast_const(), strides.cast_const()],
                1,
            )
        }
    }

    /// # Safety
    ///
    /// Each list has `rank` items, unless the strides are null. Those count in `unit`s of bytes.
    unsafe fn new(
        object: &Bound<'py, PyAny>,
        buffer: Option<Held>,
        (ty, first, rank): (DataType, *const u8, usize),
        [shape, steps]: [*const isize; 2],
        unit: usize,
    ) -> Option<Self> {
        // SAFETY: the caller's promise.
        let (shape, steps) =
            unsafe { (items(shape.cast(), rank), items(steps, if steps.is_null() { 0 } else { rank })) };
        let (shape, size) = (ty.stored_shape::<usize>(shape), ty.element().bytes() as isize);
        let (mut strides, mut next) = (vec![0; shape.len()], 1);
        for axis in (0..shape.len()).rev() {
            let bytes = steps.get(axis).map_or(next * size, |step| step * unit as isize);
            (bytes % size == 0).then_some(())?;
            (strides[axis], next) = (bytes / size, next.wrapping_mul(shape[axis] as isize));
        }
        let lent = Self { ty, first, shape, strides, _buffer: buffer, _object: object.clone() };
        first.addr().is_multiple_of(size as usize).then_some(lent)
    }

    /// The elements. As with NumPy's own functions, other threads must leave them alone meanwhile.
    pub fn view(&self) -> Result<StridedView<'_>, ArrayError> {
        let reaches =
            self.shape.iter().zip(&self.strides).map(|(&extent, stride)| (extent as isize - 1) * stride);
        let (low, high) =
            reaches.fold((0, 0), |(low, high), reach| (low + reach.min(0), high + reach.max(0)));
        let length = if self.shape.contains(&0) { 0 } else { (high - low + 1) as usize };
        with_host!(self.ty.element(), T => {
            // SAFETY: the lender's memory spans its elements, which are aligned.
            let span = unsafe { items(self.first.cast::<T>().wrapping_offset(low), length) };
            StridedView::new(span, low.unsigned_abs(), &self.shape, &self.strides)
        })
    }

    /// Whether it is the whole of `array`, as that is stored.
    pub fn is(&self, array: &arr::Array) -> bool {
        (self.first, self.ty, &self.shape[..]) == (array.bytes().as_ptr(), array.data_type(), array.shape())
            && self.is_row_major()
    }

    fn is_row_major(&self) -> bool {
        let step = |next: isize, (&extent, &stride): (&usize, &isize)| {
            (extent == 1 || stride == next).then_some(next * extent as isize)
        };
        self.shape.contains(&0) || self.shape.iter().zip(&self.strides).rev().try_fold(1, step).is_some()
    }

    /// The elements, if they are in row-major order.
    pub fn row_major(&self) -> Option<View<'_>> {
        self.is_row_major().then_some(())?;
        with_host!(self.ty.element(), T => {
            // SAFETY: the lender's memory spans its elements, which are aligned.
            View::new(unsafe { items(self.first.cast::<T>(), self.shape.iter().product()) }, &self.shape).ok()
        })
    }
}

/// A hash of where each of `objects` lies, and of a few of its elements.
#[pyfunction]
pub fn sample(objects: Vec<Bound<PyAny>>) -> u64 {
    const SAMPLES: usize = 8;
    let mut hasher = DefaultHasher::new();
    for lent in objects.iter().filter_map(Lent::of).filter(|lent| !lent.shape.contains(&0)) {
        let size = lent.ty.element().bytes();
        lent.first.hash(&mut hasher);
        for number in 0..SAMPLES {
            let steps = lent.shape.iter().zip(&lent.strides);
            let offset: isize =
                steps.map(|(extent, stride)| (number * (extent - 1) / (SAMPLES - 1)) as isize * stride).sum();
            // SAFETY: each index is within its axis.
            hasher.write(unsafe { items(lent.first.offset(offset * size as isize), size) });
        }
    }
    hasher.finish()
}
