//! Process grids, and the slices of them that hold arrays.

use std::fmt;
use std::str::FromStr;

/// Processes arranged in a box, and ranked in row-major order. It is written like `2x3`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Grid(Vec<usize>);

/// The grid that a compilation is for. It is written like `2x3`, or `auto:6`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum GridRequest {
    /// This many processes, in the shape that suits the program.
    Auto(usize),
    /// This grid.
    Fixed(Grid),
}

/// The processes that differ from a lead process only along some dimensions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Group {
    /// A bit for each dimension along which the group extends.
    pub dimensions: u32,
    /// The member whose coordinates along those are all zero.
    pub lead: usize,
}

impl Grid {
    /// The most dimensions that a grid may have.
    pub(crate) const MOST_DIMENSIONS: usize = 8;
    /// The most processes.
    const MOST_RANKS: usize = 1 << 20;

    /// A grid of these extents, or why there is none.
    pub fn new(extents: Vec<usize>) -> Result<Self, String> {
        if !(1..=Self::MOST_DIMENSIONS).contains(&extents.len()) {
            return Err(format!(
                "expected 1 to {} dimensions, but got {}",
                Self::MOST_DIMENSIONS,
                extents.len()
            ));
        }
        let size = extents.iter().fold(1usize, |size, &extent| size.saturating_mul(extent));
        if !(1..=Self::MOST_RANKS).contains(&size) {
            return Err(format!("expected 1 to {} ranks, but got {size}", Self::MOST_RANKS));
        }
        Ok(Self(extents))
    }

    /// The number of processes along each dimension.
    pub fn extents(&self) -> &[usize] {
        &self.0
    }

    /// The number of processes.
    pub fn size(&self) -> usize {
        self.0.iter().product()
    }

    /// How far apart the ranks of neighbours along `dimension` are.
    pub fn stride(&self, dimension: usize) -> usize {
        self.0[dimension + 1..].iter().product()
    }

    /// Where `rank` lies along `dimension`.
    pub fn coordinate(&self, rank: usize, dimension: usize) -> usize {
        rank / self.stride(dimension) % self.0[dimension]
    }

    /// The process with the coordinates of `rank`, but zero along each of `dimensions`.
    pub fn project(&self, rank: usize, dimensions: u32) -> usize {
        let dropped = (0..self.0.len()).filter(|dimension| dimensions >> dimension & 1 == 1);
        rank - dropped
            .map(|dimension| self.coordinate(rank, dimension) * self.stride(dimension))
            .sum::<usize>()
    }

    /// A bit for each dimension.
    pub(crate) fn all_dimensions(&self) -> u32 {
        (1 << self.0.len()) - 1
    }
}

impl Group {
    /// Whether `rank` is a member.
    pub fn contains(self, grid: &Grid, rank: usize) -> bool {
        grid.project(rank, self.dimensions) == self.lead
    }
}

impl GridRequest {
    /// The number of processes.
    pub fn size(&self) -> usize {
        match self {
            Self::Auto(size) => *size,
            Self::Fixed(grid) => grid.size(),
        }
    }
}

impl fmt::Display for Grid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.iter().map(usize::to_string).collect::<Vec<_>>().join("x"))
    }
}

impl fmt::Display for GridRequest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Auto(size) => write!(f, "auto:{size}"),
            Self::Fixed(grid) => grid.fmt(f),
        }
    }
}

impl FromStr for GridRequest {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let number = |word: &str| {
            word.parse().map_err(|_| format!("expected a grid such as 4, 2x2 or auto:4, but got '{text}'"))
        };
        match text.strip_prefix("auto:") {
            Some(size) => Ok(Self::Auto(Grid::new(vec![number(size)?])?.size())),
            None => Ok(Self::Fixed(Grid::new(text.split('x').map(number).collect::<Result<_, _>>()?)?)),
        }
    }
}
