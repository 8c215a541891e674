//! Running a program on a grid of processes.

use std::num::NonZeroUsize;

use arr_array::{Array, View};
use arr_distribution::{Distribution, Grid, Mapping};
use arr_runtime::World;

use crate::{Error, Executable, Result};

/// One process's part of an array.
pub struct Piece<Elements = Array> {
    /// The extents of the whole array.
    pub shape: Vec<usize>,
    /// The elements that the process has, as [`Distribution::piece`] lists them.
    pub elements: Elements,
}

/// Where the arguments and the results of a function live.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Placement {
    /// The grid.
    pub grid: Grid,
    /// The mapping of each argument.
    pub arguments: Vec<Mapping>,
    /// That of each result.
    pub results: Vec<Mapping>,
}

impl Placement {
    /// Who has what of an array of `shape`, with one of the mappings.
    pub fn distribution(&self, mapping: &Mapping, shape: &[usize]) -> Distribution {
        Distribution::new(&self.grid, mapping, &shape.iter().map(|&extent| extent as i64).collect::<Vec<_>>())
    }
}

impl Executable {
    /// Where the arguments and the results of `entry` live, in a program that was compiled for a grid.
    pub fn placement(&self, entry: &str) -> Result<Placement> {
        let (signature, number) = self.entry(entry)?;
        let arr_jit::Signature { parameters, results, grid, .. } = self.library.signature(number);
        let lacking = || {
            Error::new(signature.position.clone(), "expected a program compiled for a grid, but it has none")
        };
        let [arguments, results] =
            [parameters, results].map(|all| all.iter().map(|stored| stored.mapped().mapping).collect());
        Ok(Placement { grid: grid.clone().ok_or_else(lacking)?, arguments, results })
    }

    /// Calls `entry` on every process of `world`, each of which must call this with its own pieces. If one fails, all
    /// give its error.
    pub fn run_on(
        &self,
        world: &World,
        entry: &str,
        inputs: &[Piece<View>],
        threads: NonZeroUsize,
    ) -> Result<Vec<Piece>> {
        let (signature, number) = self.entry(entry)?;
        let inputs: Vec<_> = inputs.iter().map(|piece| (&piece.shape[..], &piece.elements)).collect();
        let results = self
            .library
            .call_on(world, number, &inputs, threads.get())
            .map_err(|fault| signature.located(fault))?;
        Ok(results.into_iter().map(|(shape, elements)| Piece { shape, elements }).collect())
    }
}
