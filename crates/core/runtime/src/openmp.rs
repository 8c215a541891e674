//! OpenMP's threads, which a host that uses OpenMP itself then shares with us.
//!
//! OpenMP ends the process if the system refuses it a thread. So before asking it for more threads than it has, we
//! try starting some ourselves.

use std::cell::Cell;
use std::ffi::{CStr, c_int, c_uint, c_void};
use std::mem::transmute;
use std::ptr::{null, null_mut};
use std::sync::{LazyLock, Mutex};

use crate::system;

type Fork = unsafe extern "C" fn(unsafe extern "C" fn(*mut c_void), *mut c_void, c_uint, c_uint);
type ThreadNumber = unsafe extern "C" fn() -> c_int;

struct Library {
    fork: Fork,
    thread_number: ThreadNumber,
}

/// GNU's library or LLVM's, which have the same entry points.
static LIBRARY: LazyLock<Option<Library>> = LazyLock::new(|| {
    // SAFETY: both libraries are safe to load, and give these symbols these types. We never unload them.
    unsafe {
        let open = |name: &CStr| {
            Some(system::dlopen(name.as_ptr(), system::RTLD_NOW)).filter(|library| !library.is_null())
        };
        let library = [c"libgomp.so.1", c"libomp.so.5"].into_iter().find_map(open)?;
        let symbol = |name: &CStr| system::dlsym(library, name.as_ptr());
        Some(Library {
            fork: transmute::<*mut c_void, Option<Fork>>(symbol(c"GOMP_parallel"))?,
            thread_number: transmute::<*mut c_void, Option<ThreadNumber>>(symbol(c"omp_get_thread_num"))?,
        })
    }
});

/// The size of a team.
#[derive(Clone, Copy)]
struct Grant {
    wanted: usize,
    granted: usize,
}

thread_local! {
    /// OpenMP keeps the threads of the last team that this thread has led, and no others.
    static LAST_TEAM: Cell<Grant> = const { Cell::new(Grant { wanted: 1, granted: 1 }) };
}

/// Runs `work` on at least one and at most `threads` threads, which it gets numbered from 0, and waits for them all.
pub fn fork<Work: Fn(usize) + Sync>(threads: usize, work: &Work) {
    unsafe extern "C" fn join_in<Work: Fn(usize)>(work: *mut c_void) {
        let Some(library) = &*LIBRARY else { return };
        // SAFETY: `fork` passes its work, and OpenMP calls this within the team.
        unsafe { (*work.cast::<Work>())((library.thread_number)() as usize) };
    }

    let Some(library) = &*LIBRARY else { return work(0) };
    let work = std::ptr::from_ref(work).cast_mut().cast();
    // SAFETY: the fork returns only when every thread has, so the work outlives them.
    unsafe { (library.fork)(join_in::<Work>, work, affordable(threads) as c_uint, 0) };
}

/// The size, up to `wanted`, of a team that the system has room for.
fn affordable(wanted: usize) -> usize {
    let last = LAST_TEAM.get();
    if wanted == last.wanted {
        return last.granted;
    }
    // Half of the room is left, for the host, and since a thread counts against the limits a little after its end.
    let missing = wanted.saturating_sub(last.granted);
    let granted = wanted.min(last.granted + count_startable(2 * missing) / 2);
    LAST_TEAM.set(Grant { wanted, granted });
    granted
}

/// How many more threads, up to `most`, can run at once. Rust's own threads would not do: their stacks are smaller
/// than OpenMP's, and one that is short of memory as it starts ends the process.
fn count_startable(most: usize) -> usize {
    extern "C" fn wait(gate: *mut c_void) -> *mut c_void {
        // SAFETY: the gate outlives the threads.
        drop(unsafe { &*gate.cast::<Mutex<()>>() }.lock());
        null_mut()
    }

    let gate = Mutex::new(());
    let start = || {
        let (mut thread, gate) = (0, (&raw const gate).cast_mut().cast());
        // SAFETY: `wait` takes a gate, and the thread is joined before that goes.
        let error = unsafe { system::pthread_create(&mut thread, null(), wait, gate) };
        (error == 0).then_some(thread)
    };
    let closed = gate.lock();
    let threads: Vec<_> = std::iter::from_fn(start).take(most).collect();
    drop(closed);
    for &thread in &threads {
        // SAFETY: each thread has started, and is joined once.
        unsafe { system::pthread_join(thread, null_mut()) };
    }
    threads.len()
}
