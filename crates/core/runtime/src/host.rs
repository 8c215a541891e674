//! Calls of entry points on the host's arrays, for the JIT and for generated libraries alike.

use std::slice;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use arr_distribution::Grid;

use crate::abi::{Entry, LONGEST_AXIS};
use crate::context::CANCELLED;
use crate::context::CancelFlag;
use crate::{Block, Blocking, Context, Detached, Fault, World, copy};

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

    /// The size of a row-major array of `shape`, or `usize::MAX` if that overflows.
    pub(crate) fn bytes(&self, shape: &[usize]) -> usize {
        shape.iter().fold(self.element_bytes, |bytes, &extent| bytes.saturating_mul(extent))
    }
}

/// An argument of a call.
#[derive(Clone, Copy)]
pub struct Input<'a> {
    /// How the entry point takes it.
    pub storage: Storage,
    /// The extents.
    pub shape: &'a [usize],
    /// The element whose indices are all 0.
    pub first: *const u8,
    /// What the call may do with the elements.
    pub passing: Passing<'a>,
}

/// How the elements of an [`Input`] are passed. They are row-major unless strided.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Passing<'a> {
    /// They are only read.
    Borrowed,
    /// They are this many elements apart on each axis, and are copied before anything is written.
    Strided(&'a [isize]),
    /// They may be overwritten.
    Overwritable,
    /// They may be overwritten, and a result may stay in their place.
    Donated,
}

impl<'a> Passing<'a> {
    /// `Strided`, unless the strides are those of row-major order.
    pub fn or_strided(self, shape: &[usize], strides: &'a [isize]) -> Self {
        if copy::is_row_major(shape, strides) { self } else { Self::Strided(strides) }
    }
}

/// Where a result of a call goes.
#[derive(Clone, Copy)]
pub struct Destination {
    /// How the entry point gives it.
    pub storage: Storage,
    /// The host's memory for it, if it is not to be new.
    pub supplied: Option<*mut [u8]>,
}

/// A result of a call.
pub struct Output {
    /// The extents.
    pub shape: Vec<usize>,
    /// Where the elements are, in row-major order.
    pub place: Place,
}

/// Where the elements of an [`Output`] are.
pub enum Place {
    /// In new memory.
    New(Detached),
    /// In the memory that the host supplied.
    Supplied,
    /// In the donated argument of this number.
    Donated(usize),
}

/// The rest of what a call takes.
#[derive(Clone, Copy)]
pub struct Options<'a> {
    /// The most threads to use.
    pub threads: usize,
    /// Once this is set, the call soon ends with a fault.
    pub cancel: Option<&'a AtomicBool>,
}

/// Calls `entry`. Several threads may do so at once.
///
/// # Safety
///
/// `inputs` and `results` must have the types of `entry`, and each input all the elements of its shape. Memory that may
/// be written must overlap nothing else, except that a result may be supplied the memory of an overwritable input.
pub unsafe fn call(
    entry: Entry,
    inputs: &[Input],
    results: &[Destination],
    options: Options,
) -> Result<Vec<Output>, Fault> {
    // SAFETY: the caller's promise.
    unsafe { call_on(None, entry, inputs, results, options) }
}

