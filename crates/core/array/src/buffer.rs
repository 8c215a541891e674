//! Aligned, zeroed memory whose allocation may fail.

use std::alloc::{self, Layout};
use std::ops::{Deref, DerefMut};
use std::ptr::{self, NonNull};
use std::slice;

/// A cache line, which is also the widest vector.
const ALIGNMENT: usize = 64;

/// From the size of a huge page on, memory comes straight from the kernel, which zeroes it on first touch.
const MAPPED_FROM: usize = 2 << 20;

pub(crate) struct Buffer {
    start: NonNull<u8>,
    /// Never of size zero, so that an empty buffer has a real address too.
    layout: Layout,
    len: usize,
}

// SAFETY: a buffer owns its bytes alone, as a `Box<[u8]>` does.
unsafe impl Send for Buffer {}
// SAFETY: a shared reference gives only read access.
unsafe impl Sync for Buffer {}

impl Buffer {
    /// `len` zero bytes, or `None` if the system refuses them.
    pub(crate) fn zeroed(len: usize) -> Option<Self> {
        let layout = Layout::from_size_align(len.max(1), ALIGNMENT).ok()?;
        let start = if len >= MAPPED_FROM {
            map_pages(len)?
        } else {
            // SAFETY: the layout's size is not zero.
            NonNull::new(unsafe { alloc::alloc_zeroed(layout) })?
        };
        Some(Self { start, layout, len })
    }
}

fn map_pages(len: usize) -> Option<NonNull<u8>> {
    let (protection, flags) = (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
    // SAFETY: an anonymous mapping at an address of the kernel's choice disturbs no other memory.
    let start = unsafe { libc::mmap(ptr::null_mut(), len, protection, flags, -1, 0) };
    if start == libc::MAP_FAILED {
        return None;
    }
    // SAFETY: the range was just mapped. This is a hint, so a refusal does no harm.
    unsafe { libc::madvise(start, len, libc::MADV_HUGEPAGE) };
    NonNull::new(start.cast())
}

impl Drop for Buffer {
    fn drop(&mut self) {
        if self.len >= MAPPED_FROM {
            // SAFETY: `zeroed` mapped exactly this range, and no borrow of it outlives the buffer.
            unsafe { libc::munmap(self.start.as_ptr().cast(), self.len) };
        } else {
            // SAFETY: `zeroed` allocated `start` with this layout.
            unsafe { alloc::dealloc(self.start.as_ptr(), self.layout) };
        }
    }
}

impl Deref for Buffer {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: the buffer owns `len` initialised bytes at `start`.
        unsafe { slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }
}

impl DerefMut for Buffer {
    fn deref_mut(&mut self) -> &mut [u8] {
        // SAFETY: as for `deref`, and the borrow is exclusive.
        unsafe { slice::from_raw_parts_mut(self.start.as_ptr(), self.len) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_aligned_zeroed_and_writable() {
        for (len, alignment) in [(0, 64), (1, 64), (MAPPED_FROM - 1, 64), (MAPPED_FROM + 1, 4096)] {
            let mut buffer = Buffer::zeroed(len).unwrap();
            assert_eq!(buffer.as_ptr().addr() % alignment, 0);
            assert!(*buffer == *vec![0; len]);
            buffer.fill(7);
            assert!(*buffer == *vec![7; len]);
        }
    }

    #[test]
    fn refuses_more_than_the_address_space() {
        assert!(Buffer::zeroed(1 << 62).is_none());
        assert!(Buffer::zeroed(usize::MAX).is_none());
    }
}
