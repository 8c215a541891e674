//! The processes of a run, and the messages between them.

use std::collections::{BTreeMap, HashMap};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::cursor::Cursor;
use super::regular::Schedule;
use crate::Fault;

/// A longer message goes in parts, which bounds the buffers and keeps each count within an `int`.
const PART_BYTES: usize = 1 << 20;
/// The cache of schedules starts afresh when it has this many.
const MOST_SCHEDULES: usize = 256;

/// What carries messages. Every process calls the collective methods in the same order.
pub(crate) trait Transport: Send + Sync {
    /// This process.
    fn rank(&self) -> usize;
    /// The number of processes.
    fn size(&self) -> usize;
    /// Waits until this thread may send messages, for as long as it holds the result; or says why it may not.
    fn take_turn(&self) -> Result<Option<MutexGuard<'static, ()>>, Fault> {
        Ok(None)
    }
    /// Ends its use. Unless this process `is_in_step`, the others may be waiting for it.
    fn close(&mut self, _is_in_step: bool) {}
    /// The least of all the processes' values.
    fn minimum(&self, value: i64) -> Result<i64, Fault>;
    /// Fills `all` with each process's `mine`, in rank order.
    fn all_gather(&self, mine: &[u8], all: &mut [u8]) -> Result<(), Fault>;
    /// Sends each process its equal part of `outgoing`, and fills `incoming` likewise.
    fn all_to_all(&self, outgoing: &[u8], incoming: &mut [u8]) -> Result<(), Fault>;
    /// Gives every process the `bytes` of `root`.
    fn broadcast(&self, root: usize, bytes: &mut [u8]) -> Result<(), Fault>;
    /// Sends to one process while receiving from another.
    fn exchange(
        &self,
        outgoing: Option<(usize, &[u8])>,
        incoming: Option<(usize, &mut [u8])>,
    ) -> Result<(), Fault>;
}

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
    /// One for what goes out and one for what comes in.
    buffers: Mutex<[Vec<u8>; 2]>,
    /// A loop makes the same fetches again and again.
    schedules: Mutex<HashMap<Vec<i64>, Arc<Schedule>>>,
}

impl Drop for Shared {
    fn drop(&mut self) {
        self.transport.close(self.breakdown.get().is_none() && !std::thread::panicking());
    }
}

/// What goes to one process, or comes from one.
pub(super) type Message<'a> = (usize, Cursor<'a>);

impl World {
    /// The processes that `transport` connects.
    pub(crate) fn new(transport: impl Transport + 'static) -> Self {
        let (buffers, schedules) = (Mutex::new([(); 2].map(|()| vec![0; PART_BYTES])), Mutex::default());
        let (transport, call, breakdown) = (Box::new(transport), Mutex::default(), OnceLock::new());
        Self(Arc::new(Shared { transport, call, breakdown, bytes_sent: 0.into(), buffers, schedules }))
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
        call()
    }

    fn send<T>(&self, message: impl FnOnce(&dyn Transport) -> Result<T, Fault>) -> Result<T, Fault> {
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
        let vote = if outcome.is_ok() { self.size() } else { self.rank() };
        let first = self.send(|transport| transport.minimum(vote as i64))? as usize;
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
        self.send(|transport| Ok(transport.minimum(value)? == !transport.minimum(!value)?))
    }

    pub(super) fn schedule(&self, key: Vec<i64>, make: impl FnOnce() -> Schedule) -> Arc<Schedule> {
        let mut schedules = self.0.schedules.lock().unwrap_or_else(PoisonError::into_inner);
        if schedules.len() >= MOST_SCHEDULES {
            schedules.clear();
        }
        Arc::clone(schedules.entry(key).or_insert_with(|| Arc::new(make())))
    }

    fn count(&self, bytes: usize) {
        self.0.bytes_sent.fetch_add(bytes as u64, Relaxed);
    }

    /// Each process's `mine`, in rank order.
    pub(super) fn share(&self, mine: &[u8]) -> Result<Vec<u8>, Fault> {
        let mut all = vec![0; mine.len() * self.size()];
        self.send(|transport| transport.all_gather(mine, &mut all))?;
        self.count(all.len() - mine.len());
        Ok(all)
    }

