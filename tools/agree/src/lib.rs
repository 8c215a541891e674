//! Differential testing: seeded inputs for a function, and the rules by which two runs of it agree.

mod attributes;
mod check;
mod compare;
mod grid;
mod inputs;
mod reached;
mod schedules;
mod stock;
mod valgrind;

use attributes::public_functions;
pub use attributes::read_tests;
pub use check::{Candidate, Disagreement, Engine, Test};
pub use compare::Tolerance;
pub use grid::Grid;
pub use inputs::{Extents, Parameter, Round, Values};
pub use reached::Reached;
pub use schedules::draw_schedules;
pub use stock::Stock;
pub use valgrind::Valgrind;
