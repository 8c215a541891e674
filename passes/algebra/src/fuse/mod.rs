//! `--arr-fuse` takes skeletons to index-space ops, and decides what is stored and what is recomputed.
//!
//! ```mlir
//! %squares = arr.map (%x = %a : tensor<?xf32>) -> tensor<?xf32> { ... }
//! %sum = arr.reduce commutative [1] (%x = %squares : tensor<?xf32>) from (%s = %zero : f32) -> tensor<f32> { ... }
//! ```
//! becomes one `arr.fold` that squares each element as it reads it.
//!
//! Each skeleton first becomes a nest of its own ([`expand`]), so one mechanism fuses both levels, and
//! a symmetric array becomes its coefficients ([`symmetry`]). A sweep then
//! takes each block from its last op to its first, so that an array is judged when all its readers have their
//! final form: it is recomputed where it is read ([`producer`]), or else stored, with its small axes unrolled
//! ([`unroll`]) and its loops shared with a later nest ([`merge`]). Time loops move inside the axes along which
//! their steps are independent ([`time_loop`]), and from there may end early ([`early_exit`]). Last, the inner loops
//! are lightened ([`window`], [`search`], [`position`], [`hoist`]).
//!
//! After it there is no skeleton, and no stored array is a mere view of another unless it is returned, passed
//! on, or read after its source has been updated in place. Nests with effects of other dialects stay as they
//! are, and so do functions that neither hold our ops nor are called by one that does.

mod early_exit;
mod expand;
mod guard;
mod hoist;
mod merge;
mod position;
mod producer;
mod search;
mod sink;
mod sweep;
mod symmetry;
mod time_loop;
mod unroll;
mod window;

use arr_analysis::CallGraph;
use arr_dialect::{Settings, Stage};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_transform::{settle_loop_shapes, simplify};

use crate::fuse::sweep::Sweep;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-fuse",
    summary: "Decide what is stored and what is recomputed, and emit index-space ops",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let settings = Settings::of(pass.module)?;
    arr_transform::inline_calls(pass.module);
    symmetry::check_claims(pass.module)?;
    let calls = CallGraph::of(pass.module);
    let ours = calls.ours();
    ours.iter().for_each(|func| expand::expand(**func));
    symmetry::apply(pass.module)?;
    for func in ours {
        simplify(*func, &calls);
        if settings.enables(Stage::Symmetry) {
            symmetry::skip_replicated_axes(*func, &calls, &settings);
            simplify(*func, &calls);
        }
        settle_loop_shapes(*func, &calls);
        if settings.enables(Stage::Fuse) {
            guard::guard_updates(*func, &calls);
            simplify(*func, &calls);
            settle_loop_shapes(*func, &calls);
            // Whether two nests should share loops shows only once the views in them are gone.
            for merging in [false, true] {
                Sweep::new(func, &calls, &settings, merging).regions(*func);
                simplify(*func, &calls);
            }
        }
        if settings.enables(Stage::Symmetry) {
            symmetry::bound_folds(*func, &calls, &settings);
            simplify(*func, &calls);
            symmetry::branch_on_polyhedra(*func, &calls, &settings);
        }
        early_exit::leave_counted_loops(*func, &calls);
        window::unroll_windows(*func, &calls);
        search::free_searches(*func, &calls, &settings);
        position::lighten_searches(*func);
        hoist::hoist_invariants(*func);
        simplify(*func, &calls);
    }
    Ok(())
}
