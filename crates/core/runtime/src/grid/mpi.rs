//! MPI as a [`Transport`]. It uses the C interface, as the crate's own wrappers drop every status.

use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;
use std::sync::{Mutex, MutexGuard, PoisonError};

use mpi::Threading;
use mpi::environment::Universe;
use mpi::ffi::{self, MPI_Comm};

use super::{Request, Transport, World};
use crate::Fault;

/// Taken for all use of MPI, unless it allows several threads at once.
static TURN: Mutex<()> = Mutex::new(());

struct Mpi {
    /// Our own duplicate, so that our messages never meet the host's; or why there is none.
    communicator: Result<MPI_Comm, Fault>,
    rank: c_int,
    size: c_int,
    /// Ends MPI, after the communicator is freed, if we started it.
    universe: Option<Universe>,
}

// SAFETY: a communicator is a handle that any thread may use, and `take_turn` keeps to MPI's level of thread support.
unsafe impl Send for Mpi {}
// SAFETY: as above.
unsafe impl Sync for Mpi {}

/// Calls a function of MPI, in an `unsafe` block, and gives a fault for its status.
macro_rules! checked {
    ($function:ident($($argument:expr),*)) => {
        check(stringify!($function), ffi::$function($($argument),*))
    };
}

fn check(function: &str, status: c_int) -> Result<(), Fault> {
    if status == 0 {
        return Ok(());
    }
    let (mut text, mut len) = ([0u8; ffi::MPI_MAX_ERROR_STRING as usize], 0);
    // SAFETY: the text has the room that MPI asks for. If this fails too, it stays empty.
    unsafe { ffi::MPI_Error_string(status, text.as_mut_ptr().cast(), &mut len) };
    Err(Fault::unlocated(format_args!(
        "{function} failed: {}",
        String::from_utf8_lossy(&text[..len as usize])
    )))
}

/// Waits until this thread may call MPI, or says why it never may.
fn take_turn() -> Result<Option<MutexGuard<'static, ()>>, Fault> {
    let [mut has_ended, mut level, mut is_main] = [0; 3];
    // SAFETY: any thread may ask these, and the first at any time.
    unsafe {
        checked!(MPI_Finalized(&mut has_ended))?;
        if has_ended != 0 {
            return Err(Fault::unlocated("expected a communicator, while MPI is running"));
        }
        checked!(MPI_Query_thread(&mut level))?;
        checked!(MPI_Is_thread_main(&mut is_main))?;
    }
    match Threading::from(level) {
        Threading::Multiple => Ok(None),
        Threading::Single | Threading::Funneled if is_main == 0 => Err(Fault::unlocated(
            "expected MPI_THREAD_SERIALIZED or more, for a call from another thread than MPI's main one",
        )),
        _ => Ok(Some(TURN.lock().unwrap_or_else(PoisonError::into_inner))),
    }
}

impl World {
    /// Starts MPI, and gives all its processes. MPI ends when the last clone is dropped, and cannot start again.
    pub fn start() -> Result<Self, Fault> {
        let started = {
            let _turn = TURN.lock();
            mpi::initialize_with_threading(Threading::Serialized)
        };
        let (universe, _) =
            started.ok_or_else(|| Fault::unlocated("cannot start MPI: it has been started before"))?;
        // SAFETY: MPI is running, until the universe is dropped.
        let mpi = unsafe { Mpi::new(ffi::RSMPI_COMM_WORLD, Some(universe)) };
        mpi.communicator.clone().map(|_| Self::new(mpi))
    }

    /// The processes of the host's communicator, all of which must call this. If it cannot be used, as an
    /// inter-communicator cannot, each call on the result says why.
    ///
    /// # Safety
    ///
    /// `communicator` must point to a live `MPI_Comm` of the library that this crate is linked with. The host's own calls
    /// of MPI must not overlap ours, unless MPI allows that.
    pub unsafe fn from_communicator(communicator: *const c_void) -> Self {
        // SAFETY: the caller's promise.
        Self::new(unsafe { Mpi::new(*communicator.cast(), None) })
    }
}

