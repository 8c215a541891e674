//! Ctrl-C during a call. Python's handler only notes the signal, so one of ours before it also cancels the call.

use std::ffi::c_int;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;

static INTERRUPTED: AtomicBool = AtomicBool::new(false);
static PYTHONS: AtomicUsize = AtomicUsize::new(0);

extern "C" fn handle(signal: c_int) {
    // SAFETY: `watch` stored a handler of this type before it installed this one.
    unsafe { std::mem::transmute::<usize, extern "C" fn(c_int)>(PYTHONS.load(Relaxed))(signal) };
    INTERRUPTED.store(true, Relaxed);
}

/// The flag that Ctrl-C sets, if that would raise `KeyboardInterrupt` on this thread.
pub fn watch(py: Python) -> PyResult<Option<&'static AtomicBool>> {
    static LOOKUP: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    static RAISING: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    // SAFETY: these only read.
    let is_main = unsafe { libc::syscall(libc::SYS_gettid) == libc::c_long::from(libc::getpid()) };
    let raising = RAISING.import(py, "_signal", "default_int_handler")?;
    if !is_main || !LOOKUP.import(py, "_signal", "getsignal")?.call1((libc::SIGINT,))?.is(raising) {
        return Ok(None);
    }
    // SAFETY: zeros are a valid action, and ours calls the one that it replaces. Each `signal.signal` undoes this.
    unsafe {
        let (mut action, ours) = (std::mem::zeroed::<libc::sigaction>(), handle as *const () as usize);
        libc::sigaction(libc::SIGINT, std::ptr::null(), &raw mut action);
        let is_plain = action.sa_flags & libc::SA_SIGINFO == 0;
        if is_plain && ![ours, libc::SIG_DFL, libc::SIG_IGN].contains(&action.sa_sigaction) {
            // A later handler may call ours, so only the first is ever chained to.
            let first = PYTHONS.compare_exchange(0, action.sa_sigaction, Relaxed, Relaxed);
            if first.is_ok() || first == Err(action.sa_sigaction) {
                action.sa_sigaction = ours;
                libc::sigaction(libc::SIGINT, &raw const action, std::ptr::null_mut());
            }
        }
    }
    INTERRUPTED.store(false, Relaxed);
    py.check_signals().map(|()| Some(&INTERRUPTED))
}
