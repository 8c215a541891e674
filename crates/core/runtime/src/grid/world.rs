//! The processes of a run, and what they all agree on.

use std::collections::HashMap;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::Transport;
use super::exchange::{Mail, PART_BYTES};
use super::regular::Schedule;
use crate::Fault;

/// The words of an agreement, which cost no more time than one. The first is the vote, and the rest may carry data.
const BALLOT: usize = 32;
/// The cache of schedules starts afresh when it has this many.
const MOST_SCHEDULES: usize = 256;

/// The processes that run a program together. They must all make the same calls, one at a time.
#[derive(Clone)]
pub struct World(Arc<Shared>);

struct Shared {
    transport: Box<dyn Transport>,
    /// Held for a whole call, so that the messages of two never mix.
    call: Mutex<()>,
    /// The transport's first error, after which nothing is sent.
    breakdown: OnceLock<Fault>,
    bytes_sent: AtomicU64,
    mail: Mutex<Mail>,
    /// A loop makes the same fetches again and again.
    schedules: Mutex<HashMap<Vec<i64>, Arc<Schedule>>>,
}

impl Drop for Shared {
    fn drop(&mut self) {
        self.transport.close(self.breakdown.get().is_none() && !std::thread::panicking());
    }
}

impl World {
    /// The processes that `transport` connects.
    pub fn new(transport: impl Transport + 'static) -> Self {
        let (mail, schedules) = Default::default();
        let (transport, call, breakdown) = (Box::new(transport), Mutex::default(), OnceLock::new());
        Self(Arc::new(Shared { transport, call, breakdown, bytes_sent: 0.into(), mail, schedules }))
    }

    /// This process.
    pub fn rank(&self) -> usize {
        self.0.transport.rank()
    }

    /// The number of processes.
    pub fn size(&self) -> usize {
        self.0.transport.size()
    }

    /// The bytes of elements and offsets that this process has sent to others so far.
    pub fn bytes_sent(&self) -> u64 {
        self.0.bytes_sent.load(Relaxed)
    }

    /// Whether a message has failed, so that this process can no longer agree with the others.
    pub fn is_broken(&self) -> bool {
        self.0.breakdown.get().is_some()
    }

    /// Makes one `call`, while no other thread may use this world or, if MPI needs that, any other.
    pub(super) fn exclusively<T>(&self, call: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
        let _call = self.0.call.lock().unwrap_or_else(PoisonError::into_inner);
        let _turn = self.0.transport.take_turn()?;
        let outcome = call();
        self.discard_mail();
        outcome
    }

    pub(super) fn mail(&self) -> MutexGuard<'_, Mail> {
        self.0.mail.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn send<T>(
        &self,
        message: impl FnOnce(&dyn Transport) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        match self.0.breakdown.get() {
            Some(fault) => Err(fault.clone()),
            None => {
                message(&*self.0.transport).map_err(|fault| self.0.breakdown.get_or_init(|| fault).clone())
            }
        }
    }

    /// Each process's `value`, in rank order.
    pub fn all_gather(&self, value: u64) -> Result<Vec<u64>, Fault> {
        let mut all = vec![0; 8 * self.size()];
        self.send(|transport| transport.all_gather(&value.to_le_bytes(), &mut all))?;
        Ok(all.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect())
    }

    /// The `bytes` of process `root`.
    pub fn broadcast(&self, root: usize, bytes: &[u8]) -> Result<Vec<u8>, Fault> {
        self.send(|transport| {
            let mut length = (bytes.len() as u64).to_le_bytes();
            transport.broadcast(root, &mut length)?;
            let mut bytes = bytes.to_vec();
            bytes.resize(u64::from_le_bytes(length) as usize, 0);
            bytes.chunks_mut(PART_BYTES).try_for_each(|part| transport.broadcast(root, part))?;
            Ok(bytes)
        })
    }

    /// Gives `outcome` if no process has failed, and otherwise the fault of the first that has.
    pub fn agree<T>(&self, outcome: Result<T, Fault>) -> Result<T, Fault> {
        self.vote(outcome, &mut [i64::MAX; BALLOT])
    }

    /// As [`Self::agree`], leaving the least of each other word in `ballot`.
    fn vote<T>(&self, outcome: Result<T, Fault>, ballot: &mut [i64; BALLOT]) -> Result<T, Fault> {
        ballot[0] = if outcome.is_ok() { self.size() } else { self.rank() } as i64;
        self.send(|transport| transport.minimum(ballot))?;
        let first = ballot[0] as usize;
        if first == self.size() {
            return outcome;
        }
        let own = outcome.err().unwrap_or_else(|| Fault::unlocated(""));
        let text =
            |own: String| Ok(String::from_utf8_lossy(&self.broadcast(first, own.as_bytes())?).into_owned());
        Err(Fault { location: text(own.location)?, message: text(own.message)? })
    }

    /// Whether every process has the same `value`.
    pub(super) fn is_unanimous(&self, value: i64) -> Result<bool, Fault> {
        let mut both = [value, !value];
        self.send(|transport| transport.minimum(&mut both))?;
        Ok(both[0] == !both[1])
    }

    pub(super) fn schedule(&self, key: Vec<i64>, make: impl FnOnce() -> Schedule) -> Arc<Schedule> {
        let mut schedules = self.0.schedules.lock().unwrap_or_else(PoisonError::into_inner);
        if schedules.len() >= MOST_SCHEDULES {
            schedules.clear();
        }
        Arc::clone(schedules.entry(key).or_insert_with(|| Arc::new(make())))
    }

    pub(super) fn count(&self, bytes: usize) {
        self.0.bytes_sent.fetch_add(bytes as u64, Relaxed);
    }

    /// Each process's `mine` in rank order, unless some process has failed. A few words go with that agreement.
    pub(super) fn share(&self, mine: &[i64]) -> Result<Vec<i64>, Fault> {
        let (count, mut ballot) = (mine.len() * self.size(), [i64::MAX; BALLOT]);
        self.count(8 * (count - mine.len()));
        if count < BALLOT {
            ballot[1 + self.rank() * mine.len()..][..mine.len()].copy_from_slice(mine);
            return self.vote(Ok(()), &mut ballot).map(|()| ballot[1..=count].to_vec());
        }
        self.agree(Ok(()))?;
        let (mine, mut all): (Vec<_>, _) =
            (mine.iter().flat_map(|it| it.to_le_bytes()).collect(), vec![0; 8 * count]);
        self.send(|transport| transport.all_gather(&mine, &mut all))?;
        Ok(all.as_chunks().0.iter().copied().map(i64::from_le_bytes).collect())
    }
}
