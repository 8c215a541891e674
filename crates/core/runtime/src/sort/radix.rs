//! A stable sort of keys with their payloads, on one thread.
//!
//! Only as many of the leading bits as would tell most of the keys apart are sorted by digits, least significant first.
//! The few runs that agree on those are then sorted by themselves. So 64-bit keys take no more passes than 32-bit ones.

use std::collections::TryReserveError;

/// The most items that are sorted by insertion.
const FEW: usize = 24;
/// The bits of the widest digit, whose counts still fit the first-level cache.
pub const WIDEST_DIGIT: u32 = 11;
/// The bits that are sorted beyond those that could number the items, so that few agree by chance.
const SPARE_BITS: u32 = 5;

/// An unsigned key.
pub trait Key: Copy + Default + Ord + Into<u64> {}

impl Key for u32 {}
impl Key for u64 {}

/// Some bits of a key's distance from the least.
#[derive(Clone, Copy)]
pub struct Digit {
    least: u64,
    shift: u32,
    pub bits: u32,
}

impl Digit {
    /// The first `bits` in which keys from `least` to `most` can differ, or as many as there are.
    pub fn leading([least, most]: [u64; 2], bits: u32) -> Self {
        let all = u64::BITS - (most - least).leading_zeros();
        Self { least, shift: all.saturating_sub(bits), bits: bits.min(all) }
    }

    pub fn of(self, key: impl Key) -> usize {
        ((key.into() - self.least) >> self.shift) as usize & ((1 << self.bits) - 1)
    }
}

/// The least and the greatest of `keys`.
pub fn bounds<K: Key>(keys: impl Iterator<Item = K>) -> [u64; 2] {
    keys.map(Into::into).fold([u64::MAX, 0], |[least, most], key| [least.min(key), most.max(key)])
}

/// Turns each count into the sum of those before it.
pub fn into_starts<'a>(counts: impl Iterator<Item = &'a mut usize>) {
    counts.fold(0, |start, count| start + std::mem::replace(count, start));
}

/// Items, with the room that it takes to sort them.
#[derive(Default)]
pub struct Sorter<K, P> {
    pub items: Vec<(K, P)>,
    spare: Vec<(K, P)>,
    counts: Vec<usize>,
}

impl<K: Key, P: Copy + Default> Sorter<K, P> {
    /// Empties it, and makes room for `count` items.
    pub fn prepare(&mut self, count: usize) -> Result<(), TryReserveError> {
        self.items.clear();
        self.items.try_reserve_exact(count)?;
        if self.spare.len() < count {
            self.spare.clear();
            self.spare.try_reserve_exact(count)?;
            self.spare.resize(count, Default::default());
        }
        Ok(())
    }

    pub fn sort(&mut self) {
        let count = self.items.len();
        sort(&mut self.items, &mut self.spare[..count], &mut self.counts);
    }
}

fn sort<K: Key, P: Copy>(items: &mut [(K, P)], spare: &mut [(K, P)], counts: &mut Vec<usize>) {
    if items.len() <= FEW {
        return insert_each(items);
    }
    let size = items.len().ilog2();
    let leading = Digit::leading(bounds(items.iter().map(|item| item.0)), size + SPARE_BITS);
    let passes = leading.bits.div_ceil(size.min(WIDEST_DIGIT));
    let (mut from, mut to) = (&mut *items, &mut *spare);
    for pass in 0..passes {
        let bits = leading.bits.div_ceil(passes);
        let digit = Digit { shift: (leading.shift + pass * bits).min(u64::BITS - 1), bits, ..leading };
        distribute(from, to, digit, counts);
        (from, to) = (to, from);
    }
    if passes % 2 == 1 {
        to.copy_from_slice(from);
    }
    if leading.shift > 0 {
        let runs = items.chunk_by_mut(|this, that| leading.of(this.0) == leading.of(that.0));
        runs.filter(|run| run.len() > 1).for_each(|run| sort(run, &mut spare[..run.len()], counts));
    }
}

fn distribute<K: Key, P: Copy>(from: &[(K, P)], to: &mut [(K, P)], digit: Digit, counts: &mut Vec<usize>) {
    counts.clear();
    counts.resize(1 << digit.bits, 0);
    from.iter().for_each(|item| counts[digit.of(item.0)] += 1);
    into_starts(counts.iter_mut());
    for item in from {
        let next = &mut counts[digit.of(item.0)];
        to[*next] = *item;
        *next += 1;
    }
}

fn insert_each<K: Key, P: Copy>(items: &mut [(K, P)]) {
    for next in 1..items.len() {
        let (item, mut place) = (items[next], next);
        while place > 0 && item.0 < items[place - 1].0 {
            items[place] = items[place - 1];
            place -= 1;
        }
        items[place] = item;
    }
}
