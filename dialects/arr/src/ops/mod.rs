//! Typed views and builders, in the groups that `ods/` has. A builder derives its result types.

pub mod common;
pub mod distribution;
pub mod index_space;
pub mod kernel;
pub mod memory;
pub mod nest;
pub mod ordered;
pub mod routine;
pub mod sequence;
pub mod skeleton;
pub mod symmetry;
