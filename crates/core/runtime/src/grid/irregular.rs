//! Gathers and scatters, in which only the process that runs a point knows which element it names.

use arr_distribution::{Distribution, Share};

use super::World;
use crate::Fault;

const WORD: usize = 8;

/// Finds the elements of a distributed array by their row-major offsets.
pub struct Directory<'a> {
    array: &'a Distribution,
    shares: Vec<Share>,
    counts: Vec<i64>,
    indices: Vec<i64>,
    /// The size of an element.
    size: usize,
}

fn word(bytes: &[u8]) -> i64 {
    bytes.first_chunk().copied().map_or(0, i64::from_le_bytes)
}

impl<'a> Directory<'a> {
    pub fn new(array: &'a Distribution, rank: usize, size: usize) -> Self {
        let (shares, counts) = (array.shares(rank), array.piece_shape(rank));
        Self { array, indices: vec![0; shares.len()], shares, counts, size }
    }

    /// Sets the indices to those of `offset`, if it is in range.
    fn seek(&mut self, mut offset: i64) -> Option<()> {
        for (index, &extent) in self.indices.iter_mut().zip(self.array.extents()).rev() {
            *index = offset.checked_rem(extent).filter(|_| offset >= 0)?;
            offset /= extent;
        }
        (offset == 0).then_some(())
    }

    /// The first process that has the element.
    fn owner(&mut self, offset: i64) -> Option<usize> {
        self.seek(offset).map(|()| self.array.first_owner(&self.indices))
    }

    /// The bytes of one of this process's elements in its piece.
    fn place(&mut self, offset: i64) -> std::ops::Range<usize> {
        self.seek(offset);
        let axes = self.indices.iter().zip(&self.shares).zip(&self.counts);
        let position =
            axes.fold(0, |position, ((&index, share), count)| position * count + share.below(index)) as usize;
        position * self.size..(position + 1) * self.size
    }

    /// Fills `values` with the elements at `offsets`. Each comes from the copy that serves this process.
    pub fn gather(
        &mut self,
        world: &World,
        piece: &[u8],
        offsets: &[i64],
        values: &mut [u8],
    ) -> Result<(), Fault> {
        let copy = world.rank() - self.array.first_copy(world.rank());
        let (mut requests, mut askers) = (vec![Vec::new(); world.size()], vec![Vec::new(); world.size()]);
        for (number, &offset) in offsets.iter().enumerate() {
            if let Some(owner) = self.owner(offset) {
                requests[owner + copy].extend(offset.to_le_bytes());
                askers[owner + copy].push(number);
            }
        }
        let mut replies = Vec::new();
        for asked in world.all_to_all(&requests.iter().map(Vec::as_slice).collect::<Vec<_>>())? {
            let mut reply = Vec::with_capacity(asked.len() / WORD * self.size);
            asked.chunks(WORD).for_each(|offset| reply.extend_from_slice(&piece[self.place(word(offset))]));
            replies.push(reply);
        }
        for (reply, askers) in
            world.all_to_all(&replies.iter().map(Vec::as_slice).collect::<Vec<_>>())?.iter().zip(askers)
        {
            for (element, number) in reply.chunks(self.size).zip(askers) {
                values[number * self.size..][..self.size].copy_from_slice(element);
            }
        }
        Ok(())
    }

    /// Puts each point's value at its offset, in every copy. Points travel with their places in the `nest`'s order, and
    /// are applied in that order.
    pub fn scatter(
        &mut self,
        world: &World,
        nest: &Distribution,
        offsets: &[i64],
        values: &[u8],
        piece: &mut [u8],
    ) -> Result<(), Fault> {
        let (rank, points) = (world.rank(), nest.piece(world.rank()));
        let mut entries = vec![Vec::new(); world.size()];
        for ((order, &offset), value) in points.spans().flatten().zip(offsets).zip(values.chunks(self.size)) {
            if let Some(owner) = self.owner(offset) {
                entries[owner].extend(order.to_le_bytes());
                entries[owner].extend(offset.to_le_bytes());
                entries[owner].extend(value);
            }
        }
        let for_rank =
            |peer| if nest.serves(rank, peer) { &entries[self.array.first_copy(peer)][..] } else { &[] };
        let arrived = match is_everywhere(nest) {
            true => vec![for_rank(rank).to_vec()],
            false => world.all_to_all(&(0..world.size()).map(for_rank).collect::<Vec<_>>())?,
        };
        let mut arrived: Vec<_> =
            arrived.iter().flat_map(|bytes| bytes.chunks(2 * WORD + self.size)).collect();
        arrived.sort_by_key(|entry| word(entry));
        for entry in arrived {
            piece[self.place(word(&entry[WORD..]))].copy_from_slice(&entry[2 * WORD..]);
        }
        Ok(())
    }
}

/// Whether every process runs all of `nest`, so that a scatter from it sends nothing.
pub fn is_everywhere(nest: &Distribution) -> bool {
    nest.first_copy(nest.grid().size() - 1) == 0
}
