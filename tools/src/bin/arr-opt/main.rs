//! `arr-opt` is `mlir-opt` with the `arr` dialect and passes.
//!
//! MLIR's own driver parses the flags and runs the passes, so each flag of `mlir-opt` means the same here.
//! The files and the exit status are ours, as in the other tools.

mod driver;

use std::process::ExitCode;

use arr_files::{Outputs, Source};
use arr_tools::Failure;
use melior::dialect::DialectRegistry;

use crate::driver::Driver;

const VERSION: &str = concat!("arr-opt ", env!("CARGO_PKG_VERSION"), "\n");

fn main() -> ExitCode {
    arr_tools::run("arr-opt", optimise)
}

fn optimise() -> Result<(), Failure> {
    arr_pipeline::register();
    let driver = Driver::from_command_line(overview().leak(), VERSION, dialects())?;
    let source = match &driver.input {
        Some(path) => arr_files::read_source(path).map_err(Failure::report)?,
        None => Source { name: String::new(), bytes: Vec::new() },
    };
    let mut outcome = Ok(());
    let mut outputs = Outputs::new();
    outputs
        .write(&driver.output, |output| driver.run(&source, output).map(|result| outcome = result))
        .map_err(Failure::report)?;
    outcome?;
    outputs.commit().map_err(Failure::report)
}

fn dialects() -> DialectRegistry {
    let registry = DialectRegistry::new();
    melior::utility::register_all_dialects(&registry);
    arr_dialect::add_dialects(&registry);
    registry
}

/// The head of `--help`. It names our passes, which the list below it buries among hundreds.
fn overview() -> String {
    let line = |name: &str, summary: &str| format!("  --{name:<22}{summary}\n");
    let pipeline = &arr_pipeline::PIPELINE;
    let passes: String = arr_pipeline::PASSES.iter().map(|pass| line(pass.name, pass.summary)).collect();
    format!(
        "mlir-opt with the arr dialect and passes\n\n{}\nThe pipeline runs these in order:\n\n{passes}",
        line(pipeline.name, pipeline.summary)
    )
}
