//! Calls of entry points on the host's row-major arrays, for the JIT and for generated libraries alike.

use std::slice;

use arr_distribution::Grid;

use crate::abi::{Entry, LONGEST_AXIS};
use crate::{Block, Blocking, Context, Detached, Fault, World};

/// How compiled code takes or gives an array. The host's are copied where that is not row-major order.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Storage {
    /// The size of an element.
    pub element_bytes: usize,
    /// The number of axes; 0 for a scalar.
    pub rank: usize,
    /// The axis of a blocked layout.
    pub axis: usize,
    /// The width of a blocked layout; 0 for row-major order.
    pub width: usize,
}

impl Storage {
    fn blocking(&self, shape: &[usize]) -> Option<Blocking> {
        (self.width > 0).then(|| Blocking::new(shape, self.element_bytes, self.axis, self.width))
    }
}

/// An argument of a call.
pub struct Input<'a> {
    /// How the entry point takes it.
    pub storage: Storage,
    /// The extents.
    pub shape: &'a [usize],
    /// The elements, in row-major order.
    pub bytes: &'a [u8],
}

/// A result of a call.
pub struct Output {
    /// The extents.
    pub shape: Vec<usize>,
    /// The elements, in row-major order.
    pub bytes: Detached,
}

/// Calls `entry`, on at most `threads` threads. Several threads may do so at once.
///
/// # Safety
///
/// `inputs` and `results` must have the types of `entry`, and each input's bytes must fill its shape.
pub unsafe fn call(
    entry: Entry,
    inputs: &[Input],
    results: &[Storage],
    threads: usize,
) -> Result<Vec<Output>, Fault> {
    // SAFETY: the caller's promise.
    unsafe { call_on(None, entry, inputs, results, threads) }
}

/// As [`call`]. The processes of a `grid` then agree on the outcome.
pub(crate) unsafe fn call_on(
    grid: Option<(&World, &Grid)>,
    entry: Entry,
    inputs: &[Input],
    results: &[Storage],
    threads: usize,
) -> Result<Vec<Output>, Fault> {
    Context::lend(threads, |context| {
        context.grid = grid.map(|(world, grid)| (world.clone(), grid.clone()));
        // SAFETY: the caller's promise.
        let outputs = unsafe { call_in(context, entry, inputs, results) };
        let outputs = context.check_for_leaks().and(outputs);
        match (context.grid.take(), std::mem::take(&mut context.has_agreed)) {
            (Some((world, _)), false) => world.agree(outputs),
            _ => outputs,
        }
    })
}

/// # Safety
///
/// As for [`call`].
unsafe fn call_in(
    context: &mut Context,
    entry: Entry,
    inputs: &[Input],
    results: &[Storage],
) -> Result<Vec<Output>, Fault> {
    let (mut arguments, mut copies) = (Vec::new(), Vec::new());
    for &Input { storage, shape, mut bytes } in inputs {
        if let Some(extent) = shape.iter().find(|&&extent| extent > LONGEST_AXIS as usize) {
            return Err(Fault::unlocated(format_args!(
                "expected extents of at most {LONGEST_AXIS}, but got {extent}"
            )));
        }
        if let Some(blocking) = storage.blocking(shape) {
            copies.push(context.buffer(blocking.stored_bytes(), |stored| blocking.pack(bytes, stored))?);
            bytes = &copies[copies.len() - 1];
        }
        match shape {
            [] => arguments.push(bytes.iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte))),
            _ => arguments.extend([bytes.as_ptr() as usize].iter().chain(shape).map(|&word| word as u64)),
        }
    }
    let slot_count = |storage: &Storage| if storage.rank == 0 { 1 } else { 2 + storage.rank };
    let mut slots = vec![0; results.iter().map(slot_count).sum()];
    // SAFETY: the slots follow the entry point's types, and each result is then taken once.
    unsafe {
        if context.on_stack(|context| entry(context, arguments.as_ptr(), slots.as_mut_ptr())) {
            context.pool.release_all();
            return Err(context.take_fault());
        }
        let mut rest = &slots[..];
        let take =
            |storage| take(context, storage, rest.split_off(..slot_count(storage)).unwrap_or_default());
        // Every result is taken, even after one fails, so that none is left live.
        results.iter().map(take).collect::<Vec<_>>().into_iter().collect()
    }
}

/// # Safety
///
/// `slots` must hold a result of the last call in `context`, not yet taken.
unsafe fn take(context: &mut Context, storage: &Storage, slots: &[u64]) -> Result<Output, Fault> {
    let [block, data, extents @ ..] = slots else {
        let (size, bits) = (storage.element_bytes, slots[0].to_le_bytes());
        let bytes = context.buffer(size, |scalar| scalar.copy_from_slice(&bits[..size]))?;
        return Ok(Output { shape: Vec::new(), bytes });
    };
    let (block, data) = (*block as *mut Block, *data as *const u8);
    let shape: Vec<_> = extents.iter().map(|&extent| extent as usize).collect();
    let len = shape.iter().fold(storage.element_bytes, |len, &extent| len.wrapping_mul(extent));
    let blocking = storage.blocking(&shape);
    // SAFETY: the block is null or a result, and `data` holds the array.
    unsafe {
        if !block.is_null()
            && blocking.is_none()
            && let Some(bytes) = context.pool.detach(block)
        {
            return Ok(Output { shape, bytes });
        }
        let copy = context.buffer(len, |copy| match blocking {
            Some(blocking) => blocking.unpack(slice::from_raw_parts(data, blocking.stored_bytes()), copy),
            None => copy.copy_from_slice(slice::from_raw_parts(data, len)),
        });
        if !block.is_null() {
            context.pool.release(block);
        }
        copy.map(|bytes| Output { shape, bytes })
    }
}
