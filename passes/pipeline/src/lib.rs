//! The one place that knows every pass, and their order.

mod configure;
mod dissolve;

use std::sync::Once;

use arr_dialect::Settings;
pub use arr_ir::pass::Step;
use arr_ir::pass::{Group, Pipeline};

/// What must be moved out of the other passes' way comes first.
static PREPARATION: &[Step] = &[
    Step::Pass(&configure::PASS),
    Step::Pass(&dissolve::PASS),
    Step::Pass(&arr_passes_ranks::PIN_MAPPINGS),
    Step::Pass(&arr_passes_schedule::PIN),
];

/// A release's programs have no more of a schedule than lanes and jam, so the rest is chosen first.
static VECTORIZE: Group = Group {
    name: "arr-vectorize",
    summary: "Turn nests into loops over vectors, as their schedules say",
    passes: &{
        let mut passes = [&arr_passes_schedule::COMPLETE; 1 + arr_passes_kernels::PASSES.len()];
        passes.split_at_mut(1).1.copy_from_slice(&arr_passes_kernels::PASSES);
        passes
    },
};

/// The steps of the pipeline, in order.
pub fn steps() -> Vec<Step> {
    [
        PREPARATION,
        arr_passes_import::STEPS,
        arr_passes_algebra::STEPS,
        arr_passes_ranks::STEPS,
        arr_passes_schedule::STEPS,
        &[Step::Group(&VECTORIZE)],
        arr_passes_machine_code::STEPS,
    ]
    .concat()
}

/// `--arr-pipeline`, which takes the options of `--arr-configure`.
pub static PIPELINE: Pipeline =
    Pipeline { name: "arr-pipeline", summary: "Compile arr or linalg programs to the LLVM dialect", expand };

/// Adds our passes and pipeline to MLIR's global registry, with the upstream passes that they run.
pub fn register() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        melior::utility::register_all_passes();
        for step in steps() {
            step.register(arr_dialect::add_dialects_raw);
        }
        PIPELINE.register();
    });
}

fn expand(options: &str) -> Result<String, String> {
    let mut checked = Vec::new();
    for option in options.split_whitespace() {
        let (key, value) = option.split_once('=').unwrap_or((option, "true"));
        Settings::default().set(key, value)?;
        checked.push(format!("{key}={value}"));
    }
    if !checked.iter().any(|option| option.starts_with("brief=")) {
        checked.push("brief=true".into());
    }
    let configure = format!("{}{{{}}}", configure::PASS.name, checked.join(" "));
    let rest = steps().into_iter().skip(1).map(|step| step.name());
    Ok(std::iter::once(configure.as_str()).chain(rest).collect::<Vec<_>>().join(","))
}
