//! The algebra stage: what is computed, and what of it is stored.
//!
//! Symmetry inference and rewriting work on skeletons. The passes of `--arr-fuse` then take each skeleton to a nest of its
//! own ([`expand`]), so that one mechanism fuses both levels; use its [`symmetry`]; [`fuse`] the nests; and [`simplify`]
//! what is left. After them there is no skeleton. Nests with effects of other dialects stay as they are, and so do
//! functions that neither hold our ops nor are called by one that does.

mod contractions;
mod expand;
mod fuse;
mod infer_symmetry;
mod inference;
mod loops;
mod positions;
mod predicate;
mod rewrite;
mod rounding;
mod sections;
mod simplify;
mod stated;
mod symmetry;
mod unpredicate;
mod updates;
mod wavefront;
mod windows;

use arr_analysis::CallGraph;
use arr_dialect::{Settings, Stage};
use arr_ir::Op;
use arr_ir::func::Func;
use arr_ir::pass::{Group, Outcome, Pass, Step};

/// The steps of this stage, in order.
pub static STEPS: &[Step] =
    &[Step::Pass(&infer_symmetry::PASS), Step::Pass(&rewrite::PASS), Step::Group(&FUSE)];

static FUSE: Group = Group {
    name: "arr-fuse",
    summary: "Decide what is stored and what is recomputed, and emit index-space ops",
    passes: &[
        &INLINE,
        &expand::PASS,
        &loops::PASS,
        &rounding::PASS,
        &symmetry::SKIP_REPLICATED_AXES,
        &PROPAGATE_SHAPES,
        &predicate::PASS,
        &fuse::FUSE_ELEMENTWISE,
        &simplify::REDUCE_POWERS,
        &positions::PASS,
        &sections::PASS,
        &unpredicate::PASS,
        &symmetry::SKIP_MASKED_TERMS,
        &fuse::FUSE_NESTS,
        &updates::PASS,
        &wavefront::PASS,
        &symmetry::BOUND_FOLDS,
        &windows::PASS,
        &simplify::SHORTEN_SORTS,
        &symmetry::BRANCH_ON_POLYHEDRA,
        &symmetry::SKIP_UNREAD,
        &simplify::EXIT_LOOPS_EARLY,
        &simplify::COMMUTE_SEARCHES,
        &simplify::NARROW_SEARCHES,
        &simplify::CONVERT_BRANCHES,
        &contractions::PASS,
        &fuse::COLLAPSE_AXES,
        &simplify::HOIST_INVARIANTS,
    ],
};

static INLINE: Pass = Pass {
    name: "arr-inline",
    summary: "Inline the calls of functions that are not recursive",
    options: &[],
    run: |pass| {
        arr_transform::inline_calls(pass.module);
        Ok(())
    },
};

static PROPAGATE_SHAPES: Pass = Pass {
    name: "arr-propagate-shapes",
    summary: "Give the arrays that a loop carries the extents that it leaves alone",
    options: &[],
    run: |pass| {
        in_functions(pass.module, None, |func, calls, _| arr_transform::propagate_loop_shapes(*func, calls))
    },
};

/// Runs `change` on each of our functions, unless the `stage` that it is part of is disabled.
fn in_functions(
    module: Op,
    stage: Option<Stage>,
    mut change: impl FnMut(Func, &CallGraph, &Settings),
) -> Outcome {
    let (settings, calls) = (Settings::of(module)?, CallGraph::of(module));
    let is_enabled = stage.is_none_or(|stage| settings.enables(stage));
    stated::keep_legal(module, || {
        for func in calls.ours().into_iter().filter(|_| is_enabled) {
            if let Some(skeleton) = func.descendants().into_iter().find(|&op| arr_dialect::is_skeleton(op)) {
                return Err(skeleton.error("is a skeleton: run --arr-expand first").into());
            }
            change(func, &calls, &settings);
        }
        Ok(())
    })
}
