//! How a tool starts, reports and ends.

use std::error::Error;
use std::fmt::Display;
use std::io::{self, Write};
use std::panic::catch_unwind;
use std::process::ExitCode;
use std::sync::Mutex;
use std::thread;

use arr::Diagnostic;

/// MLIR and our passes recurse over nested regions. Only the pages in use take memory.
const STACK_BYTES: usize = 1 << 30;
/// With less, a `Program` would reserve a second stack.
const LEAST_STACK_BYTES: usize = 160 << 20;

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

/// Where the system refuses a thread, the tool does without.
fn run_in_thread(
    name: &'static str,
    body: impl FnOnce() -> Result<(), Failure> + Send,
) -> Result<(), Failure> {
    let _ = arr_files::handle_interrupts(name);
    let body = Mutex::new(Some(body));
    let run = || body.lock().ok().and_then(|mut body| body.take()).map_or(Ok(()), |body| body());
    let builder = thread::Builder::new().name(name.to_owned()).stack_size(stack_bytes());
    let outcome = thread::scope(|scope| match builder.spawn_scoped(scope, run) {
        Ok(thread) => thread.join(),
        Err(_) => catch_unwind(run),
    });
    outcome.map_err(|_| Failure::report(format_args!("{name}: error: internal error")))?
}

/// Under a limit on memory, most of it is for arrays.
fn stack_bytes() -> usize {
    let share = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: it only writes the limit.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize / 8
    };
    STACK_BYTES.min(share(libc::RLIMIT_AS)).min(share(libc::RLIMIT_DATA)).max(LEAST_STACK_BYTES)
}
