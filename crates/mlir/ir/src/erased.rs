//! Catches the use of a handle after its op has been erased, in a development build.
//!
//! There an erased op is never freed, so that its address, and those of all within it, can name nothing else.

use std::cell::RefCell;

use rustc_hash::FxHashSet;

use crate::handle::ffi;
use crate::{Op, glue};

thread_local! {
    /// No handle leaves the thread of its pass.
    static ERASED: RefCell<FxHashSet<usize>> = RefCell::default();
}

pub fn contains(address: usize) -> bool {
    ERASED.with_borrow(|erased| erased.contains(&address))
}

/// Takes `op` out of the IR, and remembers it with its values, and the blocks and ops within it.
pub fn quarantine(op: Op) {
    let mut addresses = Vec::new();
    for op in op.descendants().into_iter().chain([op]) {
        addresses.push(op.raw().ptr.addr());
        addresses.extend(op.defined().into_iter().map(|value| value.raw().ptr.addr()));
        addresses.extend(op.blocks().into_iter().map(|block| block.raw().ptr.addr()));
    }
    ffi!(glue::arrOperationQuarantine(op.raw()));
    ERASED.with_borrow_mut(|erased| erased.extend(addresses));
}
