//! Each rank reads and writes only its part of a distributed `.npy` file. The arrays of an archive are read whole, and
//! written by the first rank.

use std::ffi::OsStr;
use std::io::Write;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;

use arr::{Array, Mapping, Piece, Placement, Signature};
use arr_array::npy;
use arr_distribution::Distribution;
use arr_files::{Outputs, SharedOutput};
use arr_runtime::World;
use arr_tools::Step;

use super::{lost, on_first, together};
use crate::bench::Timings;
use crate::input::{self, Source};
use crate::output::{Target, print_and_commit};

/// This rank's piece of each argument.
pub fn read_all(
    signature: &Signature,
    placement: &Placement,
    sources: &[Source],
    rank: usize,
) -> Step<Vec<Piece>> {
    let read = |(number, source): (usize, &Source)| {
        let mapping = &placement.arguments[number];
        // The parts of a complex number stay together even in a column-major file, which is then no transpose.
        let is_in_pieces = !mapping.is_replicated() && !signature.parameter_data_types[number].is_complex();
        let piece = match source {
            Source::File(path) if is_in_pieces => read_piece((signature, number), path, mapping, rank),
            _ => source.read(signature, number).and_then(|whole| cut_piece(whole, mapping, rank)),
        };
        piece.map_err(|why| signature.argument_error(number, why).into())
    };
    sources.iter().enumerate().map(read).collect()
}

fn cut_piece(whole: Array, mapping: &Mapping, rank: usize) -> Step<Piece> {
    let (shape, size) = (whole.shape().to_vec(), whole.element().bytes());
    if mapping.is_replicated() {
        return Ok(Piece { shape, elements: whole });
    }
    let mut elements = Array::zeroed(whole.element(), &mapping.piece_shape(&shape, rank))?;
    let mut rest = elements.bytes_mut();
    for run in mapping.distribution(&shape).piece(rank).spans() {
        rest.write_all(&whole.bytes()[run.start * size..run.end * size])?;
    }
    Ok(Piece { shape, elements })
}

fn read_piece(parameter: (&Signature, usize), path: &Path, mapping: &Mapping, rank: usize) -> Step<Piece> {
    let file = npy::Reader::open(path)?;
    input::check_type(parameter, path, file.data_type(), file.shape())?;
    let counts = mapping.piece_shape(file.shape(), rank);
    // A column-major file holds the transpose, in row-major order.
    let (mut stored, mut shape) = (mapping.clone(), file.shape().to_vec());
    if file.is_column_major() {
        stored = stored.transposed();
        shape.reverse();
    }
    let elements = file.read_part(&counts, stored.distribution(&shape).piece(rank).spans())?;
    Ok(Piece { shape: file.shape().to_vec(), elements })
}

/// The first rank makes each file beside its target, and moves them all into place once every rank has written its part.
pub fn write_all(
    world: &World,
    targets: &[Target],
    results: Vec<(Piece, Mapping)>,
    timings: Option<Timings>,
) -> Step {
    let (mut outputs, mut shared) = (Outputs::new(), Vec::new());
    let distribution = |(result, mapping): (Piece, Mapping)| (mapping.distribution(&result.shape), result);
    let mut results = results.into_iter().map(distribution);
    let whole = |(array, result)| collect(world, &array, result);
    for target in targets {
        let mut its_results = results.by_ref().take(target.results.len());
        if !target.is_archive()
            && let Some(output) = reserve(world, &mut outputs, target.path)?
        {
            let write = |(array, result)| write_piece(&output, &array, &result, world.rank());
            together(world, its_results.try_for_each(write))?;
            // Dropping it before the commit would remove the file.
            shared.push(output);
        } else {
            let arrays = its_results.map(whole).collect::<Step<Vec<_>>>()?;
            on_first(world, || outputs.write(target.path, |file| target.write(&arrays, file)))?;
        }
    }
    let printed = results.map(whole).collect::<Step<Vec<_>>>()?;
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
        npy::write_part(file, &piece.shape, &piece.elements, array.piece(rank).spans(), with_header)
    })?)
}

/// The whole of `array`, on the first rank.
fn collect(world: &World, array: &Distribution, piece: Piece) -> Step<Array> {
    if piece.shape.is_empty() {
        return Ok(piece.elements);
    }
    let element = piece.elements.element();
    let shape = if world.rank() == 0 { &piece.shape[..] } else { &[0, 2] };
    let whole = Array::zeroed(element, shape).map_err(|error| format!("arr-run: error: {error}").into());
    let mut whole = together(world, whole)?;
    world.collect(array, element.bytes(), piece.elements.bytes(), whole.bytes_mut()).map_err(lost)?;
    Ok(whole.with_data_type(piece.elements.data_type())?)
}
