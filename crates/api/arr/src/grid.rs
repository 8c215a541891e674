//! Running a program on a grid of processes.

use std::fmt;
use std::num::NonZeroUsize;
use std::ops::Range;

use arr_array::{Array, View};
use arr_distribution::{Distribution, Grid};

use crate::{Error, Executable, Result};

/// The processes that run a program together. They must all make the same calls in the same order. Calls from
/// several threads take turns.
#[derive(Clone)]
pub struct World(arr_runtime::World);

impl World {
    /// Starts MPI, and gives all its processes. MPI ends when the last clone is dropped, and cannot start again.
    #[cfg(feature = "mpi")]
    pub fn start() -> Result<Self> {
        let failed =
            |fault: arr_runtime::Fault| Error::new(crate::diagnostic::whole("<grid>"), fault.message);
        arr_runtime::World::start().map(Self).map_err(failed)
    }

    /// The processes of the host's communicator, all of which must call this. A call on the result is refused if it is
    /// an inter-communicator, or if MPI's level of thread support does not allow the calling thread.
    ///
    /// # Safety
    ///
    /// `communicator` must point to a live `MPI_Comm` of the library that this crate is linked with. The host's own calls
    /// of MPI must not overlap ours, unless MPI allows that.
    #[cfg(feature = "mpi")]
    pub unsafe fn from_communicator(communicator: *const std::ffi::c_void) -> Self {
        // SAFETY: the caller's promise.
        Self(unsafe { arr_runtime::World::from_communicator(communicator) })
    }

    /// This process.
    pub fn rank(&self) -> usize {
        self.0.rank()
    }

    /// The number of processes.
    pub fn size(&self) -> usize {
        self.0.size()
    }

    #[doc(hidden)]
    pub fn from_transport(transport: impl arr_runtime::Transport + 'static) -> Self {
        Self(arr_runtime::World::new(transport))
    }

    #[doc(hidden)]
    pub fn from_runtime(world: arr_runtime::World) -> Self {
        Self(world)
    }
}

/// One process's part of an array.
pub struct Piece<Elements = Array> {
    /// The extents of the whole array.
    pub shape: Vec<usize>,
    /// The elements that the process has: the product of its [`Mapping::indices`], in row-major order.
    pub elements: Elements,
}

/// Which processes have which elements of an argument or a result. It displays as in `#arr.mapping`.
#[derive(Clone, Debug)]
pub struct Mapping {
    grid: Grid,
    mapping: arr_distribution::Mapping,
}

impl Mapping {
    /// For each axis of an array of `shape`, the indices that process `rank` has, as ascending runs. `None` if the
    /// array has another number of axes, or the grid has no such process.
    pub fn indices(&self, shape: &[usize], rank: usize) -> Option<Vec<Vec<Range<usize>>>> {
        if shape.len() != self.mapping.ranges.len() || rank >= self.grid.size() {
            return None;
        }
        let unsigned = |run: Range<i64>| run.start as usize..run.end as usize;
        let shares = self.distribution(shape).shares(rank);
        Some(shares.iter().map(|share| share.runs().map(unsigned).collect()).collect())
    }

    /// Whether every process has the whole array.
    pub fn is_replicated(&self) -> bool {
        self.mapping.is_replicated()
    }

    #[doc(hidden)]
    pub fn distribution(&self, shape: &[usize]) -> Distribution {
        let extents: Vec<_> = shape.iter().map(|&extent| extent as i64).collect();
        Distribution::new(&self.grid, &self.mapping, &extents)
    }

    /// The extents of what process `rank` has of an array of `shape`.
    #[doc(hidden)]
    pub fn piece_shape(&self, shape: &[usize], rank: usize) -> Vec<usize> {
        self.distribution(shape).piece_shape(rank).into_iter().map(|count| count as usize).collect()
    }

    /// The mapping of the array with its axes in reverse order.
    #[doc(hidden)]
    pub fn transposed(&self) -> Self {
        let mut transposed = self.clone();
        transposed.mapping.ranges.reverse();
        transposed
    }
}

impl fmt::Display for Mapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.mapping.fmt(f)
    }
}

/// Where the arguments and the results of a function live.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Placement {
    /// The number of processes along each dimension of the grid.
    pub grid: Vec<usize>,
    /// The mapping of each argument.
    pub arguments: Vec<Mapping>,
    /// That of each result.
    pub results: Vec<Mapping>,
}

impl Executable {
    /// Where the arguments and the results of `entry` live, in a program that was compiled for a grid.
    pub fn placement(&self, entry: &str) -> Result<Placement> {
        let (signature, number) = self.entry(entry)?;
        let arr_native::Signature { parameters, results, grid, .. } = self.library.signature(number);
        let lacking = || {
            Error::new(signature.position.clone(), "expected a program compiled for a grid, but it has none")
        };
        let grid = grid.as_ref().ok_or_else(lacking)?;
        let mapping =
            |stored: &arr_native::Stored| Mapping { grid: grid.clone(), mapping: stored.mapped().mapping };
        let [arguments, results] = [parameters, results].map(|all| all.iter().map(mapping).collect());
        Ok(Placement { grid: grid.extents().to_vec(), arguments, results })
    }

    /// Calls `entry` on every process of `world`, each of which must call this with its own pieces. If one fails, all
    /// give its error. Only an error of MPI itself is given at once, while others may be waiting; the world is then unusable.
    pub fn run_on(
        &self,
        world: &World,
        entry: &str,
        inputs: &[Piece<View>],
        threads: NonZeroUsize,
    ) -> Result<Vec<Piece>> {
        Ok(self.run_mapped(world, entry, inputs, threads)?.into_iter().map(|result| result.0).collect())
    }

    /// [`Self::run_on`], with the mapping of each result: see [`Program::leave_results_unmapped`](crate::Program::leave_results_unmapped).
    #[doc(hidden)]
    pub fn run_mapped(
        &self,
        world: &World,
        entry: &str,
        inputs: &[Piece<View>],
        threads: NonZeroUsize,
    ) -> Result<Vec<(Piece, Mapping)>> {
        let (signature, number) = self.entry(entry)?;
        let inputs: Vec<_> = inputs.iter().map(|piece| (&piece.shape[..], &piece.elements)).collect();
        let mut results = self
            .library
            .call_on(&world.0, number, &inputs, threads.get())
            .map_err(|fault| signature.located(fault))?;
        let (mut mappings, sections) =
            (self.placement(entry)?.results, &self.library.signature(number).sections);
        for (section, (_, bounds)) in sections.iter().zip(results.split_off(signature.results.len())) {
            let (mapping, (shape, elements)) = (&mut mappings[section.result], &mut results[section.result]);
            (*shape, mapping.mapping) = crate::section::locate(section, &bounds);
            // Compiled code does not mind which axis of an empty piece is the empty one.
            if elements.is_empty() {
                *elements = Array::zeroed(elements.element(), &mapping.piece_shape(shape, world.rank()))
                    .map_err(|why| Error::new(signature.position.clone(), why))?;
            }
        }
        let piece = |(i, ((shape, elements), mapping))| {
            Ok((Piece { shape, elements: signature.typed(i, elements)? }, mapping))
        };
        results.into_iter().zip(mappings).enumerate().map(piece).collect()
    }
}
