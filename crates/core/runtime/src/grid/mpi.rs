//! MPI as a [`Transport`].

use std::ffi::c_void;
use std::mem::MaybeUninit;

use mpi::collective::SystemOperation;
use mpi::environment::Universe;
use mpi::point_to_point::send_receive_into;
use mpi::topology::{Process, SimpleCommunicator};
use mpi::traits::{Communicator, CommunicatorCollectives, Destination, FromRaw, Root, Source};
use mpi::{Threading, ffi};

use super::{Transport, World};
use crate::Fault;

struct Mpi {
    /// Our own duplicate, so that our messages never meet the host's.
    communicator: SimpleCommunicator,
    /// Ends MPI, after the communicator is freed, if we started it.
    universe: Option<Universe>,
}

// SAFETY: a communicator is a handle that any thread may use, and a `World` is used by one at a time.
unsafe impl Send for Mpi {}
// SAFETY: as above.
unsafe impl Sync for Mpi {}

impl World {
    /// Starts MPI, and gives all its processes. MPI ends when the last clone is dropped, and cannot start again.
    pub fn start() -> Result<Self, Fault> {
        let started = mpi::initialize_with_threading(Threading::Serialized);
        let (universe, _) =
            started.ok_or_else(|| Fault::unlocated("cannot start MPI: it has been started before"))?;
        Ok(Self::new(Mpi { communicator: universe.world().duplicate(), universe: Some(universe) }))
    }

    /// The processes of the host's communicator, all of which must call this.
    ///
    /// # Safety
    ///
    /// `communicator` must point to a live `MPI_Comm` that is no inter-communicator, of the library that this crate is
    /// linked with. MPI must outlive the result, and allow calls from each thread that uses it.
    pub unsafe fn from_communicator(communicator: *const c_void) -> Self {
        let mut duplicate = MaybeUninit::uninit();
        // SAFETY: the caller's promise; the duplicate is then ours.
        let communicator = unsafe {
            ffi::MPI_Comm_dup(*communicator.cast(), duplicate.as_mut_ptr());
            SimpleCommunicator::from_raw(duplicate.assume_init())
        };
        Self::new(Mpi { communicator, universe: None })
    }
}

impl Drop for Mpi {
    fn drop(&mut self) {
        // Ending MPI waits for the others, which may be waiting for us.
        if self.universe.is_some() && std::thread::panicking() {
            self.communicator.abort(1);
        }
    }
}

impl Mpi {
    fn process(&self, rank: usize) -> Process<'_> {
        self.communicator.process_at_rank(rank as mpi::Rank)
    }
}

impl Transport for Mpi {
    fn rank(&self) -> usize {
        self.communicator.rank() as usize
    }

    fn size(&self) -> usize {
        self.communicator.size() as usize
    }

    fn minimum(&self, value: i64) -> i64 {
        let mut least = value;
        self.communicator.all_reduce_into(&value, &mut least, SystemOperation::min());
        least
    }

    fn all_gather(&self, mine: &[u8], all: &mut [u8]) {
        self.communicator.all_gather_into(mine, all);
    }

    fn all_to_all(&self, outgoing: &[u8], incoming: &mut [u8]) {
        self.communicator.all_to_all_into(outgoing, incoming);
    }

    fn broadcast(&self, root: usize, bytes: &mut [u8]) {
        self.process(root).broadcast_into(bytes);
    }

    fn exchange(&self, outgoing: Option<(usize, &[u8])>, incoming: Option<(usize, &mut [u8])>) {
        match (outgoing, incoming) {
            (Some((to, sent)), Some((from, received))) => {
                send_receive_into(sent, &self.process(to), received, &self.process(from));
            }
            (Some((to, sent)), None) => self.process(to).send(sent),
            (None, Some((from, received))) => _ = self.process(from).receive_into(received),
            (None, None) => {}
        }
    }
}
