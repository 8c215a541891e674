//! `--arr-configure` records the options of a compilation in the module attribute `arr.settings`, and the
//! description of the processor in `arr.machine`, where the other passes read them.
//!
//! ```mlir
//! module {}   // --arr-configure=fp=fast gives:
//! module attributes {arr.machine = {cores = 2, ...}, arr.settings = {fp = "fast"}} {}
//! ```
//!
//! An option that is not given keeps the value that the module has, and so does a description of the same processor.
//! If all that the module holds is another, with arrays in it, the two first become one.

use arr_dialect::{Settings, target};
use arr_ir::pass::{Invocation, Outcome, Pass, PassOption};
use arr_ir::{Dialect, Op, limits, nested};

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
        option("brief", "true keeps one remark for each kernel, as the pipeline does by default"),
        option("profile", "true has each kernel timed, for arr-run --profile"),
        option("disable", "a comma-separated list of passes and parts of a schedule, as arr-run takes"),
        option("grid", "the process grid, such as 2x2, or auto:N to have one chosen for N ranks"),
        option("favoured", "true places arrays on it by Carpenter's first solution, and not by cost"),
    ],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let is_array_code =
        |op: Op| op.dialect() == Dialect::Arr || op.defined().iter().any(|value| value.ty().is_tensor());
    if nested::lone_module(pass.module)
        .is_some_and(|inner| inner.descendants().into_iter().any(is_array_code))
    {
        nested::flatten(pass.module);
        limits::check_index_width(pass.module)?;
    }
    let mut settings = Settings::of(pass.module)?;
    for key in Settings::KEYS.into_iter().filter(|key| !pass.option(key).is_empty()) {
        settings.set(key, pass.option(key)).map_err(|problem| pass.module.location().error(problem))?;
    }
    settings.attach(pass.module);
    target::record(pass.module, &target::of(pass.module)?);
    Ok(())
}
