//! Calls compiled functions on host arrays.

use std::ffi::CString;
use std::sync::{Mutex, PoisonError};

use arr_array::{Array, ArrayError, ArrayType, Scalar, View};
use arr_runtime::abi::{self, Entry};
use arr_runtime::{Block, Blocking, Context, Fault};

use crate::glue::Linked;

/// The types of a compiled entry point. A scalar is an array of rank 0.
#[derive(Clone, Debug)]
pub struct Signature {
    /// The symbol of the entry point.
    pub symbol: String,
    /// The parameters.
    pub parameters: Vec<Stored>,
    /// The results.
    pub results: Vec<Stored>,
}

/// How compiled code takes or gives an array. The host's arrays are row-major, and are copied where that differs.
#[derive(Clone, Debug)]
pub struct Stored {
    /// The type.
    pub ty: ArrayType,
    /// The axis and the width of a blocked layout.
    pub blocking: Option<(usize, usize)>,
}

impl Stored {
    fn blocking(&self, shape: &[usize]) -> Option<Blocking> {
        self.blocking.map(|(axis, width)| Blocking::new(shape, self.ty.element.bytes(), axis, width))
    }
}

/// Compiled code, which several threads may call at once.
pub struct Library {
    entries: Vec<(Signature, Entry)>,
    /// The contexts that no call is using.
    contexts: Mutex<Vec<Context>>,
    _code: Linked,
}

fn unlocated(message: impl ToString) -> Fault {
    Fault { location: String::new(), message: message.to_string() }
}

impl Library {
    /// Links `object` into the process.
    ///
    /// # Safety
    ///
    /// `object` must be our pipeline's code for this machine, with entry points of these signatures.
    pub unsafe fn link(object: &[u8], signatures: Vec<Signature>) -> Result<Self, String> {
        let names: Result<Vec<_>, _> =
            signatures.iter().map(|signature| CString::new(signature.symbol.as_str())).collect();
        let (code, addresses) =
            Linked::new(object, &abi::symbols(), &names.map_err(|error| error.to_string())?)?;
        // SAFETY: the caller's promise.
        let entries =
            addresses.into_iter().map(|address| unsafe { std::mem::transmute::<*const (), Entry>(address) });
        Ok(Self {
            entries: signatures.into_iter().zip(entries).collect(),
            contexts: Mutex::default(),
            _code: code,
        })
    }

    /// Calls the entry point that was at `position` among the signatures.
    pub fn call(&self, position: usize, inputs: &[View], threads: usize) -> Result<Vec<Array>, Fault> {
        let (signature, entry) = &self.entries[position];
        let mut copies = Vec::new();
        let arguments = argument_slots(signature, inputs, &mut copies)?;
        let mut slots = vec![0; signature.results.iter().map(|result| 2 + result.ty.shape.len()).sum()];
        let contexts = || self.contexts.lock().unwrap_or_else(PoisonError::into_inner);
        let mut context = contexts().pop().unwrap_or_default();
        // SAFETY: the slots follow the signature, which `link` was promised is the entry point's.
        let results = unsafe {
            context
                .call(*entry, &arguments, &mut slots, threads)
                .and_then(|()| take_results(signature, &slots, &mut context))
        };
        let leaked = context.live_bytes();
        contexts().push(context);
        if leaked > 0 {
            Err(unlocated(format_args!("internal error: the program leaked {leaked} bytes")))
        } else {
            results
        }
    }
}

/// The slots point into `inputs` and `copies`.
fn argument_slots(
    signature: &Signature,
    inputs: &[View],
    copies: &mut Vec<Array>,
) -> Result<Vec<u64>, Fault> {
    if inputs.len() != signature.parameters.len() {
        return Err(unlocated(format_args!(
            "expected {} inputs, but got {}",
            signature.parameters.len(),
            inputs.len()
        )));
    }
    let mut slots = Vec::new();
    for (parameter, input) in signature.parameters.iter().zip(inputs) {
        parameter.ty.check(input).map_err(unlocated)?;
        if let Some(extent) = input.shape().iter().find(|&&extent| extent > abi::LONGEST_AXIS as usize) {
            return Err(unlocated(format_args!(
                "expected extents of at most {}, but got {extent}",
                abi::LONGEST_AXIS
            )));
        }
        let mut data = input.bytes().as_ptr();
        if let Some(blocking) = parameter.blocking(input.shape()) {
            let element = parameter.ty.element;
            let mut copy =
                Array::zeroed(element, &[blocking.stored_bytes() / element.bytes()]).map_err(unlocated)?;
            blocking.pack(input.bytes(), copy.bytes_mut());
            copies.push(copy);
            data = copies[copies.len() - 1].bytes().as_ptr();
        }
        match input.shape() {
            [] => slots.push(input.bytes().iter().rfold(0, |bits, &byte| bits << 8 | u64::from(byte))),
            shape => slots.extend([data as usize].iter().chain(shape).map(|&word| word as u64)),
        }
    }
    Ok(slots)
}

/// # Safety
///
/// `slots` must hold the results of the last call in `context`.
unsafe fn take_results(
    signature: &Signature,
    mut slots: &[u64],
    context: &mut Context,
) -> Result<Vec<Array>, Fault> {
    let mut take = |result: &Stored| -> Result<Array, ArrayError> {
        let ty = &result.ty;
        let count = if ty.shape.is_empty() { 1 } else { 2 + ty.shape.len() };
        let (block, data, extents) = match slots.split_off(..count).expect("a slot for each word") {
            [block, data, extents @ ..] => (*block as *mut Block, *data as *const u8, extents),
            scalar => return Array::from_scalar(Scalar::from_bits(ty.element, scalar[0])),
        };
        let shape: Vec<_> = extents.iter().map(|&extent| extent as usize).collect();
        let len = shape.iter().fold(ty.element.bytes(), |len, &extent| len.wrapping_mul(extent));
        // SAFETY: the block is null or a result, and `data` holds the array.
        unsafe {
            let blocking = result.blocking(&shape);
            let can_adopt = !block.is_null() && blocking.is_none();
            if let Some(storage) = can_adopt.then(|| context.detach(block)).flatten() {
                return Array::adopt(ty.element, &shape, storage);
            }
            let copy = match blocking {
                Some(blocking) => Array::zeroed(ty.element, &shape).map(|mut copy| {
                    blocking
                        .unpack(std::slice::from_raw_parts(data, blocking.stored_bytes()), copy.bytes_mut());
                    copy
                }),
                None => Array::from_bytes(ty.element, &shape, std::slice::from_raw_parts(data, len)),
            };
            if !block.is_null() {
                context.release(block);
            }
            copy
        }
    };
    // Every result is taken, even after one fails, so that none is left live.
    let results: Vec<_> = signature.results.iter().map(&mut take).collect();
    results.into_iter().collect::<Result<_, _>>().map_err(unlocated)
}
