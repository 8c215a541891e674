//! Makes a failing program small, by editing its plan. So every program that is tried is valid.

use std::collections::HashSet;
use std::io;

use crate::flags;
use crate::generator::{Demand, LEAF, Plan, Program, mix};
use crate::trial::{Failure, Tools, Verdict};

/// A plan, and flags under which its program fails.
pub struct Case {
    pub plan: Plan,
    pub flags: Vec<String>,
    pub failure: Failure,
}

impl Case {
    /// Keeps each change after which the program is shorter and fails in the same way, for up to `trials` tries.
    pub fn shrink(&mut self, tools: &Tools, mut trials: usize) -> io::Result<()> {
        let mut program = self.plan.write();
        for flag in self.flags.clone() {
            let fewer: Vec<_> = self.flags.iter().filter(|&other| *other != flag).cloned().collect();
            if self.still_fails(tools, &program.text, &fewer)? {
                self.flags = fewer;
            }
        }
        let mut tried = HashSet::new();
        'smaller: loop {
            let mut candidates: Vec<_> =
                edits(&self.plan, &program).map(|(key, plan)| (key, plan.write(), plan)).collect();
            candidates.retain(|(_, smaller, _)| smaller.text.len() < program.text.len());
            // The edits that gain about half come first: they are as likely to succeed as to fail.
            candidates.sort_by_key(|(_, smaller, _)| smaller.text.len().abs_diff(program.text.len() / 2));
            for (key, smaller, plan) in candidates {
                if trials == 0 {
                    break;
                }
                if tried.insert(key) {
                    trials -= 1;
                    if self.still_fails(tools, &smaller.text, &self.flags.clone())? {
                        (self.plan, program) = (plan, smaller);
                        continue 'smaller;
                    }
                }
            }
            return Ok(());
        }
    }

    fn still_fails(&mut self, tools: &Tools, text: &str, flags: &[String]) -> io::Result<bool> {
        Ok(match tools.judge(text, flags)? {
            Verdict::Failed(failure) if failure.kind == self.failure.kind => {
                self.failure = failure;
                true
            }
            _ => false,
        })
    }

    /// The case as a lit test.
    pub fn test(&self) -> String {
        let report: String = self.failure.report.lines().take(6).map(|line| format!("// {line}\n")).collect();
        let (flags, text) = (flags::quoted(&self.flags), self.plan.write().text);
        format!("// RUN: arr-agree %s {flags}\n//\n// {}\n{report}\n{text}", self.failure.kind)
    }
}

/// The plans that are one step smaller than `plan`, each with a key that tells its edit from others.
fn edits(plan: &Plan, program: &Program) -> impl Iterator<Item = ([u64; 3], Plan)> {
    let with_results = |results: Vec<Demand>| plan.with_results(results);
    let mut plans = Vec::new();
    for dropped in program.results.iter().filter(|_| program.results.len() > 1) {
        let rest = program.results.iter().filter(|result| result.seed != dropped.seed);
        plans.push(([0, dropped.seed, 0], with_results(rest.cloned().collect())));
    }
    for (position, trace) in program.traces.iter().enumerate().filter(|(_, trace)| trace.demand.fuel > LEAF) {
        let mut edit = |demand: Demand| {
            let (key, mut plan) =
                ([1, trace.key, mix(demand.seed, demand.fuel)], with_results(program.results.clone()));
            plan.edits.insert(trace.key, demand);
            plans.push((key, plan));
        };
        edit(Demand { fuel: LEAF, ..trace.demand.clone() });
        let within = program.traces[position + 1..][..trace.descendants].iter();
        for inner in
            within.filter(|inner| inner.demand.ty == trace.demand.ty && inner.descendants > 0).take(3)
        {
            edit(inner.demand.clone());
        }
        if trace.demand.fuel > 1 {
            // The same production, with the least that it needs.
            edit(Demand { fuel: 1, ..trace.demand.clone() });
        }
        plans.push(([2, trace.key, 0], with_results(vec![trace.demand.clone()])));
    }
    plans.into_iter()
}
