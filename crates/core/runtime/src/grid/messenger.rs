//! The caller's MPI as a [`Transport`], through C functions that a generated library defines with the caller's `mpi.h`.

use std::ffi::{CStr, c_char, c_int, c_void};

use super::{Request, Transport};
use crate::Fault;

/// Why a function failed, or null.
#[repr(transparent)]
pub struct Problem(*const c_char);

impl Problem {
    pub fn check(self) -> Result<(), Fault> {
        if self.0.is_null() {
            return Ok(());
        }
        // SAFETY: only generated code makes these, from C strings that last for the call.
        Err(Fault::unlocated(unsafe { CStr::from_ptr(self.0) }.to_string_lossy()))
    }
}

/// The type of this name in `arr-native`'s `grid.c.in`. Each function first takes `link`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Messenger {
    link: *mut c_void,
    rank: c_int,
    size: c_int,
    minimum: unsafe extern "C" fn(*mut c_void, *mut i64, c_int) -> Problem,
    all_gather: unsafe extern "C" fn(*mut c_void, *const u8, *mut u8, c_int) -> Problem,
    all_to_all: unsafe extern "C" fn(*mut c_void, *const u8, *mut u8, c_int) -> Problem,
    broadcast: unsafe extern "C" fn(*mut c_void, c_int, *mut u8, c_int) -> Problem,
    post: unsafe extern "C" fn(*mut c_void, c_int, bool, *mut u8, c_int, &mut Request) -> Problem,
    wait: unsafe extern "C" fn(*mut c_void, Request) -> Problem,
    finish: unsafe extern "C" fn(*mut c_void) -> Problem,
}

// SAFETY: only the thread that makes a call uses its messenger.
unsafe impl Send for Messenger {}
// SAFETY: as above.
unsafe impl Sync for Messenger {}

impl Messenger {
    /// Frees the call's communicator.
    ///
    /// # Safety
    ///
    /// No copy of this may be used again.
    pub unsafe fn finish(&self) -> Result<(), Fault> {
        // SAFETY: the caller's promise.
        unsafe { (self.finish)(self.link) }.check()
    }
}

impl Transport for Messenger {
    fn rank(&self) -> usize {
        self.rank as usize
    }

    fn size(&self) -> usize {
        self.size as usize
    }

    fn minimum(&self, values: &mut [i64]) -> Result<(), Fault> {
        // SAFETY: the length is the slice's.
        unsafe { (self.minimum)(self.link, values.as_mut_ptr(), values.len() as c_int) }.check()
    }

    fn all_gather(&self, mine: &[u8], all: &mut [u8]) -> Result<(), Fault> {
        // SAFETY: `all` has room for the part of each process.
        unsafe { (self.all_gather)(self.link, mine.as_ptr(), all.as_mut_ptr(), mine.len() as c_int) }.check()
    }

    fn all_to_all(&self, outgoing: &[u8], incoming: &mut [u8]) -> Result<(), Fault> {
        let part = outgoing.len() as c_int / self.size;
        // SAFETY: both have a part for each process.
        unsafe { (self.all_to_all)(self.link, outgoing.as_ptr(), incoming.as_mut_ptr(), part) }.check()
    }

    fn broadcast(&self, root: usize, bytes: &mut [u8]) -> Result<(), Fault> {
        // SAFETY: the length is the slice's.
        unsafe { (self.broadcast)(self.link, root as c_int, bytes.as_mut_ptr(), bytes.len() as c_int) }
            .check()
    }

    unsafe fn post(&self, peer: usize, is_outgoing: bool, bytes: *mut [u8]) -> Result<Request, Fault> {
        let (mut request, length) = (Request::default(), bytes.len() as c_int);
        // SAFETY: the caller's promise.
        unsafe { (self.post)(self.link, peer as c_int, is_outgoing, bytes.cast(), length, &mut request) }
            .check()
            .map(|()| request)
    }

    fn wait(&self, request: Request) -> Result<(), Fault> {
        // SAFETY: the link lives for the call.
        unsafe { (self.wait)(self.link, request) }.check()
    }
}
