//! What all the calls in a process share, under one lock that `fork` takes too.

use std::cell::UnsafeCell;
use std::collections::BTreeMap;
use std::sync::atomic::{AtomicI32, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::team::Team;
use crate::{Context, Detached, cores, system};

pub struct Shared {
    /// The contexts that no call is using.
    #[expect(clippy::vec_box, reason = "each call moves one out and back")]
    pub contexts: Vec<Box<Context>>,
    /// The teams that no call is leading.
    pub teams: Vec<Team>,
    /// The results that C callers hold, by address.
    pub results: BTreeMap<usize, Detached>,
}

static SHARED: Mutex<Shared> =
    Mutex::new(Shared { contexts: Vec::new(), teams: Vec::new(), results: BTreeMap::new() });

/// The host's threads that are in a call, and the workers that they have claimed.
static BUSY: AtomicUsize = AtomicUsize::new(0);

pub fn shared() -> MutexGuard<'static, Shared> {
    extern "C" fn register() {
        system::pthread_atfork(before_fork, after_fork, in_child);
    }
    // Unlike `Once`, the C library's survives a fork while it runs.
    static REGISTERED: AtomicI32 = AtomicI32::new(0);
    // SAFETY: the control starts as zero, and has no other use.
    unsafe { system::pthread_once(REGISTERED.as_ptr(), register) };
    SHARED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Counts the calling thread as busy.
pub fn claim_caller() {
    BUSY.fetch_add(1, Relaxed);
}

/// Exchanges a claim on `held` workers for one on up to `wanted`, so that concurrent calls share the cores.
pub fn claim_workers(held: usize, wanted: usize) -> usize {
    let (limit, mut granted) = (cores::default_threads().get().max(wanted + 1), held);
    let _ = BUSY.try_update(Relaxed, Relaxed, |busy| {
        let others = busy.saturating_sub(held);
        granted = wanted.min(limit.saturating_sub(others));
        (granted != held).then_some(others + granted)
    });
    granted
}

pub fn release(threads: usize) {
    let _ = BUSY.try_update(Relaxed, Relaxed, |busy| Some(busy.saturating_sub(threads)));
}

/// Gives the system all the memory that is kept for later calls.
pub fn release_idle_memory() {
    // Freeing takes long, and calls must not wait for it.
    let blocks: Vec<_> = shared().contexts.iter_mut().map(|context| context.pool.surrender()).collect();
    drop(blocks);
}

/// The lock, from just before a fork until just after.
struct Held(UnsafeCell<Option<MutexGuard<'static, Shared>>>);

// SAFETY: only the thread that has the lock touches it.
unsafe impl Sync for Held {}

static HELD: Held = Held(UnsafeCell::new(None));

extern "C" fn before_fork() {
    let guard = SHARED.lock().unwrap_or_else(PoisonError::into_inner);
    // SAFETY: we have the lock.
    unsafe { *HELD.0.get() = Some(guard) };
}

extern "C" fn after_fork() {
    // SAFETY: we have the lock until the guard is out of the cell.
    drop(unsafe { (*HELD.0.get()).take() });
}

/// The child has no thread but this one, and may soon be given other cores.
extern "C" fn in_child() {
    after_fork();
    SHARED.lock().unwrap_or_else(PoisonError::into_inner).teams.clear();
    BUSY.store(0, Relaxed);
    cores::forget();
}
