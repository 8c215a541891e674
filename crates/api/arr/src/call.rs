//! A call that is put together step by step.

use std::num::NonZeroUsize;
use std::sync::atomic::AtomicBool;

use arr_array::{Array, StridedView, View, ViewMut};
use arr_native::Argument;
use arr_runtime::{Options, c_call, default_threads};

use crate::{Error, Executable, Result};

/// A call with more to say than [`Executable::call`] takes. Give the arguments in order, each in one of four ways.
///
/// ```
/// use arr::{Program, Settings, StridedView, ViewMut};
///
/// let source = "func.func @twice(%a: tensor<?xf32>) -> tensor<?xf32> {
///   %sum = arith.addf %a, %a : tensor<?xf32>
///   return %sum : tensor<?xf32>
/// }";
/// let executable = Program::parse("twice.mlir", source)?.compile(&Settings::default())?;
/// let backwards = StridedView::new(&[1f32, 2.0, 3.0], 2, &[3], &[-1])?;
/// let mut sums = [0f32; 3];
/// executable.prepare("twice").strided(backwards).output(0, ViewMut::new(&mut sums, &[3])?).run()?;
/// assert_eq!(sums, [6.0, 4.0, 2.0]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "nothing happens until it is run"]
pub struct Call<'a> {
    executable: &'a Executable,
    entry: &'a str,
    arguments: Vec<Argument<'a>>,
    outputs: Vec<(usize, ViewMut<'a>)>,
    threads: Option<NonZeroUsize>,
    cancel: Option<&'a AtomicBool>,
}

impl Executable {
    /// Starts a call of `entry`.
    pub fn prepare<'a>(&'a self, entry: &'a str) -> Call<'a> {
        Call {
            executable: self,
            entry,
            arguments: Vec::new(),
            outputs: Vec::new(),
            threads: None,
            cancel: None,
        }
    }

    /// A call for the C API, with `counts` of arguments and of results. A failure has its whole diagnostic.
    ///
    /// # Safety
    ///
    /// The pointers must be as `arr-c/Arr.h` says.
    #[doc(hidden)]
    pub unsafe fn call_from_c(
        &self,
        entry: &str,
        counts: [usize; 2],
        arguments: *const c_call::Argument,
        results: *mut c_call::Outcome,
        options: c_call::Options,
    ) -> std::result::Result<(), (c_call::Status, String)> {
        let find = || {
            let (signature, number) = self.entry(entry)?;
            signature.check_input_count(counts[0])?;
            signature.check_output_count(counts[1])?;
            Ok((signature, number, self.library.entry(number).map_err(|fault| signature.located(fault))?))
        };
        let (signature, number, entry) =
            find().map_err(|error: Error| (c_call::Status::BadArgument, error.to_string()))?;
        let stored = self.library.signature(number);
        let arrays: Vec<_> =
            stored.parameters.iter().chain(&stored.results).map(|it| (it.storage(), it.extents())).collect();
        let types: Vec<_> = arrays
            .iter()
            .map(|(storage, shape)| c_call::Type { storage: *storage, shape: shape.as_ptr() })
            .collect();
        let function = &c_call::Function { entry, types: types.as_ptr(), counts };
        // SAFETY: the types are the entry point's, and the rest is the caller's promise.
        let outcome = unsafe { c_call::Call { function, arguments, results, options }.run() };
        outcome.map_err(|failure| (failure.status, failure.message(&signature.position.to_string())))
    }
}

impl<'a> Call<'a> {
    fn argument(mut self, argument: Argument<'a>) -> Self {
        self.arguments.push(argument);
        self
    }

    /// The next argument, which is read where it lies.
    pub fn input(self, array: impl Into<View<'a>>) -> Self {
        self.argument(Argument::Borrowed(array.into()))
    }

    /// The next argument, which is copied unless its strides are those of row-major order.
    pub fn strided(self, array: impl Into<StridedView<'a>>) -> Self {
        self.argument(Argument::Strided(array.into()))
    }

    /// The next argument, which is given up: the program may update it in place, and a result may take over its memory.
    pub fn donate(self, array: Array) -> Self {
        self.argument(Argument::Donated(array))
    }

    /// The next argument, which the program may update in place, and which is also the [`output`](Self::output) for `result`.
    pub fn update(self, array: impl Into<ViewMut<'a>>, result: usize) -> Self {
        self.argument(Argument::Updated(array.into(), result))
    }

    /// Has the result of this number, counted from 0, written to `array`, which must have its shape. After a failure the
    /// elements are unspecified.
    pub fn output(mut self, result: usize, array: impl Into<ViewMut<'a>>) -> Self {
        self.outputs.push((result, array.into()));
        self
    }

    /// The most threads to use.
    pub fn threads(self, threads: NonZeroUsize) -> Self {
        Self { threads: Some(threads), ..self }
    }

    /// Has the call end with an error soon after `flag` is set, by another thread or by a signal's handler.
    pub fn cancel_on(self, flag: &'a AtomicBool) -> Self {
        Self { cancel: Some(flag), ..self }
    }

    /// Makes the call, and gives in order the results that were not written to the caller's arrays.
    pub fn run(self) -> Result<Vec<Array>> {
        let (signature, number) = self.executable.entry(self.entry)?;
        signature.check_input_count(self.arguments.len())?;
        let mut supplied: Vec<_> = self.outputs.iter().map(|output| output.0).collect();
        for (index, argument) in self.arguments.iter().enumerate() {
            signature.check_argument(index, argument.data_type(), argument.ty().1)?;
            if let Argument::Updated(_, result) = argument {
                supplied.push(*result);
            }
        }
        let options =
            Options { threads: self.threads.unwrap_or_else(default_threads).get(), cancel: self.cancel };
        let results = self.executable.library.call(number, self.arguments, self.outputs, options);
        let numbers = (0..).filter(|number| !supplied.contains(number));
        results
            .map_err(|fault| signature.located(fault))?
            .into_iter()
            .zip(numbers)
            .map(|(it, i)| signature.typed(i, it))
            .collect()
    }
}
