//! Calls compiled functions on host arrays.

use std::ffi::CString;

use arr_array::{Array, ArrayType, View};
use arr_distribution::{Grid, Mapping};
use arr_runtime::abi::{self, Entry};
use arr_runtime::{Fault, Input, Mapped, Output, Placed, Storage, World};

use crate::Code;
use crate::jit::glue::Linked;

/// The types of a compiled entry point. A scalar is an array of rank 0.
#[derive(Clone, Debug)]
pub struct Signature {
    /// The symbol of the entry point.
    pub symbol: String,
    /// The parameters.
    pub parameters: Vec<Stored>,
    /// The results.
    pub results: Vec<Stored>,
    /// The grid that it is partitioned for.
    pub grid: Option<Grid>,
}

/// How compiled code takes or gives an array. The host's arrays are row-major, and are copied where that differs.
#[derive(Clone, Debug)]
pub struct Stored {
    /// The type.
    pub ty: ArrayType,
    /// The axis and the width of a blocked layout.
    pub blocking: Option<(usize, usize)>,
    /// Where its elements live on the grid, unless everywhere.
    pub mapping: Option<Mapping>,
}

impl Stored {
    /// What the run-time library needs to know of it.
    pub fn storage(&self) -> Storage {
        let (axis, width) = self.blocking.unwrap_or_default();
        Storage { element_bytes: self.ty.element.bytes(), rank: self.ty.shape.len(), axis, width }
    }

    /// The same, for a call on a grid.
    pub fn mapped(&self) -> Mapped {
        let mapping = self.mapping.clone().unwrap_or_else(|| Mapping::replicated(self.ty.shape.len()));
        Mapped { storage: self.storage(), mapping, shape: self.ty.shape.clone() }
    }
}

/// Compiled code, which several threads may call at once.
pub struct Library {
    entries: Vec<(Signature, Entry)>,
    _code: Linked,
}

impl Library {
    /// Links `code` into the process.
    ///
    /// # Safety
    ///
    /// `code` must be our pipeline's code for this machine, with entry points of these signatures.
    pub unsafe fn link(code: &Code, signatures: Vec<Signature>) -> Result<Self, String> {
        let names: Result<Vec<_>, _> =
            signatures.iter().map(|signature| CString::new(signature.symbol.as_str())).collect();
        let (code, addresses) =
            Linked::new(code, &abi::symbols(), &names.map_err(|error| error.to_string())?)?;
        // SAFETY: the caller's promise.
        let entries =
            addresses.into_iter().map(|address| unsafe { std::mem::transmute::<*const (), Entry>(address) });
        Ok(Self { entries: signatures.into_iter().zip(entries).collect(), _code: code })
    }

    /// Calls the entry point that was at `position` among the signatures.
    pub fn call(&self, position: usize, inputs: &[View], threads: usize) -> Result<Vec<Array>, Fault> {
        let (Signature { parameters, results, grid, .. }, entry) = &self.entries[position];
        if let Some(grid) = grid {
            return Err(Fault::unlocated(format_args!(
                "expected a call on the grid {grid}, but got one on one process"
            )));
        }
        check_count(parameters, inputs.len())?;
        let mut checked = Vec::new();
        for (parameter, input) in parameters.iter().zip(inputs) {
            parameter.ty.check(input).map_err(Fault::unlocated)?;
            checked.push(Input { storage: parameter.storage(), shape: input.shape(), bytes: input.bytes() });
        }
        let storages: Vec<_> = results.iter().map(Stored::storage).collect();
        // SAFETY: these follow the signature, which `link` was promised is the entry point's.
        let outputs = unsafe { arr_runtime::call(*entry, &checked, &storages, threads) }?;
        let adopt = |(result, output): (&Stored, Output)| {
            Array::adopt(result.ty.element, &output.shape, output.bytes)
        };
        results.iter().zip(outputs).map(adopt).collect::<Result<_, _>>().map_err(Fault::unlocated)
    }

    /// The signature at `position`.
    pub fn signature(&self, position: usize) -> &Signature {
        &self.entries[position].0
    }

    /// Calls a partitioned entry point on every process of `world`. Each array is its whole shape, and a piece.
    pub fn call_on(
        &self,
        world: &World,
        position: usize,
        inputs: &[(&[usize], &View)],
        threads: usize,
    ) -> Result<Vec<(Vec<usize>, Array)>, Fault> {
        let (Signature { parameters, results, grid, .. }, entry) = &self.entries[position];
        let grid = grid
            .as_ref()
            .ok_or_else(|| Fault::unlocated("expected a program compiled for a grid, but it has none"))?;
        let mapped = |all: &[Stored]| all.iter().map(Stored::mapped).collect();
        let placed = Placed { entry: *entry, grid, parameters: mapped(parameters), results: mapped(results) };
        let check = |number: usize| {
            let ((shape, piece), bad) =
                (inputs[number], |problem| Fault::unlocated(format_args!("argument #{number}: {problem}")));
            parameters[number]
                .ty
                .check_shape(piece.element(), shape)
                .map_err(|mismatch| bad(mismatch.to_string()))?;
            match placed.piece_shape(&placed.parameters[number], shape, world.rank()) {
                expected if expected == piece.shape() => Ok((shape, piece.bytes())),
                expected => {
                    Err(bad(format!("expected a piece of shape {expected:?}, but got {:?}", piece.shape())))
                }
            }
        };
        let arguments =
            check_count(parameters, inputs.len()).and_then(|()| (0..inputs.len()).map(check).collect());
        // SAFETY: these follow the signature, which `link` was promised is the entry point's.
        let outputs = unsafe { placed.call(world, arguments, threads) }?;
        let adopt = |(result, (shape, piece)): (&Stored, (_, Output))| {
            Array::adopt(result.ty.element, &piece.shape, piece.bytes).map(|piece| (shape, piece))
        };
        results.iter().zip(outputs).map(adopt).collect::<Result<_, _>>().map_err(Fault::unlocated)
    }
}

fn check_count(parameters: &[Stored], given: usize) -> Result<(), Fault> {
    if given == parameters.len() {
        return Ok(());
    }
    Err(Fault::unlocated(format_args!("expected {} inputs, but got {given}", parameters.len())))
}
