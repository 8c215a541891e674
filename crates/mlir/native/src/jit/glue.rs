//! A safe wrapper of `cpp/Jit.cpp`.

use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::{NonNull, null};

use arr_array::{Array, Element};
use mlir_sys::MlirStringRef;

use crate::Code;
use crate::code::{Constant, is_slot};
use crate::glue::{Append, append, borrow, message};

#[repr(C)]
struct Symbol(*const c_char, *const ());

#[expect(improper_ctypes, reason = "the glue only hands the vector back to `append`")]
unsafe extern "C" {
    fn arrLinkObjects(
        objects: *const MlirStringRef,
        object_count: usize,
        provided: *const Symbol,
        provided_count: usize,
        wanted: *mut Symbol,
        wanted_count: usize,
        append: Append,
        output: *mut Vec<u8>,
    ) -> Option<NonNull<c_void>>;
    fn arrUnlinkObjects(linked: NonNull<c_void>);
}

/// Code and its constants in this process's memory, for as long as this lives.
pub struct Linked {
    raw: NonNull<c_void>,
    constants: Vec<(CString, Array)>,
}

// SAFETY: LLVM's JIT is thread-safe, and we only ever destroy it.
unsafe impl Send for Linked {}
// SAFETY: a shared reference allows nothing.
unsafe impl Sync for Linked {}

impl Linked {
    /// Links `code` with `provided` and the process's own symbols, and gives the address of each of `wanted`.
    pub fn new(
        code: &Code,
        provided: &[(&CStr, *const ())],
        wanted: &[CString],
    ) -> Result<(Self, Vec<*const ()>), String> {
        let constants = code.constants.iter().map(load).collect::<Result<Vec<_>, _>>()?;
        let arrays = constants.iter().map(|(name, array)| (name.as_c_str(), array.bytes().as_ptr().cast()));
        let provided = provided.iter().copied().chain(arrays);
        let provided: Vec<_> = provided.map(|(name, address)| Symbol(name.as_ptr(), address)).collect();
        let mut wanted: Vec<_> = wanted.iter().map(|name| Symbol(name.as_ptr(), null())).collect();
        let objects: Vec<_> = code.objects.iter().map(|object| borrow(object)).collect();
        let mut output = Vec::new();
        // SAFETY: each list comes with its length, and the names end in NUL.
        let raw = unsafe {
            arrLinkObjects(
                objects.as_ptr(),
                objects.len(),
                provided.as_ptr(),
                provided.len(),
                wanted.as_mut_ptr(),
                wanted.len(),
                append,
                &mut output,
            )
        };
        let linked = Self { raw: raw.ok_or_else(|| message(&output))?, constants };
        Ok((linked, wanted.into_iter().map(|symbol| symbol.1).collect()))
    }
}

/// A copy of `constant` that is aligned for vectors, and outlives the program.
fn load(constant: &Constant) -> Result<(CString, Array), String> {
    let name = CString::new(constant.symbol).map_err(|error| error.to_string())?;
    let array = Array::from_bytes(Element::I8, &[constant.bytes.len()], constant.bytes);
    Ok((name, array.map_err(|error| error.to_string())?))
}

impl Drop for Linked {
    fn drop(&mut self) {
        // SAFETY: `new` made it, and whoever calls into it holds this value.
        unsafe { arrUnlinkObjects(self.raw) };
        for (_, word) in self.constants.iter().filter(|it| it.0.to_str().is_ok_and(is_slot)) {
            // SAFETY: it is a slot, and no call runs.
            unsafe { (*word.bytes().as_ptr().cast::<arr_runtime::kept::Slot>()).clear() };
        }
    }
}
