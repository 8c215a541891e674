//! The life of a worker thread. It lasts as long as the process.

use std::ffi::c_void;
use std::ptr::null;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::Duration;

use super::job::{Board, Job, Seat};
use super::parker::{PATIENCE, SPIN, spin_until};
use crate::cores::{self, Cores};
use crate::stack::{self, Stack};
use crate::{Context, process, system};

/// A spinning worker offers its core to others this often.
const YIELD_PERIOD: Duration = Duration::from_micros(25);
/// A worker that cannot leave the leader's core joins only a job that lasts this long.
const NAP: Duration = Duration::from_millis(4);
/// After this long without a job, the memory that is kept for later calls goes back to the system.
const IDLE: Duration = Duration::from_secs(1);

pub struct Worker {
    pub board: &'static Board,
    pub leader: &'static Seat,
    pub seat: &'static Seat,
    pub number: usize,
    pub cores: Cores,
    pub context: Context,
}

impl Worker {
    /// Starts the thread, and says whether the system allowed it. Rust's own threads would not do: one that is short of
    /// memory as it starts ends the process.
    pub fn start(self) -> bool {
        unsafe extern "C" fn main(worker: *mut c_void) -> *mut c_void {
            // SAFETY: `start` gives the box to this thread alone. The name is short enough.
            unsafe {
                system::pthread_setname_np(system::pthread_self(), c"arr-worker".as_ptr());
                (*worker.cast::<Worker>()).serve()
            }
        }

        let Some(stack) = Stack::if_affordable(stack::ORDINARY) else { return false };
        let (worker, mut attributes) = (Box::into_raw(Box::new(self)), system::Opaque::default());
        system::pthread_attr_init(&mut attributes);
        // SAFETY: the stack and the box are the thread's for ever if it starts, and otherwise still ours.
        unsafe {
            system::pthread_attr_setstack(&mut attributes, stack.memory().cast(), stack.len());
            let error = without_signals(|| system::pthread_create(&mut 0, &attributes, main, worker.cast()));
            system::pthread_attr_destroy(&mut attributes);
            if error == 0 {
                std::mem::forget(stack)
            } else {
                drop(Box::from_raw(worker))
            }
            error == 0
        }
    }

    fn serve(&mut self) -> ! {
        self.cores.confine();
        let mut epoch = 0;
        loop {
            epoch = self.await_job(epoch);
            self.seat.wake_children(self.number, self.board.size.load(Relaxed));
            if !self.find_own_core() {
                thread::sleep(NAP);
            }
            let (board, has_ended) = (self.board, || self.board.stamp.get() != (epoch, true));
            if has_ended() || !self.context.match_stack(board.stack_bytes.load(Relaxed)) {
                continue;
            }
            // It waits outside, so that the leader of a short job need not wait for it to leave.
            if self.visit(epoch, 1) && !spin_until(PATIENCE, || board.stamp.get() != (epoch, true)) {
                self.visit(epoch, usize::MAX);
            }
        }
    }

    /// Waits for a job after `last` that has room for this seat, and gives its number.
    fn await_job(&mut self, last: u64) -> u64 {
        let (board, number) = (self.board, self.number);
        let is_wanted = || board.stamp.get().0 != last && number < board.size.load(Relaxed);
        let spin = |_| {
            spin_until(YIELD_PERIOD, is_wanted) || {
                thread::yield_now();
                false
            }
        };
        let has_come = (0..SPIN.as_micros() / YIELD_PERIOD.as_micros()).any(spin);
        if !has_come && !self.seat.parker.park_until(IDLE, is_wanted) {
            drop(self.context.pool.surrender());
            if number == 1 {
                process::release_idle_memory();
            }
            self.seat.parker.park_until(Duration::MAX, is_wanted);
        }
        board.stamp.get().0
    }

    /// Leaves the leader's core, and says whether it could. Schedulers like to wake a thread on the core of its waker,
    /// and may leave both there for good while other cores idle.
    fn find_own_core(&self) -> bool {
        let Some(core) = cores::current() else { return true };
        if self.seat.core.load(Relaxed) != core {
            self.seat.core.store(core, Relaxed);
        }
        if core != self.board.leaders_core.load(Relaxed) {
            return true;
        }
        let has_moved = cores::move_away(core, self.number);
        self.seat.core.store(cores::current().unwrap_or(core), Relaxed);
        has_moved
    }

    /// Runs what is left on at most `seats` seats, from its own on, and says whether the job was still open.
    fn visit(&mut self, epoch: u64, seats: usize) -> bool {
        self.seat.stamp.set(epoch, true);
        let is_open = self.board.stamp.get() == (epoch, true);
        if is_open {
            // SAFETY: the leader keeps an open job until we leave, and its nest may run on several threads.
            unsafe { self.work(&*self.board.job.load(Relaxed).cast(), seats) };
        }
        self.seat.stamp.set(epoch, false);
        self.leader.parker.unpark();
        self.context.tidy();
        is_open
    }

    /// # Safety
    ///
    /// As for [`super::Nest::run`].
    unsafe fn work(&mut self, job: &Job, seats: usize) {
        let (context, size) = (&mut self.context, job.seats.len());
        if self.number >= size {
            return;
        }
        context.cancel = job.cancel;
        context.on_stack(|context| {
            // SAFETY: the caller's promise.
            let mut run =
                |tasks| unsafe { job.nest.run(context, tasks) }.inspect_err(|_| context.pool.release_all());
            for number in (self.number..size).chain(0..self.number).take(seats) {
                while job.run_batch(number, &mut run) {}
            }
        });
        if let Err(fault) = context.check_for_leaks() {
            job.fail(job.tasks.end, fault);
        }
    }
}

/// A thread that `start` makes takes none of the host's signals, but for those that it causes and a profiler's.
fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    use system::{SIGBUS, SIGFPE, SIGILL, SIGPROF, SIGSEGV, SIGSYS, SIGTRAP};
    let [mut blocked, mut hosts] = [system::Opaque::default(); 2];
    system::sigfillset(&mut blocked);
    for signal in [SIGBUS, SIGFPE, SIGILL, SIGPROF, SIGSEGV, SIGSYS, SIGTRAP] {
        system::sigdelset(&mut blocked, signal);
    }
    system::pthread_sigmask(system::SIG_SETMASK, &blocked, Some(&mut hosts));
    let outcome = start();
    system::pthread_sigmask(system::SIG_SETMASK, &hosts, None);
    outcome
}

/// Keeps the library that holds this code from being unloaded under its workers.
pub fn stay_loaded() {
    let mut answer = [null(); 4];
    if system::dladdr(stay_loaded as *const c_void, &mut answer) != 0 {
        // SAFETY: the name is a C string of the loader's, and nothing new is loaded.
        unsafe { system::dlopen(answer[0], system::RTLD_LAZY | system::RTLD_NOLOAD | system::RTLD_NODELETE) };
    }
}
