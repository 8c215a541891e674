//! How a tool starts, reports and ends.

use std::error::Error;
use std::fmt::Display;
use std::io::{self, Write};
use std::process::ExitCode;
use std::thread;

use arr::Diagnostic;

/// MLIR and our passes recurse over nested regions. Only the pages in use take memory.
const STACK_BYTES: usize = 1 << 30;

/// The outcome of some of a tool's work. An error displays as a whole diagnostic.
pub type Step<T = ()> = Result<T, Box<dyn Error>>;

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
        print(diagnostic);
        Self::Input
    }
}

/// Prints each remark to standard error.
pub fn print_remarks(remarks: &[Diagnostic]) {
    remarks.iter().for_each(print);
}

/// Unlike `eprintln`, this does not panic if standard error is closed or full.
fn print(diagnostic: impl Display) {
    let _ = writeln!(io::stderr(), "{diagnostic}");
}

/// Runs the body of the tool `name` on a large stack, with interrupts handled, and gives its exit status.
pub fn run(name: &'static str, body: impl FnOnce() -> Result<(), Failure> + Send + 'static) -> ExitCode {
    match run_in_thread(name, body) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => ExitCode::from(failure as u8),
    }
}

fn run_in_thread(
    name: &'static str,
    body: impl FnOnce() -> Result<(), Failure> + Send + 'static,
) -> Result<(), Failure> {
    let fail = |problem: String| Failure::report(format_args!("{name}: error: {problem}"));
    arr_files::handle_interrupts(name).map_err(|error| fail(format!("cannot handle interrupts: {error}")))?;
    let thread = thread::Builder::new().name(name.to_owned()).stack_size(STACK_BYTES).spawn(body);
    let thread = thread.map_err(|error| {
        fail(format!("cannot reserve {STACK_BYTES} bytes of addresses for a stack: {error}"))
    })?;
    thread.join().map_err(|_| fail("internal error".to_owned()))?
}
