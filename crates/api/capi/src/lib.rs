//! `libArr.so`: the functions that `include/arr-c/Arr.h` documents, and the entry points of an MLIR plugin.

#![allow(non_snake_case, reason = "the names are in MLIR's style")]

use std::ffi::{c_char, c_void};

use mlir_sys::{
    MlirDialectHandle, MlirDialectRegistry, MlirLogicalResult, MlirOpPassManager, MlirStringCallback,
    MlirStringRef,
};

#[unsafe(no_mangle)]
extern "C" fn mlirGetDialectHandle__arr__() -> MlirDialectHandle {
    arr_dialect::handle().to_raw()
}

#[unsafe(no_mangle)]
extern "C" fn arrRegisterDialects(registry: MlirDialectRegistry) {
    arr_dialect::add_dialects_raw(registry);
}

#[unsafe(no_mangle)]
extern "C" fn arrRegisterPasses() {
    arr_pipeline::register();
}

#[unsafe(no_mangle)]
unsafe extern "C" fn arrOpPassManagerAddPipeline(
    manager: MlirOpPassManager,
    options: MlirStringRef,
    callback: MlirStringCallback,
    user_data: *mut c_void,
) -> MlirLogicalResult {
    arr_pipeline::register();
    let options = match options.length {
        0 => &[],
        // SAFETY: the caller passes a whole string.
        length => unsafe { std::slice::from_raw_parts(options.data.cast(), length) },
    };
    let text = [arr_pipeline::PIPELINE.name.as_bytes(), b"{", options, b"}"].concat();
    let text = MlirStringRef { data: text.as_ptr().cast(), length: text.len() };
    // SAFETY: the caller passes a live manager, and pairs `callback` with `user_data`.
    unsafe { mlir_sys::mlirOpPassManagerAddPipeline(manager, text, callback, user_data) }
}

/// MLIR's `DialectPluginLibraryInfo` and `PassPluginLibraryInfo`, which differ only in the callback.
#[repr(C)]
struct Plugin<Callback> {
    api_version: u32,
    name: *const c_char,
    version: *const c_char,
    register: Callback,
}

unsafe extern "C" {
    safe fn arrPluginApiVersion() -> u32;
}

fn plugin<Callback>(register: Callback) -> Plugin<Callback> {
    let version = concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast();
    Plugin { api_version: arrPluginApiVersion(), name: c"Arr".as_ptr(), version, register }
}

#[unsafe(no_mangle)]
extern "C" fn mlirGetDialectPluginInfo() -> Plugin<extern "C" fn(MlirDialectRegistry)> {
    plugin(arrRegisterDialects)
}

#[unsafe(no_mangle)]
extern "C" fn mlirGetPassPluginInfo() -> Plugin<extern "C" fn()> {
    plugin(arrRegisterPasses)
}
