//! Runs tasks on OpenMP's threads, which a host that uses OpenMP itself then shares with us.
//!
//! Each thread starts on its own stretch of the tasks, which keeps its data in its own cache from one time step
//! to the next, and then helps the others, which evens out uneven work.

use std::ffi::{c_int, c_uint, c_void};
use std::sync::atomic::{AtomicI64, AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::abi::Tasks;
use crate::{Context, Fault, system};

/// Into how many pieces a thread's stretch is cut.
const PIECES: i64 = 32;
/// No thread helps sooner than this. In shorter work the others only started late, and fetching their data from
/// their caches would cost more than waiting.
const PATIENCE: Duration = Duration::from_micros(20);

type Fork = unsafe extern "C" fn(unsafe extern "C" fn(*mut c_void), *mut c_void, c_uint, c_uint);

struct OpenMp {
    fork: Fork,
    thread_number: unsafe extern "C" fn() -> c_int,
}

/// GNU's library or LLVM's, which have the same entry points. Without either, one thread does all the work.
static OPENMP: LazyLock<Option<OpenMp>> = LazyLock::new(|| {
    // SAFETY: both libraries are safe to load, and give these symbols these types. We never unload them.
    unsafe {
        let open = |name: &std::ffi::CStr| {
            Some(system::dlopen(name.as_ptr(), system::RTLD_NOW)).filter(|library| !library.is_null())
        };
        let library = [c"libgomp.so.1", c"libomp.so.5"].into_iter().find_map(open)?;
        let [fork, thread_number] =
            [c"GOMP_parallel", c"omp_get_thread_num"].map(|name| system::dlsym(library, name.as_ptr()));
        Some(OpenMp {
            fork: std::mem::transmute::<*mut c_void, Option<Fork>>(fork)?,
            thread_number: std::mem::transmute::<*mut c_void, Option<unsafe extern "C" fn() -> c_int>>(
                thread_number,
            )?,
        })
    }
});

/// One thread's share. Aligned so that no two share a cache line.
#[derive(Default)]
#[repr(align(128))]
struct Member {
    next: AtomicI64,
    end: i64,
    context: Mutex<Context>,
}

/// On a cache line of its own.
#[repr(align(128))]
struct Apart<T>(T);

pub struct Team(Vec<Member>);

struct Job<'a> {
    members: &'a [Member],
    tasks: Tasks,
    captures: *const c_void,
    piece: i64,
    /// How many threads have yet to finish their own stretches.
    busy: Apart<AtomicUsize>,
    /// The start of the earliest piece that has failed. Later ones are skipped and earlier ones still run, so
    /// the fault that is reported does not depend on timing.
    failed_at: AtomicI64,
    fault: Mutex<Option<Fault>>,
}

impl Team {
    pub fn new(threads: usize) -> Self {
        Self((0..threads).map(|_| Member::default()).collect())
    }

    pub fn size(&self) -> usize {
        self.0.len()
    }

    pub fn live_bytes(&self) -> usize {
        self.0.iter().map(|member| member.context.lock().map_or(0, |context| context.live_bytes())).sum()
    }

    /// Runs `count` tasks, and gives the fault of the first that has one.
    ///
    /// # Safety
    ///
    /// `tasks` must be safe to run with `captures` from several threads.
    pub unsafe fn run(&mut self, tasks: Tasks, captures: *const c_void, count: i64) -> Option<Fault> {
        let threads = self.size() as i64;
        for (number, member) in (0..).zip(&mut self.0) {
            let start = |number: i64| (i128::from(count) * i128::from(number) / i128::from(threads)) as i64;
            (member.next, member.end) = (start(number).into(), start(number + 1));
        }
        let piece = (count / threads / PIECES).max(1);
        let job = Job {
            members: &self.0,
            tasks,
            captures,
            piece,
            busy: Apart(self.size().into()),
            failed_at: i64::MAX.into(),
            fault: Mutex::new(None),
        };
        match &*OPENMP {
            // SAFETY: the fork returns only when every thread has, so the job outlives them.
            Some(openmp) => unsafe {
                (openmp.fork)(join_in, (&raw const job).cast_mut().cast(), threads as c_uint, 0)
            },
            None => job.work(0),
        }
        job.fault.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

unsafe extern "C" fn join_in(job: *mut c_void) {
    let Some(openmp) = &*OPENMP else { return };
    // SAFETY: `run` passes its job, and OpenMP calls this within the team.
    unsafe { (*job.cast::<Job>()).work((openmp.thread_number)() as usize) };
}

impl Job<'_> {
    fn work(&self, thread: usize) {
        let started = Instant::now();
        let mut context = self.members[thread].context.lock().unwrap_or_else(PoisonError::into_inner);
        self.take_from(&self.members[thread], &mut context);
        self.busy.0.fetch_sub(1, Relaxed);
        while self.busy.0.load(Relaxed) > 0 {
            if started.elapsed() > PATIENCE {
                let others = self.members[thread + 1..].iter().chain(&self.members[..thread]);
                return others.for_each(|member| self.take_from(member, &mut context));
            }
            std::hint::spin_loop();
        }
    }

    /// Runs what is left of the stretch of `member`.
    fn take_from(&self, member: &Member, context: &mut Context) {
        loop {
            let begin = member.next.fetch_add(self.piece, Relaxed);
            if begin >= member.end.min(self.failed_at.load(Relaxed)) {
                return;
            }
            let end = member.end.min(begin + self.piece);
            // SAFETY: the promise of `Team::run`.
            let piece = |context| unsafe { (self.tasks)(context, self.captures, begin, end) };
            if let Err(fault) = context.enter(piece) {
                let mut first = self.fault.lock().unwrap_or_else(PoisonError::into_inner);
                if begin < self.failed_at.fetch_min(begin, Relaxed) {
                    *first = Some(fault);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Counts each task's runs, and fails at those whose count starts negative.
    unsafe extern "C" fn count_runs(
        context: *mut Context,
        runs: *const c_void,
        begin: i64,
        end: i64,
    ) -> bool {
        // SAFETY: the tests pass a counter for each task, and the team a context.
        (begin..end).any(|task| unsafe {
            let failed = (*runs.cast::<AtomicI64>().add(task as usize)).fetch_add(1, Relaxed) < 0;
            (*context).fault = failed.then(|| Fault { location: task.to_string(), message: String::new() });
            failed
        })
    }

    fn run(threads: usize, runs: &[AtomicI64]) -> Option<Fault> {
        // SAFETY: as `count_runs` expects.
        unsafe { Team::new(threads).run(count_runs, runs.as_ptr().cast(), runs.len() as i64) }
    }

    #[test]
    fn every_task_runs_once() {
        for (threads, count) in [(2, 2), (3, 2), (2, 1001), (5, 333)] {
            let runs: Vec<_> = (0..count).map(|_| AtomicI64::new(0)).collect();
            assert_eq!(run(threads, &runs), None);
            assert!(runs.iter().all(|runs| runs.load(Relaxed) == 1));
        }
    }

    #[test]
    fn the_first_fault_is_reported() {
        let runs: Vec<_> = (0..1000).map(|task| AtomicI64::new(if task >= 499 { -9 } else { 0 })).collect();
        assert_eq!(run(4, &runs).unwrap().location, "499");
    }
}
