//! Calls on a grid of processes. The messages go through `mpi4py`, so the wheel needs no MPI and works with any.

use std::num::NonZeroUsize;

use arr::transport::{Fault, Request, Transport};
use arr::{Mapping, Piece};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::{IntoPyObjectExt, ffi};

use crate::argument::Lent;
use crate::call::Function;
use crate::error::raised;
use crate::result::{Buffer, Shared};

/// `arr._grid.Link`.
struct Link {
    object: Py<PyAny>,
    rank: usize,
    size: usize,
}

impl Link {
    /// Calls a method with some `numbers`, and then a view of each of `buffers`. It gives a number.
    fn call(&self, method: &str, numbers: &[u64], buffers: &[*mut [u8]]) -> Result<u64, Fault> {
        let call = |py: Python| -> PyResult<u64> {
            // SAFETY: each is live for as long as the transport's contract lets MPI use it.
            let view = |bytes: &*mut [u8]| unsafe {
                Bound::from_owned_ptr_or_err(
                    py,
                    ffi::PyMemoryView_FromMemory(bytes.cast(), bytes.len() as isize, ffi::PyBUF_WRITE),
                )
            };
            let arguments = numbers.iter().map(|it| it.into_bound_py_any(py)).chain(buffers.iter().map(view));
            let arguments = pyo3::types::PyTuple::new(py, arguments.collect::<PyResult<Vec<_>>>()?)?;
            Ok(self.object.bind(py).call_method1(method, arguments)?.extract::<Option<u64>>()?.unwrap_or(0))
        };
        Python::attach(call).map_err(Fault::unlocated)
    }
}

impl Transport for Link {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.size
    }

    fn minimum(&self, values: &mut [i64]) -> Result<(), Fault> {
        let bytes = std::ptr::slice_from_raw_parts_mut(values.as_mut_ptr().cast(), size_of_val(values));
        self.call("minimum", &[], &[bytes]).map(drop)
    }

    fn all_gather(&self, mine: &[u8], all: &mut [u8]) -> Result<(), Fault> {
        self.call("all_gather", &[], &[std::ptr::from_ref(mine).cast_mut(), all]).map(drop)
    }

    fn all_to_all(&self, outgoing: &[u8], incoming: &mut [u8]) -> Result<(), Fault> {
        self.call("all_to_all", &[], &[std::ptr::from_ref(outgoing).cast_mut(), incoming]).map(drop)
    }

    fn broadcast(&self, root: usize, bytes: &mut [u8]) -> Result<(), Fault> {
        self.call("broadcast", &[root as u64], &[bytes]).map(drop)
    }

    unsafe fn post(&self, peer: usize, is_outgoing: bool, bytes: *mut [u8]) -> Result<Request, Fault> {
        self.call("post", &[peer as u64, is_outgoing.into()], &[bytes]).map(Request)
    }

    fn wait(&self, request: Request) -> Result<(), Fault> {
        self.call("wait", &[request.0], &[]).map(drop)
    }
}

/// The processes of a communicator.
#[pyclass(frozen, module = "arr._native")]
pub struct World(arr::World);

/// For each axis, the start and the end of each run of indices.
type Runs = Vec<Vec<(usize, usize)>>;

impl World {
    fn runs(&self, mapping: &Mapping, shape: &[usize]) -> PyResult<Runs> {
        let axes = mapping
            .indices(shape, self.0.rank())
            .ok_or_else(|| PyValueError::new_err("expected another rank of array"))?;
        Ok(axes.into_iter().map(|runs| runs.into_iter().map(|run| (run.start, run.end)).collect()).collect())
    }
}

#[pymethods]
impl World {
    #[new]
    fn new(object: Py<PyAny>, rank: usize, size: usize) -> Self {
        Self(arr::World::from_transport(Link { object, rank, size }))
    }

    /// The indices that this rank has of each argument of `function`, with the axis of a complex number's parts.
    fn indices(&self, function: &Function, shapes: Vec<Vec<usize>>) -> PyResult<Vec<Runs>> {
        let placement = function.executable.placement(&function.signature.name).map_err(raised)?;
        placement.arguments.iter().zip(&shapes).map(|(mapping, shape)| self.runs(mapping, shape)).collect()
    }

    /// Calls `function` on row-major `pieces` of arrays of `shapes`. Gives each result's shape, indices and piece.
    fn run(
        &self,
        py: Python,
        function: &Function,
        pieces: Vec<Bound<PyAny>>,
        shapes: Vec<Vec<usize>>,
        threads: NonZeroUsize,
    ) -> PyResult<Vec<(Vec<usize>, Runs, Buffer)>> {
        let refusal = || PyValueError::new_err("expected a row-major array");
        let lent = pieces.iter().map(|it| Lent::of(it).ok_or_else(refusal)).collect::<PyResult<Vec<_>>>()?;
        let piece = |(lent, shape)| Ok(Piece { shape, elements: Lent::row_major(lent).ok_or_else(refusal)? });
        let inputs = lent.iter().zip(shapes).map(piece).collect::<PyResult<Vec<_>>>()?;
        let (executable, name) = (&function.executable, &function.signature.name);
        let results = py.detach(|| executable.run_on(&self.0, name, &inputs, threads)).map_err(raised)?;
        let result = |(Piece { shape, elements }, mapping): (Piece, Mapping)| {
            Ok((shape.clone(), self.runs(&mapping, &shape)?, Buffer(Shared::new(elements, false))))
        };
        results.into_iter().zip(executable.placement(name).map_err(raised)?.results).map(result).collect()
    }
}
