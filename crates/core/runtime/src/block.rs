//! What compiled code holds of an array.

use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The header of an array. It precedes the elements, unless the host has lent those.
#[repr(C)]
pub struct Block {
    /// First, where compiled code finds it.
    pub(crate) data: *mut u8,
    pub(crate) references: AtomicUsize,
    pub(crate) len: usize,
    pub(crate) class: usize,
    /// Its place among the pool's live blocks, or when it became idle.
    pub(crate) slot: usize,
    /// `None` if it is lent.
    pub(crate) allocation: Option<NonNull<u8>>,
}

impl Block {
    pub(crate) fn lent(data: *mut u8, len: usize, references: usize) -> Self {
        Self { data, references: references.into(), len, class: 0, slot: 0, allocation: None }
    }

    pub(crate) fn is_lent(&self) -> bool {
        self.allocation.is_none()
    }

    /// Whether nothing refers to a lent block.
    pub(crate) fn is_free(&self) -> bool {
        self.references.load(Ordering::Acquire) == 0
    }

    /// # Safety
    ///
    /// `block` must be live.
    pub(crate) unsafe fn data(block: *mut Self) -> *mut u8 {
        // SAFETY: the caller's promise.
        unsafe { (*block).data }
    }

    pub(crate) fn len(&self) -> usize {
        self.len
    }

    pub(crate) fn retain(&self) {
        self.references.fetch_add(1, Ordering::Relaxed);
    }

    pub(crate) fn is_unique(&self) -> bool {
        self.references.load(Ordering::Acquire) == 1
    }
}
