//! Equality saturation over array skeletons, on `egg`. Nothing here knows MLIR.
//!
//! A [`Term`] is one skeleton in index notation: an index space, and an affine [`Read`] of each operand. Slices,
//! transposes and orientations are therefore edges, and a rule need not know how its operands were arranged.
//! A [`Graph`] keeps its terms in a normal form, [`Graph::saturate`] applies the [`rules`] within bounds, and
//! [`Graph::extract`] gives the cheapest [`Program`]. `docs/rewriting.md` has the equations.
//!
//! Every term is total: its scalar functions cannot fault, and its reads are in range. So no rule can add an
//! error, whatever it moves out of an empty axis.

mod analysis;
mod cost;
mod explain;
mod extract;
mod function;
mod graph;
mod index;
mod notation;
pub mod rules;
mod saturate;
mod size;
mod term;

pub use egg::Id;
pub use extract::{Goal, Program, Statement};
pub use function::{Flags, Function, Operator};
pub use graph::{Cause, Graph};
pub use index::{Index, Read};
pub use saturate::{Bound, Bounds};
pub use size::{Extent, Size, Symbol};
pub use term::{Kind, Skeleton, Term};
