//! The campaign of random programs.

use std::io;
use std::sync::Mutex;

use clap::Args;

use crate::campaign::Campaign;
use crate::coverage::Coverage;
use crate::flags;
use crate::generator::Plan;
use crate::shrink::Case;
use crate::trial::{Tools, Verdict};

#[derive(Args)]
pub struct Programs {
    #[command(flatten)]
    campaign: Campaign,
    /// The most programs to try in shrinking one failure
    #[arg(long, value_name = "N", default_value_t = 300)]
    shrink: usize,
    /// Count the programs that reach each op, rule, layout and decision of the compiler
    #[arg(long)]
    coverage: bool,
    /// As --coverage, and fail unless all are reached
    #[arg(long)]
    reach_all: bool,
    /// Make every program one for a process grid, and not just a few
    #[arg(long, conflicts_with = "valgrind")]
    grids: bool,
    /// Run each program as a library under valgrind instead
    #[arg(long)]
    valgrind: bool,
}

#[derive(Default)]
struct Tally {
    agreed: u64,
    void: u64,
    failed: u64,
    coverage: Option<Coverage>,
}

impl Programs {
    /// Whether all went well.
    pub fn run(&self) -> io::Result<bool> {
        let tools = Tools::new()?;
        let coverage = self.counts_coverage().then(|| Coverage::new(&tools)).transpose()?;
        let tally = Mutex::new(Tally { coverage, ..Tally::default() });
        self.campaign.run(|seed| {
            let verdict = self.trial(seed, &tools)?;
            tally.lock().expect("the fuzzer does not panic").add(verdict);
            Ok(())
        })?;
        let Tally { agreed, void, failed, coverage } = tally.into_inner().expect("the fuzzer does not panic");
        let missed = coverage.map_or(0, |coverage| coverage.report());
        println!("{} programs: {agreed} agreed, {void} void, {failed} failed", agreed + void + failed);
        Ok(failed == 0 && !(self.reach_all && missed > 0))
    }

    fn counts_coverage(&self) -> bool {
        self.coverage || self.reach_all
    }

    /// Judges the program of `seed`, and reports it if it fails.
    fn trial(&self, seed: u64, tools: &Tools) -> io::Result<Verdict> {
        let plan = Plan::new(seed, self.grids);
        let program = plan.write();
        let mut flags = flags::choose(seed, &program);
        if self.valgrind {
            // Valgrind runs no AVX-512.
            let kept = ["--fp", "--tolerance", "--cpu", "--disable"];
            flags.retain(|flag| {
                kept.iter().any(|name| flag.starts_with(name)) && !flag.contains(flags::AVX512)
            });
            flags.extend(["--valgrind".to_owned(), format!("--threads={}", 1 + seed % 2)]);
        }
        flags.extend(self.counts_coverage().then(|| "--reached".to_owned()));
        let verdict = tools.judge(&program.text, &flags)?;
        if let Verdict::Failed(failure) = &verdict {
            let mut case = Case { plan, flags, failure: failure.clone() };
            if self.shrink > 0 {
                case.shrink(tools, self.shrink)?;
            }
            self.campaign.report(seed, &case.failure.kind, &case.test())?;
        }
        Ok(verdict)
    }
}

impl Tally {
    fn add(&mut self, verdict: Verdict) {
        match verdict {
            Verdict::Void => self.void += 1,
            Verdict::Failed(_) => self.failed += 1,
            Verdict::Agreed(reached) => {
                self.agreed += 1;
                self.coverage.iter_mut().for_each(|coverage| coverage.add(&reached));
            }
        }
    }
}
