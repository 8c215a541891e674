//! What the C functions of a generated library call. `arr-native` writes those, and declares these to them.
//!
//! Each library has its own copy of the run-time library, as all these symbols are local to it.

mod grid;

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::Relaxed};

use crate::c_call::{self, Argument, Call, Failure, Function, Options, Outcome, Status};
use crate::processor;

/// 0 for the default.
static THREADS: AtomicI32 = AtomicI32::new(0);

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// A function of the library.
#[repr(C)]
struct Exported {
    function: Function,
    /// Its `file:line:column`.
    location: *const c_char,
    /// LLVM's name of the processor, and its features between spaces.
    cpu: *const c_char,
    features: *const c_char,
}

#[cfg_attr(standalone, unsafe(export_name = "arr.call"))]
unsafe extern "C" fn call(
    exported: &Exported,
    arguments: *const Argument,
    results: *mut Outcome,
    options: Option<&Options>,
) -> Status {
    // SAFETY: the generated function describes its own entry point, and its caller follows the header.
    unsafe {
        let call = exported.call(arguments, results, options);
        exported.conclude(exported.check_processor().and_then(|()| call.run()))
    }
}

#[cfg_attr(standalone, unsafe(export_name = "arr.error"))]
extern "C" fn error() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[cfg_attr(standalone, unsafe(export_name = "arr.free"))]
extern "C" fn free(result: *mut c_void) {
    c_call::free(result);
}

#[cfg_attr(standalone, unsafe(export_name = "arr.set_threads"))]
extern "C" fn set_threads(threads: c_int) {
    THREADS.store(threads, Relaxed);
}

impl Exported {
    fn call(&self, arguments: *const Argument, results: *mut Outcome, options: Option<&Options>) -> Call<'_> {
        let mut options = options.copied().unwrap_or_default();
        if options.threads <= 0 {
            options.threads = THREADS.load(Relaxed);
        }
        Call { function: &self.function, arguments, results, options }
    }

    /// Keeps the message of a failure for this thread, and gives the status.
    ///
    /// # Safety
    ///
    /// `location` must be a C string.
    unsafe fn conclude(&self, outcome: Result<(), Failure>) -> Status {
        let Err(failure) = outcome else { return Status::Ok };
        // SAFETY: the caller's promise.
        let message = failure.message(&unsafe { CStr::from_ptr(self.location) }.to_string_lossy());
        // A thread that is ending has nowhere to keep it.
        let _ = MESSAGE.try_with(|kept| kept.replace(CString::new(message).unwrap_or_default()));
        failure.status
    }

    /// # Safety
    ///
    /// `cpu` and `features` must be C strings.
    unsafe fn check_processor(&self) -> Result<(), Failure> {
        static SUFFICES: AtomicBool = AtomicBool::new(false);
        if !SUFFICES.load(Relaxed) {
            // SAFETY: the caller's promise.
            let [cpu, features] =
                [self.cpu, self.features].map(|text| unsafe { CStr::from_ptr(text) }.to_string_lossy());
            if let Some(problem) = processor::shortfall(&cpu, features.split(' ')) {
                return Err(Failure::new(Status::UnsupportedCpu, problem));
            }
            SUFFICES.store(true, Relaxed);
        }
        Ok(())
    }
}
