//! Chooses overlapped tiles for time loops and chains of nests, where the model prices them below one nest after another.

use std::collections::HashMap;

use arr_analysis::{Estimates, Stencil};
use arr_dialect::{Schedule, Scheduled, Stage};
use arr_ir::{Op, Opcode};
use arr_machine::Bottleneck;

use crate::nests::{Decision, Scheduler};

/// Tiles make more code, so they must win by this factor.
const MARGIN: f64 = 0.92;

/// Marks the stencils among the nests of one function.
pub fn tile(decisions: &mut [Decision], scheduler: &Scheduler, estimates: Estimates) {
    let places: HashMap<Op, usize> = decisions.iter().map(|decision| *decision.nest).zip(0..).collect();
    let mut tried = Vec::new();
    // Last first, as a chain is known by its end.
    for last in (0..decisions.len()).rev() {
        let (nest, streams) = (*decisions[last].nest, decisions[last].plan.price.streams);
        let time = nest.parent().filter(|&parent| parent.is(Opcode::For) && !tried.contains(&parent));
        tried.extend(time);
        for end in time.into_iter().chain([nest]) {
            let is_stated = !end.schedule().overlap.is_empty();
            let is_fixed = if end == nest {
                decisions[last].description.kernel.root.is_fixed
            } else {
                end.is_scheduled()
            };
            let is_free =
                [Stage::Overlap, Stage::Tasks].into_iter().all(|part| scheduler.settings.enables(part))
                    && !is_fixed
                    && (streams || end != nest);
            if decisions[last].tiled_with.is_some() || !is_stated && !is_free {
                continue;
            }
            let Some(stencil) = Stencil::ending_in(end) else { continue };
            let stages: Option<Vec<_>> =
                stencil.stages.iter().map(|stage| places.get(&stage.nest).copied()).collect();
            let Some(stages) = stages else { continue };
            let members: Vec<_> = stages.iter().map(|&stage| &decisions[stage]).collect();
            // A nest whose whole schedule the user wrote keeps its tasks.
            let is_open =
                members.iter().all(|it| it.tiled_with.is_none() && !it.description.kernel.root.is_fixed);
            if is_stated || is_open && choose(&stencil, end, &members, scheduler, estimates) {
                for stage in stages {
                    (decisions[stage].tiled_with, decisions[stage].versions) = (Some(end), Vec::new());
                }
            }
        }
    }
}

/// Whether tiles pay, in which case they are written on `end`.
fn choose(
    stencil: &Stencil,
    end: Op,
    members: &[&Decision],
    scheduler: &Scheduler,
    estimates: Estimates,
) -> bool {
    // The tiles of a chain save only waiting, and each would pack the panels again.
    let is_busy = members.iter().all(|it| it.plan.price.bottleneck == Bottleneck::Core);
    if stencil.time.is_none() && (is_busy || members.iter().any(|it| it.plan.schedules[0].pack)) {
        return false;
    }
    // Lanes would have to go round the ends of a ring one by one.
    let is_across = |it: &&Decision| it.plan.schedules[0].lanes.is_some_and(|lanes| lanes.axis == 0);
    if stencil.period.is_some() && members.iter().any(is_across) {
        return false;
    }
    let stages = stencil.describe(estimates, members.iter().map(|it| it.plan.price.core_cycles).sum());
    let apart: f64 = members.iter().map(|it| it.plan.price.score).sum();
    let Some(tiles) = scheduler.search.overlapped(&stages).filter(|it| it.score < MARGIN * apart) else {
        return false;
    };
    end.set_schedule(&Schedule {
        overlap: tiles.tile,
        steps: stencil.time.map(|_| tiles.steps),
        ..end.schedule()
    });
    true
}
