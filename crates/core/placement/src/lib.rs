//! Chooses where each array lives and each expression is computed, after Carpenter's *Notes on an Approach to
//! Calculation Placement in HPF*. Nothing here knows MLIR.
//!
//! A [`Program`] is arrays, the flows between them, and nests, each with an [`Expression`]. [`place`] gives a
//! [`Placement`], a table that a pass applies. `favoured` finds the notes' first solution without backtracking.
//! `search` prices the `candidates` of every array and subexpression, which `inference` widens and narrows, as a graph
//! that `solver` minimises.
//!
//! The price is one process's time: its share of the work, the bytes that it receives, a latency for each round of
//! messages, and the bytes that it holds. It leaves out the network's shape, contention, and that
//! several reads may share one message.

mod access;
mod candidates;
mod costs;
mod expression;
mod favoured;
mod inference;
mod program;
mod reading;
mod report;
mod search;
mod solver;
#[cfg(test)]
mod tests;

use std::str::FromStr;

use arr_distribution::{Grid, GridRequest, Mapping};

pub use costs::LARGE_BYTES;
pub use expression::{Expression, Kind, Node, Reference, Subscript};
pub use program::{Array, Effect, Flow, Nest, Program, Space};
pub use reading::{Located, Method, Reading};
pub use report::report;

/// How to choose.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Strategy {
    /// The notes' first solution, for one nest after another.
    Favoured,
    /// The least modelled cost that can be found in polynomial time.
    Cost,
}

impl FromStr for Strategy {
    type Err = ();

    fn from_str(text: &str) -> Result<Self, ()> {
        match text {
            "favoured" => Ok(Self::Favoured),
            "cost" => Ok(Self::Cost),
            _ => Err(()),
        }
    }
}

/// What was chosen for a program.
pub struct Placement {
    /// The grid.
    pub grid: Grid,
    /// The mapping of each array.
    pub arrays: Vec<Mapping>,
    /// What was chosen for each nest.
    pub nests: Vec<NestPlacement>,
    /// What was inferred of the axes of arguments and results, in words.
    pub inferred: Vec<String>,
    /// The modelled time, in units of one scalar operation.
    pub cost: f64,
}

/// What was chosen for a nest.
pub struct NestPlacement {
    /// Which process runs each point.
    pub mapping: Mapping,
    /// The subexpressions that are computed elsewhere and stored, each after those within it. Such an array has
    /// the nest's axes, with one element along those that it does not depend on.
    pub stored: Vec<(usize, Mapping)>,
    /// The reads for which each process asks the owners for single elements.
    pub gathered: Vec<usize>,
    /// The source map of each node, if the notes' phases chose it.
    labels: Option<Vec<favoured::Label>>,
}

/// Places `program` on the grid that is requested, or on the best of those that the request allows. A fixed grid
/// must have every dimension that a stated mapping names.
pub fn place(program: &Program, request: &GridRequest, strategy: Strategy) -> Placement {
    let grids = match request {
        GridRequest::Fixed(grid) => vec![grid.clone()],
        GridRequest::Auto(size) => candidates::grids(program, *size),
    };
    let placements = grids.into_iter().map(|grid| search::Search::new(program, grid).run(strategy));
    placements.min_by(|a, b| a.cost.total_cmp(&b.cost)).expect("every size has a grid")
}
