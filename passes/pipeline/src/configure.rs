//! `--arr-configure` records the options of a compilation in the module attribute `arr.settings`, where the
//! other passes read them.
//!
//! ```mlir
//! module {}   // --arr-configure=fp=fast gives:
//! module attributes {arr.settings = {fp = "fast"}} {}
//! ```
//!
//! An option that is not given keeps the value that the module has.

use arr_dialect::Settings;
use arr_ir::pass::{Invocation, Outcome, Pass, PassOption};

const fn option(name: &'static str, summary: &'static str) -> PassOption {
    PassOption { name, default: "", summary }
}

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-configure",
    summary: "Record the options that the other arr passes follow",
    options: &[
        option("fp", "strict, contract (the default) or fast"),
        option("cpu", "LLVM's name of the target processor, or native (the default)"),
        option("unchecked", "true drops the run-time checks that cannot be proved"),
        option("remarks", "true explains each decision in a remark"),
        option("disable", "a comma-separated list of symmetry, rewrite, fuse, layout, vectorize"),
        option("grid", "the process grid, such as 2x2, or auto:N to have one chosen for N ranks"),
    ],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let mut settings = Settings::of(pass.module)?;
    for key in Settings::KEYS.into_iter().filter(|key| !pass.option(key).is_empty()) {
        settings.set(key, pass.option(key)).map_err(|problem| pass.module.location().error(problem))?;
    }
    settings.attach(pass.module);
    Ok(())
}
