//! The functions that compiled code calls, by the names that `--arr-lower-to-llvm` gives them.
//!
//! # Safety
//!
//! Only compiled code may call them. It passes its own thread's context, sites that it holds as constants, and
//! blocks to which it owns a reference.

use std::ffi::{CStr, c_char, c_void};
use std::ptr::null_mut;

use crate::grid::ops::{all_gather, fetch, gather, owned, rank, route, scatter, share, wait};
use crate::kept::{keep, kept};
use crate::profile::profile;
use crate::routine::routine;
use crate::sort::sort;
use crate::team::{Nest, Tasks};
use crate::{Block, Context, Fault, copy};

/// The longest axis that a stored array may have, so that sums of a few extents cannot overflow.
pub const LONGEST_AXIS: i64 = 1 << 48;

/// An entry point: takes slots of arguments and of results, and returns whether it failed.
///
/// A scalar or an array of rank 0 has one slot. Any other array has its block, its address and its extents. The block is
/// null for memory that must not be written; otherwise its reference passes with it. The elements are in the layout that
/// the function's type states.
///
/// A block starts with the address of its elements, and a context with that of a byte that asks the call to stop.
pub type Entry = unsafe extern "C" fn(*mut Context, *const u64, *mut u64) -> bool;

/// The symbol of the [`Entry`] of a public function.
pub fn entry_symbol(function: &str) -> String {
    format!("arr_entry_{function}")
}

/// Makes each function `f` known to compiled code as `arr_f`, in the JIT and in generated libraries.
macro_rules! exports {
    ($($function:ident),* $(,)?) => {
        /// The name and address of each function.
        pub fn symbols() -> Vec<(&'static CStr, *const ())> {
            let name = |text: &'static str| CStr::from_bytes_until_nul(text.as_bytes()).unwrap_or_default();
            vec![$((name(concat!("arr_", stringify!($function), "\0")), $function as _)),*]
        }

        $(#[cfg(standalone)]
        std::arch::global_asm!(
            concat!(".globl arr_", stringify!($function)),
            concat!(".set arr_", stringify!($function), ", {}"),
            sym $function
        );)*
    };
}

exports!(
    allocate,
    unshare,
    retain,
    release,
    keep,
    kept,
    fault,
    relocate,
    on_deep_stack,
    stack_is_low,
    parallel,
    profile,
    routine,
    sort,
    rank,
    share,
    owned,
    fetch,
    gather,
    scatter,
    all_gather,
    route,
    wait
);

/// # Safety
///
/// `text` must end in NUL.
pub(crate) unsafe fn string(text: *const c_char) -> String {
    // SAFETY: the caller's promise.
    unsafe { CStr::from_ptr(text) }.to_string_lossy().into_owned()
}

/// A list from C, whose address may be null if it is empty.
///
/// # Safety
///
/// Unless `count` is 0, `start` must point to that many items, which nothing changes meanwhile.
pub unsafe fn items<'a, T>(start: *const T, count: usize) -> &'a [T] {
    // SAFETY: the caller's promise.
    if count == 0 { &[] } else { unsafe { std::slice::from_raw_parts(start, count) } }
}

/// The bytes of an array, whose `shape` is its element's size, its rank and its extents.
fn size(shape: &[i64]) -> Result<usize, String> {
    let extents = &shape[2..];
    let spelled = || extents.iter().map(i64::to_string).collect::<Vec<_>>().join(" x ");
    if extents.contains(&i64::MAX) {
        return Err("an unbounded extent cannot be stored or traversed".into());
    }
    if let Some(negative) = extents.iter().find(|&&extent| extent < 0) {
        return Err(format!("extent {negative} is negative"));
    }
    let product = |bytes: i64, &extent: &i64| bytes.checked_mul(extent).filter(|_| extent <= LONGEST_AXIS);
    let empty = extents.contains(&0);
    let bytes = extents.iter().try_fold(if empty { 0 } else { shape[0] }, product);
    bytes
        .map(|bytes| bytes as usize)
        .ok_or_else(|| format!("cannot allocate an array of {} elements", spelled()))
}

