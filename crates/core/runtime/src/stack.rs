//! The stacks that compiled code runs on. A host's thread may have a tiny one, and we cannot know.

use std::ptr::slice_from_raw_parts_mut;

use crate::system::{self, Pages};
use crate::valgrind;

/// For a program whose calls nest only a little.
pub const ORDINARY: usize = 8 << 20;
/// For one that recurses. Only the pages that are touched take memory.
const DEEP: usize = 512 << 20;
const FIRST_FRAME: usize = 4 << 10;

pub struct Stack {
    pages: Pages,
    /// The lowest address that recursion has reached.
    deepest: usize,
}

impl Stack {
    pub fn new(len: usize) -> Option<Self> {
        // `MAP_GROWSDOWN` makes the kernel keep a gap below it, and not count it against the limit on data.
        let flags = system::MAP_NORESERVE | system::MAP_STACK | system::MAP_GROWSDOWN;
        let pages = Pages::map(len, system::PROT_READ | system::PROT_WRITE, flags)?;
        Some(Self { pages, deepest: usize::MAX })
    }

    /// A stack that we can do without. It leaves half of a limited address space for arrays and for the host.
    pub fn if_affordable(len: usize) -> Option<Self> {
        let mut limits = [system::RLIM_INFINITY; 2];
        system::getrlimit(system::RLIMIT_AS, &mut limits);
        let _spare = match limits[0] {
            system::RLIM_INFINITY => None,
            limit => Some(Pages::map(limit as usize / 2, system::PROT_NONE, system::MAP_NORESERVE)?),
        };
        Self::new(len)
    }

    /// The deepest stack that takes no more than half of the addresses that are left.
    pub fn deep() -> Option<Self> {
        let sizes = std::iter::successors(Some(DEEP), |len| Some(len / 2).filter(|&len| len > ORDINARY));
        sizes.into_iter().find_map(|len| {
            let _spare = Pages::map(len, system::PROT_NONE, system::MAP_NORESERVE)?;
            Self::new(len)
        })
    }

    /// Valgrind allows each frame as it is made, and would otherwise search all of this for pointers at exit.
    pub fn hidden_from_valgrind(self) -> Self {
        let start = self.pages.start.as_ptr();
        valgrind::forbid(start..start.wrapping_add(self.len() - FIRST_FRAME));
        self
    }

    pub fn len(&self) -> usize {
        self.pages.len
    }

    pub fn memory(&self) -> *mut [u8] {
        slice_from_raw_parts_mut(self.pages.start.as_ptr(), self.len())
    }

    /// Whether the thread that runs on this stack has used all but what the frames between two checks may need.
    pub fn is_low(&mut self) -> bool {
        let in_this_frame = 0u8;
        let here = (&raw const in_this_frame).addr();
        self.deepest = self.deepest.min(here);
        here < self.pages.start.addr().get() + ORDINARY.min(self.len() / 2)
    }

    /// Gives back the pages that a deep recursion has touched. Nothing may be running on the stack.
    pub fn trim(&mut self) {
        let (start, unneeded) = (self.pages.start, self.len() - ORDINARY);
        if std::mem::replace(&mut self.deepest, usize::MAX) < start.addr().get() + unneeded {
            // SAFETY: the pages are ours, and hold no frame.
            unsafe { system::madvise(start.as_ptr().cast(), unneeded, system::MADV_DONTNEED) };
        }
    }
}
