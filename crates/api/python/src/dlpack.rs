//! DLPack's tensors, in the form with no version, which every library takes and gives.

use std::ffi::{CStr, c_void};
use std::ptr::null_mut;
use std::sync::Arc;

use pyo3::ffi;
use pyo3::prelude::*;

use crate::data_types;
use crate::result::Shared;

const NAME: &CStr = c"dltensor";
pub const CPU: i32 = 1;

#[repr(C)]
pub struct Tensor {
    pub data: *mut u8,
    /// Its kind, and its number.
    pub device: [i32; 2],
    pub rank: i32,
    pub code: u8,
    pub bits: u8,
    pub lanes: u16,
    pub shape: *const i64,
    /// In elements, or null for row-major order.
    pub strides: *const i64,
    pub byte_offset: usize,
    context: *mut c_void,
    deleter: Option<unsafe extern "C" fn(*mut Tensor)>,
}

/// The tensor in `object`, if that is a capsule which nobody has taken it from.
pub fn open<'a>(object: &'a Bound<PyAny>) -> Option<&'a Tensor> {
    // SAFETY: a capsule of this name holds a tensor, for as long as it lives.
    unsafe {
        let is_valid = ffi::PyCapsule_IsValid(object.as_ptr(), NAME.as_ptr()) != 0;
        is_valid.then(|| &*ffi::PyCapsule_GetPointer(object.as_ptr(), NAME.as_ptr()).cast())
    }
}

#[repr(C)]
struct Exported {
    tensor: Tensor,
    _shape: Vec<i64>,
    _array: Arc<Shared>,
}

/// A capsule that shares `array`. Any thread may let go of it, without the GIL.
pub fn export(py: Python, array: Arc<Shared>) -> PyResult<Bound<PyAny>> {
    unsafe extern "C" fn delete(tensor: *mut Tensor) {
        // SAFETY: it is the start of the box below, and is deleted once.
        drop(unsafe { Box::from_raw(tensor.cast::<Exported>()) });
    }
    unsafe extern "C" fn delete_unless_taken(capsule: *mut ffi::PyObject) {
        // SAFETY: whoever takes the tensor renames the capsule.
        unsafe {
            if ffi::PyCapsule_IsValid(capsule, NAME.as_ptr()) != 0 {
                delete(ffi::PyCapsule_GetPointer(capsule, NAME.as_ptr()).cast());
            }
        }
    }
    let (ty, shape) =
        (array.data_type(), array.value_shape().iter().map(|&it| it as i64).collect::<Vec<_>>());
    let tensor = Tensor {
        data: array.address(),
        device: [CPU, 0],
        rank: shape.len() as i32,
        code: data_types::of(ty).code,
        bits: 8 * ty.bytes() as u8,
        lanes: 1,
        shape: shape.as_ptr(),
        strides: std::ptr::null(),
        byte_offset: 0,
        context: null_mut(),
        deleter: Some(delete),
    };
    let exported = Box::into_raw(Box::new(Exported { tensor, _shape: shape, _array: array }));
    // SAFETY: the name is static, and the destructor is for what the capsule holds.
    unsafe {
        Bound::from_owned_ptr_or_err(
            py,
            ffi::PyCapsule_New(exported.cast(), NAME.as_ptr(), Some(delete_unless_taken)),
        )
    }
}
