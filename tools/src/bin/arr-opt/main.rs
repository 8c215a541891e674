//! `arr-opt` is `mlir-opt` with the `arr` dialect and passes.
//!
//! MLIR's own driver parses the flags and runs the passes, so each flag of `mlir-opt` means the same here.
//! The files and the exit status are ours, as in the other tools.

mod driver;

use std::io::{self, IsTerminal};
use std::path::Path;
use std::process::ExitCode;

use arr_files::{Outputs, Source};
use arr_pipeline::Step;
use arr_tools::Failure;

use crate::driver::Driver;

const VERSION: &str = concat!("arr-opt ", env!("CARGO_PKG_VERSION"), "\n");

fn main() -> ExitCode {
    arr_tools::run("arr-opt", optimise)
}

fn optimise() -> Result<(), Failure> {
    arr_pipeline::register();
    let driver = Driver::from_command_line(overview().leak(), VERSION, arr_tools::dialects())?;
    arr_files::check_writable(&driver.output).map_err(Failure::report)?;
    let source = match &driver.input {
        Some(path) => read(path)?,
        None => Source { name: String::new(), bytes: Vec::new() },
    };
    let mut result = Vec::new();
    let outcome = driver.run(&source, &mut result);
    // A stream gets the good parts of a split input even if others fail. A file gets all or nothing.
    let mut outputs = Outputs::new();
    outputs.write(&driver.output, |output| output.write_all(&result)).map_err(Failure::report)?;
    outcome?;
    outputs.commit().map_err(Failure::report)
}

fn read(path: &Path) -> Result<Source, Failure> {
    if arr_tools::is_sac(path) {
        let problem = "expected MLIR, but got SaC-λ; 'arr-translate --import-sac' translates it";
        return Err(Failure::report(format_args!("{}: error: {problem}", path.display())));
    }
    if path == "-" && io::stdin().is_terminal() {
        eprintln!("arr-opt: reading the program from the terminal; end it with Ctrl-D");
    }
    let source = arr_files::read_source(path).map_err(Failure::report)?;
    if source.is_bytecode() {
        arr::Program::check_nesting(&source.name, &source.bytes).map_err(Failure::report)?;
    }
    Ok(source)
}

/// The head of `--help`. It names our passes, which the list below it buries among hundreds.
fn overview() -> String {
    let pipeline = &arr_pipeline::PIPELINE;
    let mut text = format!(
        "mlir-opt with the arr dialect and passes\n\n  --{:<22}{}\n\n\
         The pipeline runs these in order, and takes the options of the first:\n\n",
        pipeline.name, pipeline.summary
    );
    for step in arr_pipeline::steps() {
        let mut indent = "";
        if let Step::Group(group) = step {
            text += &format!("  --{:<22}{}:\n", group.name, group.summary);
            indent = "  ";
        }
        for pass in step.passes() {
            text += &format!("  {indent}--{:<21} {}\n", pass.name, pass.summary);
            for option in pass.options {
                text += &format!("      {indent}{:<22}{}\n", format!("{}=", option.name), option.summary);
            }
        }
    }
    text
}
