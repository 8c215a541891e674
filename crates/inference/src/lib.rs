//! Infers the `#arr.facts` of a module's arrays, from the rules that the verifier checks.
//!
//! Symmetry flows forward to a fixed point ([`solve`]), with an instance of a private function for each way
//! that it is called ([`specialise`]). Access types are demands that flow backward ([`access`]). Then the types
//! are written, with an upgrade wherever two must be equal ([`annotate`]).

mod access;
mod annotate;
mod flow;
mod remarks;
mod solve;
mod specialise;

use arr_dialect::{Extent, Orient, Settings, Stage};
use arr_ir::{Builder, Op, Result};

use crate::flow::Flows;

/// Infers the types of `module`, unless `settings` disable that.
///
/// Only public signatures, downgrades and the ops that have no rule are believed. So a pass may replace
/// annotated values with plain ones, and call this to make the module valid again.
pub fn infer(module: Op, settings: &Settings) -> Result {
    if !settings.enables(Stage::Symmetry) {
        return Ok(());
    }
    module.descendants().into_iter().for_each(replicate_splat);
    let (symmetries, fixed) = specialise::apply(module, &solve::solve(module), settings);
    let flows = Flows::of(module, &fixed);
    let facts = access::infer(module, &flows, &symmetries)?;
    annotate::apply(module, &flows, &facts)?;
    if settings.remarks {
        remarks::explain(module);
    }
    Ok(())
}

/// Writes a splat constant as an orientation, since a constant's type is its attribute's.
fn replicate_splat(op: Op) {
    let Some(array) = op.results().pop().filter(|result| result.ty().is_tensor()) else { return };
    let (b, ty) = (Builder::before(op), array.ty());
    if let Some(element) = array.constant().and_then(|elements| elements.as_splat())
        && ty.rank() > 0
        && ty.element().is_some()
        && ty.encoding().is_none()
    {
        let extents: Vec<_> = ty.shape().into_iter().flatten().map(Extent::Static).collect();
        op.replace_with(&[Orient::fill(b, b.constant(ty.element_type(), element), &extents)]);
    }
}
