//! What the C functions of a library for a grid call, with the types of `arr-native`'s `grid.c.in`.

use std::ffi::c_int;

use arr_distribution::{Distribution, Grid, Mapping};

use super::{Call, Failure, Status, threads};
use crate::abi::items;
use crate::grid::Messenger;
use crate::{Fault, Mapped, Output, Placed, World};

#[repr(C)]
struct Words(*const i64, usize);

/// An argument or a result.
#[repr(C)]
struct Spread {
    mapping: Words,
    /// The extents of its type, with -1 for a dynamic one.
    shape: Words,
}

#[repr(C)]
struct Placement {
    grid: Words,
    arrays: *const Spread,
    array_count: usize,
}

impl Words {
    fn get(&self) -> &[i64] {
        // SAFETY: only generated code makes these, from constant arrays.
        unsafe { items(self.0, self.1) }
    }
}

impl Placement {
    fn grid(&self) -> Grid {
        Grid::new(self.grid.get().iter().map(|&extent| extent as usize).collect())
            .expect("the compiler has checked it")
    }

    fn arrays(&self) -> &[Spread] {
        // SAFETY: as for `Words::get`.
        unsafe { items(self.arrays, self.array_count) }
    }
}

#[cfg_attr(standalone, unsafe(export_name = "arr.call_on"))]
unsafe extern "C" fn call_on(call: &Call, placement: &Placement, messenger: Option<&Messenger>) -> Status {
    let lacking =
        || Failure(Status::BadArgument, None, "expected a communicator, while MPI is running".into());
    // SAFETY: the generated function describes its own entry point, and its caller follows the header.
    unsafe {
        call.conclude(messenger.ok_or_else(lacking).and_then(|&it| run(call, placement, &World::new(it))))
    }
}

/// # Safety
///
/// As for [`Call::run`].
unsafe fn run(call: &Call, placement: &Placement, world: &World) -> Result<(), Failure> {
    // SAFETY: the caller's promise. Each argument's length is that of its piece.
    unsafe {
        let (arguments, places) =
            (items(call.arguments, call.argument_count), items(call.results, call.result_count));
        let storages = arguments.iter().map(|it| it.storage).chain(places.iter().map(|it| it.storage));
        let mut arrays = storages.zip(placement.arrays()).map(|(storage, spread)| Mapped {
            storage,
            mapping: Mapping::from_words(spread.mapping.get()),
            shape: spread.shape.get().iter().map(|&extent| extent.try_into().ok()).collect(),
        });
        let (grid, parameters) = (placement.grid(), arrays.by_ref().take(arguments.len()).collect());
        let placed = Placed { entry: call.entry, grid: &grid, parameters, results: arrays.collect() };

        let checked = || {
            placed.check_size(world).map_err(|fault| Failure(Status::BadArgument, None, fault.message))?;
            let (shapes, mut pieces) = (call.shapes()?, Vec::new());
            for (number, (argument, shape)) in arguments.iter().zip(&shapes).enumerate() {
                let counts = placed.piece_shape(&placed.parameters[number], shape, world.rank());
                pieces.push(argument.bytes(&counts).map_err(|why| Failure::bad("argument", number, why))?);
            }
            Ok((shapes, pieces))
        };
        let (shapes, pieces) = agree(world, checked())?;
        let inputs = shapes.iter().map(Vec::as_slice).zip(pieces).collect();
        let outputs = placed.call(world, Ok(inputs), threads()).map_err(Failure::of_fault)?;
        places.iter().zip(outputs).for_each(|(place, (shape, piece))| place.fill(Output { shape, ..piece }));
    }
    Ok(())
}

/// The first failure of any process. Its status travels as the fault's location.
fn agree<T>(world: &World, outcome: Result<T, Failure>) -> Result<T, Failure> {
    const CPU: &str = "cpu";
    let sent = |Failure(status, _, message)| Fault {
        location: if let Status::UnsupportedCpu = status { CPU } else { "" }.into(),
        message,
    };
    let status =
        |fault: &Fault| if fault.location == CPU { Status::UnsupportedCpu } else { Status::BadArgument };
    world.agree(outcome.map_err(sent)).map_err(|fault| Failure(status(&fault), None, fault.message))
}

#[cfg_attr(standalone, unsafe(export_name = "arr.owned"))]
unsafe extern "C" fn owned(
    placement: &Placement,
    array: c_int,
    rank: c_int,
    shape: *const i64,
    axis: c_int,
    indices: *mut i64,
) -> i64 {
    let (grid, [array, rank, axis]) = (placement.grid(), [array, rank, axis].map(|number| number as usize));
    let mapping = placement.arrays().get(array).map(|spread| Mapping::from_words(spread.mapping.get()));
    let Some(mapping) = mapping.filter(|it| rank < grid.size() && axis < it.ranges.len() && !shape.is_null())
    else {
        return -1;
    };
    // SAFETY: the caller gives an extent for each axis, and room for the indices if it asks for them.
    unsafe {
        let share = Distribution::new(&grid, &mapping, items(shape, mapping.ranges.len())).share(rank, axis);
        if !indices.is_null() {
            share.runs().flatten().enumerate().for_each(|(number, index)| indices.add(number).write(index));
        }
        share.count()
    }
}
