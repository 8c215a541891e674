//! Ending cleanly on a signal.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc;
use std::{mem, ptr, thread};

use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};
use signal_hook::iterator::Signals;
use signal_hook::low_level;

use crate::temporary::Registry;

static IS_SILENT: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C, `SIGHUP` and `SIGTERM` remove all uncommitted outputs and temporary folders and print `TOOL: error: ...`,
/// whatever the other threads are doing. The first two then end the process by their signal, so that a shell's loop stops,
/// and the last with status 1. A signal that is ignored stays so. Call it once, at start-up.
///
/// A write past the limit on file sizes (`ulimit -f`) then fails like any other, and does not kill the process. After an
/// error, all signals act as they did.
pub fn handle_interrupts(tool: &'static str) -> io::Result<()> {
    let (sender, receiver) = mpsc::channel::<Signals>();
    thread::Builder::new().name("interrupts".to_owned()).spawn(move || {
        let Ok(mut signals) = receiver.recv() else { return };
        for signal in &mut signals {
            match signal {
                SIGINT => exit(tool, signal, "Ctrl-C (SIGINT)"),
                SIGHUP => exit(tool, signal, "SIGHUP"),
                SIGTERM => exit(tool, signal, "SIGTERM"),
                _ => {}
            }
        }
    })?;
    let signals =
        Signals::new([SIGINT, SIGHUP, SIGTERM, SIGXFSZ].into_iter().filter(|&signal| !is_ignored(signal)))?;
    sender.send(signals).map_err(io::Error::other)
}

fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros are a valid action, and with no new one this only reads the old.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_IGN
    }
}

/// Keeps a later interrupt from printing, for a process whose failure has another cause.
pub fn silence_interrupts() {
    IS_SILENT.store(true, Ordering::SeqCst);
}

fn exit(tool: &str, signal: i32, name: &str) -> ! {
    // The lock is never released, so no other thread creates or commits a file after this.
    let mut registry = Registry::lock();
    registry.remove_all();
    if !IS_SILENT.load(Ordering::SeqCst) {
        let _ = writeln!(io::stderr(), "{tool}: error: interrupted by {name}");
    }
    if signal != SIGTERM {
        let _ = low_level::emulate_default_handler(signal);
    }
    // Exit handlers would tear down libraries that other threads are still running in.
    low_level::exit(1)
}
