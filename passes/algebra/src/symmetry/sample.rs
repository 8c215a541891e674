//! Runs parts of a nest's body at chosen indices.

use std::collections::HashSet;

use arr_analysis::Linear;
use arr_ir::{Block, Builder, Dialect, Mapping, Op, Value};

/// The ops of `block` that `values` and the ops `roots` need, with those, in order.
pub fn slice(block: Block, values: &[Value], roots: &[Op]) -> Vec<Op> {
    let mut needed: HashSet<_> = values.iter().copied().collect();
    let mut ops = block.body_ops();
    ops.reverse();
    ops.retain(|op| {
        let keep = roots.contains(op) || op.results().iter().any(|result| needed.contains(result));
        needed.extend(keep.then(|| op.inputs_and_captures()).into_iter().flatten());
        keep
    });
    ops.reverse();
    ops
}

/// The ops among `ops` that depend on `seeds`, in order.
pub fn dependent(ops: &[Op], seeds: &[Value]) -> Vec<Op> {
    let mut varying: HashSet<_> = seeds.iter().copied().collect();
    let varies = |op: &Op| {
        let varies = op.inputs_and_captures().iter().any(|input| varying.contains(input));
        varying.extend(op.results().into_iter().filter(|_| varies));
        varies
    };
    ops.iter().copied().filter(varies).collect()
}

/// Inserts a copy of `op`, or what that folds to.
pub fn copy(b: Builder, mapping: &mut Mapping, op: Op) {
    let copy = mapping.clone_op(b, op);
    let folded = (op.dialect() == Dialect::Arith).then(|| copy.fold()).flatten();
    if let Some(folded) = folded.filter(|folded| *folded != copy.results()) {
        mapping.bind(&op.results(), &folded);
        copy.erase();
    }
}

/// The offset and the steps of each of `values`, which are affine in `indices`, by finite differences. `ops`
/// compute them, and `origin` binds the other indices.
pub fn coefficients(
    b: Builder,
    ops: &[Op],
    mut origin: Mapping,
    indices: &[Value],
    values: &[Value],
) -> Vec<Vec<Value>> {
    origin.bind(indices, &vec![b.index(0); indices.len()]);
    ops.iter().for_each(|&op| copy(b, &mut origin, op));
    let mut forms: Vec<_> = values.iter().map(|&value| vec![origin.get(value)]).collect();
    for &index in indices {
        let mut next = origin.clone();
        next.bind(&[index], &[b.index(1)]);
        dependent(ops, &[index]).into_iter().for_each(|op| copy(b, &mut next, op));
        for (form, &value) in forms.iter_mut().zip(values) {
            let step = b.subi(next.get(value), form[0]);
            let linear = Linear::of(step);
            let simpler = linear.as_constant().map(|constant| b.int(step.ty(), constant));
            form.push(simpler.or(linear.as_atom().filter(|atom| atom.ty() == step.ty())).unwrap_or(step));
        }
    }
    forms
}
