//! Each rank reads and writes only its part of a distributed `.npy` file.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use arr::{Array, ArrayType, Mapping, Piece, Placement, Signature};
use arr_array::npy;
use arr_distribution::Distribution;
use arr_files::{Outputs, SharedOutput};
use arr_runtime::World;
use arr_tools::Step;

use super::{lost, on_first, together};
use crate::bench::Timings;
use crate::input;
use crate::output::print_and_commit;

/// This rank's piece of each argument.
pub fn read_all(
    signature: &Signature,
    placement: &Placement,
    inputs: &[PathBuf],
    rank: usize,
) -> Step<Vec<Piece>> {
    let read = |(number, path): (usize, &PathBuf)| {
        let (ty, mapping) = (&signature.parameters[number], &placement.arguments[number]);
        let piece = if mapping.is_replicated() || input::as_literal(path).is_some() {
            input::read(ty, path).map(|elements| Piece { shape: elements.shape().to_vec(), elements })
        } else {
            read_piece(ty, path, mapping, rank)
        };
        piece.map_err(|why| signature.argument_error(number, why).into())
    };
    inputs.iter().enumerate().map(read).collect()
}

fn read_piece(ty: &ArrayType, path: &Path, mapping: &Mapping, rank: usize) -> Step<Piece> {
    let file = npy::Reader::open(path)?;
    input::check_type(ty, path, file.element(), file.shape())?;
    let counts = mapping.distribution(file.shape()).piece_shape(rank);
    let counts: Vec<_> = counts.into_iter().map(|count| count as usize).collect();
    // A column-major file holds the transpose, in row-major order.
    let (mut stored, mut shape) = (mapping.clone(), file.shape().to_vec());
    if file.is_column_major() {
        stored = stored.transposed();
        shape.reverse();
    }
    let elements = file.read_part(&counts, stored.distribution(&shape).piece(rank).stretches())?;
    Ok(Piece { shape: file.shape().to_vec(), elements })
}

/// The first rank makes each file beside its target, and moves them all into place once every rank has written its part.
pub fn write_all(
    world: &World,
    placement: &Placement,
    paths: &[PathBuf],
    results: Vec<Piece>,
    timings: Option<Timings>,
) -> Step {
    let (mut outputs, mut shared, mut printed) = (Outputs::new(), Vec::new(), Vec::new());
    for (number, result) in results.into_iter().enumerate() {
        let array = placement.results[number].distribution(&result.shape);
        let Some(path) = paths.get(number) else {
            printed.push(collect(world, &array, result)?);
            continue;
        };
        if let Some(output) = reserve(world, &mut outputs, path)? {
            together(world, write_piece(&output, &array, &result, world.rank()))?;
            // Dropping it before the commit would remove the file.
            shared.push(output);
        } else {
            let whole = collect(world, &array, result)?;
            on_first(world, || outputs.write(path, |stream| npy::write(&whole, stream)))?;
        }
    }
    on_first(world, || print_and_commit(outputs, &printed, timings))
}

/// A file for every rank to write to, or `None` if `path` is a stream.
fn reserve(world: &World, outputs: &mut Outputs, path: &Path) -> Step<Option<SharedOutput>> {
    let reserved = on_first(world, || outputs.reserve(path))?.unwrap_or_default();
    let reserved = world.broadcast(0, reserved.as_os_str().as_bytes()).map_err(lost)?;
    Ok((!reserved.is_empty()).then(|| SharedOutput::new(path, Path::new(OsStr::from_bytes(&reserved)))))
}

/// Of the ranks that have copies of a piece, only the first writes it.
fn write_piece(output: &SharedOutput, array: &Distribution, piece: &Piece, rank: usize) -> Step {
    if array.first_copy(rank) != rank {
        return Ok(());
    }
    let with_header = rank == 0;
    Ok(output.write(|file| {
        npy::write_part(file, &piece.shape, &piece.elements, array.piece(rank).stretches(), with_header)
    })?)
}

/// The whole of `array`, on the first rank.
fn collect(world: &World, array: &Distribution, piece: Piece) -> Step<Array> {
    if piece.shape.is_empty() {
        return Ok(piece.elements);
    }
    let element = piece.elements.element();
    let shape = if world.rank() == 0 { &piece.shape[..] } else { &[0] };
    let whole = Array::zeroed(element, shape).map_err(|error| format!("arr-run: error: {error}").into());
    let mut whole = together(world, whole)?;
    world.collect(array, element.bytes(), piece.elements.bytes(), whole.bytes_mut()).map_err(lost)?;
    Ok(whole)
}
