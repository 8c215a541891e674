//! Our errors, as Python raises them.

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

pyo3::create_exception!(
    arr,
    Error,
    PyRuntimeError,
    "A program that cannot be compiled, or a fault while it runs."
);

pub fn raised(error: arr::Error) -> PyErr {
    Error::new_err(error.to_string())
}
