//! `arr.sort_keys`. Short rows are tasks. A long one is first dealt into buckets by its leading bits, on all threads, and
//! then the buckets are. Where only the first few of a row are wanted, the rest are passed over.

mod radix;

use std::collections::TryReserveError;
use std::ffi::c_char;
use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use self::radix::{Digit, Key, Sorter, WIDEST_DIGIT, bounds, into_starts};
use crate::{Context, Fault, abi};

/// The most items that are sorted in one piece, within the second-level cache.
const LONGEST_PIECE: usize = 1 << 15;
/// The items of a bucket, on average.
const BUCKET: usize = 1 << 10;
/// The most chunks of a long row, each of which has a count for every bucket.
const MOST_CHUNKS: usize = 32;
/// Nominal: the cycles that sorting takes for each item, and those of one pass.
const CYCLES: [f64; 2] = [20.0, 3.0];
/// Less work than this is not worth threads.
const THREADED: f64 = 20_000.0;

/// An array that is sorted, or none if its `bytes` are 0.
#[repr(C)]
struct Operand {
    bytes: usize,
    from: *const u8,
    to: *mut u8,
}

/// What compiled code asks for.
#[repr(C)]
pub struct Sort {
    rows: usize,
    length: usize,
    /// The length of a row of the results.
    first: usize,
    keys: Operand,
    payload: Operand,
}

/// Sorts, and returns whether that failed.
///
/// # Safety
///
/// The arrays must have the sizes that `request` states, and those of the results must be apart from all others.
pub unsafe extern "C" fn sort(context: &mut Context, location: *const c_char, request: &Sort) -> bool {
    // SAFETY: the caller's promise.
    let has_room = unsafe {
        match (request.keys.bytes, request.payload.bytes) {
            (4, 0) => sort_as::<u32, ()>(context, request),
            (4, 4) => sort_as::<u32, u32>(context, request),
            (4, _) => sort_as::<u32, u64>(context, request),
            (_, 0) => sort_as::<u64, ()>(context, request),
            (_, 4) => sort_as::<u64, u32>(context, request),
            (_, _) => sort_as::<u64, u64>(context, request),
        }
    };
    if !has_room && context.fault.is_none() {
        // SAFETY: compiled code passes a C string.
        let location = unsafe { abi::string(location) };
        context.fault = Some(Fault { location, message: "cannot sort: out of memory".into() });
    }
    context.fault.is_some()
}

/// Keys and their payloads, in arrays of their own. Tasks share it, and each touches elements that no other does.
struct Columns<K, P>(*mut K, *mut P);

impl<K: Key, P: Copy + Default> Columns<K, P> {
    fn new(keys: *const u8, payload: *const u8) -> Self {
        let payload = if size_of::<P>() == 0 { std::ptr::dangling_mut() } else { payload.cast_mut().cast() };
        Self(keys.cast_mut().cast(), payload)
    }

    /// # Safety
    ///
    /// The arrays must have these elements, and nothing may write them meanwhile.
    unsafe fn items(&self, range: Range<usize>) -> impl Iterator<Item = (K, P)> {
        // SAFETY: the caller's promise.
        let (keys, payload) = unsafe {
            (
                abi::items(self.0.add(range.start), range.len()),
                abi::items(self.1.add(range.start), range.len()),
            )
        };
        keys.iter().copied().zip(payload.iter().copied())
    }

    /// # Safety
    ///
    /// The arrays must have this element, and nothing else may touch it meanwhile.
    unsafe fn set(&self, at: usize, (key, payload): (K, P)) {
        // SAFETY: the caller's promise.
        unsafe { (self.0.add(at).write(key), self.1.add(at).write(payload)) };
    }
}

/// Whether there was memory enough.
///
/// # Safety
///
/// As for [`sort`], with elements of these types.
unsafe fn sort_as<K: Key, P: Copy + Default>(context: &mut Context, request: &Sort) -> bool {
    let &Sort { rows, length, first, ref keys, ref payload } = request;
    let (from, to) = (Columns::<K, P>::new(keys.from, payload.from), Columns::new(keys.to, payload.to));
    let row = |row: usize| row * length..(row + 1) * length;
    // SAFETY: the caller's promise, and each row or bucket is a piece of its own.
    unsafe {
        if first == 0 {
            true
        } else if length <= LONGEST_PIECE || first < length {
            sort_pieces(context, &from, &to, rows, rows * length, |number| {
                (row(number), number * first..(number + 1) * first)
            })
        } else {
            (0..rows).all(|number| {
                let starts = deal(context, &from, &to, row(number));
                let bucket = |bucket: usize| starts[bucket]..starts[bucket + 1];
                context.fault.is_none()
                    && sort_pieces(context, &to, &to, starts.len() - 1, length, |it| (bucket(it), bucket(it)))
            })
        }
    }
}

