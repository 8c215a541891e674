//! `--arr-carry-scalars` makes loops and branches carry the elements of a tiny array, which is then never allocated.
//!
//! ```mlir
//! scf.for ... iter_args(%pair = %start) { ... scf.yield arr.array [%x, %y] }        // becomes
//! scf.for ... iter_args(%first = %start[0], %second = %start[1]) { ... scf.yield %x, %y }
//! ```
//!
//! It expects fusion to have made the array from scalars on some way round.

use arr_analysis::{flow, uncast};
use arr_dialect::facts::has_facts;
use arr_dialect::{Array, Stage};
use arr_ir::pass::Pass;
use arr_ir::scf::types_of;
use arr_ir::{Builder, Op, Use, Value};

use crate::fuse::scalarize::{elements, is_tiny_type};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-carry-scalars",
    summary: "Carry the elements of a tiny array through loops and branches, in place of the array",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, Some(Stage::Fuse), |func, calls, _| {
            let mut has_changed = false;
            // What comes out of one op as scalars may go into another.
            while func
                .find_all(|op| flow::is_control_flow(op).then_some(op))
                .into_iter()
                .rev()
                .filter(|&op| split(op))
                .count()
                > 0
            {
                has_changed = true;
            }
            if has_changed {
                arr_transform::simplify(*func, calls);
            }
        })
    },
};

/// Splits the arrays of `op` that come from scalars, and says whether there was one.
fn split(mut op: Op) -> bool {
    let comes_from_scalars = |value: Value| {
        let is_listed = |edge: &Use| {
            edge.user.next().is_none() && Array::defining(uncast(edge.user.operand(edge.position))).is_some()
        };
        (value.ty().is_tensor() && is_tiny_type(value.ty()) && !has_facts(value.ty())).then_some(())?;
        flow::incoming(value).filter(|edges| edges.iter().any(is_listed))
    };
    let mut has_split = false;
    while let Some(edges) = op.defined().into_iter().find_map(comes_from_scalars) {
        (op, has_split) = (carry_elements(op, &edges), true);
    }
    has_split
}

/// A copy of `op` in which what goes along `edges` is scalars, after all else that goes there.
fn carry_elements(op: Op, edges: &[Use]) -> Op {
    let arrays = flow::targets(edges[0]).expect("an edge has targets");
    let ty = arrays[0].ty();
    let scalars = vec![ty.element_type(); ty.static_size().expect("it is tiny") as usize];
    let mut operands = op.operands();
    for &Use { user, position } in edges {
        let mut own = user.operands();
        let parts = elements(Builder::before(user), own.remove(position));
        own.extend(parts);
        if user == op { operands = own } else { user.set_operands(&own) }
    }
    for &array in arrays.iter().filter(|array| array.def().is_none()) {
        let (block, location) = (array.block(), array.location());
        let parts: Vec<_> = scalars.iter().map(|&scalar| block.add_arg(scalar, location)).collect();
        array.replace_with(Array::build(Builder::at_start(block, op.location()), ty, &parts));
        block.erase_arg(array);
    }

    let (split, kept): (Vec<_>, Vec<_>) =
        op.results().into_iter().partition(|result| arrays.contains(result));
    let types = [types_of(&kept), scalars.repeat(split.len())].concat();
    let spec = Builder::before(op).op(op.opcode()).attrs_of(op).operands(&operands).results(&types);
    let new = (0..op.regions().len()).fold(spec, |spec, region| spec.region(op.take_region(region))).build();
    let mut results = new.results();
    let parts = results.split_off(kept.len());
    if let Some(array) = split.first() {
        results.insert(array.position(), Array::build(Builder::before(op), ty, &parts));
    }
    op.replace_with(&results);
    new
}
