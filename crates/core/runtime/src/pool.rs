//! Reference-counted array memory, recycled by size so that the steady state allocates nothing.
//!
//! Under valgrind no block is recycled and the slack around each array is forbidden, so that it sees any access beside
//! an array or after its release.

use std::alloc::{self, Layout};
use std::mem::ManuallyDrop;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;
use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use crate::demand::Demand;
use crate::lent::Lent;
use crate::system::{self, Pages};
use crate::{Block, guard, valgrind};

/// The distance from a pool's block to its elements, and their alignment.
const DATA_OFFSET: usize = 64;
const PAGE: usize = 4 << 10;
const HUGE_PAGE: usize = 2 << 20;
/// No machine has this many bytes, and sums of smaller sizes cannot overflow.
const IMPOSSIBLE: usize = 1 << 56;
/// Arrays from this size on start at different offsets within a page, or a loop over several would have its
/// loads and stores alias in the caches.
const STAGGERED: usize = 64 << 10;
const STAGGER: usize = 9 * DATA_OFFSET;
const STAGGERS: usize = 7;
/// A request may take an idle block of this many size classes, from its own upward.
const ROOMY_CLASSES: usize = 5;
/// Blocks from this size on come straight from the kernel, since `malloc` might keep them when they are freed.
const MAPPED: usize = 512 << 10;

const _: () = assert!(size_of::<Block>() <= DATA_OFFSET);

/// Sizes go up by eighths of a power of two, from 512 bytes.
fn class_of(len: usize) -> usize {
    let last = len.max(512) - 1;
    let shift = last.ilog2() as usize - 3;
    8 * shift + (last >> shift) - 55
}

fn capacity(class: usize) -> usize {
    let (shift, eighths) = ((class + 47) / 8, (class + 47) % 8);
    (9 + eighths) << shift
}

fn layout(class: usize) -> Option<Layout> {
    let capacity = capacity(class);
    let (extra, alignment) = match capacity {
        ..STAGGERED => (DATA_OFFSET, DATA_OFFSET),
        STAGGERED..HUGE_PAGE => (STAGGERS * STAGGER, PAGE),
        HUGE_PAGE.. => (STAGGERS * STAGGER, HUGE_PAGE),
    };
    Layout::from_size_align(capacity + extra + guard::BYTES, alignment).ok()
}

/// The bytes to map for `layout`, with room to align it, unless it is for the heap.
fn mapped_len(layout: Layout) -> Option<usize> {
    (layout.size() >= MAPPED).then(|| layout.size() + layout.align() - PAGE)
}

/// The owner of a block's memory, which frees it when dropped.
pub(crate) struct Owned(NonNull<Block>);

// SAFETY: compiled code touches a block only while its pool lists it as live, during a call.
unsafe impl Send for Owned {}
// SAFETY: a shared reference gives only read access.
unsafe impl Sync for Owned {}

impl Owned {
    /// Memory for the class of `len` bytes. Successive `serial` numbers stagger it.
    fn new(len: usize, serial: usize) -> Option<Self> {
        let class = class_of(len);
        let layout = layout(class)?;
        let spare = layout.size() - capacity(class) - DATA_OFFSET - guard::BYTES;
        // SAFETY: the layout's size is not zero, and it has room for the header and the elements at any offset
        // up to `spare`. `madvise` is a hint about memory that we own.
        unsafe {
            let allocation = match mapped_len(layout) {
                Some(len) => {
                    ManuallyDrop::new(Pages::map(len, system::PROT_READ | system::PROT_WRITE, 0)?).start
                }
                None => NonNull::new(alloc::alloc(layout))?,
            };
            let start = allocation.add(allocation.align_offset(layout.align()));
            if layout.align() == HUGE_PAGE {
                system::madvise(start.as_ptr().cast(), layout.size(), system::MADV_HUGEPAGE);
            }
            let block = start.add((serial % STAGGERS * STAGGER).min(spare)).cast();
            let data = block.cast::<u8>().add(DATA_OFFSET).as_ptr();
            block.write(Block {
                data,
                references: 0.into(),
                len,
                class,
                slot: 0,
                allocation: Some(allocation),
            });
            valgrind::forbid(block.add(1).as_ptr().cast()..data);
            valgrind::forbid(data.add(len)..start.add(layout.size()).as_ptr());
            Some(Self(block))
        }
    }

    fn header(&self) -> &Block {
        // SAFETY: `new` wrote the header.
        unsafe { self.0.as_ref() }
    }

