//! Calls from C, with the types that a generated header and `arr-c/Arr.h` both declare. It checks all that it can.

use std::ffi::{c_int, c_void};
use std::ops::Range;
use std::ptr::{null, slice_from_raw_parts_mut};
use std::sync::atomic::AtomicBool;

use crate::abi::{Entry, items};
use crate::context::CANCELLED;
use crate::{Destination, Fault, Input, Output, Passing, Place, Storage, default_threads, process};

/// What a call returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C)]
#[expect(missing_docs, reason = "the headers document them")]
pub enum Status {
    Ok,
    BadArgument,
    Fault,
    UnsupportedCpu,
    Cancelled,
}

/// Why a call failed.
pub struct Failure {
    /// What it returns.
    pub status: Status,
    pub(crate) fault: Fault,
}

/// The type of a parameter or a result.
#[repr(C)]
pub struct Type {
    /// How the entry point takes or gives it.
    pub storage: Storage,
    /// The extents, with -1 for a dynamic one.
    pub shape: *const i64,
}

/// An entry point, with its types.
#[repr(C)]
pub struct Function {
    /// The code.
    pub entry: Entry,
    /// Those of the parameters, and then those of the results.
    pub types: *const Type,
    /// The number of parameters, and that of results.
    pub counts: [usize; 2],
}

/// The caller's `struct ..._argument`.
#[repr(C)]
pub struct Argument {
    data: *const u8,
    shape: *const i64,
    strides: *const isize,
    donated: bool,
}

/// The caller's `struct ..._result`.
#[repr(C)]
pub struct Outcome {
    data: *mut u8,
    capacity: usize,
    shape: *mut i64,
}

/// The caller's `struct ..._options`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Options {
    pub(crate) threads: c_int,
    cancel: *const AtomicBool,
}

impl Default for Options {
    fn default() -> Self {
        Self { threads: 0, cancel: null() }
    }
}

/// One call.
pub struct Call<'a> {
    /// What is called.
    pub function: &'a Function,
    /// One for each parameter.
    pub arguments: *const Argument,
    /// One for each result.
    pub results: *mut Outcome,
    /// The rest.
    pub options: Options,
}

/// Gives up a result that a call has allocated. Any other address is ignored.
pub fn free(result: *mut c_void) {
    let result = process::shared().results.remove(&result.addr());
    // Outside the lock, as it may unmap much.
    drop(result);
}

impl Failure {
    /// A failure that no op is to blame for.
    pub fn new(status: Status, problem: impl ToString) -> Self {
        Self { status, fault: Fault::unlocated(problem) }
    }

    fn bad(noun: &str, number: usize, problem: impl std::fmt::Display) -> Self {
        Self::new(Status::BadArgument, format_args!("{noun} #{number}: {problem}"))
    }

    /// The whole diagnostic, for a function that is defined at `location`.
    pub fn message(&self, location: &str) -> String {
        let location = if self.fault.location.is_empty() { location } else { &self.fault.location };
        format!("{location}: error: {}", self.fault.message)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Self {
        Self { status: if fault.message == CANCELLED { Status::Cancelled } else { Status::Fault }, fault }
    }
}

impl Function {
    /// The types of the parameters, and those of the results.
    ///
    /// # Safety
    ///
    /// `types` must be as long as `counts` say.
    pub(crate) unsafe fn types(&self) -> (&[Type], &[Type]) {
        // SAFETY: the caller's promise.
        unsafe { items(self.types, self.counts[0] + self.counts[1]) }.split_at(self.counts[0])
    }
}

impl Call<'_> {
    /// Makes the call.
    ///
    /// # Safety
    ///
    /// The function must be described truly, and each of the caller's pointers be null or as the header says.
    pub unsafe fn run(&self) -> Result<(), Failure> {
        // SAFETY: the caller's promise; `inputs` and `destinations` check the rest.
        unsafe {
            let inputs = self.inputs(self.shapes()?)?;
            let outputs =
                crate::call(self.function.entry, &inputs, &self.destinations(&inputs)?, self.options())?;
            self.fill(outputs);
        }
        Ok(())
    }

