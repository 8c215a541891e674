//! The kernels stage: nests become loops over vectors, as their schedules say. Nothing is chosen here.
//!
//! ```mlir
//! %r = arr.generate (%i < 64 lanes 16) -> tensor<64xf32> { ... }     // becomes
//! %r = arr.build -> tensor<64xf32> with (%out: memref<?xf32>) {
//!   scf.for %i = %c0 to %c64 step %c16 { ... arr.store %v, %out[%i] : vector<16xf32>, ... }
//! }
//! ```
//!
//! Each pass takes its own part out of the schedules that it follows. From [`destination`] on, a *loop* is an `arr.fold`
//! with no start values, whose body stores. The stage expects no skeletons, and leaves no index-space ops.

mod cascade;
mod checks;
mod chunks;
mod contract;
mod destination;
mod form;
mod jam;
mod linearize;
mod overlap;
mod pack;
mod parallelize;
mod place;
mod predict;
mod prepack;
mod privatize;
mod profile;
mod space;
mod split;
mod template;
mod tile;
mod unroll;
mod widen;

use arr_analysis::CallGraph;
use arr_ir::Op;
use arr_ir::pass::{Outcome, Pass};

/// The passes of this stage, in order.
pub const PASSES: [&Pass; 19] = [
    &prepack::PASS,
    &checks::PASS,
    &template::PASS,
    &form::PASS,
    &profile::PASS,
    &predict::PASS,
    &overlap::PASS,
    &unroll::PASS,
    &contract::PASS,
    &split::PASS,
    &privatize::PASS,
    &cascade::PASS,
    &destination::PASS,
    &parallelize::PASS,
    &tile::PASS,
    &pack::PASS,
    &jam::PASS,
    &linearize::PASS,
    &widen::PASS,
];

/// Runs `change` on each of our functions.
fn in_functions(module: Op, mut change: impl FnMut(Op, &CallGraph)) -> Outcome {
    let calls = CallGraph::of(module);
    calls.ours().into_iter().for_each(|func| change(*func, &calls));
    Ok(())
}
