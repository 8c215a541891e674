//! Packing and unpacking a message, a part at a time.

use std::ops::Range;

use arr_distribution::Selection;

/// The bytes of one message that are still to go, as spans of some arrays.
pub struct Cursor<'a> {
    spans: Box<dyn Iterator<Item = (usize, Range<usize>)> + 'a>,
    current: (usize, Range<usize>),
    remaining: usize,
}

impl<'a> Cursor<'a> {
    /// All the `length` bytes of one array.
    pub fn whole(array: usize, length: usize) -> Self {
        Self { spans: Box::new(std::iter::empty()), current: (array, 0..length), remaining: length }
    }

    /// A selection from each of some arrays, whose elements have `size` bytes.
    pub fn over(parts: &'a [(usize, Selection)], size: usize) -> Self {
        let in_bytes = move |(array, selection): &'a (usize, Selection)| {
            selection.spans().map(move |span| (*array, span.start * size..span.end * size))
        };
        let remaining = parts.iter().map(|(_, selection)| selection.count() * size).sum();
        Self { spans: Box::new(parts.iter().flat_map(in_bytes)), current: (0, 0..0), remaining }
    }

    pub fn remaining(&self) -> usize {
        self.remaining
    }

    /// Visits the array and the span of each of the next `count` bytes.
    pub fn advance(&mut self, mut count: usize, mut visit: impl FnMut(usize, Range<usize>)) {
        self.remaining -= count;
        while count > 0 {
            if self.current.1.is_empty() {
                self.current = self.spans.next().expect("both ends know the message's length");
            }
            let (array, span) = &mut self.current;
            let (start, length) = (span.start, span.len().min(count));
            visit(*array, start..start + length);
            span.start += length;
            count -= length;
        }
    }

    pub fn pack(&mut self, sources: &[&[u8]], part: &mut [u8]) {
        let mut done = 0;
        self.advance(part.len(), |array, span| {
            part[done..][..span.len()].copy_from_slice(&sources[array][span.clone()]);
            done += span.len();
        });
    }

    pub fn unpack(&mut self, part: &[u8], targets: &mut [&mut [u8]]) {
        let mut done = 0;
        self.advance(part.len(), |array, span| {
            targets[array][span.clone()].copy_from_slice(&part[done..][..span.len()]);
            done += span.len();
        });
    }
}
