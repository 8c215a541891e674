//! What compiled code calls at run time. It needs neither LLVM nor MLIR.
//!
//! Every compiled function takes a [`Context`] and returns whether it failed. The function that detects a fault
//! records it in the context, and each caller just returns: the context knows every live array, so nothing has
//! to be cleaned up on the way out.
//!
//! `arr-native` compiles these sources with `rustc` alone, under `cfg(standalone)`, for generated libraries to carry. So
//! they use no other crate but `arr-distribution`, unless behind a feature.

pub mod abi;
mod block;
mod blocking;
pub mod c_call;
mod context;
mod copy;
mod cores;
mod demand;
mod fault;
mod floats;
mod grid;
pub mod guard;
mod host;
pub mod kept;
mod lent;
#[cfg_attr(not(standalone), expect(dead_code, reason = "only C calls it"))]
mod library;
mod pool;
mod process;
pub mod processor;
pub mod profile;
mod routine;
mod sort;
mod stack;
mod system;
mod team;
mod valgrind;

use block::Block;
pub use blocking::Blocking;
pub use context::Context;
pub use cores::{default_threads, requested_threads};
pub use fault::Fault;
pub use floats::with_default_floats;
pub use grid::{Mapped, Placed, Request, Transport, World};
pub use host::{Destination, Input, Options, Output, Passing, Place, Storage, call};
pub use pool::Detached;
