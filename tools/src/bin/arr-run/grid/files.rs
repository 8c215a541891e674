//! Each rank reads and writes only its part of a distributed `.npy` file.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};

use arr::{Array, ArrayType, Distribution, Mapping, Piece, Placement, Signature, World};
use arr_array::npy;
use arr_files::{Outputs, SharedOutput};

use super::{Step, together};
use crate::bench::Timings;
use crate::{input, print_and_commit};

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
            read_piece(ty, path, placement, mapping, rank)
        };
        piece.map_err(|why| signature.argument_error(number, why).into())
    };
    inputs.iter().enumerate().map(read).collect()
}

fn read_piece(
    ty: &ArrayType,
    path: &Path,
    placement: &Placement,
    mapping: &Mapping,
    rank: usize,
) -> Step<Piece> {
    let file = npy::Reader::open(path)?;
    ty.check_shape(file.element(), file.shape())
        .map_err(|mismatch| format!("in '{}': {mismatch}", path.display()))?;
    let counts = placement.distribution(mapping, file.shape()).piece_shape(rank);
    let counts: Vec<_> = counts.into_iter().map(|count| count as usize).collect();
    let (mut stored, mut shape) = (mapping.clone(), file.shape().to_vec());
    if file.is_column_major() {
        stored.ranges.reverse();
        shape.reverse();
    }
    let elements = file.read(&counts, placement.distribution(&stored, &shape).piece(rank).stretches())?;
    Ok(Piece { shape: file.shape().to_vec(), elements })
}

/// The first rank makes each file beside its target, and moves them all into place once every rank has written its part.
pub fn write_all(
    world: &World,
    placement: &Placement,
    paths: &[PathBuf],
    results: Vec<Piece>,
    timings: Option<Timings>,
) -> Step<()> {
    let is_first = world.rank() == 0;
    let (mut outputs, mut shared, mut printed) = (Outputs::new(), Vec::new(), Vec::new());
    for (number, result) in results.into_iter().enumerate() {
        let (array, path) =
            (placement.distribution(&placement.results[number], &result.shape), paths.get(number));
        let reserved = path.filter(|_| is_first).map_or(Ok(None), |path| outputs.reserve(path));
        let reserved = together(world, reserved.map_err(Into::into))?.unwrap_or_default();
        let temporary = world.broadcast(0, reserved.as_os_str().as_bytes());
        match path {
            Some(path) if !temporary.is_empty() => {
                let output = SharedOutput::new(path, Path::new(OsStr::from_bytes(&temporary)));
                let written = match array.first_copy(world.rank()) == world.rank() {
                    true => output.write(|file| {
                        npy::write_part(
                            file,
                            &result.shape,
                            &result.elements,
                            array.piece(world.rank()).stretches(),
                            is_first,
                        )
                    }),
                    false => Ok(()),
                };
                shared.push(output);
                together(world, written.map_err(Into::into))?;
            }
            // A stream takes the whole array from one rank.
            Some(path) => {
                let whole = collect(world, &array, result)?;
                let written =
                    if is_first { outputs.write(path, |stream| npy::write(&whole, stream)) } else { Ok(()) };
                together(world, written.map_err(Into::into))?;
            }
            None => printed.push(collect(world, &array, result)?),
        }
    }
    let finished = if is_first { print_and_commit(outputs, &printed, timings) } else { Ok(()) };
    together(world, finished.map_err(Into::into))
}

/// The whole of `array`, on the first rank.
fn collect(world: &World, array: &Distribution, piece: Piece) -> Step<Array> {
    if piece.shape.is_empty() {
        return Ok(piece.elements);
    }
    let (element, shape) =
        (piece.elements.element(), if world.rank() == 0 { &piece.shape[..] } else { &[0] });
    let mut whole = together(
        world,
        Array::zeroed(element, shape).map_err(|error| format!("arr-run: error: {error}").into()),
    )?;
    world.collect(array, element.bytes(), piece.elements.bytes(), whole.bytes_mut());
    Ok(whole)
}
