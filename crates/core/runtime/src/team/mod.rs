//! Runs the tasks of an `arr.parallel` on the calling thread, the *leader*, and a team of workers.
//!
//! Each thread starts on its own share of the tasks, which keeps its data in its cache and its pages on its node from one
//! time step to the next. Then it steals from the others, which evens out uneven work. The share of a worker that is
//! asleep, descheduled or gone is stolen like any other, so the leader waits only for batches that are under way.
//!
//! Workers spin between the nests of a time loop, and sleep soon after the last.

mod job;
mod parker;
#[cfg(test)]
mod tests;
mod trial;
mod worker;

use std::ffi::c_void;
use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use self::job::{Board, Job, MOST_BATCHES, Padded, Seat, part};
use self::parker::{PATIENCE, SPIN, spin_until};
use self::trial::Trial;
use self::worker::Worker;
use crate::cores::{self, Cores};
use crate::{Context, Fault, process};

/// Runs tasks `begin..end` with the values that they capture, and returns whether one failed.
pub(crate) type Tasks = unsafe extern "C" fn(*mut Context, *const c_void, i64, i64) -> bool;

/// The most threads in a team. Each has a stack and a pool, so a wild number must not count.
const LARGEST: usize = 1024;
/// Waking costs the leader some microseconds, and a worker takes tens to come. So sleepers are left alone until the
/// leader has worked this long, or for a nest of this many modelled cycles.
const WORTH_WAKING: (Duration, f64) = (Duration::from_micros(100), 300_000.0);
/// The modelled cycles of a batch, beside which taking it is cheap.
const BATCH_CYCLES: f64 = 4_000.0;
const FEWEST_BATCHES: u64 = 4;
/// How long to go without a thread that the system has refused.
const RETRY: Duration = Duration::from_secs(1);

/// The tasks of an `arr.parallel`, with the values that they use.
pub struct Nest {
    pub tasks: Tasks,
    pub captures: *const c_void,
    pub count: i64,
    /// The modelled cycles of all the tasks.
    pub work: f64,
}

impl Nest {
    /// # Safety
    ///
    /// `tasks` must go with `captures`, and compiled code needs this thread to be on the stack of `context`.
    unsafe fn run(&self, context: &mut Context, tasks: Range<i64>) -> Result<(), Fault> {
        // SAFETY: the caller's promise.
        let has_failed = unsafe { (self.tasks)(context, self.captures, tasks.start, tasks.end) };
        if has_failed { Err(context.take_fault()) } else { Ok(()) }
    }

    fn batches(&self, threads: usize) -> u64 {
        ((self.work / BATCH_CYCLES) as u64 / threads as u64).clamp(FEWEST_BATCHES, MOST_BATCHES)
    }
}

/// The workers that one call has. It takes none before its first parallel nest.
pub struct Lease {
    /// The most threads that the call may use, its own included.
    threads: usize,
    claimed: usize,
    team: Option<Team>,
}

impl Lease {
    pub fn of(threads: usize) -> Self {
        Self { threads: threads.min(LARGEST), claimed: 0, team: None }
    }

    /// Runs all of `nest`, and gives the fault of the first task that has one.
    ///
    /// # Safety
    ///
    /// As for [`Nest::run`], and several threads must be able to run tasks at once.
    pub unsafe fn run(&mut self, context: &mut Context, nest: &Nest) -> Result<(), Fault> {
        let started = (nest.work < WORTH_WAKING.1).then(Instant::now);
        let is_alone = started.is_some() && self.team.as_ref().is_some_and(|team| team.trial.is_alone);
        // SAFETY: the caller's promise.
        let outcome =
            unsafe { if is_alone { nest.run(context, 0..nest.count) } else { self.share(context, nest) } };
        if let Some((team, started)) = self.team.as_mut().zip(started) {
            team.trial.record(nest.work, started.elapsed());
        }
        outcome
    }

    /// # Safety
    ///
    /// As for [`Self::run`].
    unsafe fn share(&mut self, context: &mut Context, nest: &Nest) -> Result<(), Fault> {
        // While no worker is to be had, the leader goes ahead a batch at a time.
        let batches = nest.batches(1).min(nest.count as u64);
        for tasks in (0..batches).map(|batch| part(&(0..nest.count), batch, batches)) {
            let size = self.recruit();
            let started = Instant::now();
            if size > 1
                && let Some(team) = &mut self.team
                && team.is_worth_asking(nest, started)
            {
                // SAFETY: the caller's promise.
                return unsafe { team.run(context, nest, tasks.start..nest.count, size, started) };
            }
            // SAFETY: as above.
            unsafe { nest.run(context, tasks) }?;
        }
        Ok(())
    }

    /// Takes more workers or fewer, as other calls come and go, and gives the size of the team.
    fn recruit(&mut self) -> usize {
        self.claimed = process::claim_workers(self.claimed, self.threads - 1);
        if self.claimed == 0 {
            return 1;
        }
        let idle = || process::shared().teams.pop();
        self.team.get_or_insert_with(|| idle().unwrap_or_else(Team::new)).grow_to(1 + self.claimed)
    }

