//! MLIR's context, and running its code with room to recurse and with its diagnostics gathered.

use arr_runtime::with_default_floats;
use melior::Context;
use melior::dialect::DialectRegistry;
use melior::utility::register_all_dialects;

use crate::{Diagnostic, Error, Result};

pub(crate) fn new_context() -> Context {
    // Registering is cheap: a dialect is loaded only when the program or a pass uses it.
    let registry = DialectRegistry::new();
    register_all_dialects(&registry);
    arr_dialect::add_dialects(&registry);
    arr_readers::add_dialects(&registry);
    Context::new_with_registry(&registry, false)
}

/// MLIR, LLVM and our passes recurse over regions, so `work` gets a new stack unless the caller's is large. Only the
/// pages in use take memory. They also fold constants, which the host's rounding mode must not change.
pub(crate) fn on_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 << 20, 256 << 20, || with_default_floats(work))
}

/// Runs a `step` that gives `None` if it fails, on a deep stack, and collects what MLIR reports meanwhile.
pub(crate) fn with_diagnostics<T>(
    context: &Context,
    file: &str,
    step: impl FnOnce() -> Option<T>,
) -> Result<(T, Vec<Diagnostic>)> {
    let mut diagnostics = Vec::new();
    let handler = context.attach_diagnostic_handler(|diagnostic| {
        diagnostics.push(Diagnostic::from_mlir(&diagnostic, file));
        true
    });
    let outcome = on_deep_stack(step);
    context.detach_diagnostic_handler(handler);
    match outcome {
        Some(value) => Ok((value, diagnostics)),
        None => Err(Error::reported(diagnostics, file)),
    }
}
