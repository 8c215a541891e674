//! What carries messages.

use std::sync::MutexGuard;

use crate::Fault;

/// A message that is under way, by whatever number its transport likes.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Request(pub u64);

/// The part of MPI that we use. Every process calls the collective methods in the same order.
pub trait Transport: Send + Sync {
    /// This process.
    fn rank(&self) -> usize;
    /// The number of processes.
    fn size(&self) -> usize;
    /// Waits until this thread may send messages, for as long as it holds the result; or says why it may not.
    fn take_turn(&self) -> Result<Option<MutexGuard<'static, ()>>, Fault> {
        Ok(None)
    }
    /// Ends its use. Unless this process `is_in_step`, the others may be waiting for it.
    fn close(&mut self, _is_in_step: bool) {}
    /// Replaces each of `values` by the least that any process has there.
    fn minimum(&self, values: &mut [i64]) -> Result<(), Fault>;
    /// Fills `all` with each process's `mine`, in rank order.
    fn all_gather(&self, mine: &[u8], all: &mut [u8]) -> Result<(), Fault>;
    /// Sends each process its equal part of `outgoing`, and fills `incoming` likewise.
    fn all_to_all(&self, outgoing: &[u8], incoming: &mut [u8]) -> Result<(), Fault>;
    /// Gives every process the `bytes` of `root`.
    fn broadcast(&self, root: usize, bytes: &mut [u8]) -> Result<(), Fault>;
    /// Starts to send `bytes` to `peer`, or else to receive them. Messages between two processes keep their order.
    ///
    /// # Safety
    ///
    /// Nothing else may use or free the bytes until [`Self::wait`] has succeeded.
    unsafe fn post(&self, peer: usize, is_outgoing: bool, bytes: *mut [u8]) -> Result<Request, Fault>;
    /// Waits for the end of a message.
    fn wait(&self, request: Request) -> Result<(), Fault>;
}
