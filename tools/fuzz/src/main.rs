//! `arr-fuzz` looks for faults in the compiler with random programs, and in its parsers with damaged ones.
//!
//! [`generator`] and [`productions`] write a program, [`trial`] has `arr-agree` judge it, and [`shrink`] makes a
//! failure into a small test. [`damage`] is the parsers' share.

mod damage;
mod generator;
mod productions;
mod shrink;
mod trial;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Instant;
use std::{fs, io};

use clap::{Args, Parser};

use crate::generator::Plan;
use crate::shrink::Case;
use crate::trial::{Tools, Verdict};

/// Test arr on random input
#[derive(Parser)]
#[command(name = "arr-fuzz")]
enum Command {
    /// Compare random programs, after each pass and compiled, with the interpreter
    Programs {
        #[command(flatten)]
        campaign: Campaign,
        /// The most programs to try in shrinking one failure
        #[arg(long, value_name = "N", default_value_t = 300)]
        shrink: usize,
        /// Count the programs that reach each op and each decision of the compiler
        #[arg(long)]
        coverage: bool,
        /// Distribute some arrays, and compare under mpirun instead, which is far slower
        #[arg(long)]
        grids: bool,
    },
    /// Check that damaged copies of these files, and bad option values, are refused in good order
    Parsers {
        #[command(flatten)]
        campaign: Campaign,
        #[arg(required = true)]
        samples: Vec<PathBuf>,
    },
    /// Print the program of one seed
    Show {
        seed: u64,
        /// As `programs --grids` has it
        #[arg(long)]
        grids: bool,
    },
}

#[derive(Args)]
struct Campaign {
    /// The first seed
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// How many seeds to try
    #[arg(long, value_name = "N", default_value_t = 100)]
    count: u64,
    /// Start no more after this long
    #[arg(long, value_name = "N")]
    seconds: Option<u64>,
    /// Write each failure to a file in this folder, and not to standard output
    #[arg(long, value_name = "FOLDER")]
    failures: Option<PathBuf>,
    /// Run under valgrind
    #[arg(long)]
    valgrind: bool,
}

impl Campaign {
    fn seeds(&self) -> impl Iterator<Item = u64> {
        let started = Instant::now();
        let in_time = move |_: &u64| self.seconds.is_none_or(|limit| started.elapsed().as_secs() < limit);
        (0..self.count).map(|number| self.seed.wrapping_add(number)).take_while(in_time)
    }

    fn report(&self, seed: u64, kind: &str, test: &[u8]) -> io::Result<()> {
        println!("seed {seed}: {kind}");
        match &self.failures {
            Some(folder) => {
                fs::create_dir_all(folder).and_then(|()| fs::write(folder.join(format!("{seed}.mlir")), test))
            }
            None => io::Write::write_all(&mut io::stdout(), test),
        }
    }
}

fn main() -> ExitCode {
    let failures = match Command::parse() {
        Command::Programs { campaign, shrink, coverage, grids } => {
            programs(&campaign, shrink, coverage, grids)
        }
        Command::Parsers { campaign, samples } => damage::campaign(&campaign, &samples),
        Command::Show { seed, grids } => {
            let program = Plan::new(seed, grids).write();
            print!(
                "// RUN: arr-agree %s {}\n\n{}",
                trial::flags(seed, &program.style).join(" "),
                program.text
            );
            Ok(0)
        }
    };
    match failures.inspect_err(|error| eprintln!("arr-fuzz: error: {error}")) {
        Ok(0) => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}

/// Gives the number of failures.
fn programs(campaign: &Campaign, shrink: usize, coverage: bool, grids: bool) -> io::Result<u64> {
    let tools = Tools::new(campaign.valgrind)?;
    let (mut reached, mut agreed, mut void, mut failed) = (BTreeMap::<String, u64>::new(), 0, 0, 0);
    for seed in campaign.seeds() {
        let plan = Plan::new(seed, grids);
        let program = plan.write();
        let mut flags = trial::flags(seed, &program.style);
        // Only our own compiled code is of interest there, and loading upstream's library raises a false alarm.
        flags.retain(|flag| !campaign.valgrind || !matches!(flag.as_str(), "--stock" | "--each-pass"));
        flags.extend(coverage.then(|| "--reached".to_owned()));
        match tools.judge(&program.text, &flags)? {
            Verdict::Void => void += 1,
            Verdict::Agreed(features) => {
                agreed += 1;
                features.into_iter().for_each(|feature| *reached.entry(feature).or_default() += 1);
            }
            Verdict::Failed(failure) => {
                failed += 1;
                let mut case = Case { plan, flags, failure };
                if shrink > 0 {
                    case.shrink(&tools, shrink)?;
                }
                campaign.report(seed, &case.failure.kind, case.test().as_bytes())?;
            }
        }
    }
    for (feature, count) in reached {
        println!("{count:>7} {feature}");
    }
    println!("{} programs: {agreed} agreed, {void} void, {failed} failed", agreed + void + failed);
    Ok(failed)
}