/// As [`call`]. The processes of a `grid` then agree on the outcome.
pub(crate) unsafe fn call_on(
    grid: Option<(&World, &Grid)>,
    entry: Entry,
    inputs: &[Input],
    results: &[Destination],
    options: Options,
) -> Result<Vec<Output>, Fault> {
    Context::lend(options.threads, |context| {
        context.grid = grid.map(|(world, grid)| (world.clone(), grid.clone()));
        context.cancel = CancelFlag::new(options.cancel);
        let outputs = match options.cancel {
            Some(flag) if flag.load(Relaxed) => Err(Fault::unlocated(CANCELLED)),
            // SAFETY: the caller's promise.
            _ => unsafe { call_in(context, entry, inputs, results) },
        };
        let outputs = outputs.inspect_err(|_| context.pool.release_all());
        let outputs = context.check_for_leaks().and(outputs);
        context.pool.lent.clear();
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
    results: &[Destination],
) -> Result<Vec<Output>, Fault> {
    let slot_count = |storage: Storage| if storage.rank == 0 { 1 } else { 2 + storage.rank };
    let mut arguments = Vec::with_capacity(inputs.iter().map(|input| slot_count(input.storage)).sum());
    let mut slots = vec![0; results.iter().map(|result| slot_count(result.storage)).sum()];
    // SAFETY: the slots follow the entry point's types, and each result is then taken once.
    unsafe {
        inputs.iter().try_for_each(|input| pass(context, input, &mut arguments))?;
        for (number, &Destination { storage, supplied }) in results.iter().enumerate() {
            if let Some(memory) = supplied.filter(|_| storage.rank > 0 && storage.width == 0) {
                context.pool.lent.supply(number, memory);
            }
        }
        if context.on_stack(|context| entry(context, arguments.as_ptr(), slots.as_mut_ptr())) {
            return Err(context.take_fault());
        }
        let mut rest = &slots[..];
        let take = |result: &Destination| {
            take(context, inputs, result, rest.split_off(..slot_count(result.storage)).unwrap_or_default())
        };
        // All are taken before any is delivered, as one may lie in the memory that is supplied for another.
        let mut outputs = results.iter().map(take).collect::<Result<Vec<_>, _>>()?;
        for (number, (result, output)) in results.iter().zip(&mut outputs).enumerate() {
            deliver(context, number, result, output)?;
        }
        Ok(outputs)
    }
}

/// Adds the slots of `input` to `arguments`. A copy is the entry point's own, to update in place.
///
/// # Safety
///
/// As for [`call`].
unsafe fn pass(context: &mut Context, input: &Input, arguments: &mut Vec<u64>) -> Result<(), Fault> {
    let (&Input { storage, shape, first, passing }, len) = (input, input.storage.bytes(input.shape));
    if let Some(extent) = shape.iter().find(|&&extent| extent > LONGEST_AXIS as usize) {
        return Err(Fault::unlocated(format_args!(
            "expected extents of at most {LONGEST_AXIS}, but got {extent}"
        )));
    }
    // SAFETY: the caller's promise, and each new block is as large as what is written to it.
    unsafe {
        if shape.is_empty() {
            let bytes = slice::from_raw_parts(first, len).iter();
            arguments.push(bytes.rfold(0, |bits, &byte| bits << 8 | u64::from(byte)));
            return Ok(());
        }
        let mut block = match passing {
            Passing::Borrowed => None,
            Passing::Overwritable | Passing::Donated => {
                (len > 0).then(|| context.pool.lent.borrow(first.cast_mut(), len))
            }
            Passing::Strided(strides) => {
                let block = context.allocate(len)?;
                copy::strided(context, first, shape, strides, storage.element_bytes, Block::data(block));
                Some(block)
            }
        };
        let data = |block: Option<*mut Block>| block.map_or(first, |block| Block::data(block));
        if let Some(blocking) = storage.blocking(shape) {
            let packed = context.allocate(blocking.stored_bytes())?;
            blocking.pack(crate::abi::items(data(block), len), zeroed(packed));
            block.replace(packed).into_iter().for_each(|unpacked| context.pool.release(unpacked));
        }
        arguments.extend([block.map_or(0, |block| block as u64), data(block) as u64]);
    }
    arguments.extend(shape.iter().map(|&extent| extent as u64));
    Ok(())
}

/// # Safety
///
/// `block` must be live, and nothing else may use its elements meanwhile.
unsafe fn zeroed<'a>(block: *mut Block) -> &'a mut [u8] {
    // SAFETY: the caller's promise.
    unsafe {
        Block::data(block).write_bytes(0, (*block).len());
        slice::from_raw_parts_mut(Block::data(block), (*block).len())
    }
}

/// # Safety
///
/// `slots` must hold a result of the last call in `context`, not yet taken.
unsafe fn take(
    context: &mut Context,
    inputs: &[Input],
    result: &Destination,
    slots: &[u64],
) -> Result<Output, Fault> {
    let (block, data, extents) = match slots {
        [block, data, extents @ ..] => (*block as *mut Block, *data as *const u8, extents),
        scalar => (std::ptr::null_mut(), scalar.as_ptr().cast(), &[][..]),
    };
    let shape: Vec<_> = extents.iter().map(|&extent| extent as usize).collect();
    let (len, blocking) = (result.storage.bytes(&shape), result.storage.blocking(&shape));
    // SAFETY: the block is null or a result, and `data` holds the array.
    unsafe {
        let place = if block.is_null() || blocking.is_some() {
            None
        } else if !(*block).is_lent() {
            context.pool.detach(block).map(Place::New)
        } else if let Some(supplied) = result.supplied {
            (data == supplied.cast() && len <= supplied.len()).then_some(Place::Supplied)
        } else {
            let holds_it = |input: &Input| {
                input.passing == Passing::Donated && input.first == data && !input.shape.contains(&0)
            };
            inputs.iter().position(holds_it).filter(|_| (*block).is_unique()).map(Place::Donated)
        };
        if let Some(place) = place {
            return Ok(Output { shape, place });
        }
        let new = context.allocate(len)?;
        match blocking {
            Some(blocking) => {
                blocking.unpack(slice::from_raw_parts(data, blocking.stored_bytes()), zeroed(new))
            }
            None => copy::plain(context, data, Block::data(new), len),
        }
        if !block.is_null() {
            context.pool.release(block);
        }
        Ok(Output {
            shape,
            place: Place::New(context.pool.detach(new).expect("nothing else refers to a new block")),
        })
    }
}

/// Copies a result that was not computed in the memory that the host supplied for it.
///
/// # Safety
///
/// As for [`call`].
unsafe fn deliver(
    context: &mut Context,
    number: usize,
    result: &Destination,
    output: &mut Output,
) -> Result<(), Fault> {
    let (Some(supplied), Place::New(bytes)) = (result.supplied, &output.place) else { return Ok(()) };
    let (needed, room) = (bytes.len(), supplied.len());
    if needed > room {
        return Err(Fault::unlocated(format_args!(
            "result #{number}: expected room for {needed} bytes, but got {room}"
        )));
    }
    // SAFETY: the caller's promise, and the bytes are new.
    unsafe { copy::plain(context, bytes.as_ptr(), supplied.cast(), needed) };
    output.place = Place::Supplied;
    Ok(())
}