    fn set_slot(&self, slot: usize) {
        // SAFETY: only the pool's own thread touches this field.
        unsafe { (*self.0.as_ptr()).slot = slot };
    }

    /// Just past the elements, where the block has room for a guard.
    fn end(&self) -> *mut u8 {
        self.header().data.wrapping_add(self.header().len)
    }

    fn capacity(&self) -> usize {
        capacity(self.header().class)
    }
}

impl Drop for Owned {
    fn drop(&mut self) {
        let Block { allocation, class, .. } = *self.header();
        let (allocation, layout) = allocation.zip(layout(class)).expect("it was allocated");
        match mapped_len(layout) {
            Some(len) => drop(Pages { start: allocation, len }),
            // SAFETY: `new` allocated it with this layout.
            None => unsafe { alloc::dealloc(allocation.as_ptr(), layout) },
        }
    }
}

/// Results that the caller has dropped. Nobody waits for its lock, which a fork may have left held.
#[derive(Default)]
struct Returned {
    blocks: Vec<Owned>,
    /// How many more bytes it takes.
    room: usize,
}

/// One thread's memory.
#[derive(Default)]
pub(crate) struct Pool {
    pub lent: Lent,
    live: Vec<Owned>,
    /// By class.
    idle: Vec<Vec<Owned>>,
    returned: Arc<Mutex<Returned>>,
    live_bytes: usize,
    idle_bytes: usize,
    demand: Demand,
    allocations: usize,
    releases: usize,
}

impl Pool {
    /// A block of `len` bytes with one reference.
    pub fn allocate(&mut self, len: usize) -> Option<*mut Block> {
        if len >= IMPOSSIBLE {
            return None;
        }
        let owned = match self.take_idle(class_of(len)) {
            Some(owned) => {
                self.idle_bytes -= owned.capacity();
                owned
            }
            None => self.grow(len)?,
        };
        let block = owned.0.as_ptr();
        // SAFETY: nothing else refers to an idle block.
        unsafe {
            ((*block).references, (*block).len) = (1.into(), len);
            guard::place(owned.end());
        }
        owned.set_slot(self.live.len());
        self.live_bytes += owned.capacity();
        self.demand.note(self.live_bytes);
        self.live.push(owned);
        Some(block)
    }

    /// Of the idle blocks that are large enough and not much larger, the last released, which may still be in cache.
    fn take_idle(&mut self, class: usize) -> Option<Owned> {
        let fitting = self.idle.iter_mut().skip(class).take(ROOMY_CLASSES);
        fitting.max_by_key(|blocks| blocks.last().map(|owned| owned.header().slot))?.pop()
    }

    fn grow(&mut self, len: usize) -> Option<Owned> {
        let needed = self.live_bytes + capacity(class_of(len));
        self.shrink_to(self.demand.limit(needed) - needed);
        self.allocations += 1;
        Owned::new(len, self.allocations).or_else(|| {
            self.shrink_to(0);
            crate::process::release_idle_memory();
            Owned::new(len, self.allocations)
        })
    }

    fn shrink_to(&mut self, idle_bytes: usize) {
        if self.idle_bytes <= idle_bytes {
            return;
        }
        for blocks in self.idle.iter_mut().rev() {
            while let Some(owned) = blocks.pop_if(|_| self.idle_bytes > idle_bytes) {
                self.idle_bytes -= owned.capacity();
            }
        }
    }

    fn remove(&mut self, slot: usize) -> Owned {
        let owned = self.live.swap_remove(slot);
        // SAFETY: `allocate` placed the guard of every live block.
        unsafe { guard::check(owned.end()) };
        if let Some(moved) = self.live.get(slot) {
            moved.set_slot(slot);
        }
        self.live_bytes -= owned.capacity();
        owned
    }

    fn recycle(&mut self, owned: Owned) {
        if valgrind::is_running() {
            return drop(owned);
        }
        let class = owned.header().class;
        if self.idle.len() <= class {
            self.idle.resize_with(class + 1, Vec::new);
        }
        self.idle_bytes += owned.capacity();
        self.releases += 1;
        owned.set_slot(self.releases);
        self.idle[class].push(owned);
    }

    /// # Safety
    ///
    /// The caller must own a reference to `block`, and if that is the last, `block` must be this pool's.
    pub unsafe fn release(&mut self, block: *mut Block) {
        // SAFETY: the caller's reference keeps the block alive, and only the last owner reads the slot.
        unsafe {
            // A sole owner needs no atomic update, which would wait for all its earlier stores.
            if (*block).is_unique() || (*block).references.fetch_sub(1, Ordering::AcqRel) == 1 {
                if (*block).is_lent() {
                    return (*block).references.store(0, Ordering::Release);
                }
                let owned = self.remove((*block).slot);
                self.recycle(owned);
            }
        }
    }

