//! From results to `--output` files and standard output. No file appears unless everything is written and printed.

use std::io::{self, Write};
use std::ops::Range;
use std::path::{Path, PathBuf};

use arr::{Array, Signature};
use arr_array::npy::{self, Archive};
use arr_files::{OutputError, Outputs};

use crate::bench::Timings;

/// A file, and the results that go to it.
pub struct Target<'a> {
    pub path: &'a Path,
    pub results: Range<usize>,
}

impl Target<'_> {
    pub fn is_archive(&self) -> bool {
        Archive::is_named(self.path)
    }

    pub fn write(&self, results: &[Array], file: &mut dyn Write) -> io::Result<()> {
        if self.is_archive() { npy::write_archive(results, file) } else { npy::write(&results[0], file) }
    }
}

/// Gives each of `paths` the next result, except that the last archive gets all that the others leave.
pub fn assign<'a>(signature: &Signature, paths: &'a [PathBuf]) -> arr::Result<Vec<Target<'a>>> {
    let rest = (signature.results.len() + 1).checked_sub(paths.len());
    let archive = paths.iter().rposition(|path| Archive::is_named(path)).zip(rest);
    if archive.is_none() && !paths.is_empty() {
        signature.check_output_count(paths.len())?;
    }
    let mut next = 0;
    let target = |(position, path): (usize, &'a PathBuf)| {
        let first = next;
        next += archive.filter(|&(at, _)| at == position).map_or(1, |(_, rest)| rest);
        Target { path, results: first..next }
    };
    Ok(paths.iter().enumerate().map(target).collect())
}

/// Writes the results to their targets, or prints them all if there are none.
pub fn write_all(targets: &[Target], results: &[Array], timings: Option<Timings>) -> Result<(), OutputError> {
    let mut outputs = Outputs::new();
    for target in targets {
        outputs.write(target.path, |file| target.write(&results[target.results.clone()], file))?;
    }
    print_and_commit(outputs, if targets.is_empty() { results } else { &[] }, timings)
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
