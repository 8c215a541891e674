//! The all-to-all of `arr.route`, in which each element goes to the process that is named beside it.

use super::World;
use super::cursor::Cursor;
use crate::Fault;

/// Where one process's elements go, and how many come to it.
pub struct Routing<'a> {
    ranks: &'a [i64],
    outgoing: Vec<usize>,
    incoming: Vec<usize>,
}

impl<'a> Routing<'a> {
    pub fn of(world: &World, ranks: &'a [i64]) -> Result<Self, Fault> {
        let mut outgoing = vec![0; world.size()];
        ranks
            .iter()
            .for_each(|&rank| outgoing.get_mut(rank as usize).into_iter().for_each(|count| *count += 1));
        Ok(Self { ranks, incoming: world.swap_counts(outgoing.iter().copied())?, outgoing })
    }

    /// How many elements arrive.
    pub fn arrivals(&self) -> usize {
        self.incoming.iter().sum()
    }

    /// Fills `arrived` from every process's `values`, whose elements have `size` bytes.
    pub fn run(
        &self,
        world: &World,
        size: usize,
        values: &[u8],
        mut arrived: &mut [u8],
    ) -> Result<(), Fault> {
        let sorted = match size {
            _ if self.ranks.is_sorted() && self.outgoing.iter().sum::<usize>() == self.ranks.len() => None,
            1 => Some(self.sorted::<1>(values)),
            2 => Some(self.sorted::<2>(values)),
            4 => Some(self.sorted::<4>(values)),
            _ => Some(self.sorted::<8>(values)),
        };
        let mut rest = sorted.as_deref().unwrap_or(values);
        let sources: Vec<_> =
            self.outgoing.iter().filter_map(|count| rest.split_off(..count * size)).collect();
        let mut targets: Vec<_> =
            self.incoming.iter().filter_map(|count| arrived.split_off_mut(..count * size)).collect();
        let [outgoing, incoming] = [&self.outgoing, &self.incoming].map(|counts| {
            counts.iter().enumerate().map(|(peer, count)| (peer, Cursor::whole(peer, count * size))).collect()
        });
        world.send_and_receive(outgoing, &sources, incoming, &mut targets)
    }

    /// `values` in the order of their ranks: a counting sort.
    fn sorted<const SIZE: usize>(&self, values: &[u8]) -> Vec<u8> {
        let start = |total: &mut usize, count: &usize| Some(std::mem::replace(total, *total + count));
        let mut next: Vec<_> = self.outgoing.iter().scan(0, start).collect();
        let mut sorted = vec![[0; SIZE]; self.ranks.len()];
        for (&rank, value) in self.ranks.iter().zip(values.as_chunks().0) {
            if let Some(next) = next.get_mut(rank as usize) {
                sorted[*next] = *value;
                *next += 1;
            }
        }
        sorted.into_flattened()
    }
}
