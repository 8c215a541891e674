//! What the command-line tools share: how they start, how they end, and their tuning flags.

mod language;
mod tuning;

use std::env;
use std::ffi::{CString, c_char};
use std::fmt::Display;
use std::io::{self, Write};
use std::os::unix::ffi::OsStringExt;
use std::process::ExitCode;
use std::thread;

pub use language::ProgramFile;
use melior::dialect::DialectRegistry;
pub use tuning::Tuning;

/// MLIR and our passes recurse over nested regions. Only the pages in use take memory.
const STACK_BYTES: usize = 1 << 30;

/// Why a tool gives up. Whoever makes one has told the user already.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// A bad program, bad data or a fault at run time: status 1.
    Input = 1,
    /// A bad command line: status 2.
    Usage = 2,
}

impl Failure {
    /// Prints a whole diagnostic to standard error, and fails with status 1.
    pub fn report(diagnostic: impl Display) -> Self {
        // With standard error closed, the status is all that we can give.
        let _ = writeln!(io::stderr(), "{diagnostic}");
        Self::Input
    }
}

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

/// Runs the body of the tool `name` on a large stack, with interrupts handled, and gives its exit status.
pub fn run(name: &'static str, body: impl FnOnce() -> Result<(), Failure> + Send + 'static) -> ExitCode {
    let started = arr_files::handle_interrupts(name)
        .and_then(|()| thread::Builder::new().name(name.to_owned()).stack_size(STACK_BYTES).spawn(body));
    let outcome = match started.map(thread::JoinHandle::join) {
        Ok(Ok(outcome)) => outcome,
        Ok(Err(_)) => Err(Failure::report(format_args!("{name}: error: internal error"))),
        Err(error) => Err(Failure::report(format_args!("{name}: error: cannot start: {error}"))),
    };
    outcome.map_or_else(|failure| ExitCode::from(failure as u8), |()| ExitCode::SUCCESS)
}
