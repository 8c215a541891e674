//! Handles, builders and pass plumbing over `melior`. Of the `arr` dialect, only the ops' names are known here.
//!
//! [`Op`], [`Value`], [`Block`], [`Type`], [`Attr`] and [`Location`] are copyable, hashable handles with
//! the contract of their C++ namesakes: one is valid until what it names is erased or its context is
//! dropped. `melior`'s borrows do not survive in-place rewriting, so we drop them here, once. This crate is
//! for the compiler's own use, and its handles never reach an embedder.
//!
//! Hashes are addresses. Never let the iteration order of a hash table decide what IR is built.

mod affine;
mod arith;
mod attr;
mod block;
mod builder;
mod constant;
mod context;
mod diagnostic;
mod erased;
mod float;
pub mod func;
mod glue;
mod handle;
pub mod limits;
mod location;
mod mapping;
pub mod nested;
mod op;
mod opcode;
pub mod pass;
pub mod scf;
mod scoped;
mod types;
mod value;
mod vector;

pub use affine::{AffineExpr, AffineOperator};
pub use arith::Predicate;
pub use arr_array::{DataType, Element, Float, Half, MAX_RANK};
pub use attr::Attr;
pub use block::Block;
pub use builder::{Builder, OpSpec};
pub use context::Context;
pub use diagnostic::{Error, Result};
pub use float::{FastMath, FloatPredicate};
pub use location::{Location, Position};
pub use mapping::Mapping;
pub use op::Op;
pub use opcode::{Dialect, Opcode};
pub use scoped::{Scope, ScopedMap};
pub use types::{DYNAMIC, Shape, Type};
pub use value::{Use, Value};
