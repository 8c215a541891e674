//! Copies of arrays. Large ones use the call's threads, which so touch first the pages that they will work on.

use std::ops::Range;

use crate::Context;

/// The bytes of one task of a plain copy.
const CHUNK: usize = 64 << 10;
/// A smaller copy is not worth threads.
const THREADED: usize = 512 << 10;
const CYCLES_PER_BYTE: f64 = 0.25;
/// The rows and the columns of one task of a strided copy, so that a transpose uses all of each line that it fetches.
const TILE: [usize; 2] = [16, 256];

/// Runs `count` tasks that move `bytes` in all.
///
/// # Safety
///
/// Several threads must be able to run different tasks at once.
unsafe fn run(context: &mut Context, count: usize, bytes: usize, task: impl Fn(usize)) {
    let (work, task) = (bytes as f64 * CYCLES_PER_BYTE, |tasks: Range<usize>| tasks.for_each(&task));
    // SAFETY: the caller's promise.
    unsafe { context.share(count, work, bytes >= THREADED, task) }
}

/// # Safety
///
/// As for [`std::ptr::copy_nonoverlapping`].
pub unsafe fn plain(context: &mut Context, from: *const u8, to: *mut u8, len: usize) {
    // SAFETY: the caller's promise, and each task has its own chunk.
    unsafe {
        run(context, len.div_ceil(CHUNK), len, |chunk| {
            let start = chunk * CHUNK;
            from.add(start).copy_to_nonoverlapping(to.add(start), CHUNK.min(len - start));
        })
    }
}

/// Whether an array with these `strides`, in elements, is row-major with no gaps.
pub fn is_row_major(shape: &[usize], strides: &[isize]) -> bool {
    let step = |next: usize, (&extent, &stride): (&usize, &isize)| {
        (extent == 1 || stride as usize == next).then_some(next.wrapping_mul(extent))
    };
    shape.contains(&0) || shape.iter().zip(strides).rev().try_fold(1, step).is_some()
}

/// Writes the array at `first`, whose elements have `size` bytes, to `to` in row-major order.
///
/// # Safety
///
/// The array must have an axis, each of its elements must be readable, and `to` must have room apart from them.
pub unsafe fn strided(
    context: &mut Context,
    first: *const u8,
    shape: &[usize],
    strides: &[isize],
    size: usize,
    to: *mut u8,
) {
    let (outer, columns, step) =
        (&shape[..shape.len() - 1], shape[shape.len() - 1], strides[shape.len() - 1]);
    let (rows, across) = (outer.iter().product::<usize>(), columns.div_ceil(TILE[1]));
    let span = |tile: usize, len: usize, extent: usize| tile * len..extent.min((tile + 1) * len);
    let offset_of = |row: usize| {
        let add = |(offset, rest), (&extent, &stride): (&usize, &isize)| {
            (offset + (rest % extent) as isize * stride, rest / extent)
        };
        outer.iter().zip(strides).rev().fold((0, row), add).0
    };
    // SAFETY: the caller's promise, and each task has its own tile.
    unsafe {
        run(context, rows.div_ceil(TILE[0]) * across, rows * columns * size, |tile| {
            for row in span(tile / across, TILE[0], rows) {
                let from = first.offset(offset_of(row) * size as isize);
                let (to, columns) = (to.add(row * columns * size), span(tile % across, TILE[1], columns));
                // With a constant size, an element's copy is one move.
                match size {
                    _ if step == 1 => from
                        .add(columns.start * size)
                        .copy_to_nonoverlapping(to.add(columns.start * size), columns.len() * size),
                    1 => copy_each(from, step, columns, 1, to),
                    4 => copy_each(from, step, columns, 4, to),
                    8 => copy_each(from, step, columns, 8, to),
                    _ => copy_each(from, step, columns, size, to),
                }
            }
        })
    }
}

/// # Safety
///
/// Both rows must have these `columns`.
#[inline(always)]
unsafe fn copy_each(from: *const u8, step: isize, columns: Range<usize>, size: usize, to: *mut u8) {
    for column in columns {
        // SAFETY: the caller's promise.
        unsafe {
            from.offset((column * size) as isize * step).copy_to_nonoverlapping(to.add(column * size), size)
        };
    }
}
