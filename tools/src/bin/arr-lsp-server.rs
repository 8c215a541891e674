//! `arr-lsp-server` is `mlir-lsp-server` with the `arr` dialect.

use std::ffi::{c_char, c_int};
use std::process::ExitCode;

use arr_tools::Failure;
use mlir_sys::MlirDialectRegistry;

unsafe extern "C" {
    fn arrLspServerRun(argc: c_int, argv: *const *const c_char, registry: MlirDialectRegistry) -> bool;
}

fn main() -> ExitCode {
    arr_tools::run("arr-lsp-server", || {
        let (argv, registry) = (arr_tools::argv(), arr_tools::dialects());
        // SAFETY: the strings and the registry outlive the call.
        let served = unsafe { arrLspServerRun(argv.len() as c_int, argv.as_ptr(), registry.to_raw()) };
        if served { Ok(()) } else { Err(Failure::Input) }
    })
}
