//! `arr-fuzz` looks for faults in the compiler with random programs, and in its parsers with damaged ones.
//!
//! For each seed of a [`campaign`], [`generator`] and [`productions`] write a program, [`trial`] has `arr-agree` judge
//! it under some [`flags`], and [`shrink`] makes a failure into a small test. [`damage`] is the parsers' share.

mod campaign;
mod coverage;
mod damage;
mod flags;
mod generator;
mod productions;
mod programs;
mod shrink;
mod trial;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use crate::campaign::Campaign;
use crate::generator::Plan;
use crate::programs::Programs;

/// Test arr on random input
#[derive(Parser)]
#[command(name = "arr-fuzz")]
enum Command {
    /// Compare random programs, after each pass and compiled, with the interpreter
    Programs(Programs),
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

fn main() -> ExitCode {
    let is_clean = match Command::parse() {
        Command::Programs(programs) => programs.run(),
        Command::Parsers { campaign, samples } => damage::campaign(&campaign, &samples),
        Command::Show { seed, grids } => {
            let program = Plan::new(seed, grids).write();
            print!(
                "// RUN: arr-agree %s {}\n\n{}",
                flags::quoted(&flags::choose(seed, &program)),
                program.text
            );
            Ok(true)
        }
    };
    match is_clean.inspect_err(|error| eprintln!("arr-fuzz: error: {error}")) {
        Ok(true) => ExitCode::SUCCESS,
        _ => ExitCode::FAILURE,
    }
}
