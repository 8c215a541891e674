//! The host's memory that one call may write to. Compiled code sees each piece as a block like any other.

use crate::Block;

struct Piece {
    /// Boxed, as compiled code holds its address.
    block: *mut Block,
    capacity: usize,
    /// The result that it is supplied for.
    result: Option<usize>,
}

#[derive(Default)]
pub(crate) struct Lent(Vec<Piece>);

// SAFETY: it owns the headers, and is empty between calls.
unsafe impl Send for Lent {}

impl Lent {
    fn add(
        &mut self,
        data: *mut u8,
        capacity: usize,
        references: usize,
        result: Option<usize>,
    ) -> *mut Block {
        let block = Box::into_raw(Box::new(Block::lent(data, capacity, references)));
        self.0.push(Piece { block, capacity, result });
        block
    }

    /// A block for an argument, with one reference.
    pub fn borrow(&mut self, data: *mut u8, len: usize) -> *mut Block {
        self.add(data, len, 1, None)
    }

    /// Offers `memory` for a result. If an argument is there, it is free only once that is dead.
    pub fn supply(&mut self, result: usize, memory: *mut [u8]) {
        // SAFETY: the headers live until `clear`.
        let is_there = |piece: &&mut Piece| unsafe { Block::data(piece.block) } == memory.cast();
        match self.0.iter_mut().find(is_there) {
            _ if memory.is_empty() => {}
            Some(piece) => (piece.result, piece.capacity) = (Some(result), memory.len()),
            None => _ = self.add(memory.cast(), memory.len(), 0, Some(result)),
        }
    }

    /// The memory that is supplied for `result`, as a block of `len` bytes, if it is free and large enough.
    pub fn allocate(&mut self, result: usize, len: usize) -> Option<*mut Block> {
        let piece = self.0.iter().find(|piece| piece.result == Some(result) && len <= piece.capacity)?;
        // SAFETY: the header is live, and with no reference nothing else uses it.
        unsafe {
            (*piece.block).is_free().then(|| {
                piece.block.write(Block::lent(Block::data(piece.block), len, 1));
                piece.block
            })
        }
    }

    /// Forgets it all, once compiled code has returned.
    pub fn clear(&mut self) {
        // SAFETY: `add` boxed each header.
        self.0.drain(..).for_each(|piece| drop(unsafe { Box::from_raw(piece.block) }));
    }
}
