//! `arr.routine`. The items of the batch are tasks, for a function of `arr-routines` that compiled code brings.

use std::ffi::{c_char, c_void};
use std::ops::Range;
use std::ptr::null_mut;
use std::sync::atomic::{AtomicPtr, Ordering};

use crate::{Context, Fault, abi};

/// Nominal: the cycles that a routine takes for each element.
const CYCLES: f64 = 8.0;
/// Less work than this is not worth threads.
const THREADED: f64 = 20_000.0;

/// Runs `items` that have so many `elements` in all, and returns whether that failed.
///
/// # Safety
///
/// `run` must take `request` and a range of items, on any thread, and give null or a C string.
pub unsafe extern "C" fn routine(
    context: &mut Context,
    location: *const c_char,
    run: unsafe extern "C" fn(*const c_void, usize, usize) -> *mut c_char,
    request: *const c_void,
    items: usize,
    elements: usize,
) -> bool {
    let (message, work) = (AtomicPtr::new(null_mut()), elements as f64 * CYCLES);
    let tasks = |items: Range<usize>| {
        // SAFETY: the caller's promise.
        let said = unsafe { run(request, items.start, items.end) };
        if !said.is_null() {
            message.store(said, Ordering::Relaxed);
        }
    };
    match items {
        0 | 1 => tasks(0..items),
        // SAFETY: the caller's promise.
        _ => unsafe { context.share(items, work, work >= THREADED, tasks) },
    }
    let message = message.into_inner();
    if !message.is_null() {
        // SAFETY: both are C strings.
        context.fault =
            Some(unsafe { Fault { location: abi::string(location), message: abi::string(message) } });
    }
    context.fault.is_some()
}
