//! Deals tasks out to threads.
//!
//! Each thread starts on its own stretch of the tasks, which keeps its data in its own cache from one time step
//! to the next, and then helps the others, which evens out uneven work.

use std::ffi::c_void;
use std::sync::atomic::{AtomicI64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use crate::abi::Tasks;
use crate::{Context, Fault, openmp};

/// Into how many pieces a thread's stretch is cut.
const PIECES: i64 = 32;
/// No thread helps sooner than this. In shorter work the others only started late, and fetching their data from
/// their caches would cost more than waiting.
const PATIENCE: Duration = Duration::from_micros(20);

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

// SAFETY: `Team::run` is promised that several threads may use the captures.
unsafe impl Sync for Job<'_> {}

impl Team {
    /// The most threads in a team. Each has a stack and a pool, so a wild number must not count.
    pub const LARGEST: usize = 1024;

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
        openmp::fork(self.size(), &|thread| job.work(thread));
        job.fault.into_inner().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job<'_> {
    /// The stretch of a thread that never comes is left to the others, like that of a slow one.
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

    /// Tasks for one thread, which make pieces of three and a shorter last one.
    const STRETCH: usize = 100;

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

    fn run(threads: usize, tasks: Tasks, runs: &[AtomicI64]) -> Option<Fault> {
        // SAFETY: as `count_runs` expects.
        unsafe { Team::new(threads).run(tasks, runs.as_ptr().cast(), runs.len() as i64) }
    }

    #[test]
    fn every_task_runs_once() {
        for (threads, count) in [(2, 2), (3, 2), (2, 1001), (5, 333)] {
            let runs: Vec<_> = (0..count).map(|_| AtomicI64::new(0)).collect();
            assert_eq!(run(threads, count_runs, &runs), None);
            assert!(runs.iter().all(|runs| runs.load(Relaxed) == 1));
        }
    }

    /// As `count_runs`, but task 0 ends only after the last of its stretch, which another thread must therefore take.
    unsafe extern "C" fn stall_at_first(
        context: *mut Context,
        runs: *const c_void,
        begin: i64,
        end: i64,
    ) -> bool {
        // SAFETY: as for `count_runs`.
        unsafe {
            let awaited = &*runs.cast::<AtomicI64>().add(STRETCH - 1);
            let deadline = Instant::now() + Duration::from_secs(60);
            while begin == 0 && awaited.load(Relaxed) == 0 {
                assert!(Instant::now() < deadline, "nobody helps");
                std::thread::yield_now();
            }
            count_runs(context, runs, begin, end)
        }
    }

    #[test]
    fn every_task_runs_once_when_threads_help_a_slow_one() {
        for threads in [2, 3, 8] {
            let runs: Vec<_> = (0..threads * STRETCH).map(|_| AtomicI64::new(0)).collect();
            assert_eq!(run(threads, stall_at_first, &runs), None);
            assert!(runs.iter().all(|runs| runs.load(Relaxed) == 1));
        }
    }

    #[test]
    fn the_first_fault_is_reported() {
        let runs: Vec<_> = (0..1000).map(|task| AtomicI64::new(if task >= 499 { -9 } else { 0 })).collect();
        assert_eq!(run(4, count_runs, &runs).unwrap().location, "499");
    }
}
