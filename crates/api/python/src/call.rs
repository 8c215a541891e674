//! Calls of compiled functions.

use std::num::NonZeroUsize;
use std::sync::Arc;

use arr::{Array, Call, Executable, Profile, Signature};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

use crate::argument::Lent;
use crate::error::raised;
use crate::result::{Buffer, Shared};
use crate::{data_types, dlpack, interrupt};

/// A public function of a compiled program.
#[pyclass(frozen, module = "arr._native")]
#[derive(Clone)]
pub struct Function {
    pub executable: Arc<Executable>,
    pub signature: Signature,
}

enum Argument<'py> {
    Lent(Lent<'py>),
    /// A result of ours that was donated, and that something else still shares.
    Shared(Arc<Shared>),
    Owned(Option<Array>),
}

fn mistyped(error: arr::Error) -> PyErr {
    PyTypeError::new_err(error.to_string())
}

impl Function {
    pub fn all(executable: &Arc<Executable>) -> Vec<Self> {
        executable
            .signatures()
            .map(|it| Self { executable: executable.clone(), signature: it.clone() })
            .collect()
    }

    /// Borrows each of `objects`, or else what `convert` makes of it and of the name of the type that is expected.
    fn borrow<'py>(
        &self,
        objects: &[Bound<'py, PyAny>],
        convert: &Bound<'py, PyAny>,
    ) -> PyResult<Vec<Argument<'py>>> {
        let signature = &self.signature;
        signature.check_input_count(objects.len()).map_err(mistyped)?;
        let borrow = |(number, object): (usize, &Bound<'py, PyAny>)| {
            let expected = signature.parameter_data_types[number];
            let fits = |lent: &Lent| data_types::passes_for(lent.ty, expected);
            let name = data_types::of(expected).name;
            let lent = match Lent::of(object).filter(fits) {
                Some(lent) => Some(lent),
                None => Lent::of(&convert.call1((object, name))?),
            };
            // NumPy lends a `bfloat16` only as its bits.
            let is_bits = |lent: &Lent| expected == arr::DataType::BF16 && lent.ty == arr::DataType::U16;
            let problem = match lent {
                Some(lent) if fits(&lent) || is_bits(&lent) => {
                    match signature.parameters[number].check_shape(lent.ty.element(), &lent.shape) {
                        Ok(()) => return Ok(Argument::Lent(lent)),
                        Err(mismatch) => mismatch.to_string(),
                    }
                }
                Some(lent) => {
                    format!("expected elements of type {name}, but got {}", data_types::of(lent.ty).name)
                }
                None => {
                    format!("expected an array of {name} on the CPU, but got a {}", object.get_type().name()?)
                }
            };
            Err(mistyped(signature.argument_error(number, problem)))
        };
        objects.iter().enumerate().map(borrow).collect()
    }

    fn prepare<'a>(
        &'a self,
        arguments: &'a mut [Argument],
        threads: Option<NonZeroUsize>,
    ) -> PyResult<Call<'a>> {
        let call = self.executable.prepare(&self.signature.name);
        arguments.iter_mut().try_fold(threads.into_iter().fold(call, Call::threads), |call, argument| {
            Ok(match argument {
                Argument::Lent(lent) => {
                    call.strided(lent.view().map_err(|it| PyTypeError::new_err(it.to_string()))?)
                }
                Argument::Shared(shared) => call.input(&***shared),
                Argument::Owned(array) => call.donate(array.take().expect("it is passed once")),
            })
        })
    }
}

/// Deletes JAX's array `object`, and takes its memory if that was ours and nothing else has it.
fn donate(object: &Bound<PyAny>, argument: &mut Argument) -> PyResult<()> {
    let Argument::Lent(lent) = &*argument else { return Ok(()) };
    let Some(shared) = Shared::at(lent.first).filter(|shared| lent.is(shared)) else { return Ok(()) };
    *argument = Argument::Owned(None);
    object.call_method0("delete")?;
    *argument = Shared::reclaim(shared).map_or_else(Argument::Shared, |array| Argument::Owned(Some(array)));
    Ok(())
}

#[pymethods]
impl Function {
    #[getter]
    fn name(&self) -> &str {
        &self.signature.name
    }

    #[pyo3(signature = (objects, convert, threads, as_capsules = false, donated = None))]
    fn run<'py>(
        &self,
        py: Python<'py>,
        objects: Vec<Bound<'py, PyAny>>,
        convert: &Bound<'py, PyAny>,
        threads: Option<NonZeroUsize>,
        as_capsules: bool,
        donated: Option<Vec<usize>>,
    ) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let (mut arguments, cancel) = (self.borrow(&objects, convert)?, interrupt::watch(py)?);
        donated.iter().flatten().try_for_each(|&number| donate(&objects[number], &mut arguments[number]))?;
        let call = cancel.into_iter().fold(self.prepare(&mut arguments, threads)?, Call::cancel_on);
        let results = py
            .detach(|| call.run())
            .map_err(|error| py.check_signals().err().unwrap_or_else(|| raised(error)))?;
        let wrap = |array| match (Shared::new(array, donated.is_some()), as_capsules) {
            (shared, true) => dlpack::export(py, shared),
            (shared, false) => Bound::new(py, Buffer(shared)).map(Bound::into_any),
        };
        results.into_iter().map(wrap).collect()
    }

    fn profile<'py>(
        &self,
        py: Python<'py>,
        objects: Vec<Bound<'py, PyAny>>,
        convert: &Bound<'py, PyAny>,
        threads: Option<NonZeroUsize>,
    ) -> PyResult<String> {
        let mut arguments = self.borrow(&objects, convert)?;
        let mut run = || {
            let call = self.prepare(&mut arguments, threads)?;
            py.detach(|| call.run()).map_err(raised).and_then(|_| py.check_signals())
        };
        run().and_then(|()| Profile::of(run)).map(|profile| profile.to_string())
    }

    fn register_with_xla(&self, number: u64, threads: Option<NonZeroUsize>) {
        crate::xla::register(number, self.clone(), threads);
    }
}