    /// Ends the lease, and gives the number of workers that it had claimed and its team.
    pub fn end(self) -> (usize, Option<Team>) {
        (self.claimed, self.team)
    }
}

/// Threads that follow one leader at a time. What they refer to is never freed, as they never end.
pub struct Team {
    board: &'static Board,
    seats: Vec<&'static Seat>,
    epoch: u64,
    /// When the leader began to work while the workers slept, and when it was last seen to.
    alone: Option<[Instant; 2]>,
    refused_at: Option<Instant>,
    trial: Trial,
}

fn leak<T: Default>() -> &'static T {
    Box::leak(Box::<Padded<T>>::default())
}

impl Team {
    fn new() -> Self {
        worker::stay_loaded();
        Self {
            board: leak(),
            seats: vec![leak()],
            epoch: 0,
            alone: None,
            refused_at: None,
            trial: Trial::default(),
        }
    }

    /// Starts threads until it has `size` or the system refuses one, and gives how many of `size` it has.
    fn grow_to(&mut self, size: usize) -> usize {
        if self.seats.len() < size && self.refused_at.is_none_or(|time| time.elapsed() > RETRY) {
            let cores = Cores::of_process();
            while self.seats.len() < size && self.add_worker(&cores) {}
            self.refused_at = (self.seats.len() < size).then(Instant::now);
        }
        self.seats.len().min(size)
    }

    fn add_worker(&mut self, cores: &Cores) -> bool {
        let (number, parent) = (self.seats.len(), self.seats[(self.seats.len() - 1) / 2]);
        // The seat of a thread that was refused serves the next.
        let seat = *parent.children[(number - 1) % 2].get_or_init(leak);
        let (board, leader, cores) = (self.board, self.seats[0], cores.clone());
        let has_started = Worker { board, leader, seat, number, cores, context: Context::default() }.start();
        self.seats.extend(has_started.then_some(seat));
        has_started
    }

    fn is_worth_asking(&mut self, nest: &Nest, now: Instant) -> bool {
        let last = self.alone.take();
        if self.trial.is_alone && nest.work < WORTH_WAKING.1 {
            return false;
        }
        if !self.seats[1].parker.is_parked() || nest.work >= WORTH_WAKING.1 {
            return true;
        }
        // A worker that was woken before a longer pause would be asleep again by now.
        let since = last.filter(|&[_, seen]| now - seen < SPIN).map_or(now, |[since, _]| since);
        self.alone = Some([since, now]);
        now - since >= WORTH_WAKING.0
    }

    /// # Safety
    ///
    /// As for [`Lease::run`].
    unsafe fn run(
        &mut self,
        context: &mut Context,
        nest: &Nest,
        tasks: Range<i64>,
        size: usize,
        started: Instant,
    ) -> Result<(), Fault> {
        self.epoch += 1;
        let (Self { board, epoch, .. }, seats) = (&*self, &self.seats[..size]);
        let (epoch, batches, cancel) = (*epoch, nest.batches(size), context.cancel);
        let (failed_at, fault) = (i64::MAX.into(), Mutex::new(None));
        let job = Job { epoch, seats, nest, tasks, batches, cancel, failed_at, fault };
        let core = cores::current().unwrap_or(usize::MAX);
        board.job.store((&raw const job).cast_mut().cast(), Relaxed);
        board.size.store(size, Relaxed);
        board.stack_bytes.store(context.deep_stack_bytes(), Relaxed);
        board.leaders_core.store(core, Relaxed);
        board.stamp.set(epoch, true);
        seats[0].wake_children(0, size);

        // SAFETY: the caller's promise.
        let mut run = |tasks| unsafe { nest.run(context, tasks) };
        while job.run_batch(0, &mut run) {}
        for (number, seat) in seats.iter().enumerate().skip(1) {
            loop {
                let is_outside = || seat.stamp.get() != (epoch, true);
                if !is_outside() {
                    spin_until(PATIENCE.saturating_sub(started.elapsed()), is_outside);
                }
                // A worker leaves an open job only when its own share is taken.
                if seat.stamp.get() == (epoch, false) || !job.run_batch(number, &mut run) {
                    break;
                }
            }
        }

        board.stamp.set(epoch, false);
        // A worker that was woken for a larger team may be looking at this job too.
        for seat in &self.seats[1..] {
            let is_outside = || seat.stamp.get() != (epoch, true);
            // Spinning would only keep a worker on our own core from finishing.
            if !is_outside() && (seat.core.load(Relaxed) == core || !spin_until(SPIN, is_outside)) {
                seats[0].parker.park_until(Duration::MAX, is_outside);
            }
        }
        job.fault.into_inner().unwrap_or_else(PoisonError::into_inner).map_or(Ok(()), Err)
    }
}
