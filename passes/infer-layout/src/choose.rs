//! Chooses, from the inside out, between giving a nest lanes and leaving them to the nests within it.

use arr_analysis::{CallGraph, Variance, cost};
use arr_dialect::{Fold, Nest, Settings, Stage};
use arr_ir::{Block, Op};
use arr_target::Target;

use crate::candidates::{Candidate, candidates};
use crate::model::{LATENCY, Model, TRIP};

/// A wider vector or a jam makes more code and more spare lanes, so it must win by this factor.
const MARGIN: f64 = 0.97;

pub struct Chooser<'a> {
    pub settings: &'a Settings,
    pub target: &'a Target,
    pub calls: &'a CallGraph,
}

/// What is decided for the nests within some op, and what that op then costs.
#[derive(Default)]
pub struct Plan {
    cost: f64,
    decisions: Vec<(Nest, Result<Candidate, String>)>,
}

impl Plan {
    pub fn apply(self, settings: &Settings) {
        for (nest, decision) in self.decisions {
            match decision {
                Ok(Candidate { lanes, jam }) => {
                    nest.set_lanes(Some(lanes));
                    nest.set_jam(jam);
                    let jammed = jam.map(|jam| format!(", and axis {} in blocks of {}", jam.axis, jam.count));
                    settings.remark(
                        *nest,
                        format_args!(
                            "axis {} runs in {} lanes{}",
                            lanes.axis,
                            lanes.count,
                            jammed.unwrap_or_default()
                        ),
                    );
                }
                Err(reason) => settings.remark(*nest, format_args!("left scalar: {reason}")),
            }
        }
    }
}

impl Chooser<'_> {
    /// The plan for one run of each block of `op`.
    pub fn plan_within(&self, op: Op) -> Plan {
        let mut plan = Plan::default();
        for inner in op.blocks().into_iter().flat_map(Block::ops) {
            let part = self.plan(inner);
            plan.cost += part.cost;
            plan.decisions.extend(part.decisions);
        }
        plan
    }

    fn plan(&self, op: Op) -> Plan {
        let nest = Nest::of(op);
        if op.blocks().is_empty() || nest.is_some_and(|nest| nest.lanes().is_some()) {
            let lanes = nest.and_then(Nest::lanes).map_or(1, |lanes| lanes.count);
            return Plan { cost: cost::of_tree(op) / lanes as f64, decisions: Vec::new() };
        }
        let mut scalar = self.plan_within(op);
        let floor = if op.is(Fold::NAME) { LATENCY } else { 0.0 };
        scalar.cost = cost::trips(op) * (scalar.cost + 2.0 * TRIP).max(floor);
        let Some(nest) = nest else { return scalar };
        match self.best_lanes(nest) {
            Ok((cost, candidate)) if cost < scalar.cost => {
                Plan { cost, decisions: vec![(nest, Ok(candidate))] }
            }
            _ if scalar.decisions.iter().any(|(_, decision)| decision.is_ok()) => scalar,
            rejected => {
                let reason = rejected.err().unwrap_or_else(|| "lanes would cost more than they save".into());
                Plan { decisions: vec![(nest, Err(reason))], ..scalar }
            }
        }
    }

    fn best_lanes(&self, nest: Nest) -> Result<(f64, Candidate), String> {
        let inner: Vec<_> = nest.descendants().into_iter().filter_map(Nest::of).collect();
        if inner.iter().any(|inner| inner.lanes().is_some()) {
            return Err("a nest within it has lanes".into());
        }
        let (rank, any_axis) = (nest.indices().len(), self.settings.enables(Stage::Layout));
        let mut best = Err(String::from(if any_axis { "it has no axis" } else { "it is not innermost" }));
        for axis in (0..rank).rev().filter(|axis| any_axis || inner.is_empty() && axis + 1 == rank) {
            let variance = match Variance::checked(nest, axis, self.calls) {
                Ok(variance) => variance,
                Err(obstacle) => {
                    best = best.or(Err(obstacle.to_string()));
                    continue;
                }
            };
            for candidate in candidates(nest, axis, &variance, self.target) {
                let price = Model::new(nest, candidate, &variance, self.target).price();
                if !best.as_ref().is_ok_and(|(least, _)| price >= MARGIN * least) {
                    best = Ok((price, candidate));
                }
            }
        }
        best
    }
}
