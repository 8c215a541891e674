//! What MLIR's own drivers need from a tool.

use std::env;
use std::ffi::{CString, c_char};
use std::os::unix::ffi::OsStringExt;
use std::slice;

use melior::dialect::DialectRegistry;
use mlir_sys::MlirStringRef;

/// Our dialect and all of upstream's.
pub fn dialects() -> DialectRegistry {
    let registry = DialectRegistry::new();
    melior::utility::register_all_dialects(&registry);
    arr_dialect::add_dialects(&registry);
    arr_readers::add_dialects(&registry);
    registry
}

/// The command line as C has it. LLVM keeps pointers into it, so it is never freed.
pub fn argv() -> Vec<*const c_char> {
    let strings =
        env::args_os().map(|argument| CString::new(argument.into_vec()).expect("arguments are C strings"));
    strings.map(|argument| argument.into_raw().cast_const()).collect()
}

/// `text` as MLIR takes it.
pub fn string_ref(text: &[u8]) -> MlirStringRef {
    MlirStringRef { data: text.as_ptr().cast(), length: text.len() }
}

/// The bytes of MLIR's `text`.
///
/// # Safety
///
/// `text` must stay valid for `'a`.
pub unsafe fn bytes<'a>(text: MlirStringRef) -> &'a [u8] {
    // SAFETY: the caller's promise. An empty string may have a null pointer.
    if text.length == 0 { &[] } else { unsafe { slice::from_raw_parts(text.data.cast(), text.length) } }
}
