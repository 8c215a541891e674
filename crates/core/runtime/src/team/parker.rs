//! Sleeping and waking, with no lock that a descheduled thread could hold.

use std::sync::atomic::{AtomicU32, Ordering::SeqCst};
use std::time::{Duration, Instant};

use crate::system;

/// How long a thread spins before it sleeps.
pub const SPIN: Duration = Duration::from_micros(300);

/// No thread steals from a running one sooner than this. In shorter work the other only started late, and fetching its
/// data from its cache would cost more than waiting.
pub const PATIENCE: Duration = Duration::from_micros(8);

const AWAKE: u32 = 0;
const ASLEEP: u32 = 1;

/// Where one thread sleeps. Whoever changes what it waits for, with `SeqCst`, then calls [`Self::unpark`].
#[derive(Default)]
pub struct Parker(AtomicU32);

impl Parker {
    /// Sleeps until `is_ready`, for at most `timeout`, and says whether it is.
    pub fn park_until(&self, timeout: Duration, is_ready: impl Fn() -> bool) -> bool {
        let started = Instant::now();
        let is_ready = loop {
            self.0.store(ASLEEP, SeqCst);
            let (is_ready, left) = (is_ready(), timeout.saturating_sub(started.elapsed()));
            if is_ready || left.is_zero() {
                break is_ready;
            }
            let left = [left.as_secs().min(i32::MAX as u64), left.subsec_nanos().into()];
            // SAFETY: the word and the `timespec` outlive the call.
            unsafe {
                system::syscall(system::SYS_FUTEX, self.0.as_ptr(), system::FUTEX_WAIT_PRIVATE, ASLEEP, &left)
            };
        };
        self.0.store(AWAKE, SeqCst);
        is_ready
    }

    pub fn is_parked(&self) -> bool {
        self.0.load(SeqCst) == ASLEEP
    }

    pub fn unpark(&self) {
        if self.is_parked() && self.0.swap(AWAKE, SeqCst) == ASLEEP {
            // SAFETY: the word outlives the call.
            unsafe { system::syscall(system::SYS_FUTEX, self.0.as_ptr(), system::FUTEX_WAKE_PRIVATE, 1) };
        }
    }
}

/// Spins until `is_ready`, for about `timeout` at most, and says whether it is.
pub fn spin_until(timeout: Duration, is_ready: impl Fn() -> bool) -> bool {
    let mut started = None;
    loop {
        // Reading the clock costs more than a look.
        for _ in 0..16 {
            if is_ready() {
                return true;
            }
            std::hint::spin_loop();
        }
        if started.get_or_insert_with(Instant::now).elapsed() >= timeout {
            return false;
        }
    }
}