    /// Hands a block to the host, if nothing else refers to it. It comes back when dropped.
    ///
    /// # Safety
    ///
    /// `block` must be live in this pool, with all its bytes written.
    pub unsafe fn detach(&mut self, block: *mut Block) -> Option<Detached> {
        // SAFETY: the caller's promise.
        let slot = unsafe { (*block).is_unique().then_some((*block).slot) }?;
        Some(Detached { owned: Some(self.remove(slot)), home: Arc::clone(&self.returned) })
    }

    pub fn release_all(&mut self) {
        while !self.live.is_empty() {
            let owned = self.remove(0);
            self.recycle(owned);
        }
    }

    /// Recycles the results that the caller has dropped.
    pub fn take_back(&mut self) {
        while let Some(owned) = self.returned.try_lock().ok().and_then(|mut returned| returned.blocks.pop()) {
            self.recycle(owned);
        }
    }

    /// Ends a call: frees what the next is unlikely to need, and will not take that back from the caller either.
    pub fn trim(&mut self) {
        let kept = self.demand.end_call();
        self.shrink_to(kept);
        if let Ok(mut returned) = self.returned.try_lock() {
            returned.room = kept - self.idle_bytes;
        }
    }

    /// Gives up all the idle memory.
    pub fn surrender(&mut self) -> Vec<Vec<Owned>> {
        self.idle_bytes = 0;
        let mut blocks = std::mem::take(&mut self.idle);
        blocks.extend(self.returned.try_lock().map(|mut returned| std::mem::take(&mut *returned).blocks));
        blocks
    }

    pub fn live_bytes(&self) -> usize {
        self.live_bytes
    }
}

/// The bytes of a result, which go back to their context when dropped.
pub struct Detached {
    owned: Option<Owned>,
    home: Arc<Mutex<Returned>>,
}

impl Detached {
    fn bytes(&self) -> *mut [u8] {
        let owned = self.owned.as_ref().expect("held until dropped");
        std::ptr::slice_from_raw_parts_mut(owned.header().data, owned.header().len)
    }
}

impl Deref for Detached {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: we own the block, whose bytes are all written.
        unsafe { &*self.bytes() }
    }
}

impl DerefMut for Detached {
    fn deref_mut(&mut self) -> &mut [u8] {
        // SAFETY: as for `deref`, and the borrow is exclusive.
        unsafe { &mut *self.bytes() }
    }
}

impl Drop for Detached {
    fn drop(&mut self) {
        if let Ok(mut home) = self.home.try_lock()
            && let Some(owned) = self.owned.take_if(|owned| owned.capacity() <= home.room)
        {
            home.room -= owned.capacity();
            home.blocks.push(owned);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn release(pool: &mut Pool, block: *mut Block) {
        // SAFETY: each test releases a block of this pool once for each reference.
        unsafe { pool.release(block) };
    }

    #[test]
    fn a_class_holds_its_sizes_and_wastes_an_eighth_at_most() {
        for len in (0..5000).chain((12..56).flat_map(|bits| [(1 << bits) - 1, 1 << bits, (1 << bits) + 1])) {
            let capacity = capacity(class_of(len));
            assert!(len <= capacity && capacity <= len.max(512) / 8 * 9 + 8, "{len} gets {capacity}");
        }
    }

    #[test]
    fn a_released_block_is_reused() {
        let mut pool = Pool::default();
        for len in [0, 1000, 100_000, 5 << 20] {
            let first = pool.allocate(len).unwrap();
            assert_eq!(pool.live[0].header().data.addr() % 64, 0);
            let second = pool.allocate(len).unwrap();
            release(&mut pool, first);
            assert_eq!(pool.allocate(len), Some(first));
            release(&mut pool, second);
            release(&mut pool, first);
            assert_eq!(pool.live_bytes(), 0);
        }
    }

    #[test]
    fn idle_memory_stays_in_proportion_while_an_array_grows() {
        let mut pool = Pool::default();
        for megabytes in 1..200 {
            let block = pool.allocate(megabytes << 20).unwrap();
            release(&mut pool, block);
            assert!(pool.idle_bytes <= (megabytes * 2 + 32) << 20);
        }
    }

    #[test]
    fn an_impossible_size_is_refused() {
        assert_eq!(Pool::default().allocate(1 << 55), None);
        assert_eq!(Pool::default().allocate(usize::MAX), None);
    }
}
