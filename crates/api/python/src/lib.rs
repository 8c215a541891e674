//! `arr._native`: compiling and calling, on the crate `arr`. `arr/_native.pyi` has its types, and the rest of the package is
//! Python.

mod argument;
mod call;
mod data_types;
mod dlpack;
mod error;
mod grid;
mod interrupt;
mod result;
mod xla;

use std::sync::Arc;

use arr::{Program, Settings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use self::call::Function;
use self::error::{Error, raised};

/// `arr._program.Source`.
#[derive(FromPyObject)]
struct Source {
    name: String,
    text: pyo3::pybacked::PyBackedBytes,
    is_sac: bool,
    fixed: Vec<usize>,
}

/// `arr._program.Options`.
#[derive(FromPyObject)]
struct Options {
    fp: Option<String>,
    cpu: Option<String>,
    unchecked: bool,
    disable: Vec<String>,
}

/// The program, and its own settings as `options` override them.
fn parse(Source { name, text, is_sac, fixed }: &Source, options: &Options) -> PyResult<(Program, Settings)> {
    let mut program =
        if *is_sac { arr_sac::import(name, text) } else { Program::parse(name, text) }.map_err(raised)?;
    if !fixed.is_empty() {
        program.fix_parameters("main", fixed).map_err(raised)?;
    }
    let mut settings = program.settings().map_err(raised)?;
    settings.fp = options.fp.as_deref().map_or(Ok(settings.fp), str::parse).map_err(PyValueError::new_err)?;
    settings.cpu = options.cpu.clone().or(settings.cpu).filter(|cpu| cpu != "native");
    settings.unchecked |= options.unchecked;
    if !options.disable.is_empty() {
        settings.disabled.clear();
    }
    for stage in &options.disable {
        settings.disabled.push(stage.parse().map_err(PyValueError::new_err)?);
    }
    Ok((program, settings))
}

#[pyfunction]
fn compile_image(py: Python, source: Source, options: Options) -> PyResult<Vec<u8>> {
    py.detach(|| {
        parse(&source, &options)
            .and_then(|(program, settings)| program.compile_image(&settings).map_err(raised))
    })
}

#[pyfunction]
fn load_image(py: Python, image: &[u8]) -> PyResult<Vec<Function>> {
    // SAFETY: the package passes only what `compile_image` gave it, or a file of its cache with the right checksum.
    let executable = py.detach(|| unsafe { arr::Executable::from_image(image) }).map_err(raised)?;
    Ok(Function::all(&Arc::new(executable)))
}

#[pyfunction]
fn image_key() -> String {
    arr::Executable::image_key()
}

#[pyfunction]
fn remarks(py: Python, source: Source, options: Options) -> PyResult<Vec<String>> {
    py.detach(|| {
        let (program, mut settings) = parse(&source, &options)?;
        settings.remarks = true;
        Ok(program.compile(&settings).map_err(raised)?.remarks().iter().map(ToString::to_string).collect())
    })
}

#[pyfunction]
fn compile_timed(py: Python, source: Source, options: Options) -> PyResult<Vec<Function>> {
    py.detach(|| {
        let (program, mut settings) = parse(&source, &options)?;
        settings.profile = true;
        Ok(Function::all(&Arc::new(program.compile(&settings).map_err(raised)?)))
    })
}

/// The code for a `grid`, and the remarks.
#[pyfunction]
fn compile_for_grid(
    py: Python,
    source: Source,
    options: Options,
    grid: &str,
) -> PyResult<(Vec<Function>, Vec<String>)> {
    py.detach(|| {
        let (program, mut settings) = parse(&source, &options)?;
        (settings.grid, settings.remarks) = (Some(grid.parse().map_err(PyValueError::new_err)?), true);
        let executable = Arc::new(program.compile(&settings).map_err(raised)?);
        Ok((Function::all(&executable), executable.remarks().iter().map(ToString::to_string).collect()))
    })
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        Error, Function, compile_for_grid, compile_image, compile_timed, image_key, load_image, remarks,
    };
    #[pymodule_export]
    use super::{argument::sample, grid::World, result::Buffer, xla::xla_handler};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
