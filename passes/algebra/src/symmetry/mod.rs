//! What symmetry buys.
//!
//! [`apply`] runs on freshly expanded nests, which still have their skeletons' types, and removes all facts but the
//! access types that the user wrote ([`bindings`]). A symmetric array becomes its extents and coefficients
//! ([`compact`]), sampled from its nest ([`shrink`]), and crosses loops, branches and private calls in that form
//! ([`boundary`]).
//!
//! Symmetry then shows in the scalar code itself. A fold whose term does not use an index takes O(1) or
//! O(log n) steps ([`repeat`]), one whose term varies only within a polyhedron visits only that ([`narrow`]),
//! and any other choice on a polyhedron becomes a branch ([`branch`]). What is read only there is computed only there
//! ([`demand`]).

mod bindings;
mod boundary;
mod branch;
mod compact;
mod demand;
mod extremes;
mod folds;
mod hyperplanes;
mod narrow;
mod repeat;
mod sample;
mod shrink;

use std::collections::HashMap;

use arr_analysis::uncast;
use arr_dialect::facts::Typed;
use arr_dialect::{Cast, Downgrade, Extract, Generate, Stage};
use arr_ir::func::{Func, Symbols};
use arr_ir::pass::Pass;
use arr_ir::{Block, Builder, Op, Result, Value};
use arr_machine::Known;
use arr_transform::{check_index, forget_facts};

use self::bindings::Signatures;
pub use self::boundary::check_claims;
use self::compact::Compact;
use crate::fuse::price::Prices;
use crate::in_functions;

/// See [`repeat`].
pub static SKIP_REPLICATED_AXES: Pass = Pass {
    name: "arr-skip-replicated-axes",
    summary: "Combine the equal terms along a replicated axis without visiting them",
    options: &[],
    run: |pass| in_functions(pass.module, Some(Stage::Symmetry), folds::skip_replicated_axes),
};

/// See [`narrow`].
pub static BOUND_FOLDS: Pass = Pass {
    name: "arr-bound-folds",
    summary: "Turn a polyhedral guard in a fold into its bounds",
    options: &[],
    run: |pass| in_functions(pass.module, Some(Stage::Symmetry), folds::bound_folds),
};

/// See [`narrow::skip_masked_terms`].
pub static SKIP_MASKED_TERMS: Pass = Pass {
    name: "arr-skip-masked-terms",
    summary: "Bound a fold by the polyhedral mask of an array that it reads",
    options: &[],
    run: |pass| {
        let (target, known) = (arr_dialect::target::of(pass.module)?, Known::default());
        in_functions(pass.module, Some(Stage::Symmetry), |func, calls, settings| {
            narrow::skip_masked_terms(
                func,
                &Prices::new(func, (&target, &known), calls, settings),
                calls,
                settings,
            );
        })
    },
};

/// See [`branch`].
pub static BRANCH_ON_POLYHEDRA: Pass = Pass {
    name: "arr-branch-on-polyhedra",
    summary: "Turn a choice on a polyhedron into a branch",
    options: &[],
    run: |pass| {
        in_functions(pass.module, Some(Stage::Symmetry), |func, calls, it| {
            branch::branch_on_polyhedra(*func, calls, it)
        })
    },
};

/// See [`demand`].
pub static SKIP_UNREAD: Pass = Pass {
    name: "arr-skip-unread",
    summary: "Compute an array only within the polyhedron in which it is read",
    options: &[],
    run: |pass| {
        in_functions(pass.module, Some(Stage::Symmetry), |func, calls, it| {
            demand::skip_unread(*func, calls, it)
        })
    },
};

/// The walk that takes symmetric arrays apart, each before its users.
struct Compaction {
    symbols: Symbols,
    /// What each view is made of.
    views: HashMap<Value, Compact>,
}

/// Applies and removes the symmetry of every array in `module`, which has no skeletons left.
pub fn apply(module: Op) -> Result {
    let mut compaction = Compaction { symbols: Symbols::of(module), views: HashMap::new() };
    for func in Func::all(module) {
        compaction.function(func)?;
    }
    let signatures = Signatures::of(module);
    let downgrades = module.find_all(|op| Downgrade::of(op).map(|op| (op.result(0), op.result(0).ty())));
    forget_facts(module);
    signatures.restore(module);
    downgrades.into_iter().for_each(|(array, ty)| bindings::bind(array, ty));
    Ok(())
}

fn is_symmetric(value: Value) -> bool {
    !value.ty().symmetry().is_general()
}

impl Compaction {
    fn block(&mut self, block: Block) -> Result {
        block.ops().into_iter().try_for_each(|op| self.op(op))
    }

    fn op(&mut self, op: Op) -> Result {
        if self.is_boundary(op) {
            return self.cross(op);
        }
        op.blocks().into_iter().try_for_each(|block| self.block(block))?;
        if let Some(read) = Extract::of(op) {
            self.read(read);
        } else if let Some(generate) =
            Generate::of(op).filter(|op| op.results().into_iter().any(is_symmetric))
        {
            for (result, compact) in shrink::results(generate)? {
                result.replace_with(self.view(Builder::before(op), compact, result));
            }
        }
        Ok(())
    }

    /// Computes an element of a view on the spot, so that nothing is left of the indices that it ignores.
    fn read(&self, read: Extract) {
        let Some(compact) = self.views.get(&uncast(read.source())) else { return };
        let (b, at) = (Builder::before(*read), read.indices());
        if !read.in_bounds() {
            at.iter().zip(&compact.extents).for_each(|(&index, &extent)| check_index(b, index, extent));
        }
        read.replace_with(&[compact.element(b, &at)]);
    }

    /// The whole array again, with the type of `original`. It goes unless something needs it stored.
    fn view(&mut self, b: Builder, compact: Compact, original: Value) -> Value {
        let view = Generate::build(b, &compact.extents, |b, at| vec![compact.element(b, at)]).result(0);
        self.views.insert(view, compact);
        Cast::build(b, view, original.ty())
    }
}