    /// Sends parts of `sources`, and receives parts of `targets`.
    ///
    /// In step `k` a process sends to the one `k` ranks on, and receives from the one `k` ranks back. The earliest step
    /// that anybody is in can always go on, so there is no deadlock.
    pub(super) fn send_and_receive(
        &self,
        outgoing: Vec<Message>,
        sources: &[&[u8]],
        incoming: Vec<Message>,
        targets: &mut [&mut [u8]],
    ) -> Result<(), Fault> {
        let (rank, size) = (self.rank(), self.size());
        let mut steps: BTreeMap<_, [Option<Message>; 2]> = BTreeMap::new();
        for message in outgoing {
            let step = (message.0 + size - rank) % size;
            steps.entry(step).or_default()[0] = Some(message);
        }
        for message in incoming {
            let step = (rank + size - message.0) % size;
            steps.entry(step).or_default()[1] = Some(message);
        }
        if let Some([Some((_, mut from)), Some((_, mut to))]) = steps.remove(&0) {
            from.advance(from.remaining(), |array, span| to.unpack(&sources[array][span], targets));
        }
        let [sent, received] = &mut *self.0.buffers.lock().unwrap_or_else(PoisonError::into_inner);
        for [mut out, mut back] in steps.into_values() {
            while [&out, &back].into_iter().flatten().any(|(_, cursor)| cursor.remaining() > 0) {
                let outgoing = next_part(&mut out, sent).map(|(peer, cursor, part)| {
                    cursor.pack(sources, part);
                    self.count(part.len());
                    (peer, &*part)
                });
                let mut incoming = next_part(&mut back, received);
                let room = incoming.as_mut().map(|(peer, _, part)| (*peer, &mut **part));
                self.send(|transport| transport.exchange(outgoing, room))?;
                if let Some((_, cursor, part)) = incoming {
                    cursor.unpack(part, targets);
                }
            }
        }
        Ok(())
    }

    /// Fills parts of every process's `targets` from the `sources` of `root`, which alone has a cursor `from` them.
    pub(super) fn spread(
        &self,
        root: usize,
        mut from: Option<Cursor>,
        sources: &[&[u8]],
        mut to: Cursor,
        targets: &mut [&mut [u8]],
    ) -> Result<(), Fault> {
        let [buffer, _] = &mut *self.0.buffers.lock().unwrap_or_else(PoisonError::into_inner);
        while to.remaining() > 0 {
            let part = &mut buffer[..to.remaining().min(PART_BYTES)];
            if let Some(from) = &mut from {
                from.pack(sources, part);
                self.count(part.len() * (self.size() - 1));
            }
            self.send(|transport| transport.broadcast(root, part))?;
            to.unpack(part, targets);
        }
        Ok(())
    }

    /// Sends each process its entry of `outgoing`, and gives what each has sent here.
    pub(super) fn all_to_all(&self, outgoing: &[&[u8]]) -> Result<Vec<Vec<u8>>, Fault> {
        let lengths: Vec<_> = outgoing.iter().flat_map(|bytes| (bytes.len() as u64).to_le_bytes()).collect();
        let mut expected = vec![0; lengths.len()];
        self.send(|transport| transport.all_to_all(&lengths, &mut expected))?;
        let mut incoming: Vec<_> = expected
            .as_chunks()
            .0
            .iter()
            .map(|&length| vec![0; u64::from_le_bytes(length) as usize])
            .collect();
        let whole = |(peer, length): (usize, usize)| (peer, Cursor::whole(peer, length));
        let sends = outgoing.iter().map(|bytes| bytes.len()).enumerate().map(whole).collect();
        let receives = incoming.iter().map(Vec::len).enumerate().map(whole).collect();
        self.send_and_receive(
            sends,
            outgoing,
            receives,
            &mut incoming.iter_mut().map(Vec::as_mut_slice).collect::<Vec<_>>(),
        )?;
        Ok(incoming)
    }
}

/// The peer and the cursor of an unfinished message, with room for its next part.
fn next_part<'a, 'b>(
    message: &'a mut Option<Message<'b>>,
    buffer: &'a mut [u8],
) -> Option<(usize, &'a mut Cursor<'b>, &'a mut [u8])> {
    let (peer, cursor) = message.as_mut().filter(|(_, cursor)| cursor.remaining() > 0)?;
    let length = cursor.remaining().min(PART_BYTES);
    Some((*peer, cursor, &mut buffer[..length]))
}
