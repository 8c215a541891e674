//! Messages between pairs of processes. All those of a round are posted at once, and none blocks another.

use std::collections::HashMap;
use std::sync::Arc;

use super::cursor::Cursor;
use super::regular::Schedule;
use super::{Request, World};
use crate::Fault;

/// A longer message goes in parts, which keeps each count within an `int`.
pub const PART_BYTES: usize = 1 << 20;
/// The bound on what one round takes, to all peers together.
const ROUND_BYTES: usize = 1 << 26;

/// What goes to one process, or comes from one.
pub type Message<'a> = (usize, Cursor<'a>);

/// Messages that are under way.
#[derive(Default)]
pub struct Round {
    sent: Vec<u8>,
    received: Vec<u8>,
    requests: Vec<Request>,
}

/// A fetch that has been posted, and the size of its elements.
pub type Deferred = (Arc<Schedule>, usize, Round);

/// The buffers of a world.
#[derive(Default)]
pub struct Mail {
    idle: Vec<Round>,
    deferred: HashMap<i64, Deferred>,
    tickets: i64,
}

impl Mail {
    /// Keeps `fetch` until its ticket comes back.
    pub fn defer(&mut self, fetch: Deferred) -> i64 {
        self.tickets += 1;
        self.deferred.insert(self.tickets, fetch);
        self.tickets
    }

    pub fn claim(&mut self, ticket: i64) -> Option<Deferred> {
        self.deferred.remove(&ticket)
    }
}

impl Drop for Round {
    fn drop(&mut self) {
        // After an error of its own, MPI may still use them.
        if !self.requests.is_empty() {
            std::mem::forget([&mut self.sent, &mut self.received].map(std::mem::take));
        }
    }
}

/// Cuts `buffer` into the next `most` bytes of each message.
fn parts<'a>(buffer: &'a mut Vec<u8>, messages: &[Message], most: usize) -> Vec<&'a mut [u8]> {
    let lengths = messages.iter().map(|(_, cursor)| cursor.remaining().min(most));
    buffer.resize(buffer.len().max(lengths.clone().sum()), 0);
    let mut rest = &mut buffer[..];
    lengths.map(|length| rest.split_off_mut(..length).unwrap_or_default()).collect()
}

impl World {
    /// Posts the next `most` bytes of each message.
    pub(super) fn post(
        &self,
        outgoing: &mut [Message],
        sources: &[&[u8]],
        incoming: &[Message],
        most: usize,
    ) -> Result<Round, Fault> {
        let mut round = self.mail().idle.pop().unwrap_or_default();
        let Round { sent, received, requests } = &mut round;
        let mut post = |peer: usize, is_outgoing: bool, bytes: &mut [u8]| {
            bytes.chunks_mut(PART_BYTES).try_for_each(|part| {
                // SAFETY: the round keeps its buffers until it has no request left.
                self.send(|transport| unsafe { transport.post(peer, is_outgoing, part) })
                    .map(|request| requests.push(request))
            })
        };
        for ((peer, _), room) in incoming.iter().zip(parts(received, incoming, most)) {
            post(*peer, false, room)?;
        }
        for (part, (peer, cursor)) in parts(sent, outgoing, most).into_iter().zip(outgoing) {
            cursor.pack(sources, part);
            self.count(if *peer == self.rank() { 0 } else { part.len() });
            post(*peer, true, part)?;
        }
        Ok(round)
    }

    /// Waits for what [`Self::post`] began with the same `incoming` and `most`, and puts it in `targets`.
    pub(super) fn finish(
        &self,
        mut round: Round,
        incoming: &mut [Message],
        targets: &mut [&mut [u8]],
        most: usize,
    ) -> Result<(), Fault> {
        round.requests.iter().try_for_each(|&request| self.send(|transport| transport.wait(request)))?;
        round.requests.clear();
        for (part, (_, cursor)) in parts(&mut round.received, incoming, most).into_iter().zip(incoming) {
            cursor.unpack(part, targets);
        }
        self.mail().idle.push(round);
        Ok(())
    }

    /// Waits for the fetches that a fault has left under way. Every process has posted its side of them.
    pub(super) fn discard_mail(&self) {
        let deferred = std::mem::take(&mut self.mail().deferred);
        deferred.into_values().for_each(|(.., round)| _ = self.finish(round, &mut [], &mut [], 0));
    }

    /// Sends parts of `sources`, and receives parts of `targets`.
    pub(super) fn send_and_receive(
        &self,
        mut outgoing: Vec<Message>,
        sources: &[&[u8]],
        mut incoming: Vec<Message>,
        targets: &mut [&mut [u8]],
    ) -> Result<(), Fault> {
        let is_own = |(peer, _): &&mut Message| *peer == self.rank();
        if let Some(((_, from), (_, to))) =
            outgoing.iter_mut().find(is_own).zip(incoming.iter_mut().find(is_own))
        {
            from.advance(from.remaining(), |array, span| to.unpack(&sources[array][span], targets));
        }
        let is_unfinished = |(_, cursor): &Message| cursor.remaining() > 0;
        let most = PART_BYTES.min(ROUND_BYTES / self.size());
        while outgoing.iter().any(is_unfinished) || incoming.iter().any(is_unfinished) {
            let round = self.post(&mut outgoing, sources, &incoming, most)?;
            self.finish(round, &mut incoming, targets, most)?;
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
        let mut round = self.mail().idle.pop().unwrap_or_default();
        let buffer = &mut round.received;
        buffer.resize(buffer.len().max(to.remaining().min(PART_BYTES)), 0);
        while to.remaining() > 0 {
            let part = &mut buffer[..to.remaining().min(PART_BYTES)];
            if let Some(from) = &mut from {
                from.pack(sources, part);
                self.count(part.len() * (self.size() - 1));
            }
            self.send(|transport| transport.broadcast(root, part))?;
            to.unpack(part, targets);
        }
        self.mail().idle.push(round);
        Ok(())
    }

    /// Sends each process its entry of `counts`, and gives what each has sent here.
    pub(super) fn swap_counts(&self, counts: impl Iterator<Item = usize>) -> Result<Vec<usize>, Fault> {
        let outgoing: Vec<_> = counts.flat_map(usize::to_le_bytes).collect();
        let mut incoming = vec![0; outgoing.len()];
        self.send(|transport| transport.all_to_all(&outgoing, &mut incoming))?;
        Ok(incoming.as_chunks().0.iter().copied().map(usize::from_le_bytes).collect())
    }

    /// Sends each process its entry of `outgoing`, and gives what each has sent here.
    pub(super) fn all_to_all(&self, outgoing: &[&[u8]]) -> Result<Vec<Vec<u8>>, Fault> {
        let lengths = self.swap_counts(outgoing.iter().map(|bytes| bytes.len()))?;
        let mut incoming: Vec<_> = lengths.iter().map(|&length| vec![0; length]).collect();
        let whole = |(peer, length): (usize, usize)| (peer, Cursor::whole(peer, length));
        let sends = outgoing.iter().map(|bytes| bytes.len()).enumerate().map(whole).collect();
        let mut targets: Vec<_> = incoming.iter_mut().map(Vec::as_mut_slice).collect();
        self.send_and_receive(
            sends,
            outgoing,
            lengths.into_iter().enumerate().map(whole).collect(),
            &mut targets,
        )?;
        Ok(incoming)
    }
}
