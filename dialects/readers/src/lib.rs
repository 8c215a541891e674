//! Dialects that read the text of StableHLO, and of `chlo`, `sdy` and `mhlo`, which come with it; and that of
//! torch-mlir's `tm_tensor`.
//!
//! They define no op. Each op's custom syntax is parsed into its generic form, in which it stays unregistered, and each
//! attribute or type keeps its text. So the importer meets just what a host with the real dialects would give it, and
//! does its own checking.

mod tuples;

use arr_ir::Op;
use melior::dialect::DialectRegistry;
use mlir_sys::MlirDialectRegistry;
pub use tuples::flatten_tuples;

unsafe extern "C" {
    fn arrReadersAddDialects(registry: MlirDialectRegistry);
}

/// Adds them to `registry`, which must not be a host's: that may get the real ones.
pub fn add_dialects(registry: &DialectRegistry) {
    // SAFETY: the registry is live.
    unsafe { arrReadersAddDialects(registry.to_raw()) };
}

/// Whether `op` is of one of these dialects.
pub fn is_stablehlo(op: Op) -> bool {
    op.name()
        .split_once('.')
        .is_some_and(|(dialect, _)| matches!(dialect, "stablehlo" | "chlo" | "sdy" | "mhlo"))
}
