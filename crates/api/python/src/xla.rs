//! The handler through which XLA calls a compiled function. The structures are the starts of those in its `ffi/api/c_api.h`.

use std::collections::BTreeMap;
use std::ffi::{CString, c_char, c_int, c_void};
use std::num::NonZeroUsize;
use std::ptr::null_mut;
use std::sync::{Arc, PoisonError, RwLock};

use arr::{DataType, View, ViewMut};
use pyo3::prelude::*;

use crate::argument::items;
use crate::call::Function;
use crate::data_types::with_host;

const VERSION: [c_int; 2] = [0, 1];
const METADATA: c_int = 1;
const INVALID_ARGUMENT: c_int = 3;

type Registered = Arc<(Function, Option<NonZeroUsize>)>;

/// Each function with its threads, by the number that is its call's one attribute. XLA does not say when a program is gone.
static FUNCTIONS: RwLock<BTreeMap<u64, Registered>> = RwLock::new(BTreeMap::new());

pub fn register(number: u64, function: Function, threads: Option<NonZeroUsize>) {
    FUNCTIONS.write().unwrap_or_else(PoisonError::into_inner).insert(number, Arc::new((function, threads)));
}

/// Most structures start with their size and their extensions.
#[repr(C)]
struct Header(usize, *const Extension);

#[repr(C)]
struct Extension {
    size: usize,
    kind: c_int,
    next: *const Self,
    metadata: *mut Metadata,
}

#[repr(C)]
struct Version(Header, [c_int; 2]);

#[repr(C)]
struct Metadata {
    size: usize,
    version: Version,
    traits: u32,
}

#[repr(C)]
struct NewError(Header, *const c_char, c_int);

#[repr(C)]
struct Api {
    header: Header,
    version: Version,
    internal: *const c_void,
    create_error: unsafe extern "C" fn(&NewError) -> *mut c_void,
}

#[repr(C)]
struct Buffer {
    header: Header,
    data_type: c_int,
    data: *mut u8,
    rank: usize,
    extents: *const usize,
}

#[repr(C)]
struct Buffers<'a> {
    header: Header,
    count: usize,
    kinds: *const c_int,
    buffers: *const &'a Buffer,
}

#[repr(C)]
struct Scalar<'a>(c_int, &'a u64);

#[repr(C)]
struct Frame<'a> {
    header: Header,
    api: &'a Api,
    context: *const c_void,
    stage: c_int,
    arguments: Buffers<'a>,
    results: Buffers<'a>,
    attribute_header: Header,
    attribute_count: usize,
    attribute_kinds: *const c_int,
    attribute_names: *const c_void,
    attribute_values: *const &'a Scalar<'a>,
}

impl Buffers<'_> {
    /// The address, the stored shape and the number of stored elements of each.
    ///
    /// # Safety
    ///
    /// XLA must have made it.
    unsafe fn of<'a>(
        &'a self,
        types: &'a [DataType],
    ) -> impl Iterator<Item = (DataType, *mut u8, Vec<usize>, usize)> {
        // SAFETY: the caller's promise.
        unsafe { items(self.buffers, self.count) }.iter().zip(types).map(|(buffer, &ty)| {
            // SAFETY: as above.
            let shape = ty.stored_shape(unsafe { items(buffer.extents, buffer.rank) });
            let count = shape.iter().product();
            (ty, if count == 0 { std::ptr::dangling_mut::<u64>().cast() } else { buffer.data }, shape, count)
        })
    }
}

/// # Safety
///
/// The frame must be XLA's, for a call that the package traced with the types of its function.
unsafe fn run(frame: &Frame) -> Result<(), Box<dyn std::error::Error>> {
    // SAFETY: the caller's promise.
    let number = unsafe { items(frame.attribute_values, frame.attribute_count) }.first().map(|it| *it.1);
    let found =
        number.and_then(|it| FUNCTIONS.read().unwrap_or_else(PoisonError::into_inner).get(&it).cloned());
    let (Function { executable, signature }, threads) =
        &**found.as_ref().ok_or("arr did not compile this call in this process")?;
    let mut call = threads.iter().copied().fold(executable.prepare(&signature.name), arr::Call::threads);
    // SAFETY: the caller's promise. XLA keeps results apart from arguments.
    unsafe {
        for (ty, data, shape, count) in frame.arguments.of(&signature.parameter_data_types) {
            call =
                call.input(with_host!(ty.element(), T => View::new(items(data.cast::<T>(), count), &shape))?);
        }
        for (number, (ty, data, shape, count)) in frame.results.of(&signature.result_data_types).enumerate() {
            let view = with_host!(ty.element(), T => ViewMut::new(std::slice::from_raw_parts_mut(data.cast::<T>(), count), &shape));
            call = call.output(number, view?);
        }
    }
    Ok(call.run().map(drop)?)
}

unsafe extern "C" fn handle(frame: *const Frame) -> *mut c_void {
    // SAFETY: XLA calls this as its interface says. A frame that asks for metadata has little else.
    unsafe {
        if let Some(extension) = (*frame).header.1.as_ref().filter(|it| it.kind == METADATA) {
            (*extension.metadata).version = Version(Header(size_of::<Version>(), std::ptr::null()), VERSION);
            (*extension.metadata).traits = 0;
            return null_mut();
        }
        let Err(error) = run(&*frame) else { return null_mut() };
        let message = CString::new(error.to_string()).unwrap_or_default();
        ((*frame).api.create_error)(&NewError(
            Header(size_of::<NewError>(), std::ptr::null()),
            message.as_ptr(),
            INVALID_ARGUMENT,
        ))
    }
}

#[pyfunction]
pub fn xla_handler(py: Python) -> PyResult<Bound<PyAny>> {
    // SAFETY: the capsule holds a function, which lives for ever.
    unsafe {
        Bound::from_owned_ptr_or_err(
            py,
            pyo3::ffi::PyCapsule_New(handle as *mut c_void, std::ptr::null(), None),
        )
    }
}
