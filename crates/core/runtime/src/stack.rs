//! The stacks that compiled code runs on.

use std::ptr::{null_mut, slice_from_raw_parts_mut};

use crate::{system, valgrind};

/// Only the pages that are touched take memory.
const SIZE: usize = 512 << 20;
/// Left for the frames between two checks, and for the C library.
const RESERVE: usize = 8 << 20;
const FIRST_FRAME: usize = 4 << 10;

pub struct Stack(*mut u8);

// SAFETY: a stack owns its mapping.
unsafe impl Send for Stack {}

impl Stack {
    pub fn new() -> Option<Self> {
        // `MAP_GROWSDOWN` makes the kernel count this as a stack, not against the limit on data.
        let flags = system::MAP_PRIVATE
            | system::MAP_ANONYMOUS
            | system::MAP_NORESERVE
            | system::MAP_STACK
            | system::MAP_GROWSDOWN;
        // SAFETY: an anonymous mapping at an address of the kernel's choice disturbs no other memory.
        let start =
            unsafe { system::mmap(null_mut(), SIZE, system::PROT_READ | system::PROT_WRITE, flags, -1, 0) };
        let start = (start != system::MAP_FAILED).then_some(start.cast::<u8>())?;
        // Valgrind allows each frame as it is made, and would otherwise search all of this for pointers at exit.
        valgrind::forbid(start..start.wrapping_add(SIZE - FIRST_FRAME));
        Some(Self(start))
    }

    pub fn memory(&self) -> *mut [u8] {
        slice_from_raw_parts_mut(self.0, SIZE)
    }

    /// Whether the thread that runs on this stack has nearly used it up.
    pub fn is_low(&self) -> bool {
        let in_this_frame = 0u8;
        (&raw const in_this_frame).addr() < self.0.addr() + RESERVE
    }
}

impl Drop for Stack {
    fn drop(&mut self) {
        // SAFETY: `new` mapped exactly this range, and nothing runs on it now.
        unsafe { system::munmap(self.0.cast(), SIZE) };
    }
}
