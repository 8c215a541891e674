//! What the C functions of a generated library call. `arr-native` writes those, and declares these to them.
//!
//! Each library has its own copy of this state, as all these symbols are local to it.

mod grid;

use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use crate::abi::{Entry, items};
use crate::{Fault, Input, Output, Storage, default_threads, process, processor};

/// 0 for the default.
static THREADS: AtomicUsize = AtomicUsize::new(0);

thread_local! {
    static MESSAGE: RefCell<CString> = RefCell::default();
}

/// What a function returns.
#[derive(Clone, Copy)]
#[repr(C)]
enum Status {
    Ok,
    BadArgument,
    Fault,
    UnsupportedCpu,
}

/// Why a call failed, and where if not at the function.
struct Failure(Status, Option<String>, String);

#[repr(C)]
struct Call {
    entry: Entry,
    /// The function's `file:line:column`.
    location: *const c_char,
    /// LLVM's name of the processor, and its features between spaces.
    cpu: *const c_char,
    features: *const c_char,
    arguments: *const Argument,
    argument_count: usize,
    results: *const Place,
    result_count: usize,
}

#[repr(C)]
struct Argument {
    storage: Storage,
    data: *const u8,
    shape: *const i64,
    /// The extents of the parameter's type, with -1 for a dynamic one.
    expected: *const i64,
}

/// Where a result goes: a scalar itself, or an array's address and its extents.
#[repr(C)]
struct Place {
    storage: Storage,
    value: *mut c_void,
    shape: *mut i64,
}

#[cfg_attr(standalone, unsafe(export_name = "arr.call"))]
unsafe extern "C" fn call(call: &Call) -> Status {
    // SAFETY: the generated function describes its own entry point, and its caller follows the header.
    unsafe { call.conclude(call.run()) }
}

#[cfg_attr(standalone, unsafe(export_name = "arr.error"))]
extern "C" fn error() -> *const c_char {
    MESSAGE.try_with(|message| message.borrow().as_ptr()).unwrap_or(c"".as_ptr())
}

#[cfg_attr(standalone, unsafe(export_name = "arr.free"))]
extern "C" fn free(result: *mut c_void) {
    let result = process::shared().lent.remove(&result.addr());
    // Outside the lock, as it may unmap much.
    drop(result);
}

#[cfg_attr(standalone, unsafe(export_name = "arr.set_threads"))]
extern "C" fn set_threads(threads: c_int) {
    THREADS.store(usize::try_from(threads).unwrap_or(0), Relaxed);
}

fn threads() -> usize {
    match THREADS.load(Relaxed) {
        0 => default_threads().get(),
        threads => threads,
    }
}

impl Failure {
    fn bad(noun: &str, number: usize, problem: String) -> Self {
        Self(Status::BadArgument, None, format!("{noun} #{number}: {problem}"))
    }

    fn of_fault(fault: Fault) -> Self {
        Self(Status::Fault, Some(fault.location).filter(|location| !location.is_empty()), fault.message)
    }
}

impl Call {
    /// Keeps the message of a failure for this thread, and gives the status.
    ///
    /// # Safety
    ///
    /// `location` must be a C string.
    unsafe fn conclude(&self, outcome: Result<(), Failure>) -> Status {
        let Err(Failure(status, location, problem)) = outcome else { return Status::Ok };
        // SAFETY: the caller's promise.
        let location =
            location.unwrap_or_else(|| unsafe { CStr::from_ptr(self.location) }.to_string_lossy().into());
        let message = CString::new(format!("{location}: error: {problem}")).unwrap_or_default();
        // A thread that is ending has nowhere to keep it.
        let _ = MESSAGE.try_with(|kept| kept.replace(message));
        status
    }

    /// # Safety
    ///
    /// Each pointer must be null, or as the library's header says.
    unsafe fn run(&self) -> Result<(), Failure> {
        // SAFETY: the caller's promise; `Argument::shape` and `Argument::bytes` check the rest.
        unsafe {
            let shapes = self.shapes()?;
            let (arguments, places) =
                (items(self.arguments, self.argument_count), items(self.results, self.result_count));
            let mut inputs = Vec::new();
            for (number, (argument, shape)) in arguments.iter().zip(&shapes).enumerate() {
                let bytes = argument.bytes(shape).map_err(|why| Failure::bad("argument", number, why))?;
                inputs.push(Input { storage: argument.storage, shape, bytes });
            }
            let results: Vec<_> = places.iter().map(|place| place.storage).collect();
            let outputs = crate::call(self.entry, &inputs, &results, threads()).map_err(Failure::of_fault)?;
            places.iter().zip(outputs).for_each(|(place, output)| place.fill(output));
        }
        Ok(())
    }

