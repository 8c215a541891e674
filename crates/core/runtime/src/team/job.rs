//! One run of an `arr.parallel`, and the memory through which its threads meet.
//!
//! The leader *opens* a job on the board. A worker *enters* by marking its seat, and then looks whether the job is still
//! open. The leader *closes* the job, and then looks at the seats. All four steps are sequentially consistent, so either
//! the worker stays out or the leader waits for it. A worker that has not entered is never waited for.

use std::ffi::c_void;
use std::ops::{Deref, Range};
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicI64, AtomicPtr, AtomicU64, AtomicUsize};
use std::sync::{Mutex, OnceLock, PoisonError};

use super::parker::Parker;
use crate::Fault;

/// On cache lines of its own.
#[derive(Default)]
#[repr(align(128))]
pub struct Padded<T>(T);

impl<T> Deref for Padded<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

/// The number of a job, and one bit: on the board whether it is open, on a seat whether the worker is inside.
#[derive(Default)]
pub struct Stamp(AtomicU64);

impl Stamp {
    pub fn get(&self) -> (u64, bool) {
        let word = self.0.load(SeqCst);
        (word >> 1, word & 1 == 1)
    }

    pub fn set(&self, epoch: u64, bit: bool) {
        self.0.store(epoch << 1 | u64::from(bit), SeqCst);
    }
}

/// What the leader writes and the workers watch. The other fields are written before the stamp.
#[derive(Default)]
pub struct Board {
    pub stamp: Stamp,
    pub job: AtomicPtr<c_void>,
    /// How many seats take part.
    pub size: AtomicUsize,
    /// The size of the leader's deep stack, or 0 if the program needs none.
    pub stack_bytes: AtomicUsize,
    pub leaders_core: AtomicUsize,
}

/// One thread's place in a team. Until somebody steals, no other thread writes to it.
#[derive(Default)]
pub struct Seat {
    pub stamp: Padded<Stamp>,
    /// The last job that this seat's tasks were taken in, and below it how many batches of them were.
    taken: Padded<AtomicU64>,
    pub parker: Padded<Parker>,
    pub core: AtomicUsize,
    /// Waking spreads down a binary tree, as each wake costs a system call.
    pub children: [OnceLock<&'static Seat>; 2],
}

/// A seat's tasks are taken in at most this many batches.
pub const MOST_BATCHES: u64 = 64;
const BATCH_BITS: u32 = MOST_BATCHES.ilog2() + 1;

impl Seat {
    /// The next of the `batches`. A count from an earlier job stands for 0, so nobody has to reset it.
    fn take(&self, epoch: u64, batches: u64) -> Option<u64> {
        let first = epoch << BATCH_BITS;
        let next = |word: u64| Some(word.max(first) + 1).filter(|&next| next <= first + batches);
        self.taken.try_update(Relaxed, Relaxed, next).ok().map(|word| word.max(first) - first)
    }

    pub fn wake_children(&self, number: usize, size: usize) {
        let children = self.children.iter().take(size.saturating_sub(2 * number + 1));
        children.filter_map(OnceLock::get).for_each(|child| child.parker.unpark());
    }
}

pub struct Job<'a> {
    pub epoch: u64,
    /// The leader's is the first.
    pub seats: &'a [&'static Seat],
    pub nest: &'a super::Nest,
    /// What is left of the nest.
    pub tasks: Range<i64>,
    pub batches: u64,
    pub cancel: crate::context::CancelFlag,
    /// The start of the earliest batch that has failed. Later ones are skipped and earlier ones still run, so the fault
    /// that is reported does not depend on timing.
    pub failed_at: AtomicI64,
    pub fault: Mutex<Option<Fault>>,
}

/// Part `number` of `parts` nearly equal ones.
pub fn part(whole: &Range<i64>, number: u64, parts: u64) -> Range<i64> {
    let len = (whole.end - whole.start) as u64;
    let start = |number: u64| whole.start + (len / parts * number + len % parts * number / parts) as i64;
    start(number)..start(number + 1)
}

impl Job<'_> {
    /// Has `run` do the next batch of the seat `number`, and says whether there was one.
    pub fn run_batch(&self, number: usize, run: &mut impl FnMut(Range<i64>) -> Result<(), Fault>) -> bool {
        let share = part(&self.tasks, number as u64, self.seats.len() as u64);
        let batches = self.batches.min((share.end - share.start) as u64);
        let Some(batch) = self.seats[number].take(self.epoch, batches) else { return false };
        let tasks = part(&share, batch, batches);
        let begin = tasks.start;
        if begin >= self.failed_at.load(Relaxed) {
            return false;
        }
        if let Err(fault) = run(tasks) {
            self.fail(begin, fault);
        }
        true
    }

    pub fn fail(&self, at: i64, fault: Fault) {
        let mut first = self.fault.lock().unwrap_or_else(PoisonError::into_inner);
        if at < self.failed_at.fetch_min(at, Relaxed) {
            *first = Some(fault);
        }
    }
}
