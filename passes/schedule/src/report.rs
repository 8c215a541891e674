//! The remark on each kernel: its loops with their schedules, and its modelled time.

use arr_analysis::{CallGraph, legality};
use arr_dialect::facts::Typed;
use arr_dialect::{Layout, Nest, Scheduled};
use arr_machine::{Form, Loop, Plan};

use crate::nests::{Decision, Scheduler};

fn space(nest: &Loop) -> String {
    let extents: Vec<_> =
        nest.axes.iter().map(|it| if it.is_static { it.extent.to_string() } else { "?".into() }).collect();
    let name = match nest.form {
        Form::Generate => "generate",
        Form::Update => "update",
        Form::Accumulate => "accumulating update",
        Form::Sweep => "sweep",
        Form::Filter => "filter",
        Form::Fold => "fold",
        Form::For | Form::While => "loop",
    };
    format!("{name} [{}]", extents.join(" x "))
}

/// A line for the outermost loop, and one for each other that is not plain. Like ones come once.
fn lines(root: &Loop, plan: &Plan) -> Vec<String> {
    let mut lines = Vec::new();
    for nest in root.with_descendants() {
        let schedule = &plan.schedules[nest.number()];
        let line = match nest.is_straight(schedule) && nest.number() > 0 {
            true => format!("{}: unrolled", space(nest)),
            false => format!("{}: {schedule}", space(nest)),
        };
        if (nest.number() == 0 || !schedule.is_plain()) && !lines.contains(&line) {
            lines.push(line);
        }
    }
    lines
}

fn duration(seconds: f64) -> String {
    let (scale, unit) = [(1.0, "s"), (1e-3, "ms"), (1e-6, "us")]
        .into_iter()
        .find(|it| seconds >= it.0)
        .unwrap_or((1e-9, "ns"));
    format!("{:.1} {unit}", seconds / scale)
}

/// Why no loop of the kernel has lanes.
fn why_scalar(scheduler: &Scheduler, decision: &Decision, calls: &CallGraph) -> String {
    let nests = decision.description.loops.iter().filter_map(|&op| Nest::of(op));
    let axes = nests.flat_map(|nest| (0..nest.indices().len()).map(move |axis| (nest, axis)));
    let obstacles: Option<Vec<_>> =
        axes.map(|(nest, axis)| legality::lanes_along(nest, axis, calls).err()).collect();
    match obstacles.as_deref() {
        _ if decision.description.kernel.root.is_fixed => "its schedule has no lanes".into(),
        _ if !scheduler.search.freedom.lanes => "vectorisation is disabled".into(),
        Some([]) => "it has no axis".into(),
        Some([.., obstacle]) => obstacle.to_string(),
        None => "lanes would cost more than they save".into(),
    }
}

pub fn kernel(scheduler: &Scheduler, decision: &Decision, calls: &CallGraph) {
    let Decision { nest, description, plan, versions, tiled_with } = decision;
    if !scheduler.settings.remarks {
        return;
    }
    let (root, price) = (&description.kernel.root, plan.price);
    let mut entry = lines(root, plan);
    if plan.schedules.iter().all(|schedule| schedule.lanes.is_none()) {
        entry.push(format!("left scalar: {}", why_scalar(scheduler, decision, calls)));
    }
    let layouts = nest.result_types().into_iter().filter_map(Typed::layout);
    entry.extend(
        layouts
            .filter(|&layout| layout != Layout::RowMajor)
            .take(1)
            .map(|layout| format!("stored in {layout}")),
    );
    if let Some(end) = tiled_with {
        let (schedule, with) =
            (end.schedule(), if Nest::of(*end).is_some() { "its chain" } else { "its time loop" });
        let tiles =
            arr_machine::Schedule { overlap: schedule.overlap, steps: schedule.steps, ..Default::default() };
        entry.push(format!("runs a tile at a time with {with}: {tiles}"));
    }
    for version in versions {
        let lines = lines(root, &version.plan).join("; ");
        entry.push(format!("a version for an extent below {}: {lines}", version.below));
    }
    let seconds = price.cycles / (1e6 * scheduler.search.target.resources.megahertz as f64);
    let guess = if description.unknowns.is_empty() { "" } else { " at the estimated extents" };
    let alone = if tiled_with.is_some() { " by itself" } else { "" };
    entry.push(format!("modelled: {}{alone}{guess}, bound by {}", duration(seconds), price.bottleneck));
    scheduler.settings.report(**nest, format_args!("kernel {}", entry.join("\n  ")));
}
