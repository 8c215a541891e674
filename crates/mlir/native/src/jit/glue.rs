//! Safe wrappers of `cpp/Glue.cpp`.

use std::ffi::{CStr, CString, c_char, c_void};
use std::ptr::{NonNull, null};

use arr_ir::Op;
use arr_machine::Target;
use mlir_sys::{MlirOperation, MlirStringRef};

type Append = unsafe extern "C" fn(MlirStringRef, *mut Vec<u8>);

#[repr(C)]
struct Symbol(*const c_char, *const ());

#[expect(improper_ctypes, reason = "the glue only hands the vector back to `append`")]
unsafe extern "C" {
    fn arrGenerateCode(
        module: MlirOperation,
        triple: MlirStringRef,
        cpu: MlirStringRef,
        features: MlirStringRef,
        append: Append,
        output: *mut Vec<u8>,
    ) -> bool;
    fn arrLinkObject(
        object: MlirStringRef,
        provided: *const Symbol,
        provided_count: usize,
        wanted: *mut Symbol,
        wanted_count: usize,
        append: Append,
        output: *mut Vec<u8>,
    ) -> Option<NonNull<c_void>>;
    fn arrUnlinkObject(linked: NonNull<c_void>);
}

unsafe extern "C" fn append(part: MlirStringRef, output: *mut Vec<u8>) {
    if part.length > 0 {
        // SAFETY: the glue passes a whole string, and the vector that it was given.
        unsafe { (*output).extend(std::slice::from_raw_parts(part.data.cast::<u8>(), part.length)) };
    }
}

fn borrow(bytes: &[u8]) -> MlirStringRef {
    MlirStringRef { data: bytes.as_ptr().cast(), length: bytes.len() }
}

/// Optimises `module`, which is in the LLVM dialect, and compiles it to a position-independent object file for `target`.
pub fn generate_code(module: Op, target: &Target) -> Result<Vec<u8>, String> {
    let (features, mut output) = (target.features.join(","), Vec::new());
    let [triple, cpu, features] =
        [&target.triple, &target.cpu, &features].map(|text| borrow(text.as_bytes()));
    // SAFETY: the module is valid by the contract of handles, and the strings outlive the call.
    let generated = unsafe { arrGenerateCode(module.raw(), triple, cpu, features, append, &mut output) };
    if generated { Ok(output) } else { Err(String::from_utf8_lossy(&output).into_owned()) }
}

/// An object file in this process's memory, for as long as this lives.
pub struct Linked(NonNull<c_void>);

// SAFETY: LLVM's JIT is thread-safe, and we only ever destroy it.
unsafe impl Send for Linked {}
// SAFETY: a shared reference allows nothing.
unsafe impl Sync for Linked {}

impl Linked {
    /// Links `object` with `provided` and the process's own symbols, and gives the address of each of `wanted`.
    pub fn new(
        object: &[u8],
        provided: &[(&CStr, *const ())],
        wanted: &[CString],
    ) -> Result<(Self, Vec<*const ()>), String> {
        let provided: Vec<_> =
            provided.iter().map(|&(name, address)| Symbol(name.as_ptr(), address)).collect();
        let mut wanted: Vec<_> = wanted.iter().map(|name| Symbol(name.as_ptr(), null())).collect();
        let mut message = Vec::new();
        // SAFETY: each list comes with its length, and the names end in NUL.
        let linked = unsafe {
            arrLinkObject(
                borrow(object),
                provided.as_ptr(),
                provided.len(),
                wanted.as_mut_ptr(),
                wanted.len(),
                append,
                &mut message,
            )
        };
        let linked = linked.ok_or_else(|| String::from_utf8_lossy(&message).into_owned())?;
        Ok((Self(linked), wanted.into_iter().map(|symbol| symbol.1).collect()))
    }
}

impl Drop for Linked {
    fn drop(&mut self) {
        // SAFETY: `new` made it, and whoever calls into it holds this value.
        unsafe { arrUnlinkObject(self.0) };
    }
}
