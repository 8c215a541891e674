//! `arr-lsp-server` is `mlir-lsp-server` with the `arr` dialect, which reads a document as the other tools read a file.

use std::ffi::{c_char, c_int, c_void};
use std::process::ExitCode;

use arr_tools::{Failure, bytes, string_ref};
use clap::Parser;
use mlir_sys::{MlirDialectRegistry, MlirStringRef};

const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();

type Append = unsafe extern "C" fn(MlirStringRef, *mut c_void);

/// `ArrLspOptions`, of `cpp/LspServer.cpp`.
#[repr(C)]
struct Options {
    delimited: bool,
    pretty: bool,
    prepare: unsafe extern "C" fn(MlirStringRef, Append, *mut c_void, &mut c_int, &mut c_int) -> bool,
}

unsafe extern "C" {
    fn arrLspServerRun(
        argc: c_int,
        argv: *const *const c_char,
        registry: MlirDialectRegistry,
        options: &Options,
    ) -> bool;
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
    let Arguments { pretty, lit_test, .. } = Arguments::parse();
    let options = Options { delimited: lit_test, pretty: pretty || lit_test, prepare };
    arr_tools::run("arr-lsp-server", move || {
        let (argv, registry) = (arr_tools::argv(), arr_tools::dialects());
        // SAFETY: the strings and the registry outlive the call.
        let served =
            unsafe { arrLspServerRun(argv.len() as c_int, argv.as_ptr(), registry.to_raw(), &options) };
        if served { Ok(()) } else { Err(Failure::Input) }
    })
}

unsafe extern "C" fn prepare(
    text: MlirStringRef,
    append: Append,
    output: *mut c_void,
    line: &mut c_int,
    column: &mut c_int,
) -> bool {
    // SAFETY: the glue passes live text, and pairs `append` with `output`.
    let (text, reply) = unsafe { (bytes(text), |reply: &[u8]| append(string_ref(reply), output)) };
    // An editor that sends the mark counts it as a column.
    let text = text.strip_prefix(BYTE_ORDER_MARK).map_or_else(|| text.to_vec(), |rest| [b" ", rest].concat());
    match arr_files::prepare_source("<document>", &text) {
        Ok(source) => {
            reply(&source.bytes);
            true
        }
        Err(error) => {
            let position = error.position().unwrap_or((1, 1));
            (*line, *column) = (position.0 as c_int - 1, position.1 as c_int - 1);
            reply(error.message().as_bytes());
            false
        }
    }
}
