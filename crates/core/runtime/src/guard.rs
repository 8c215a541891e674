//! Known bytes after each array, for tests. They show a write past its end where valgrind cannot, as in AVX-512 code.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::valgrind;

/// As many as the widest store has.
pub(crate) const BYTES: usize = 64;
const PATTERN: [u8; BYTES] = [0xa5; BYTES];

static IS_ON: AtomicBool = AtomicBool::new(false);

/// From now on, a write past an array ends the process. Call it before any compiled code runs.
pub fn turn_on() {
    IS_ON.store(!valgrind::is_running(), Relaxed);
}

/// # Safety
///
/// The [`BYTES`] at `end` must be the caller's.
pub(crate) unsafe fn place(end: *mut u8) {
    if IS_ON.load(Relaxed) {
        // SAFETY: the caller's promise.
        unsafe { end.cast::<[u8; BYTES]>().write(PATTERN) };
    }
}

/// # Safety
///
/// `end` must have gone to [`place`], and still be the caller's.
pub(crate) unsafe fn check(end: *const u8) {
    // SAFETY: the caller's promise.
    let is_whole = || unsafe { end.cast::<[u8; BYTES]>().read() } == PATTERN;
    assert!(!IS_ON.load(Relaxed) || is_whole(), "the program wrote past the end of an array");
}
