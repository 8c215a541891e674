//! Calls compiled functions on host arrays.

use std::ffi::CString;

use arr_array::{Array, ArrayType, View};
use arr_runtime::abi::{self, Entry};
use arr_runtime::{Contexts, Fault, Input, Output, Storage};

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
    /// What the run-time library needs to know of it.
    pub fn storage(&self) -> Storage {
        let (axis, width) = self.blocking.unwrap_or_default();
        Storage { element_bytes: self.ty.element.bytes(), rank: self.ty.shape.len(), axis, width }
    }
}

/// Compiled code, which several threads may call at once.
pub struct Library {
    entries: Vec<(Signature, Entry)>,
    contexts: Contexts,
    _code: Linked,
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
            contexts: Contexts::new(),
            _code: code,
        })
    }

    /// Calls the entry point that was at `position` among the signatures.
    pub fn call(&self, position: usize, inputs: &[View], threads: usize) -> Result<Vec<Array>, Fault> {
        let (Signature { parameters, results, .. }, entry) = &self.entries[position];
        if inputs.len() != parameters.len() {
            return Err(Fault::unlocated(format_args!(
                "expected {} inputs, but got {}",
                parameters.len(),
                inputs.len()
            )));
        }
        let mut checked = Vec::new();
        for (parameter, input) in parameters.iter().zip(inputs) {
            parameter.ty.check(input).map_err(Fault::unlocated)?;
            checked.push(Input { storage: parameter.storage(), shape: input.shape(), bytes: input.bytes() });
        }
        let storages: Vec<_> = results.iter().map(Stored::storage).collect();
        // SAFETY: these follow the signature, which `link` was promised is the entry point's.
        let outputs = unsafe { self.contexts.call(*entry, &checked, &storages, threads) }?;
        let adopt = |(result, output): (&Stored, Output)| {
            Array::adopt(result.ty.element, &output.shape, output.bytes)
        };
        results.iter().zip(outputs).map(adopt).collect::<Result<_, _>>().map_err(Fault::unlocated)
    }
}
