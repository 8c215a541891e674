//! What compiled code calls at run time. It needs neither LLVM nor MLIR.
//!
//! Every compiled function takes a [`Context`] and returns whether it failed. The function that detects a fault
//! records it in the context, and each caller just returns: the context knows every live array, so nothing has
//! to be cleaned up on the way out.

pub mod abi;
mod blocking;
mod context;
mod pool;
mod stack;
mod team;

pub use blocking::Blocking;
pub use context::{Context, Fault};
pub use pool::{Block, Detached};
