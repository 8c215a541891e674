//! `libArr.so`: the functions that `include/arr-c/Arr.h` documents, and the entry points of an MLIR plugin.

#![allow(non_snake_case, reason = "the names are in MLIR's style")]

mod attributes;
mod executable;

use std::borrow::Cow;
use std::ffi::{c_char, c_void};

use arr_runtime::abi::items;
use mlir_sys::{
    MlirDialectHandle, MlirDialectRegistry, MlirLogicalResult, MlirOpPassManager, MlirStringCallback,
    MlirStringRef,
};

/// # Safety
///
/// `string` must be whole, and outlive the result.
unsafe fn text<'a>(string: MlirStringRef) -> Cow<'a, str> {
    // SAFETY: the caller's promise.
    String::from_utf8_lossy(unsafe { items(string.data.cast(), string.length) })
}

fn string_ref(text: &str) -> MlirStringRef {
    MlirStringRef { data: text.as_ptr().cast(), length: text.len() }
}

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
    // SAFETY: the caller passes a live manager and a whole string, and pairs `callback` with `user_data`.
    unsafe {
        let pipeline = format!("{}{{{}}}", arr_pipeline::PIPELINE.name, text(options));
        mlir_sys::mlirOpPassManagerAddPipeline(manager, string_ref(&pipeline), callback, user_data)
    }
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
