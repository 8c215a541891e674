//! Writes a placement into the IR.

use std::collections::HashSet;

use crate::footprint::{Scope, Site};
use arr_analysis::CallGraph;
use arr_dialect::facts::Typed;
use arr_dialect::{Distribute, Extent, Extract, Generate, MAPPED};
use arr_distribution::Mapping;
use arr_ir::scf::types_of;
use arr_ir::{Attr, Builder, Op, Opcode, Type, Use, Value};
use arr_placement::Placement;
use arr_transform::{drop_coercions, simplify};

use crate::place::program::Description;
use crate::place::versions::state;

/// `ty` with `mapping`. A replicated array needs none.
fn mapped(ty: Type, mapping: &Mapping) -> Type {
    ty.with_mapping(Some(mapping).filter(|mapping| !mapping.is_replicated()))
}

pub fn apply(module: Op, description: &Description, placement: &Placement, scope: &Scope, calls: &CallGraph) {
    for (&value, &array) in &description.arrays {
        value.set_type(mapped(value.ty(), &placement.arrays[array]));
    }
    for &func in scope.functions() {
        let result = |(position, ty)| {
            description.results.get(&(func, position)).map_or(ty, |&it| mapped(ty, &placement.arrays[it]))
        };
        let results: Vec<_> = func.signature().1.into_iter().enumerate().map(result).collect();
        func.set_signature(&types_of(&func.body().args()), &results);
        func.remove_attr(MAPPED);
    }
    for &(Use { user, position }, array) in &description.handed {
        let (source, mapping) = (user.operand(position), &placement.arrays[array]);
        user.set_operand(
            position,
            Distribute::build(Builder::before(user), source, mapping, mapped(source.ty(), mapping)),
        );
    }
    for &(array, op) in &description.gathered {
        let whole = Mapping::replicated(array.ty().rank());
        let gathered = Distribute::build(Builder::before(op), array, &whole, mapped(array.ty(), &whole));
        let is_read = |user: Op| Site::nest(op).is_some() && user.is(Opcode::Extract);
        array.replace_where(gathered, |user| op.contains(user) && !is_read(user));
    }
    for (number, (site, ops)) in description.nests.iter().enumerate() {
        let (chosen, nodes) =
            (&placement.nests[number], description.program.nests[number].expression.nodes());
        for read in chosen.gathered.iter().filter_map(|&node| ops[node]) {
            read.set_attr(Extract::GATHERED, Attr::unit(read.context()));
        }
        for (node, mapping) in &chosen.stored {
            store(site, ops[*node].expect("only ops are stored"), &nodes[*node].indices, mapping);
        }
        state(site, &chosen.mapping);
    }
    drop_coercions(module);
    for remap in
        module.find_all(Distribute::of).into_iter().filter(|op| op.operand(0).ty() == op.result(0).ty())
    {
        remap.replace_with(&remap.operands());
    }
    scope.functions().iter().for_each(|&func| simplify(*func, calls));
}

/// Computes `op`, which depends on some `indices` of `site`, in a generate of its own with `mapping`.
fn store(site: &Site, op: Op, indices: &[usize], mapping: &Mapping) {
    let b = Builder::before(site.op).located(op.location());
    // Where the nest has no point, nothing may be computed.
    let extent = |(axis, extent): (usize, &Extent)| {
        let natural = b.maxsi(extent.value(b), b.index(0));
        Extent::from(if indices.contains(&axis) { natural } else { b.minsi(natural, b.index(1)) })
    };
    let extents: Vec<_> = site.extents.iter().enumerate().map(extent).collect();
    let stored = Generate::build(b, &extents, |b, at| {
        let (mut copies, needed) = (arr_ir::Mapping::of(&site.indices, at), slice(site, op));
        for op in op.block().ops().into_iter().filter(|op| needed.contains(op)) {
            copies.clone_op(b, op);
        }
        copies.get_all(&op.results())
    });
    let b = Builder::before(op);
    let index = |(axis, &index): (usize, &Value)| if indices.contains(&axis) { index } else { b.index(0) };
    let at: Vec<_> = site.indices.iter().enumerate().map(index).collect();
    for (result, array) in op.results().into_iter().zip(stored.results()) {
        array.set_type(mapped(array.ty(), mapping));
        result.replace_with(Extract::build(b, array, &at, true));
    }
}

/// `op`, and the ops of the body of `site` that it needs.
fn slice(site: &Site, op: Op) -> HashSet<Op> {
    let (mut needed, mut pending) = (HashSet::new(), vec![op]);
    while let Some(op) = pending.pop() {
        if needed.insert(op) {
            pending.extend(
                op.inputs_and_captures()
                    .into_iter()
                    .filter(|it| it.is_defined_in(site.op))
                    .filter_map(Value::def),
            );
        }
    }
    needed
}
