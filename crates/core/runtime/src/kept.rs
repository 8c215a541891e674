//! Arrays that compiled code keeps from call to call, each in a word of its own. Threads that make one at once all get the
//! first that is done.

use std::ptr::{null, null_mut};
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::{AcqRel, Acquire};

use crate::{Block, Context, Detached};

/// How the symbols of those words start.
pub const SYMBOL: &str = "arr.kept";

/// One such word. Zeros are an empty one.
#[repr(transparent)]
pub struct Slot(AtomicPtr<Detached>);

impl Slot {
    /// Frees its array.
    ///
    /// # Safety
    ///
    /// No call of the code that it belongs to may be running.
    pub unsafe fn clear(&self) {
        let array = self.0.swap(null_mut(), AcqRel);
        // SAFETY: `keep` boxed it, and by the caller's promise nothing reads it.
        drop((!array.is_null()).then(|| unsafe { Box::from_raw(array) }));
    }
}

/// The elements in `slot`, or null.
pub(crate) extern "C" fn kept(slot: &Slot) -> *const u8 {
    // SAFETY: what is there stays until no call runs.
    unsafe { slot.0.load(Acquire).as_ref() }.map_or(null(), |array| array.as_ptr())
}

/// Takes over the only reference to `block`.
pub(crate) unsafe extern "C" fn keep(context: &mut Context, slot: &Slot, block: *mut Block) {
    // SAFETY: compiled code has just filled the block, and unshared it.
    let Some(array) = (unsafe { context.pool.detach(block) }) else { return };
    let array = Box::into_raw(Box::new(array));
    if slot.0.compare_exchange(null_mut(), array, AcqRel, Acquire).is_err() {
        // SAFETY: nothing else has seen it.
        drop(unsafe { Box::from_raw(array) });
    }
}
