//! Trying many seeds, on several threads, and keeping the failures.

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;
use std::{fs, thread};

use clap::Args;

#[derive(Args)]
pub struct Campaign {
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many seeds to try
    #[arg(long, value_name = "N", default_value_t = 100)]
    count: u64,
    /// Start no more after this long
    #[arg(long, value_name = "N")]
    seconds: Option<u64>,
    /// How many to try at once [default: one for each core]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,
    /// Write each failure to a file in this folder, and not to standard output
    #[arg(long, value_name = "FOLDER")]
    failures: Option<PathBuf>,
}

impl Campaign {
    /// Runs `trial` on each seed.
    pub fn run(&self, trial: impl Fn(u64) -> io::Result<()> + Sync) -> io::Result<()> {
        let (started, taken) = (Instant::now(), AtomicU64::new(0));
        let next = || {
            let in_time = self.seconds.is_none_or(|limit| started.elapsed().as_secs() < limit);
            let number = taken.fetch_add(1, Ordering::Relaxed);
            (in_time && number < self.count).then(|| self.seed.wrapping_add(number))
        };
        let jobs = self.jobs.map_or_else(thread::available_parallelism, Ok)?;
        thread::scope(|scope| {
            let work = || std::iter::from_fn(next).try_for_each(&trial);
            let workers: Vec<_> = (0..jobs.get()).map(|_| scope.spawn(work)).collect();
            workers.into_iter().try_for_each(|worker| worker.join().expect("the fuzzer does not panic"))
        })
    }

    /// Names a failure, and keeps the `test` that shows it.
    pub fn report(&self, seed: u64, kind: &str, test: &str) -> io::Result<()> {
        let mut output = io::stdout().lock();
        writeln!(output, "seed {seed}: {kind}")?;
        let Some(folder) = &self.failures else { return output.write_all(test.as_bytes()) };
        fs::create_dir_all(folder)?;
        fs::write(folder.join(format!("{seed}.mlir")), test)
    }
}
