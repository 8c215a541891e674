//! How bytes pass to and from the C++ glue.

use mlir_sys::MlirStringRef;

pub type Append = unsafe extern "C" fn(MlirStringRef, *mut Vec<u8>);

pub unsafe extern "C" fn append(part: MlirStringRef, output: *mut Vec<u8>) {
    if part.length > 0 {
        // SAFETY: the glue passes a whole string, and the vector that it was given.
        unsafe { (*output).extend(std::slice::from_raw_parts(part.data.cast::<u8>(), part.length)) };
    }
}

pub fn borrow(bytes: &[u8]) -> MlirStringRef {
    MlirStringRef { data: bytes.as_ptr().cast(), length: bytes.len() }
}

/// What the glue wrote when it failed.
pub fn message(output: &[u8]) -> String {
    String::from_utf8_lossy(output).into_owned()
}
