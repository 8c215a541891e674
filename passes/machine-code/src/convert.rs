//! `--arr-convert-to-llvm` runs upstream's conversions to the LLVM dialect on the functions that `--arr-bufferize` has
//! marked `arr.lowered`, and on whatever symbols link with them.

use arr_dialect::attribute::LOWERED;
use arr_ir::pass::{Invocation, Outcome, Pass};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-convert-to-llvm",
    summary: "Convert what arr-bufferize wrote to the LLVM dialect, and leave the host's functions",
    options: &[],
    run,
};

const CONVERSIONS: &str = "convert-scf-to-cf,convert-vector-to-llvm,convert-math-to-llvm,convert-arith-to-llvm,\
                           convert-complex-to-llvm,convert-cf-to-llvm,convert-ub-to-llvm,convert-func-to-llvm,reconcile-unrealized-casts";

fn run(pass: &Invocation) -> Outcome {
    let is_ours = |op: arr_ir::Op| op.attr(LOWERED).is_some();
    arr_transform::apart_from_host(pass.module, is_ours, || pass.run_nested(CONVERSIONS))?;
    pass.module.body().ops().into_iter().for_each(|op| op.remove_attr(LOWERED));
    match pass.module.descendants().into_iter().find(|op| op.dialect() == arr_ir::Dialect::Arr) {
        Some(left) => {
            Err(left.error("cannot be lowered: expected it in a 'func.func' of the outermost module").into())
        }
        None => Ok(()),
    }
}
