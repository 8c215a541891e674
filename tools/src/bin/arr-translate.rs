//! `arr-translate` turns a SaC-λ program into the `arr` dialect.

use std::path::PathBuf;
use std::process::ExitCode;

use arr_files::{Outputs, check_writable, read_text};
use arr_tools::{Failure, Step};
use clap::Parser;
use melior::ir::operation::{OperationLike, OperationPrintingFlags};

/// Translate a program in another language into the arr dialect
#[derive(Parser)]
#[command(name = "arr-translate", version)]
struct Arguments {
    /// Read SaC-λ
    #[arg(long, required = true)]
    import_sac: bool,
    /// The program; - is standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Where to write; - is standard output
    #[arg(short, value_name = "OUT", default_value = "-")]
    output: PathBuf,
    /// Print each op's place in the source, so that later errors point there
    #[arg(long)]
    mlir_print_debuginfo: bool,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    arr_tools::run("arr-translate", move || translate(&arguments).map_err(Failure::report))
}

fn translate(arguments: &Arguments) -> Step {
    check_writable(&arguments.output)?;
    let source = read_text(&arguments.file)?;
    let program = arr_sac::import(&source.name, source.bytes)?;
    let flags = OperationPrintingFlags::new().enable_debug_info(arguments.mlir_print_debuginfo, false);
    let text = program.module().as_operation().to_string_with_flags(flags)?;
    let mut outputs = Outputs::new();
    outputs.write(&arguments.output, |output| output.write_all(text.as_bytes()))?;
    Ok(outputs.commit()?)
}
