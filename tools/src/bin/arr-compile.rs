//! `arr-compile` makes a program into a library for C.

use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use arr::{Format, LibraryOptions};
use arr_files::{Outputs, check_writable};
use arr_tools::{Failure, ProgramFile, Step, Tuning, print_remarks};
use clap::error::ErrorKind;
use clap::{CommandFactory, Parser};

/// Compile an arr, linalg or SaC-λ program to a library that needs neither LLVM nor MLIR
#[derive(Parser)]
#[command(name = "arr-compile", version)]
struct Arguments {
    /// The program, as MLIR text or bytecode, or SaC-λ in a .sac file; - is standard input
    file: PathBuf,
    /// The shared library or the object file to write
    #[arg(short, value_name = "LIB.so|OBJ.o")]
    output: PathBuf,
    /// Also write the C header
    #[arg(long, value_name = "OUT.h")]
    header: Option<PathBuf>,
    /// What the C names start with [default: the output's name, without lib]
    #[arg(long, value_name = "NAME")]
    prefix: Option<String>,
    /// The most threads that a call uses, unless the library's user says [default: as for arr-run]
    #[arg(long, value_name = "N")]
    threads: Option<NonZeroUsize>,
    #[command(flatten)]
    tuning: Tuning,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let format = match arguments.output.extension().and_then(|extension| extension.to_str()) {
        Some("so") => Format::Shared,
        Some("o") => Format::Object,
        _ => {
            let problem =
                format!("expected an output that ends in .so or .o, but got {:?}", arguments.output);
            Arguments::command().error(ErrorKind::InvalidValue, problem).exit()
        }
    };
    arr_tools::run("arr-compile", move || compile(&arguments, format).map_err(Failure::report))
}

fn compile(arguments: &Arguments, format: Format) -> Step {
    let program = ProgramFile::read(&arguments.file)?.into_program()?;
    arguments.header.iter().chain([&arguments.output]).try_for_each(check_writable)?;
    let settings = arguments.tuning.apply(program.settings()?);
    if arguments.tuning.has_grid() && settings.grid.is_none() {
        let problem = "expected the number of ranks, as in --grid auto:4, but got --grid auto";
        return Err(format!("arr-compile: error: {problem}").into());
    }
    let prefix = arguments.prefix.clone().unwrap_or_else(|| default_prefix(&arguments.output));
    let mut options = LibraryOptions::new(&prefix, format);
    options.threads = arguments.threads;
    let library = program.compile_library(&settings, &options)?;
    print_remarks(&library.remarks);
    let mut outputs = Outputs::new();
    outputs.write(&arguments.output, |file| file.write_all(&library.bytes))?;
    if let Some(header) = &arguments.header {
        outputs.write(header, |file| file.write_all(library.header.as_bytes()))?;
    }
    Ok(outputs.commit()?)
}

/// `libn-body.so` gives `n_body`, and `2d.o` gives `lib2d`.
fn default_prefix(output: &Path) -> String {
    let stem = output.file_stem().unwrap_or_default().to_string_lossy();
    let name = stem.strip_prefix("lib").unwrap_or(&stem).replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    if name.starts_with(|c: char| c.is_ascii_alphabetic()) { name } else { format!("lib{name}") }
}
