//! `arr-run` compiles or interprets a program, and calls one function on `.npy` files and scalars.

mod bench;
mod engine;
mod grid;
mod input;
mod output;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;

use arr::{Program, Signature};
use arr_files::check_writable;
use arr_tools::{Failure, ProgramFile, Step, Tuning, print_remarks};
use clap::Parser;

use crate::engine::Engine;

/// Run a function of an arr, linalg or SaC-λ program
#[derive(Parser)]
#[command(name = "arr-run", version)]
struct Arguments {
    /// The program, as MLIR text or bytecode, or SaC-λ in a .sac file; - is standard input
    file: PathBuf,
    /// The function to call [default: main, or the only public one]
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,
    /// The next argument: a .npy file or a scalar literal; or several, in a .npz file
    #[arg(long = "input", value_name = "X", allow_hyphen_values = true)]
    inputs: Vec<PathBuf>,
    /// The file for the next result, or a .npz file for several; with none, the results are printed
    #[arg(long = "output", value_name = "OUT.npy")]
    outputs: Vec<PathBuf>,
    /// The most threads to use [default: ARR_NUM_THREADS, OMP_NUM_THREADS, or one for each core]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    /// Use the reference interpreter, whose results no tuning flag changes
    #[arg(long, conflicts_with = "grid")]
    interpret: bool,
    /// Warm up, run N times, and print the times as a last line of JSON
    #[arg(long, value_name = "N")]
    bench: Option<NonZeroUsize>,
    /// Time each kernel, and print a table of them on standard error
    #[arg(long, conflicts_with_all = ["grid", "interpret"])]
    profile: bool,
    #[command(flatten)]
    tuning: Tuning,
}

impl Arguments {
    /// The function to call. Its name may be written as in MLIR, after an `@`.
    fn signature(&self, program: &Program) -> arr::Result<Signature> {
        let public: Vec<_> = program.entry_names().collect();
        let entry = match (self.entry.as_deref(), &public[..]) {
            (Some(name), _) if public.contains(&name) => name,
            (Some(name), _) => name.strip_prefix('@').unwrap_or(name),
            (None, &[only]) => only,
            (None, _) => "main",
        };
        program.signature(entry).cloned()
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    arr_tools::run("arr-run", move || {
        if arguments.tuning.has_grid() {
            grid::run(&arguments)
        } else {
            run(&arguments).map_err(Failure::report)
        }
    })
}

fn run(arguments: &Arguments) -> Step {
    let source = ProgramFile::read(&arguments.file)?;
    let started = Instant::now();
    let program = source.into_program()?;
    let parse_time = started.elapsed();

    let signature = arguments.signature(&program)?;
    let sources = input::assign(&program, &signature, &arguments.inputs)?;
    let targets = output::assign(&signature, &arguments.outputs)?;
    arguments.outputs.iter().try_for_each(check_writable)?;
    let inputs = input::read_all(&signature, &sources)?;

    let started = Instant::now();
    let mut engine = Engine::new(program, arguments)?;
    let compile_time = parse_time + started.elapsed();
    print_remarks(engine.remarks());

    let mut call = || engine.run(&signature.name, &inputs);
    let (results, timings) = bench::run(arguments.bench, compile_time, &mut call, Ok)?;
    if arguments.profile {
        let table = arr::Profile::of(call)?;
        _ = write!(std::io::stderr(), "{table}");
    }
    Ok(output::write_all(&targets, &results, timings)?)
}
