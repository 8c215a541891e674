//! From results to `--output` files and standard output. No file appears unless everything is written and printed.

use std::path::PathBuf;

use arr::Array;
use arr_array::npy;
use arr_files::{OutputError, Outputs};

use crate::bench::Timings;

/// Writes each result to its path, or prints them all if there are no paths.
pub fn write_all(paths: &[PathBuf], results: &[Array], timings: Option<Timings>) -> Result<(), OutputError> {
    let mut outputs = Outputs::new();
    for (path, result) in paths.iter().zip(results) {
        outputs.write(path, |file| npy::write(result, file))?;
    }
    print_and_commit(outputs, if paths.is_empty() { results } else { &[] }, timings)
}

pub fn print_and_commit(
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
