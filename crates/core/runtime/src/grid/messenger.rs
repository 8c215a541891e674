//! The caller's MPI as a [`Transport`], through C functions that a generated library defines with the caller's `mpi.h`.

use std::ffi::{c_int, c_void};

use super::Transport;

/// No process.
const NOBODY: c_int = -1;

/// The type of this name in `arr-native`'s `grid.c.in`. Each function first takes `communicator`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Messenger {
    communicator: *mut c_void,
    rank: c_int,
    size: c_int,
    minimum: unsafe extern "C" fn(*mut c_void, i64) -> i64,
    all_gather: unsafe extern "C" fn(*mut c_void, *const u8, *mut u8, c_int),
    all_to_all: unsafe extern "C" fn(*mut c_void, *const u8, *mut u8, c_int),
    broadcast: unsafe extern "C" fn(*mut c_void, c_int, *mut u8, c_int),
    exchange: unsafe extern "C" fn(*mut c_void, c_int, *const u8, c_int, c_int, *mut u8, c_int),
}

// SAFETY: only the thread that makes a call uses its messenger.
unsafe impl Send for Messenger {}
// SAFETY: as above.
unsafe impl Sync for Messenger {}

impl Transport for Messenger {
    fn rank(&self) -> usize {
        self.rank as usize
    }

    fn size(&self) -> usize {
        self.size as usize
    }

    fn minimum(&self, value: i64) -> i64 {
        // SAFETY: the communicator lives for the call.
        unsafe { (self.minimum)(self.communicator, value) }
    }

    fn all_gather(&self, mine: &[u8], all: &mut [u8]) {
        // SAFETY: `all` has room for the part of each process.
        unsafe { (self.all_gather)(self.communicator, mine.as_ptr(), all.as_mut_ptr(), mine.len() as c_int) }
    }

    fn all_to_all(&self, outgoing: &[u8], incoming: &mut [u8]) {
        let part = outgoing.len() as c_int / self.size;
        // SAFETY: both have a part for each process.
        unsafe { (self.all_to_all)(self.communicator, outgoing.as_ptr(), incoming.as_mut_ptr(), part) }
    }

    fn broadcast(&self, root: usize, bytes: &mut [u8]) {
        // SAFETY: the length is the slice's.
        unsafe {
            (self.broadcast)(self.communicator, root as c_int, bytes.as_mut_ptr(), bytes.len() as c_int)
        }
    }

    fn exchange(&self, outgoing: Option<(usize, &[u8])>, incoming: Option<(usize, &mut [u8])>) {
        let (to, sent) = outgoing.map_or((NOBODY, &[][..]), |(to, bytes)| (to as c_int, bytes));
        let (from, received) = incoming.map_or((NOBODY, &mut [][..]), |(from, bytes)| (from as c_int, bytes));
        let (count, room) = (sent.len() as c_int, received.len() as c_int);
        // SAFETY: the lengths are the slices'.
        unsafe {
            (self.exchange)(self.communicator, to, sent.as_ptr(), count, from, received.as_mut_ptr(), room)
        }
    }
}
