//! The machine-code stage: from what `--arr-vectorize` leaves to the LLVM dialect.
//!
//! [`outline`] makes functions of the kernels. The passes from [`float_mode`] to [`maths`] follow it, so that
//! they see equal kernels once. [`bufferize`] writes every function anew on
//! pointers, and [`convert`] leaves the rest to upstream. The host's functions stay as they are, unless a symbol links
//! them with ours.

mod append;
mod arithmetic;
mod bufferize;
mod cancellation;
mod control;
mod convert;
mod deduplicate;
mod division;
mod emitter;
mod entry;
mod float_mode;
mod function;
mod halves;
mod kernels;
mod libraries;
mod lifetimes;
mod linkage;
mod maths;
mod memory;
mod messages;
mod once;
mod outline;
mod ownership;
mod pairs;
mod prefetch;
mod reciprocal;
mod results;
mod routine;
mod shuffles;
mod sort;
mod tasks;
mod wraps;
mod x86;

use arr_analysis::CallGraph;
use arr_ir::Op;
use arr_ir::pass::{Group, Step};

/// The steps of this stage, in order.
pub static STEPS: &[Step] = &[Step::Group(&Group {
    name: "arr-lower-to-llvm",
    summary: "Assign buffers and threads, and convert to the LLVM dialect",
    passes: &[
        &append::PASS,
        &prefetch::PASS,
        &wraps::PASS,
        &once::PASS,
        &outline::PASS,
        &deduplicate::PASS,
        &float_mode::PASS,
        &halves::PASS,
        &pairs::PASS,
        &arithmetic::PASS,
        &division::PASS,
        &shuffles::PASS,
        &maths::PASS,
        &bufferize::PASS,
        &convert::PASS,
    ],
})];

/// The ops of our functions that `chosen` accepts. Those on whole arrays are left for [`bufferize`] to refuse.
fn scalar_ops(module: Op, chosen: impl Fn(Op) -> bool) -> Vec<Op> {
    let is_scalar = |op: Op| !op.result_types().iter().any(|ty| ty.is_tensor() || ty.is_unranked_tensor());
    let ops = CallGraph::of(module).ours().into_iter().flat_map(|func| func.descendants());
    ops.filter(|&op| chosen(op) && is_scalar(op)).collect()
}
