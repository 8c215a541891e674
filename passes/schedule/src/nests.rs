//! Writes the schedule of each outermost nest, and its versions for short extents.

use std::collections::HashMap;

use arr_analysis::{CallGraph, Description, Estimates, legality};
use arr_dialect::facts::Typed;
use arr_dialect::{Layout, Nest, Settings, Stage};
use arr_dialect::{Scheduled, is_outermost};
use arr_ir::func::{Call, Func};
use arr_ir::scf::If;
use arr_ir::{Builder, Element, Mapping, Op, Opcode, Predicate, Result};
use arr_machine::{Plan, Search, Version, versions};

use crate::{report, stencils};

/// How much more often a recursive function is taken to run than it is called.
const RECURSION: f64 = 32.0;

pub struct Scheduler<'a> {
    pub settings: &'a Settings,
    pub search: Search<'a>,
    /// The layouts that lanes are to follow.
    pub pinned: &'a [Layout],
    /// How many cheaper plans to pass over.
    pub rank: usize,
    /// Whether to price the nests that have whole schedules too.
    pub redoes: bool,
}

/// What is decided for one outermost nest.
pub struct Decision {
    pub nest: Nest,
    pub description: Description,
    pub plan: Plan,
    pub versions: Vec<Version>,
    /// The nest or the time loop in whose overlapped tiles it runs.
    pub tiled_with: Option<Op>,
}

/// The functions that we compile, each after its callers, with how often each is taken to run.
pub fn frequencies(calls: &CallGraph) -> Vec<(Func, f64)> {
    let mut called = HashMap::<Func, f64>::new();
    let frequency = |func: Func| {
        let own = called.get(&func).copied().unwrap_or(0.0).max(1.0);
        let own = if calls.is_recursive(func) { own * RECURSION } else { own };
        let (cycle, estimates) = (calls.cycle(func), Estimates::of(func));
        for call in func.find_all(Call::of) {
            if let Some(callee) = calls.callee(call).filter(|callee| !cycle.contains(callee)) {
                *called.entry(callee).or_default() += own * estimates.repeats(*call);
            }
        }
        (func, own)
    };
    calls.ours().into_iter().rev().map(frequency).collect()
}

/// The nests of `func` that no other holds.
pub fn outermost_nests(func: Func) -> Vec<Nest> {
    func.find_all(|op| Nest::of(op).filter(|_| is_outermost(op)))
}

impl Scheduler<'_> {
    pub fn schedule(&self, module: Op) -> Result {
        let calls = CallGraph::of(module);
        for (func, frequency) in frequencies(&calls) {
            let (estimates, mut nests) = (Estimates::of(func), outermost_nests(func));
            if !self.redoes {
                nests.retain(|nest| !nest.is_scheduled());
                nests.iter().take(1).try_for_each(|_| legality::check_stated(func, &calls))?;
            }
            let decide =
                |nest: Nest| self.decide(nest, frequency * estimates.repeats(*nest), estimates, &calls);
            let mut decisions: Vec<_> = nests.into_iter().map(decide).collect();
            decisions.iter().for_each(|it| write(&it.description, &it.plan));
            stencils::tile(&mut decisions, self, estimates);
            for decision in &decisions {
                report::kernel(self, decision, &calls);
                write_versions(decision);
            }
        }
        Ok(())
    }

    fn decide(&self, nest: Nest, repeats: f64, estimates: Estimates, calls: &CallGraph) -> Decision {
        let mut description = Description::of(nest, repeats, estimates, calls);
        for (array, value) in description.kernel.arrays.iter_mut().zip(&description.arrays) {
            array.is_pinned = value.ty().layout().is_some_and(|layout| self.pinned.contains(&layout));
        }
        // An update's versions would hide its extents from the checks that follow it.
        let may_differ =
            self.settings.enables(Stage::Versions) && !nest.is(Opcode::Update) && !nest.is_scheduled();
        let is_open =
            |&unknown: &usize| may_differ && !estimates.is_stated(description.unknowns[unknown].into());
        let unknowns: Vec<_> = (0..description.unknowns.len()).filter(is_open).collect();
        let (plan, versions) = match self.rank {
            0 => versions(self.search, &description.kernel, &unknowns),
            rank => {
                let mut plans =
                    self.search.ranked(&description.kernel).into_iter().take(rank.saturating_add(1));
                (plans.next_back().expect("there is always a plan"), Vec::new())
            }
        };
        Decision { nest, description, plan, versions, tiled_with: None }
    }
}

fn write(description: &Description, plan: &Plan) {
    for (op, schedule) in description.loops.iter().zip(&plan.schedules) {
        if Nest::of(*op).is_some() || schedule.cycles.is_some() {
            op.set_schedule(schedule);
        } else {
            op.remove_schedule();
        }
    }
}

/// Puts a choice among copies of the nest in its place.
fn write_versions(Decision { nest, description, plan, versions, .. }: &Decision) {
    fn choose(
        b: Builder,
        nest: Op,
        description: &Description,
        general: &Plan,
        versions: &[Version],
    ) -> Vec<arr_ir::Value> {
        let copy = |b: Builder, plan: &Plan| {
            write(description, plan);
            Mapping::default().clone_op(b, nest).results()
        };
        let Some((version, others)) = versions.split_first() else { return copy(b, general) };
        let extent = b.resize(description.unknowns[version.unknown], Element::Index);
        let is_short = b.cmpi(Predicate::Slt, extent, b.index(version.below));
        If::build(b, is_short, |b| copy(b, &version.plan), |b| choose(b, nest, description, general, others))
            .results()
    }
    if !versions.is_empty() {
        nest.replace_with(&choose(Builder::before(**nest), **nest, description, plan, versions));
    }
}
