//! Ending cleanly on a signal.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;

use signal_hook::consts::{SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level;

use crate::temporary::Registry;

static IS_SILENT: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C and `SIGTERM` remove all uncommitted outputs and temporary folders, print `TOOL: error: ...` and exit
/// with status 1, whatever the other threads are doing. Call it once, at start-up.
///
/// A write past the limit on file sizes (`ulimit -f`) then fails like any other, and does not kill the process.
pub fn handle_interrupts(tool: &'static str) -> io::Result<()> {
    let mut signals = Signals::new([SIGINT, SIGTERM, SIGXFSZ])?;
    thread::Builder::new().name("interrupts".to_owned()).spawn(move || {
        for signal in &mut signals {
            match signal {
                SIGINT => exit(tool, "interrupted by Ctrl-C (SIGINT)"),
                SIGTERM => exit(tool, "interrupted by SIGTERM"),
                _ => {}
            }
        }
    })?;
    Ok(())
}

/// Keeps a later interrupt from printing, for a process whose failure has another cause.
pub fn silence_interrupts() {
    IS_SILENT.store(true, Ordering::SeqCst);
}

fn exit(tool: &str, reason: &str) -> ! {
    // The lock is never released, so no other thread creates or commits a file after this.
    let mut registry = Registry::lock();
    registry.remove_all();
    if !IS_SILENT.load(Ordering::SeqCst) {
        let _ = writeln!(io::stderr(), "{tool}: error: {reason}");
    }
    // Exit handlers would tear down libraries that other threads are still running in.
    low_level::exit(1)
}
