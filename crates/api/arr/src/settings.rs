//! The options of a compilation, as an embedder gives them. The passes have their own type, which works on the IR.

use std::fmt;
use std::str::FromStr;

use arr_distribution::Grid;

use crate::diagnostic::whole;
use crate::{Error, FloatMode, Result, Stage};

/// The options of a compilation. Start from the default, and change what you need.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// Which floating-point transformations are allowed.
    pub fp: FloatMode,
    /// LLVM's name of the processor; `None` for this machine's.
    pub cpu: Option<String>,
    /// Whether to drop the run-time checks that cannot be proved.
    pub unchecked: bool,
    /// Whether to explain decisions in remarks.
    pub remarks: bool,
    /// The optimisations that are turned off.
    pub disabled: Vec<Stage>,
    /// The processes to spread the program over; `None` for one that needs no MPI.
    pub grid: Option<GridRequest>,
    /// Whether to place arrays on it by Carpenter's first solution, and not by cost.
    pub favoured: bool,
    /// Whether kernels are timed, for `arr-run --profile`.
    #[doc(hidden)]
    pub profile: bool,
}

impl Settings {
    pub(crate) fn from_dialect(settings: arr_dialect::Settings) -> Self {
        let arr_dialect::Settings {
            fp,
            cpu,
            unchecked,
            remarks,
            disabled,
            grid,
            favoured,
            profile,
            brief: _,
        } = settings;
        Self { fp, cpu, unchecked, remarks, disabled, favoured, profile, grid: grid.map(GridRequest) }
    }

    pub(crate) fn to_dialect(&self) -> arr_dialect::Settings {
        let Self { fp, cpu, unchecked, remarks, disabled, grid, favoured, profile } = self.clone();
        arr_dialect::Settings {
            fp,
            cpu,
            unchecked,
            remarks,
            brief: false,
            profile,
            disabled,
            favoured,
            grid: grid.map(|grid| grid.0),
        }
    }
}

/// The grid of processes that a compilation is for. It is written like `2x3`, or `auto:6`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GridRequest(arr_distribution::GridRequest);

impl GridRequest {
    /// This many processes, in the shape that suits the program.
    pub fn auto(ranks: usize) -> Result<Self> {
        let line = Grid::new(vec![ranks]).map_err(refusal)?;
        Ok(Self(arr_distribution::GridRequest::Auto(line.size())))
    }

    /// This many processes along each dimension, ranked in row-major order.
    pub fn fixed(extents: &[usize]) -> Result<Self> {
        let grid = Grid::new(extents.to_vec()).map_err(refusal)?;
        Ok(Self(arr_distribution::GridRequest::Fixed(grid)))
    }

    /// The number of processes.
    pub fn size(&self) -> usize {
        self.0.size()
    }
}

fn refusal(problem: String) -> Error {
    Error::new(whole("<grid>"), problem)
}

impl FromStr for GridRequest {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        text.parse().map(Self)
    }
}

impl fmt::Display for GridRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
