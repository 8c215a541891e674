//! Makes loops and branches carry the elements of a small array, which is then never allocated.
//!
//! ```mlir
//! scf.for ... iter_args(%pair = %start) { ... scf.yield arr.array [%x, %y] }        // becomes
//! scf.for ... iter_args(%first = %start[0], %second = %start[1]) { ... scf.yield %x, %y }
//! ```
//!
//! It expects fusion to have made the array from scalars on some way round.

use arr_analysis::{flow, uncast};
use arr_dialect::Array;
use arr_dialect::facts::has_facts;
use arr_ir::scf::types_of;
use arr_ir::{Builder, Op, Use, Value};
use arr_machine::costs::LARGEST_JAMMED;

use super::scalarize::elements;

/// Splits the arrays of a loop or a branch that come from scalars.
pub fn split(mut op: Op) {
    let comes_from_scalars = |value: Value| {
        let is_listed = |edge: &Use| {
            edge.user.next().is_none() && Array::defining(uncast(edge.user.operand(edge.position))).is_some()
        };
        let is_small = value.ty().static_size().is_some_and(|size| size as f64 <= LARGEST_JAMMED[1]);
        (value.ty().is_tensor() && is_small && !has_facts(value.ty())).then_some(())?;
        flow::incoming(value).filter(|edges| edges.iter().any(is_listed))
    };
    while let Some(edges) = op.defined().into_iter().find_map(comes_from_scalars) {
        op = carry_elements(op, &edges);
    }
}

/// A copy of `op` in which what goes along `edges` is scalars, after all else that goes there.
fn carry_elements(op: Op, edges: &[Use]) -> Op {
    let arrays = flow::targets(edges[0]).expect("an edge has targets");
    let ty = arrays[0].ty();
    let scalars = vec![ty.element_type(); ty.static_size().expect("it is small") as usize];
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
