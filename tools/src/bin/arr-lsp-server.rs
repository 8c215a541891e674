//! `arr-lsp-server` is `mlir-lsp-server` with the `arr` dialect.

use std::ffi::{c_char, c_int};
use std::process::ExitCode;

use arr_tools::Failure;
use clap::Parser;
use mlir_sys::MlirDialectRegistry;

unsafe extern "C" {
    fn arrLspServerRun(argc: c_int, argv: *const *const c_char, registry: MlirDialectRegistry) -> bool;
}

/// Serve the Language Server Protocol on standard input and output, for MLIR with the arr dialect
#[derive(Parser)]
#[command(name = "arr-lsp-server", version)]
struct Arguments {
    /// How much to log on standard error [default: info]
    #[arg(long, value_name = "LEVEL", value_parser = ["error", "info", "verbose"])]
    log: Option<String>,
    /// Indent the JSON
    #[arg(long)]
    pretty: bool,
    /// Read messages with `// -----` between them, indent the JSON and log everything, for tests
    #[arg(long)]
    lit_test: bool,
}

fn main() -> ExitCode {
    // MLIR's server reads these flags again. Its own `--help` would bury them among those of LLVM's back ends, and its
    // version and exit status are not ours.
    Arguments::parse();
    arr_tools::run("arr-lsp-server", || {
        let (argv, registry) = (arr_tools::argv(), arr_tools::dialects());
        // SAFETY: the strings and the registry outlive the call.
        let served = unsafe { arrLspServerRun(argv.len() as c_int, argv.as_ptr(), registry.to_raw()) };
        if served { Ok(()) } else { Err(Failure::Input) }
    })
}
