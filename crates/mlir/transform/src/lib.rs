//! The clean-up that passes run between their steps: folding, common subexpressions, hoisting of index
//! arithmetic, and dead code.
//!
//! It stands in for upstream's `canonicalize` and `cse`, which cannot work on one nest, know nothing of the
//! ranges of our indices, and cancel a pair of index casts even through a narrower type.
//!
//! It assumes that every `arr.cast` is known to hold: run [`check_casts`] on IR from outside first.

mod apart;
mod calls;
mod checks;
mod convert;
mod cycles;
mod dead;
mod facts;
mod folds;
mod identity;
mod indices;
mod numbering;
mod peephole;
mod quotients;
mod rounding;
mod shapes;

use arr_analysis::CallGraph;
use arr_ir::{Dialect, Op};

pub use apart::apart_from_host;
pub use calls::inline_calls;
pub use checks::{check_casts, check_extent, check_index, check_natural};
pub use convert::{Class, apply, convert};
pub use cycles::{float_bits, modelled_cycles, modelled_cycles_within};
pub use facts::{drop_coercions, forget_facts};
pub use folds::{copy_up_to, fold_part};
pub use identity::{identities, identities_of, start_from_identity};
pub use indices::{delinearize, linearize, product};
pub use rounding::round_directed;
pub use shapes::propagate_loop_shapes;

/// Cleans up the regions of `root`. Handles to the ops within it are stale after.
pub fn simplify(root: Op, calls: &CallGraph) {
    for block in root.blocks() {
        numbering::number(block, calls);
        dead::sweep(block, calls);
    }
}

/// Whether we know what the regions of `op` mean. Those of other dialects are left alone.
pub fn is_transparent(op: Op) -> bool {
    matches!(op.dialect(), Dialect::Arr | Dialect::Scf)
}