    /// Checks the processor and the places for the results, and gives the shape of each argument.
    ///
    /// # Safety
    ///
    /// As for [`Self::run`].
    unsafe fn shapes(&self) -> Result<Vec<Vec<usize>>, Failure> {
        // SAFETY: the caller's promise.
        unsafe {
            self.check_processor()?;
            let lacks_place =
                |place: &Place| place.value.is_null() || place.storage.rank > 0 && place.shape.is_null();
            if let Some(number) = items(self.results, self.result_count).iter().position(lacks_place) {
                return Err(Failure::bad(
                    "result",
                    number,
                    "expected a place for it, but got a null pointer".into(),
                ));
            }
            let shape = |(number, argument): (usize, &Argument)| {
                argument.shape().map_err(|why| Failure::bad("argument", number, why))
            };
            items(self.arguments, self.argument_count).iter().enumerate().map(shape).collect()
        }
    }

    /// # Safety
    ///
    /// As for [`Self::run`].
    unsafe fn check_processor(&self) -> Result<(), Failure> {
        static SUFFICES: AtomicBool = AtomicBool::new(false);
        if !SUFFICES.load(Relaxed) {
            // SAFETY: both are string literals.
            let [cpu, features] =
                [self.cpu, self.features].map(|text| unsafe { CStr::from_ptr(text) }.to_string_lossy());
            if let Some(problem) = processor::shortfall(&cpu, features.split(' ')) {
                return Err(Failure(Status::UnsupportedCpu, None, problem));
            }
            SUFFICES.store(true, Relaxed);
        }
        Ok(())
    }
}

impl Argument {
    /// # Safety
    ///
    /// `shape`, unless it is null, and `expected` must have an extent for each axis.
    unsafe fn shape(&self) -> Result<Vec<usize>, String> {
        if self.storage.rank > 0 && self.shape.is_null() {
            return Err("expected a shape, but got a null pointer".into());
        }
        // SAFETY: the caller's promise.
        let [given, expected] =
            [self.shape, self.expected].map(|extents| unsafe { items(extents, self.storage.rank) });
        let extent = |(axis, (&given, &expected)): (usize, (&i64, &i64))| match usize::try_from(given) {
            Ok(extent) if expected < 0 || given == expected => Ok(extent),
            Ok(_) => Err(format!("the extent of axis {axis} is {given}, not {expected}")),
            Err(_) => Err(format!("the extent of axis {axis} is {given}, which is negative")),
        };
        given.iter().zip(expected).enumerate().map(extent).collect()
    }

    /// # Safety
    ///
    /// `data` must be null, or hold an array of `shape`.
    unsafe fn bytes(&self, shape: &[usize]) -> Result<&[u8], String> {
        let len = shape.iter().fold(self.storage.element_bytes, |len, &extent| len.saturating_mul(extent));
        match len {
            _ if isize::try_from(len).is_err() => Err("its size overflows 64 bits".into()),
            1.. if self.data.is_null() => Err("expected elements, but got a null pointer".into()),
            // SAFETY: the caller's promise.
            _ => Ok(unsafe { items(self.data, len) }),
        }
    }
}

impl Place {
    /// # Safety
    ///
    /// The pointers must have room for a result of this type.
    unsafe fn fill(&self, Output { shape, mut bytes }: Output) {
        // SAFETY: the caller's promise.
        unsafe {
            if shape.is_empty() {
                return self.value.cast::<u8>().copy_from_nonoverlapping(bytes.as_ptr(), bytes.len());
            }
            shape.iter().enumerate().for_each(|(axis, &extent)| self.shape.add(axis).write(extent as i64));
            self.value.cast::<*mut u8>().write(bytes.as_mut_ptr());
        }
        process::shared().lent.insert(bytes.as_ptr().addr(), bytes);
    }
}
