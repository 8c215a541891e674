//! Results, which Python's arrays share.

use std::collections::BTreeMap;
use std::ffi::c_int;
use std::ops::Deref;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use arr::Array;
use pyo3::ffi;
use pyo3::prelude::*;

use crate::{data_types, dlpack};

/// The results that may come back as donations, by their addresses.
static DONATABLE: Mutex<BTreeMap<usize, Weak<Shared>>> = Mutex::new(BTreeMap::new());

fn donatable() -> MutexGuard<'static, BTreeMap<usize, Weak<Shared>>> {
    DONATABLE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes an address out of [`DONATABLE`] when it is dropped.
struct Listing(usize);

impl Drop for Listing {
    fn drop(&mut self) {
        donatable().remove(&self.0);
    }
}

pub struct Shared {
    _listing: Option<Listing>,
    array: Array,
}

impl Deref for Shared {
    type Target = Array;

    fn deref(&self) -> &Array {
        &self.array
    }
}

impl Shared {
    pub fn new(array: Array, is_donatable: bool) -> Arc<Self> {
        let address = array.bytes().as_ptr().addr();
        let shared = Arc::new(Self { _listing: is_donatable.then(|| Listing(address)), array });
        if is_donatable {
            donatable().insert(address, Arc::downgrade(&shared));
        }
        shared
    }

    /// The donatable result whose elements are at `address`.
    pub fn at(address: *const u8) -> Option<Arc<Self>> {
        donatable().get(&address.addr())?.upgrade()
    }

    /// The array, if nothing else shares it.
    pub fn reclaim(shared: Arc<Self>) -> Result<Array, Arc<Self>> {
        Arc::try_unwrap(shared).map(|shared| shared.array)
    }

    pub fn address(&self) -> *mut u8 {
        self.bytes().as_ptr().cast_mut()
    }

    pub fn value_shape(&self) -> &[usize] {
        self.data_type().value_shape(self.shape())
    }
}

/// A result. Its buffer is its bytes.
#[pyclass(frozen, module = "arr._native")]
pub struct Buffer(pub Arc<Shared>);

#[pymethods]
impl Buffer {
    #[getter]
    fn shape(&self) -> &[usize] {
        self.0.value_shape()
    }

    #[getter]
    fn dtype(&self) -> &'static str {
        data_types::of(self.0.data_type()).name
    }

    fn capsule<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        dlpack::export(py, self.0.clone())
    }

    unsafe fn __getbuffer__(own: Bound<Self>, view: *mut ffi::Py_buffer, flags: c_int) -> PyResult<()> {
        let (address, length) = (own.get().0.address().cast(), own.get().0.bytes().len() as isize);
        // SAFETY: Python passes a view to fill, which then keeps this object and so its bytes.
        match unsafe { ffi::PyBuffer_FillInfo(view, own.as_ptr(), address, length, 0, flags) } {
            0 => Ok(()),
            _ => Err(PyErr::fetch(own.py())),
        }
    }
}
