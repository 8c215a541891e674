//! Calls of partitioned entry points. The host gives and takes pieces, with the shapes of the whole arrays.

use std::hash::{DefaultHasher, Hash, Hasher};

use arr_distribution::{Distribution, Fetch, Grid, Mapping};

use super::World;
use super::regular::Schedule;
use crate::abi::{Entry, items};
use crate::{Destination, Fault, Input, Options, Output, Passing, Place, Storage, host};

/// How the scalar that holds one extent is passed.
const EXTENT: Storage = Storage { element_bytes: 8, rank: 0, axis: 0, width: 0 };

/// The shape of a whole array, and this process's piece.
type Argument<'a> = (&'a [usize], Input<'a>);

/// A parameter or a result of a partitioned function.
#[derive(Clone, Debug)]
pub struct Mapped {
    /// Where the elements live.
    pub mapping: Mapping,
    /// The extents of the whole array, as far as they are static.
    pub shape: Vec<Option<usize>>,
}

/// A partitioned function.
pub struct Placed<'a> {
    /// Its entry point.
    pub entry: Entry,
    /// The grid that it was compiled for.
    pub grid: &'a Grid,
    /// What it takes.
    pub parameters: Vec<Mapped>,
    /// What it gives.
    pub results: Vec<Mapped>,
}

impl Mapped {
    /// Those of `extents` that follow the piece as scalars.
    fn dynamic<'a, T>(&self, extents: &'a [T]) -> impl Iterator<Item = &'a T> {
        let is_passed = |fixed: &Option<usize>| fixed.is_none() && !self.mapping.is_replicated();
        extents.iter().zip(&self.shape).filter_map(move |(extent, fixed)| is_passed(fixed).then_some(extent))
    }

    /// Takes this array's piece and dynamic extents from `outputs`, and gives its whole shape with the piece.
    fn take_result(&self, outputs: &mut impl Iterator<Item = Output>) -> (Vec<usize>, Output) {
        let mut next = || outputs.next().expect("an output for each storage");
        let piece = next();
        if self.mapping.is_replicated() {
            return (piece.shape.clone(), piece);
        }
        let mut extent = || match next().place {
            Place::New(bytes) => bytes.first_chunk().map_or(0, |&word| usize::from_le_bytes(word)),
            _ => unreachable!("no memory is supplied for an extent"),
        };
        (self.shape.iter().map(|fixed| fixed.unwrap_or_else(&mut extent)).collect(), piece)
    }
}

fn distribution(grid: &Grid, mapping: &Mapping, shape: &[usize]) -> Distribution {
    Distribution::new(grid, mapping, &shape.iter().map(|&extent| extent as i64).collect::<Vec<_>>())
}

impl Placed<'_> {
    /// Checks that `world` has as many processes as the grid.
    pub fn check_size(&self, world: &World) -> Result<(), Fault> {
        let (grid, expected, given) = (self.grid, self.grid.size(), world.size());
        if expected == given {
            return Ok(());
        }
        Err(Fault::unlocated(format_args!("expected {expected} ranks for the grid {grid}, but got {given}")))
    }

    /// The shape of the piece that `rank` has of an array of `shape`.
    pub fn piece_shape(&self, array: &Mapped, shape: &[usize], rank: usize) -> Vec<usize> {
        distribution(self.grid, &array.mapping, shape)
            .piece_shape(rank)
            .into_iter()
            .map(|count| count as usize)
            .collect()
    }

    /// Calls the function on every process of `world`, and gives the shape of each whole result with this process's
    /// piece. If one process fails, in the call or in making its `arguments`, all give its fault.
    ///
    /// # Safety
    ///
    /// Each argument must be the whole shape of its parameter's type, with this process's piece. The rest is as for
    /// [`crate::call`].
    pub unsafe fn call(
        &self,
        world: &World,
        arguments: Result<Vec<Argument>, Fault>,
        destinations: &[Destination],
        options: Options,
    ) -> Result<Vec<(Vec<usize>, Output)>, Fault> {
        world.exclusively(|| {
            let arguments = world.agree(self.check_size(world).and(arguments))?;
            // SAFETY: the caller's promise.
            unsafe { check_unanimous(world, &arguments) }?;

            let mut inputs = Vec::new();
            for (array, &(shape, piece)) in self.parameters.iter().zip(&arguments) {
                let scalar = |extent: &usize| {
                    let first = std::ptr::from_ref(extent).cast();
                    Input { storage: EXTENT, shape: &[], first, passing: Passing::Borrowed }
                };
                inputs.push(piece);
                inputs.extend(array.dynamic(shape).map(scalar));
            }
            let mut results = Vec::new();
            for (array, &piece) in self.results.iter().zip(destinations) {
                results.push(piece);
                results.extend(
                    array.dynamic(&array.shape).map(|_| Destination { storage: EXTENT, supplied: None }),
                );
            }

            // SAFETY: partitioning gives the entry point each piece, followed by its array's dynamic extents.
            let outputs =
                unsafe { host::call_on(Some((world, self.grid)), self.entry, &inputs, &results, options) };
            let mut outputs = outputs?.into_iter();
            Ok(self.results.iter().map(|array| array.take_result(&mut outputs)).collect())
        })
    }
}

/// Checks that all processes have the same shapes and scalars, without which they would not agree on their messages.
///
/// # Safety
///
/// As for [`Placed::call`].
unsafe fn check_unanimous(world: &World, arguments: &[Argument]) -> Result<(), Fault> {
    let mut hasher = DefaultHasher::new();
    for (shape, piece) in arguments {
        // SAFETY: the caller's promise.
        let scalar = shape.is_empty().then(|| unsafe { items(piece.first, piece.storage.element_bytes) });
        (shape, scalar).hash(&mut hasher);
    }
    if world.is_unanimous(hasher.finish() as i64)? {
        return Ok(());
    }
    Err(Fault::unlocated("expected the same shapes and scalars on every rank, but they differ"))
}

impl World {
    /// Puts the pieces of `array` together in the first process's `whole`. The others pass no bytes for that.
    pub fn collect(
        &self,
        array: &Distribution,
        element_bytes: usize,
        piece: &[u8],
        whole: &mut [u8],
    ) -> Result<(), Fault> {
        let on_first = Mapping::replicated(array.extents().len()).first_copy(array.grid());
        let fetch =
            Fetch::remapping(array.clone(), Distribution::new(array.grid(), &on_first, array.extents()));
        Schedule::of(&fetch, self.rank()).run(self, element_bytes, piece, &mut [whole])
    }
}
