//! What the C functions of a library for a grid call, with the types of `arr-native`'s `grid.c.in`.

use std::ffi::c_int;

use arr_distribution::{Distribution, Grid, Mapping};

use super::Exported;
use crate::abi::items;
use crate::c_call::{Argument, Call, Failure, Options, Outcome, Status};
use crate::grid::{Messenger, Problem};
use crate::{Fault, Mapped, Output, Placed, World};

#[repr(C)]
struct Words(*const i64, usize);

#[repr(C)]
struct Placement {
    grid: Words,
    /// Those of the arguments, and then those of the results.
    mappings: *const Words,
    mapping_count: usize,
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

    fn mappings(&self) -> &[Words] {
        // SAFETY: as for `Words::get`.
        unsafe { items(self.mappings, self.mapping_count) }
    }
}

/// Ends a call whose communicator cannot be used.
#[cfg_attr(standalone, unsafe(export_name = "arr.refuse"))]
unsafe extern "C" fn refuse(exported: &Exported, status: Status, problem: Problem) -> Status {
    // SAFETY: the generated function describes itself.
    unsafe { exported.conclude(problem.check().map_err(|fault| Failure { status, fault })) }
}

#[cfg_attr(standalone, unsafe(export_name = "arr.call_on"))]
unsafe extern "C" fn call_on(
    exported: &Exported,
    arguments: *const Argument,
    results: *mut Outcome,
    options: Option<&Options>,
    placement: &Placement,
    messenger: &Messenger,
) -> Status {
    let call = exported.call(arguments, results, options);
    // SAFETY: the generated function describes its own entry point, and its caller follows the header.
    unsafe {
        let outputs = run(exported, &call, placement, &World::new(*messenger));
        let finished = messenger.finish().map_err(Failure::from);
        exported.conclude(outputs.and_then(|outputs| finished.map(|()| call.fill(outputs))))
    }
}

/// # Safety
///
/// As for [`Call::run`].
unsafe fn run(
    exported: &Exported,
    call: &Call,
    placement: &Placement,
    world: &World,
) -> Result<Vec<Output>, Failure> {
    // SAFETY: the caller's promise. Each argument's length is that of its piece.
    unsafe {
        let (parameters, results) = call.function.types();
        let mut arrays =
            parameters.iter().chain(results).zip(placement.mappings()).map(|(ty, words)| Mapped {
                mapping: Mapping::from_words(words.get()),
                shape: items(ty.shape, ty.storage.rank)
                    .iter()
                    .map(|&extent| extent.try_into().ok())
                    .collect(),
            });
        let (grid, parameters) = (placement.grid(), arrays.by_ref().take(parameters.len()).collect());
        let placed =
            Placed { entry: call.function.entry, grid: &grid, parameters, results: arrays.collect() };

        let mut pieces = Vec::new();
        let checked =
            placed.check_size(world).map_err(|fault| Failure { status: Status::BadArgument, fault });
        let checked = checked.and(exported.check_processor()).and(call.shapes()).and_then(|shapes| {
            let piece = |(array, shape): (_, &&[usize])| placed.piece_shape(array, shape, world.rank());
            pieces.extend(placed.parameters.iter().zip(&shapes).map(piece));
            let inputs = call.inputs(pieces.iter().map(Vec::as_slice))?;
            Ok((call.destinations(&inputs)?, shapes.into_iter().zip(inputs).collect()))
        });
        let (destinations, arguments) = agree(world, checked)?;
        let outputs = placed.call(world, Ok(arguments), &destinations, call.options())?;
        Ok(outputs.into_iter().map(|(shape, piece)| Output { shape, ..piece }).collect())
    }
}

/// The first failure of any process. Its status travels as the fault's location.
fn agree<T>(world: &World, outcome: Result<T, Failure>) -> Result<T, Failure> {
    let name = |status: Status| format!("{status:?}");
    let sent = |Failure { status, fault }| Fault { location: name(status), ..fault };
    world.agree(outcome.map_err(sent)).map_err(|fault| {
        let status =
            [Status::BadArgument, Status::UnsupportedCpu].into_iter().find(|&it| name(it) == fault.location);
        Failure::new(status.unwrap_or(Status::Fault), fault.message)
    })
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
    let mapping = placement.mappings().get(array).map(|words| Mapping::from_words(words.get()));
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
