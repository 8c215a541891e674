//! Calls compiled functions on host arrays.

use std::ffi::CString;

use arr_array::{Array, ArrayType, DataType, View, ViewMut};
use arr_distribution::{Grid, Mapping, Subscript};
use arr_runtime::abi::{self, Entry};
use arr_runtime::{
    Destination, Fault, Input, Mapped, Options, Output, Passing, Place, Placed, Storage, World,
};

use crate::Code;
use crate::jit::Argument;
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
    /// The results that are pieces of sections. The last results are the bounds of each.
    pub sections: Vec<Section>,
}

/// A result that lives where its elements do in another array.
#[derive(Clone, Debug)]
pub struct Section {
    /// Which result it is.
    pub result: usize,
    /// The mapping of that array.
    pub parent: Mapping,
    /// What it takes of each axis, but for the first indices.
    pub subscripts: Vec<Subscript>,
}

/// How compiled code takes or gives an array. The host's arrays are row-major, and are copied where that differs.
#[derive(Clone, Debug)]
pub struct Stored {
    /// The type.
    pub ty: ArrayType,
    /// What its elements stand for.
    pub data_type: DataType,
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

    /// The extents as C has them, with -1 for a dynamic one.
    pub fn extents(&self) -> Vec<i64> {
        self.ty.shape.iter().map(|extent| extent.map_or(-1, |extent| extent as i64)).collect()
    }

    fn new_destination(&self) -> Destination {
        Destination { storage: self.storage(), supplied: None }
    }

    /// What the run-time library needs for a call on a grid.
    pub fn mapped(&self) -> Mapped {
        let mapping = self.mapping.clone().unwrap_or_else(|| Mapping::replicated(self.ty.shape.len()));
        Mapped { mapping, shape: self.ty.shape.clone() }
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
        let mut provided = abi::symbols();
        provided.push((arr_routines::SYMBOL, arr_routines::arr_routines as _));
        let (code, addresses) = Linked::new(code, &provided, &names.map_err(|error| error.to_string())?)?;
        // SAFETY: the caller's promise.
        let entries =
            addresses.into_iter().map(|address| unsafe { std::mem::transmute::<*const (), Entry>(address) });
        Ok(Self { entries: signatures.into_iter().zip(entries).collect(), _code: code })
    }

    /// The entry point that was at `position` among the signatures, unless it needs a grid.
    pub fn entry(&self, position: usize) -> Result<Entry, Fault> {
        match &self.entries[position] {
            (Signature { grid: Some(grid), .. }, _) => Err(Fault::unlocated(format_args!(
                "expected a call on the grid {grid}, but got one on one process"
            ))),
            (_, entry) => Ok(*entry),
        }
    }

    /// Calls the entry point at `position`, and gives the results that go neither to `outputs` nor to an updated argument.
    pub fn call(
        &self,
        position: usize,
        mut arguments: Vec<Argument>,
        mut outputs: Vec<(usize, ViewMut)>,
        options: Options,
    ) -> Result<Vec<Array>, Fault> {
        let (Signature { parameters, results, .. }, entry) =
            (self.signature(position), self.entry(position)?);
        check_count(parameters, arguments.len())?;
        let mut destinations: Vec<_> = results.iter().map(Stored::new_destination).collect();
        let mut supplied_shapes = Vec::new();
        let mut supply = |number: usize, view: &mut ViewMut| {
            let (count, (element, shape)) = (results.len(), view.ty());
            let result = results
                .get(number)
                .ok_or_else(|| bad_result(number, format_args!("there are only {count}")))?;
            result.ty.check_shape(element, shape).map_err(|why| bad_result(number, why))?;
            supplied_shapes.push((number, shape.to_vec()));
            match destinations[number].supplied.replace(view.memory()) {
                Some(_) => Err(bad_result(number, "expected one array for it, but got two")),
                None => Ok(()),
            }
        };
        outputs.iter_mut().try_for_each(|(number, view)| supply(*number, view))?;
        let mut inputs = Vec::with_capacity(arguments.len());
        for (parameter, argument) in parameters.iter().zip(&mut arguments) {
            parameter.ty.check_shape(argument.ty().0, argument.ty().1).map_err(Fault::unlocated)?;
            if let Argument::Updated(view, number) = argument {
                supply(*number, view)?;
            }
            let (shape, first, passing) = argument.lend();
            inputs.push(Input { storage: parameter.storage(), shape, first, passing });
        }
        // SAFETY: these follow the signature, which `link` was promised is the entry point's, and what is written is
        // borrowed exclusively.
        let returned = unsafe { arr_runtime::call(entry, &inputs, &destinations, options) }?;
        if let Some((number, given)) =
            supplied_shapes.into_iter().find(|(number, shape)| returned[*number].shape != *shape)
        {
            let expected = &returned[number].shape;
            return Err(bad_result(
                number,
                format_args!("expected an array of shape {expected:?}, but got {given:?}"),
            ));
        }
        results
            .iter()
            .zip(returned)
            .filter_map(|(result, output)| adopt(result, output, &mut arguments))
            .collect()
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
                expected if expected == piece.shape() => {
                    let (storage, first) = (parameters[number].storage(), piece.bytes().as_ptr());
                    Ok((shape, Input { storage, shape: piece.shape(), first, passing: Passing::Borrowed }))
                }
                expected => {
                    Err(bad(format!("expected a piece of shape {expected:?}, but got {:?}", piece.shape())))
                }
            }
        };
        let arguments =
            check_count(parameters, inputs.len()).and_then(|()| (0..inputs.len()).map(check).collect());
        let destinations: Vec<_> = results.iter().map(Stored::new_destination).collect();
        // SAFETY: these follow the signature, which `link` was promised is the entry point's.
        let outputs =
            unsafe { placed.call(world, arguments, &destinations, Options { threads, cancel: None }) }?;
        let with_shape =
            |(result, (shape, piece))| Some(adopt(result, piece, &mut [])?.map(|piece| (shape, piece)));
        results.iter().zip(outputs).filter_map(with_shape).collect()
    }
}

/// The array of a result, unless it is in the caller's.
fn adopt(
    result: &Stored,
    Output { shape, place }: Output,
    arguments: &mut [Argument],
) -> Option<Result<Array, Fault>> {
    let array = match place {
        Place::New(bytes) => Array::adopt(result.ty.element, &shape, bytes),
        Place::Supplied => return None,
        Place::Donated(number) => {
            match std::mem::replace(&mut arguments[number], Argument::Borrowed((&false).into())) {
                Argument::Donated(array) => array.reinterpret(result.ty.element, &shape),
                _ => unreachable!("only a donated argument becomes a result, and only one"),
            }
        }
    };
    Some(array.map_err(Fault::unlocated))
}

fn bad_result(number: usize, problem: impl std::fmt::Display) -> Fault {
    Fault::unlocated(format_args!("result #{number}: {problem}"))
}

fn check_count(parameters: &[Stored], given: usize) -> Result<(), Fault> {
    if given == parameters.len() {
        return Ok(());
    }
    Err(Fault::unlocated(format_args!("expected {} inputs, but got {given}", parameters.len())))
}