impl Mpi {
    /// # Safety
    ///
    /// `hosts` must be null or live.
    unsafe fn new(hosts: MPI_Comm, universe: Option<Universe>) -> Self {
        let (mut rank, mut size, mut is_inter, mut ours) = (0, 1, 0, MaybeUninit::uninit());
        // SAFETY: the caller's promise; the duplicate is then ours.
        let mut duplicate = || unsafe {
            let _turn = take_turn()?;
            if hosts.0 == ffi::RSMPI_COMM_NULL.0 {
                return Err(Fault::unlocated("expected a communicator, but got MPI_COMM_NULL"));
            }
            checked!(MPI_Comm_rank(hosts, &mut rank))?;
            checked!(MPI_Comm_size(hosts, &mut size))?;
            checked!(MPI_Comm_test_inter(hosts, &mut is_inter))?;
            if is_inter != 0 {
                return Err(Fault::unlocated(
                    "expected an intra-communicator, but got an inter-communicator",
                ));
            }
            checked!(MPI_Comm_dup(hosts, ours.as_mut_ptr()))?;
            checked!(MPI_Comm_set_errhandler(ours.assume_init(), ffi::RSMPI_ERRORS_RETURN))?;
            Ok(ours.assume_init())
        };
        Self { communicator: duplicate(), rank, size, universe }
    }

    fn ranks(&self) -> Result<MPI_Comm, Fault> {
        self.communicator.clone()
    }
}

impl Transport for Mpi {
    fn rank(&self) -> usize {
        self.rank as usize
    }

    fn size(&self) -> usize {
        self.size as usize
    }

    fn take_turn(&self) -> Result<Option<MutexGuard<'static, ()>>, Fault> {
        self.ranks().and_then(|_| take_turn())
    }

    fn close(&mut self, is_in_step: bool) {
        // Ending MPI waits for the others, which may be waiting for us. The launcher stops them if we do not end it.
        let (Ok(_turn), true) = (take_turn(), is_in_step) else {
            return std::mem::forget(self.universe.take());
        };
        if let Ok(communicator) = &mut self.communicator {
            // SAFETY: it is our duplicate, which nothing uses now. There is nobody to tell of a failure.
            unsafe { ffi::MPI_Comm_free(communicator) };
        }
        self.universe = None;
    }

    fn minimum(&self, values: &mut [i64]) -> Result<(), Fault> {
        // `mpi-sys` has no `MPI_IN_PLACE`.
        let mine = values.to_vec();
        let (start, len) = (values.as_mut_ptr().cast(), values.len() as c_int);
        // SAFETY: the length is the slice's.
        unsafe {
            checked!(MPI_Allreduce(
                mine.as_ptr().cast(),
                start,
                len,
                ffi::RSMPI_INT64_T,
                ffi::RSMPI_MIN,
                self.ranks()?
            ))
        }
    }

    fn all_gather(&self, mine: &[u8], all: &mut [u8]) -> Result<(), Fault> {
        let (from, to, part) = (mine.as_ptr().cast(), all.as_mut_ptr().cast(), mine.len() as c_int);
        // SAFETY: `all` has room for the part of each process.
        unsafe {
            checked!(MPI_Allgather(
                from,
                part,
                ffi::RSMPI_UINT8_T,
                to,
                part,
                ffi::RSMPI_UINT8_T,
                self.ranks()?
            ))
        }
    }

    fn all_to_all(&self, outgoing: &[u8], incoming: &mut [u8]) -> Result<(), Fault> {
        let (from, to, part) =
            (outgoing.as_ptr().cast(), incoming.as_mut_ptr().cast(), outgoing.len() as c_int / self.size);
        // SAFETY: both have a part for each process.
        unsafe {
            checked!(MPI_Alltoall(
                from,
                part,
                ffi::RSMPI_UINT8_T,
                to,
                part,
                ffi::RSMPI_UINT8_T,
                self.ranks()?
            ))
        }
    }

    fn broadcast(&self, root: usize, bytes: &mut [u8]) -> Result<(), Fault> {
        let (start, len) = (bytes.as_mut_ptr().cast(), bytes.len() as c_int);
        // SAFETY: the length is the slice's.
        unsafe { checked!(MPI_Bcast(start, len, ffi::RSMPI_UINT8_T, root as c_int, self.ranks()?)) }
    }

    unsafe fn post(&self, peer: usize, is_outgoing: bool, bytes: *mut [u8]) -> Result<Request, Fault> {
        let (mut request, start, len) = (Request::default(), bytes.cast(), bytes.len() as c_int);
        // SAFETY: the caller's promise. An `MPI_Request` is a pointer or an `int`.
        unsafe {
            let (byte, peer, handle) = (ffi::RSMPI_UINT8_T, peer as c_int, (&raw mut request).cast());
            match is_outgoing {
                true => checked!(MPI_Isend(start, len, byte, peer, 0, self.ranks()?, handle))?,
                false => checked!(MPI_Irecv(start, len, byte, peer, 0, self.ranks()?, handle))?,
            }
        }
        Ok(request)
    }

    fn wait(&self, mut request: Request) -> Result<(), Fault> {
        // SAFETY: `post` made the request.
        unsafe { checked!(MPI_Wait((&raw mut request).cast(), ffi::RSMPI_STATUS_IGNORE)) }
    }
}
