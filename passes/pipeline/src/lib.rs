//! The one place that knows every pass, and their order.

mod configure;

use std::sync::Once;

use arr_dialect::Settings;
use arr_ir::pass::{Pass, Pipeline};

/// Our passes, in the order of the pipeline.
pub static PASSES: &[&Pass] = &[
    &configure::PASS,
    &arr_passes_ranks::PIN_MAPPINGS,
    &arr_passes_schedule::PIN,
    &arr_passes_import::IMPORT_LINALG,
    &arr_passes_algebra::INFER_SYMMETRY,
    &arr_passes_algebra::REWRITE,
    &arr_passes_algebra::FUSE,
    &arr_passes_ranks::PLACE,
    &arr_passes_ranks::PARTITION,
    &arr_passes_schedule::PASS,
    &arr_passes_kernels::PASS,
    &arr_passes_machine_code::PASS,
];

/// `--arr-pipeline`, which takes the options of `--arr-configure`.
pub static PIPELINE: Pipeline =
    Pipeline { name: "arr-pipeline", summary: "Compile arr or linalg programs to the LLVM dialect", expand };

/// Adds our passes and pipeline to MLIR's global registry, with the upstream passes that they run.
pub fn register() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| {
        melior::utility::register_all_passes();
        for pass in PASSES {
            pass.register(arr_dialect::add_dialects_raw);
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
    let configure = format!("{}{{{}}}", configure::PASS.name, checked.join(" "));
    let rest = PASSES.iter().skip(1).map(|pass| pass.name);
    Ok(std::iter::once(configure.as_str()).chain(rest).collect::<Vec<_>>().join(","))
}
