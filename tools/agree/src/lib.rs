//! Differential testing: seeded inputs for a function, and the rules by which two runs of it agree.

mod attributes;
mod check;
mod compare;
mod inputs;

pub use attributes::read_tests;
pub use check::{Candidate, Disagreement, Engine, Test};
pub use compare::Tolerance;
pub use inputs::{Extents, Parameter, Round, Values};
