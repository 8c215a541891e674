//! The messages of a fetch, which every process can work out alone.

use arr_distribution::{Fetch, Selection, Span, Window};

use super::World;
use super::cursor::Cursor;
use super::exchange::{Message, Round};
use crate::Fault;

/// The selections that go to one process or come from it, each with its array: the piece, or a window.
type Parts = (usize, Vec<(usize, Selection)>);

/// What one process does in a fetch.
pub struct Schedule {
    pub windows: Vec<Window>,
    /// The number of elements in the process's piece.
    pub piece_length: usize,
    outgoing: Vec<Parts>,
    incoming: Vec<Parts>,
    /// Whether no process sends anything to another.
    pub is_silent: bool,
    /// The process that gives everybody the same window, if there is one.
    broadcaster: Option<usize>,
}

/// The one process that `gives` to the others, if they all want the same window.
fn broadcaster(fetch: &Fetch, gives: impl Fn(usize, usize) -> bool) -> Option<usize> {
    if fetch.halo || !fetch.own_bounds.is_empty() || !fetch.spans.iter().all(Span::is_uniform) {
        return None;
    }
    let mut ranks = 0..fetch.source.grid().size();
    let senders: Vec<_> = ranks.clone().filter(|&sender| gives(sender, 0)).collect();
    let [root] = senders[..] else { return None };
    ranks.all(|receiver| gives(root, receiver)).then_some(root)
}

fn messages(all: &[Parts], size: usize) -> Vec<Message<'_>> {
    all.iter().map(|(peer, parts)| (*peer, Cursor::over(parts, size))).collect()
}

impl Schedule {
    pub fn of(fetch: &Fetch, rank: usize) -> Self {
        let ranks = 0..fetch.source.grid().size();
        let windows: Vec<_> = ranks.clone().map(|receiver| fetch.windows(receiver)).collect();
        let transfers = |sender: usize, receiver: usize| {
            let numbered = windows[receiver].iter().enumerate();
            numbered
                .filter_map(move |(number, window)| Some((number, fetch.transfer(sender, receiver, window)?)))
        };
        let outgoing =
            ranks.clone().map(|peer| (peer, transfers(rank, peer).map(|(_, it)| (0, it.from)).collect()));
        let incoming = ranks
            .clone()
            .map(|peer| (peer, transfers(peer, rank).map(|(number, it)| (number, it.to)).collect()));
        let is_needed = |parts: &Parts| !parts.1.is_empty();
        Self {
            outgoing: outgoing.filter(is_needed).collect(),
            incoming: incoming.filter(is_needed).collect(),
            is_silent: ranks.clone().all(|receiver| fetch.received_and_kept(receiver).0 == 0.0),
            piece_length: fetch.source.piece(rank).count(),
            windows: windows[rank].clone(),
            broadcaster: broadcaster(fetch, |sender, receiver| transfers(sender, receiver).next().is_some()),
        }
    }

    /// Whether the one window of `rank` is just its piece.
    pub fn is_identity(&self, rank: usize) -> bool {
        let is_whole = |all: &[Parts]| all.iter().any(|(peer, parts)| *peer == rank && parts[0].1.is_whole());
        self.is_silent && self.windows.len() == 1 && is_whole(&self.outgoing) && is_whole(&self.incoming)
    }

    /// Starts all its messages at once.
    pub fn post(&self, world: &World, size: usize, piece: &[u8]) -> Result<Round, Fault> {
        world.post(&mut messages(&self.outgoing, size), &[piece], &messages(&self.incoming, size), usize::MAX)
    }

    /// Fills the `windows` from the messages of [`Self::post`].
    pub fn finish(
        &self,
        world: &World,
        size: usize,
        round: Round,
        windows: &mut [&mut [u8]],
    ) -> Result<(), Fault> {
        world.finish(round, &mut messages(&self.incoming, size), windows, usize::MAX)
    }

    /// Fills the `windows` from the processes' pieces, whose elements have `size` bytes.
    pub fn run(
        &self,
        world: &World,
        size: usize,
        piece: &[u8],
        windows: &mut [&mut [u8]],
    ) -> Result<(), Fault> {
        match self.broadcaster.filter(|_| !self.is_silent) {
            Some(root) => {
                let from = self.outgoing.first().map(|(_, parts)| Cursor::over(parts, size));
                world.spread(root, from, &[piece], Cursor::over(&self.incoming[0].1, size), windows)
            }
            None => world.send_and_receive(
                messages(&self.outgoing, size),
                &[piece],
                messages(&self.incoming, size),
                windows,
            ),
        }
    }
}