/// A new block for an array, or null after a fault. Unless `result` is negative, the array is likely to become that result of
/// the call, and so goes in the memory that the host has supplied for it, if it can.
pub(crate) unsafe extern "C" fn allocate(
    context: &mut Context,
    location: *const c_char,
    shape: *const i64,
    result: i64,
) -> *mut Block {
    // SAFETY: a shape's second word says how many follow.
    let shape = unsafe { std::slice::from_raw_parts(shape, 2 + *shape.add(1) as usize) };
    let refused = |bytes| format!("cannot allocate {bytes} bytes: out of memory");
    let pool = &mut context.pool;
    let mut allocate = |bytes| pool.lent.allocate(result as usize, bytes).or_else(|| pool.allocate(bytes));
    size(shape).and_then(|bytes| allocate(bytes).ok_or_else(|| refused(bytes))).unwrap_or_else(|message| {
        // SAFETY: compiled code passes a C string.
        context.fault = Some(Fault { location: unsafe { string(location) }, message });
        null_mut()
    })
}

/// Exchanges a reference to an array for the only reference to an equal one, which may be the same.
unsafe extern "C" fn unshare(
    context: &mut Context,
    location: *const c_char,
    shape: *const i64,
    result: i64,
    block: *mut Block,
    data: *const u8,
) -> *mut Block {
    // SAFETY: `block` is null or live, and `data` holds as many bytes as `shape` says.
    unsafe {
        if block.as_ref().is_some_and(Block::is_unique) {
            return block;
        }
        let new = allocate(context, location, shape, result);
        if !new.is_null() {
            copy::plain(context, data, Block::data(new), (*new).len());
            release(context, block);
        }
        new
    }
}

extern "C" fn retain(block: Option<&Block>) {
    if let Some(block) = block {
        block.retain();
    }
}

unsafe extern "C" fn release(context: &mut Context, block: *mut Block) {
    if !block.is_null() {
        // SAFETY: the caller owns this reference. A task frees only blocks that it allocated, since whatever it
        // captures is held until all tasks end.
        unsafe { context.pool.release(block) };
    }
}

/// Records a failed check, with a value in place of each `{}` in `message`.
unsafe extern "C" fn fault(
    context: &mut Context,
    location: *const c_char,
    message: *const c_char,
    a: i64,
    b: i64,
    c: i64,
) {
    // SAFETY: compiled code passes C strings.
    let (location, message) = unsafe { (string(location), string(message)) };
    let message =
        [a, b, c].iter().fold(message, |message, value| message.replacen("{}", &value.to_string(), 1));
    context.fault = Some(Fault { location, message });
}

/// Renames the place of the fault, by a `table` of old and new places with a NUL between each and the next.
unsafe extern "C" fn relocate(context: &mut Context, table: *const u8, length: usize) {
    // SAFETY: compiled code passes a constant with its length.
    let mut places = unsafe { items(table, length) }.split(|&byte| byte == 0);
    let Some(fault) = &mut context.fault else { return };
    while let (Some(old), Some(new)) = (places.next(), places.next()) {
        if old == fault.location.as_bytes() {
            fault.location = String::from_utf8_lossy(new).into_owned();
            return;
        }
    }
}

/// Calls `entry` on a stack that has room for recursion, and returns whether it failed.
unsafe extern "C" fn on_deep_stack(
    context: &mut Context,
    entry: Entry,
    arguments: *const u64,
    results: *mut u64,
) -> bool {
    // SAFETY: compiled code passes on what its own entry point was given.
    context.on_deep_stack(|context| unsafe { entry(context, arguments, results) })
}

extern "C" fn stack_is_low(context: &mut Context) -> bool {
    context.current_stack().is_none_or(|stack| stack.is_low())
}

/// Runs `count` tasks of `work` modelled cycles in all, on threads if `threaded`, and returns whether one failed.
unsafe extern "C" fn parallel(
    context: &mut Context,
    tasks: Tasks,
    captures: *const c_void,
    count: i64,
    threaded: bool,
    work: f64,
) -> bool {
    // SAFETY: compiled code pairs `tasks` with its captures.
    unsafe { context.parallel(&Nest { tasks, captures, count, work }, threaded) }
}
