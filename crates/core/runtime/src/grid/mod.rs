//! Running on a grid of processes.
//!
//! Before each round of messages, and at the end of a call, the processes *agree* that none has failed. One that fails
//! returns from its call, and its closing agreement meets the next one of each of the others. So they all end with the
//! same fault, and no message is ever left in flight.
//!
//! An error of MPI itself is different. The process that gets it sends nothing more, and returns at once.

mod call;
mod cursor;
mod exchange;
mod irregular;
mod messenger;
#[cfg(feature = "mpi")]
mod mpi;
pub(crate) mod ops;
mod regular;
mod route;
mod transport;
mod world;

pub use call::{Mapped, Placed};
pub(crate) use messenger::{Messenger, Problem};
pub use transport::{Request, Transport};
pub use world::World;
