//! Turns a choice on a polyhedron into a branch, so that each arm's work is done only on its side.

use std::collections::HashSet;

use arr_analysis::CallGraph;
use arr_dialect::facts::boolean::is_boolean;
use arr_dialect::{Nest, Settings};
use arr_ir::scf::If;
use arr_ir::{Builder, Op, Opcode, Value};
use arr_symmetry::Degree;

use super::narrow::{forms, is_affine_comparison};
use crate::fuse::sink::sink_into_arms;

/// Rewrites the `arith.select` ops in the bodies of the nests within `root`.
pub fn branch_on_polyhedra(root: Op, calls: &CallGraph, settings: &Settings) {
    for nest in root.find_all(Nest::of) {
        let mut choices = nest.find_all(|op| op.is(Opcode::Select).then_some(op));
        if choices.is_empty() {
            continue;
        }
        let polyhedra = polyhedra(nest);
        choices.retain(|&op| {
            polyhedra.contains(&op.operand(0)) && (1..3).any(|arm| is_own_work(op.operand(arm), op))
        });
        let mut blocks: Vec<_> = choices.iter().map(|op| op.block()).collect();
        blocks.dedup();
        for op in choices {
            settings.remark(op, "the guard is a polyhedron, so each side runs only where it is chosen");
            let [then, otherwise] = [1, 2].map(|arm| move |_| vec![op.operand(arm)]);
            op.replace_with(&If::build(Builder::before(op), op.operand(0), then, otherwise).results());
        }
        blocks.into_iter().for_each(|block| sink_into_arms(block, calls));
    }
}

/// The Booleans of the body that are made of affine comparisons of the indices.
fn polyhedra(nest: Nest) -> HashSet<Value> {
    let (forms, mut found) = (forms(nest, |_| true), HashSet::new());
    for op in nest.body().body_ops() {
        let is_found = |operand: &Value| found.contains(operand);
        let joins = matches!(op.opcode(), Opcode::AndI | Opcode::OrI | Opcode::XOrI)
            && is_boolean(op.result(0))
            && op.operands().iter().any(is_found)
            && op
                .operands()
                .iter()
                .all(|operand| is_found(operand) || forms.degree(*operand) == Degree::Constant);
        if joins || is_affine_comparison(op, &forms) {
            found.insert(op.result(0));
        }
    }
    found
}

/// Whether `value` is computed beside `choice`, for it alone.
fn is_own_work(value: Value, choice: Op) -> bool {
    value.def().is_some_and(|op| op.block() == choice.block())
        && value.constant().is_none()
        && value.users() == [choice]
}
