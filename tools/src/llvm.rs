//! What MLIR's own drivers need from a tool.

use std::env;
use std::ffi::{CString, c_char};
use std::os::unix::ffi::OsStringExt;

use melior::dialect::DialectRegistry;

/// Our dialect and all of upstream's.
pub fn dialects() -> DialectRegistry {
    let registry = DialectRegistry::new();
    melior::utility::register_all_dialects(&registry);
    arr_dialect::add_dialects(&registry);
    registry
}

/// The command line as C has it. LLVM keeps pointers into it, so it is never freed.
pub fn argv() -> Vec<*const c_char> {
    let strings =
        env::args_os().map(|argument| CString::new(argument.into_vec()).expect("arguments are C strings"));
    strings.map(|argument| argument.into_raw().cast_const()).collect()
}