    /// # Safety
    ///
    /// As for [`Self::run`].
    pub(crate) unsafe fn options(&self) -> crate::Options<'_> {
        let threads = usize::try_from(self.options.threads).ok().filter(|&threads| threads > 0);
        // SAFETY: the caller's promise.
        let cancel = unsafe { self.options.cancel.as_ref() };
        crate::Options { threads: threads.unwrap_or_else(|| default_threads().get()), cancel }
    }

    /// The shape that the caller gives for each argument.
    ///
    /// # Safety
    ///
    /// As for [`Self::run`].
    pub(crate) unsafe fn shapes(&self) -> Result<Vec<&[usize]>, Failure> {
        // SAFETY: the caller's promise.
        unsafe {
            let shape = |(number, ty): (usize, &Type)| match self.arguments.is_null() {
                true => Err(Failure::bad("argument", number, "expected it, but got a null pointer")),
                false => (*self.arguments.add(number))
                    .shape(ty)
                    .map_err(|why| Failure::bad("argument", number, why)),
            };
            self.function.types().0.iter().enumerate().map(shape).collect()
        }
    }

    /// The arguments, whose elements have these `shapes`.
    ///
    /// # Safety
    ///
    /// [`Self::shapes`] must have succeeded.
    pub(crate) unsafe fn inputs<'a>(
        &'a self,
        shapes: impl IntoIterator<Item = &'a [usize]>,
    ) -> Result<Vec<Input<'a>>, Failure> {
        // SAFETY: the caller's promise.
        unsafe {
            let input = |(number, (ty, shape)): (usize, (&Type, _))| {
                (*self.arguments.add(number))
                    .input(ty.storage, shape)
                    .map_err(|why| Failure::bad("argument", number, why))
            };
            self.function.types().0.iter().zip(shapes).enumerate().map(input).collect()
        }
    }

    /// Where the results go, if nothing that may be written overlaps anything else.
    ///
    /// # Safety
    ///
    /// As for [`Self::run`].
    pub(crate) unsafe fn destinations(&self, inputs: &[Input]) -> Result<Vec<Destination>, Failure> {
        let destination = |(number, &Type { storage, .. }): (usize, &Type)| {
            // SAFETY: the caller's promise.
            let outcome = unsafe { self.results.as_ref().map(|_| &*self.results.add(number)) };
            let has_place =
                |it: &&Outcome| if storage.rank == 0 { !it.data.is_null() } else { !it.shape.is_null() };
            let lacking =
                || Failure::bad("result", number, "expected a place for it, but got a null pointer");
            let &Outcome { data, capacity, .. } = outcome.filter(has_place).ok_or_else(lacking)?;
            let supplied = (!data.is_null()).then(|| slice_from_raw_parts_mut(data, capacity));
            Ok(Destination { storage, supplied })
        };
        // SAFETY: the caller's promise.
        let results = unsafe { self.function.types() }.1.iter().enumerate().map(destination);
        let results = results.collect::<Result<Vec<_>, Failure>>()?;
        check_apart(inputs, &results).map(|()| results)
    }

    /// # Safety
    ///
    /// [`Self::destinations`] must have succeeded.
    pub(crate) unsafe fn fill(&self, outputs: Vec<Output>) {
        for (number, Output { shape, place }) in outputs.into_iter().enumerate() {
            // SAFETY: the caller's promise.
            unsafe {
                let outcome = &mut *self.results.add(number);
                shape
                    .iter()
                    .enumerate()
                    .for_each(|(axis, &extent)| outcome.shape.add(axis).write(extent as i64));
                if let Place::New(mut bytes) = place {
                    (outcome.data, outcome.capacity) = (bytes.as_mut_ptr(), bytes.len());
                    process::shared().results.insert(outcome.data.addr(), bytes);
                }
            }
        }
    }
}

/// Scalars and strided arguments may lie anywhere, as they are read before anything is written.
fn check_apart(inputs: &[Input], results: &[Destination]) -> Result<(), Failure> {
    let span = |start: *const u8, len: usize| start.addr()..start.addr().saturating_add(len);
    let in_place = |input: &Input| input.storage.rank > 0 && !matches!(input.passing, Passing::Strided(_));
    let arguments = inputs.iter().enumerate().filter(|(_, input)| in_place(input)).map(|(number, input)| {
        (
            "argument",
            number,
            span(input.first, input.storage.bytes(input.shape)),
            input.passing != Passing::Borrowed,
        )
    });
    let supplied = results.iter().enumerate().filter_map(|(number, result)| {
        result.supplied.map(|memory| ("result", number, span(memory.cast(), memory.len()), true))
    });
    let all = arguments.chain(supplied);
    let overlap = |a: &Range<usize>, b: &Range<usize>| a.start.max(b.start) < a.end.min(b.end);
    for (noun, number, memory, _) in all.clone().filter(|&(.., is_written)| is_written) {
        for (other_noun, other, others, is_written) in all.clone().filter(|it| (it.0, it.1) != (noun, number))
        {
            let is_update = noun != other_noun && is_written && memory.start == others.start;
            if overlap(&memory, &others) && !is_update {
                let problem =
                    format_args!("expected memory of its own, but it overlaps {other_noun} #{other}");
                return Err(Failure::bad(noun, number, problem));
            }
        }
    }
    Ok(())
}

impl Argument {
    /// # Safety
    ///
    /// `shape`, unless it is null, must have an extent for each axis of `ty`.
    unsafe fn shape(&self, ty: &Type) -> Result<&[usize], String> {
        if ty.storage.rank > 0 && self.shape.is_null() {
            return Err("expected a shape, but got a null pointer".into());
        }
        // SAFETY: the caller's promise.
        let [given, expected] =
            [self.shape, ty.shape].map(|extents| unsafe { items(extents, ty.storage.rank) });
        for (axis, (&given, &expected)) in given.iter().zip(expected).enumerate() {
            if given < 0 {
                return Err(format!("the extent of axis {axis} is {given}, which is negative"));
            } else if expected >= 0 && given != expected {
                return Err(format!("the extent of axis {axis} is {given}, not {expected}"));
            }
        }
        // SAFETY: an `i64` that is not negative has the bits of the same `usize`.
        Ok(unsafe { items(self.shape.cast(), ty.storage.rank) })
    }

    /// # Safety
    ///
    /// `strides` must be null, or have one for each axis.
    unsafe fn input<'a>(&'a self, storage: Storage, shape: &'a [usize]) -> Result<Input<'a>, String> {
        match storage.bytes(shape) {
            len if isize::try_from(len).is_err() => return Err("its size overflows 64 bits".into()),
            1.. if self.data.is_null() => return Err("expected elements, but got a null pointer".into()),
            _ => {}
        }
        let mut passing = if self.donated { Passing::Overwritable } else { Passing::Borrowed };
        if !self.strides.is_null() {
            // SAFETY: the caller's promise.
            passing = passing.or_strided(shape, unsafe { items(self.strides, storage.rank) });
        }
        Ok(Input { storage, shape, first: self.data, passing })
    }
}
