//! Infers the `#arr.facts` of a module's arrays, from the rules that the verifier checks.
//!
//! Symmetry starts at skeletons and constants ([`expose`]), and flows forward to a fixed point ([`solve`]), with
//! an instance of a private function for each way that it is called ([`specialise`]). Access types are demands
//! that flow backward ([`access`]). Then the types are written, with an upgrade wherever two must be equal
//! ([`annotate`]).

mod access;
mod annotate;
mod expose;
mod flow;
mod remarks;
mod solve;
mod specialise;

use arr_dialect::{Settings, Stage};
use arr_ir::{Op, Result};

use crate::inference::flow::Flows;

/// Infers the types of `module`, unless `settings` disable that.
///
/// Only public signatures, downgrades and the ops that have no rule are believed. So a pass may replace
/// a value with any other, upgraded to its type, and call this to make the module valid again.
pub fn infer(module: Op, settings: &Settings) -> Result {
    if !settings.enables(Stage::Symmetry) {
        return Ok(());
    }
    expose::apply(module);
    let (symmetries, fixed) = specialise::apply(module, &solve::solve(module), settings);
    let flows = Flows::of(module, &fixed);
    let facts = access::infer(module, &flows, &symmetries)?;
    annotate::apply(module, &flows, &facts)?;
    if settings.explains() {
        remarks::explain(module);
    }
    Ok(())
}