/// Sorts `count` pieces, of `items` in all. `piece` says where each is, and where as much of it goes as is wanted.
///
/// # Safety
///
/// Those places must be within the arrays, and each piece must be apart from where the others go.
unsafe fn sort_pieces<K: Key, P: Copy + Default>(
    context: &mut Context,
    from: &Columns<K, P>,
    to: &Columns<K, P>,
    count: usize,
    items: usize,
    piece: impl Fn(usize) -> (Range<usize>, Range<usize>),
) -> bool {
    let (has_room, work) = (AtomicBool::new(true), items as f64 * CYCLES[0]);
    let idle = Mutex::new(Vec::<Sorter<K, P>>::new());
    let tasks = |numbers: Range<usize>| {
        let mut sorter = idle.lock().ok().and_then(|mut idle| idle.pop()).unwrap_or_default();
        for (source, target) in numbers.map(&piece) {
            // SAFETY: the caller's promise.
            match keep_least(&mut sorter, source.len(), unsafe { from.items(source) }, target.len()) {
                // SAFETY: the caller's promise.
                Ok(()) => target.zip(&sorter.items).for_each(|(at, &item)| unsafe { to.set(at, item) }),
                Err(_) => has_room.store(false, Ordering::Relaxed),
            }
        }
        idle.lock().into_iter().for_each(|mut idle| idle.push(std::mem::take(&mut sorter)));
    };
    // SAFETY: the caller's promise.
    unsafe { context.share(count, work, work >= THREADED, tasks) };
    has_room.into_inner()
}

/// Leaves the least `wanted` of `count` `items` at the front of `sorter`, in order.
fn keep_least<K: Key, P: Copy + Default>(
    sorter: &mut Sorter<K, P>,
    count: usize,
    mut items: impl Iterator<Item = (K, P)>,
    wanted: usize,
) -> Result<(), TryReserveError> {
    let room = count.min(2 * wanted + 8);
    sorter.prepare(room)?;
    sorter.items.extend(items.by_ref().take(room));
    sorter.sort();
    let mut has_more = room < count;
    while has_more {
        sorter.items.truncate(wanted);
        let limit = sorter.items[wanted - 1].0;
        sorter.items.extend(items.by_ref().filter(|item| item.0 < limit).take(room - wanted));
        has_more = sorter.items.len() == room;
        sorter.sort();
    }
    Ok(())
}

/// Copies one `row` so that its leading digits are in order, and gives where each digit starts, and where the last ends.
///
/// # Safety
///
/// Both must have that row, and be apart.
unsafe fn deal<K: Key, P: Copy + Default>(
    context: &mut Context,
    from: &Columns<K, P>,
    to: &Columns<K, P>,
    row: Range<usize>,
) -> Vec<usize> {
    let size = row.len().div_ceil(MOST_CHUNKS).max(LONGEST_PIECE / 2);
    let (count, work) = (row.len().div_ceil(size), row.len() as f64 * CYCLES[1]);
    // SAFETY: the caller's promise.
    let chunk = |number: usize| unsafe {
        from.items(row.start + number * size..row.end.min(row.start + (number + 1) * size))
    };

    let ends = in_each(context, vec![[u64::MAX, 0]; count], work, |number, ends| {
        *ends = bounds(chunk(number).map(|it| it.0))
    });
    let ends = ends.into_iter().fold([u64::MAX, 0], |all, it| [all[0].min(it[0]), all[1].max(it[1])]);
    if context.fault.is_some() {
        return vec![row.start];
    }
    let digit = Digit::leading(ends, (row.len() / BUCKET).ilog2().min(WIDEST_DIGIT));
    let mut counts = in_each(context, vec![vec![0; 1 << digit.bits]; count], work, |number, counts| {
        chunk(number).for_each(|item| counts[digit.of(item.0)] += 1);
    });
    let mut by_bucket: Vec<_> =
        (0..1 << digit.bits).flat_map(|bucket| counts.iter().map(move |own| own[bucket])).collect();
    into_starts(by_bucket.iter_mut());
    for (place, start) in by_bucket.into_iter().enumerate() {
        counts[place % count][place / count] = row.start + start;
    }
    let starts = [&counts[0][..], &[row.end]].concat();
    if context.fault.is_none() {
        in_each(context, counts, work, |number, next| {
            for item in chunk(number) {
                let next = &mut next[digit.of(item.0)];
                // SAFETY: the counts gave this chunk these places.
                unsafe { to.set(*next, item) };
                *next += 1;
            }
        });
    }
    starts
}

/// Runs `task` on each of `states`, with its number, on threads.
fn in_each<T>(context: &mut Context, mut states: Vec<T>, work: f64, task: impl Fn(usize, &mut T)) -> Vec<T> {
    let first = states.as_mut_ptr();
    // SAFETY: each task has a state of its own.
    unsafe {
        context
            .share(states.len(), work, true, |numbers| numbers.for_each(|it| task(it, &mut *first.add(it))))
    };
    states
}
