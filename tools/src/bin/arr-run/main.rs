//! `arr-run` compiles or interprets a program, and calls one function on `.npy` files and scalars.

mod bench;
mod grid;
mod input;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::thread;
use std::time::Instant;

use arr::{Array, Diagnostic, Executable, Program, Settings};
use arr_array::npy;
use arr_files::{OutputError, Outputs, check_writable};
use arr_tools::{Failure, ProgramFile, Tuning};
use clap::Parser;

use crate::bench::Timings;

/// Run a function of an arr, linalg or SaC-λ program
#[derive(Parser)]
#[command(name = "arr-run", version)]
struct Arguments {
    /// The program, as MLIR text or bytecode, or SaC-λ in a .sac file; - is standard input
    file: PathBuf,
    /// The function to call
    #[arg(long, value_name = "NAME", default_value = "main")]
    entry: String,
    /// The next argument: a .npy file or a scalar literal
    #[arg(long = "input", value_name = "X", allow_hyphen_values = true)]
    inputs: Vec<PathBuf>,
    /// The file for the next result; with none, the results are printed
    #[arg(long = "output", value_name = "OUT.npy")]
    outputs: Vec<PathBuf>,
    /// The most threads to use [default: one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Use the reference interpreter, whose results no tuning flag changes
    #[arg(long, conflicts_with = "grid")]
    interpret: bool,
    /// Warm up, run N times, and print the times as a last line of JSON
    #[arg(long, value_name = "N")]
    bench: Option<NonZeroUsize>,
    #[command(flatten)]
    tuning: Tuning,
}

/// A program that is ready to run.
enum Engine {
    Interpreter(Program),
    Native(Executable, NonZeroUsize),
}

impl Engine {
    fn new(mut program: Program, arguments: &Arguments) -> arr::Result<Self> {
        let settings = arguments.tuning.apply(program.settings()?);
        if arguments.interpret {
            program.set_settings(&Settings { grid: None, ..settings });
            program.import()?;
            return Ok(Self::Interpreter(program));
        }
        let cores = || thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        Ok(Self::Native(program.compile(&settings)?, arguments.threads.unwrap_or_else(cores)))
    }

    fn remarks(&self) -> &[Diagnostic] {
        match self {
            Self::Interpreter(program) => program.remarks(),
            Self::Native(executable, _) => executable.remarks(),
        }
    }

    fn run(&mut self, entry: &str, inputs: &[Array]) -> arr::Result<Vec<Array>> {
        match self {
            Self::Interpreter(program) => program.interpret(entry, inputs),
            Self::Native(executable, threads) => executable.run(entry, inputs, *threads),
        }
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    arr_tools::run("arr-run", move || match arguments.tuning.has_grid() {
        true => grid::run(&arguments),
        false => run(&arguments).map_err(Failure::report),
    })
}

fn run(arguments: &Arguments) -> Result<(), Box<dyn std::error::Error>> {
    let source = ProgramFile::read(&arguments.file)?;
    let started = Instant::now();
    let program = source.parse()?;
    let parse_time = started.elapsed();

    let signature = program.signature(&arguments.entry)?;
    let inputs = input::read_all(signature, &arguments.inputs)?;
    if !arguments.outputs.is_empty() {
        signature.check_output_count(arguments.outputs.len())?;
    }
    arguments.outputs.iter().try_for_each(check_writable)?;

    let started = Instant::now();
    let mut engine = Engine::new(program, arguments)?;
    let compile_time = parse_time + started.elapsed();
    print_remarks(engine.remarks());

    let mut call = || engine.run(&arguments.entry, &inputs);
    let (results, timings) = match arguments.bench {
        Some(runs) => bench::measure(compile_time, runs, call, |time| time)
            .map(|(last, timings)| (last, Some(timings)))?,
        None => (call()?, None),
    };
    Ok(write(&arguments.outputs, &results, timings)?)
}

fn print_remarks(remarks: &[Diagnostic]) {
    for remark in remarks {
        // A closed standard error is no reason to give up.
        let _ = writeln!(io::stderr(), "{remark}");
    }
}

/// No file appears unless everything is written and printed.
fn write(paths: &[PathBuf], results: &[Array], timings: Option<Timings>) -> Result<(), OutputError> {
    let mut outputs = Outputs::new();
    for (path, result) in paths.iter().zip(results) {
        outputs.write(path, |file| npy::write(result, file))?;
    }
    print_and_commit(outputs, if paths.is_empty() { results } else { &[] }, timings)
}

fn print_and_commit(
    mut outputs: Outputs,
    results: &[Array],
    timings: Option<Timings>,
) -> Result<(), OutputError> {
    outputs.write("-", |stdout| {
        results.iter().try_for_each(|result| writeln!(stdout, "{result}"))?;
        timings.map_or(Ok(()), |timings| writeln!(stdout, "{timings}"))
    })?;
    outputs.commit()
}
