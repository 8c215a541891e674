//! The cores that this process may use, and how many threads a call gets unless it asks for a number.

use std::collections::BTreeSet;
use std::ffi::{CStr, CString, c_int, c_void};
use std::mem::transmute;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::{env, fs, process, thread};

use crate::system;

/// 0 until it is known.
static DEFAULT_THREADS: AtomicUsize = AtomicUsize::new(0);

/// With any of these set, OpenMP confines the host's thread to one of its places.
const BINDING_VARIABLES: [&str; 4] = ["OMP_PROC_BIND", "OMP_PLACES", "GOMP_CPU_AFFINITY", "KMP_AFFINITY"];
const OPENMP_LIBRARIES: [&str; 3] = ["/libgomp", "/libomp", "/libiomp"];

/// What the environment asks for, or else one for each core that affinity and CPU quotas leave to this process.
pub fn default_threads() -> NonZeroUsize {
    NonZeroUsize::new(DEFAULT_THREADS.load(Relaxed)).unwrap_or_else(|| {
        let threads = requested_threads().unwrap_or_else(count_cores);
        DEFAULT_THREADS.store(threads.get(), Relaxed);
        threads
    })
}

/// The first number of `ARR_NUM_THREADS` or else of `OMP_NUM_THREADS`, which may be a list.
pub fn requested_threads() -> Option<NonZeroUsize> {
    let number = |name| env::var(name).ok()?.split(',').next()?.trim().parse().ok();
    ["ARR_NUM_THREADS", "OMP_NUM_THREADS"].into_iter().find_map(number)
}

pub(crate) fn forget() {
    DEFAULT_THREADS.store(0, Relaxed);
}

/// The standard library knows the quotas, but counts only the calling thread's cores.
fn count_cores() -> NonZeroUsize {
    let (own, all) = (Cores::of(0), Cores::of_process());
    let is_widened = own != all && all.confine();
    let count = thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
    if is_widened {
        own.confine();
    }
    count
}

/// An affinity mask, as wide as Linux allows.
#[derive(Clone, PartialEq, Eq)]
pub(crate) struct Cores([u64; 128]);

impl Cores {
    const NONE: Self = Self([0; 128]);

    /// Those of a thread, which is this one for 0.
    fn of(thread: c_int) -> Self {
        let mut cores = Self::NONE;
        // SAFETY: the size is the mask's.
        unsafe { system::sched_getaffinity(thread, size_of::<Self>(), cores.0.as_mut_ptr()) };
        cores
    }

    /// Those of this thread, of the main thread, and of OpenMP's places.
    pub fn of_process() -> Self {
        let mut cores = Self::of(0);
        Self::of(process::id() as c_int).iter().for_each(|core| cores.insert(core));
        if BINDING_VARIABLES.iter().any(|name| env::var_os(name).is_some()) {
            let places = loaded_openmp().into_iter().filter_map(|library| cores_of_places(&library));
            places.flatten().for_each(|core| cores.insert(core as usize));
        }
        cores
    }

    fn insert(&mut self, core: usize) {
        if let Some(word) = self.0.get_mut(core / 64) {
            *word |= 1 << (core % 64);
        }
    }

    fn iter(&self) -> impl Iterator<Item = usize> + Clone {
        let words = self.0.iter().enumerate().filter(|(_, word)| **word != 0);
        words.flat_map(|(at, word)| {
            (0..64).filter(move |bit| word >> bit & 1 == 1).map(move |bit| 64 * at + bit)
        })
    }

    /// Lets this thread run on just these, and says whether the system agreed.
    pub fn confine(&self) -> bool {
        // SAFETY: the size is the mask's.
        unsafe { system::sched_setaffinity(0, size_of::<Self>(), self.0.as_ptr()) == 0 }
    }
}

/// The core that this thread is on, if the system says.
pub(crate) fn current() -> Option<usize> {
    system::sched_getcpu().try_into().ok()
}

/// Moves this thread to another of its cores, the one `distance` after `core`, and leaves it free to move again.
pub(crate) fn move_away(core: usize, distance: usize) -> bool {
    let (allowed, mut target) = (Cores::of(0), Cores::NONE);
    let others =
        allowed.iter().filter(|&other| other > core).chain(allowed.iter().filter(|&other| other < core));
    let Some(other) = others.cycle().nth(distance - 1) else { return false };
    target.insert(other);
    // If somebody has set our affinity meanwhile, theirs stays.
    target.confine() && (Cores::of(0) != target || allowed.confine())
}

/// The files of the OpenMP libraries in this process. Python's packages bring their own, with no global symbols.
fn loaded_openmp() -> BTreeSet<CString> {
    let maps = fs::read("/proc/self/maps").unwrap_or_default();
    let maps = String::from_utf8_lossy(&maps);
    let files = maps.lines().filter_map(|line| Some(&line[line.find('/')?..]));
    let is_openmp = |file: &&str| OPENMP_LIBRARIES.iter().any(|name| file.contains(name));
    files.filter(is_openmp).filter_map(|file| CString::new(file).ok()).collect()
}

/// The cores in the places of the OpenMP library in `file`: those that the process had before it was confined.
fn cores_of_places(file: &CStr) -> Option<Vec<c_int>> {
    type Count = unsafe extern "C" fn() -> c_int;
    type Size = unsafe extern "C" fn(c_int) -> c_int;
    type List = unsafe extern "C" fn(c_int, *mut c_int);
    // SAFETY: nothing new is loaded. The standard gives the functions these types, and each list has room.
    unsafe {
        let library = system::dlopen(file.as_ptr(), system::RTLD_LAZY | system::RTLD_NOLOAD);
        if library.is_null() {
            return None;
        }
        let symbol = |name: &CStr| system::dlsym(library, name.as_ptr());
        let count = transmute::<*mut c_void, Option<Count>>(symbol(c"omp_get_num_places"));
        let size = transmute::<*mut c_void, Option<Size>>(symbol(c"omp_get_place_num_procs"));
        let list = transmute::<*mut c_void, Option<List>>(symbol(c"omp_get_place_proc_ids"));
        let cores = count.zip(size).zip(list).map(|((count, size), list)| {
            let of_place = |place| {
                let mut cores = vec![0; size(place).max(0) as usize];
                list(place, cores.as_mut_ptr());
                cores
            };
            (0..count()).flat_map(of_place).collect()
        });
        system::dlclose(library);
        cores
    }
}
