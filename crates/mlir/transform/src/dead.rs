//! Dead code.

use arr_analysis::{CallGraph, effects};
use arr_dialect::facts::Typed;
use arr_dialect::shape::pick;
use arr_dialect::{Cast, Filter, Generate, Nest, Scheduled, Sweep};
use arr_ir::{Block, Builder, Op, Opcode, Value};

/// Erases what nothing in `block` needs, last op first.
pub fn sweep(block: Block, calls: &CallGraph) {
    for op in block.ops().into_iter().rev() {
        let used: Vec<_> = op.results().into_iter().map(Value::is_used).collect();
        if !used.contains(&true) && effects::is_removable(op, calls) {
            op.erase();
            continue;
        }
        let makes_arrays = matches!(op.opcode(), Opcode::Generate | Opcode::Sweep | Opcode::Filter);
        let op = match Nest::of(op).filter(|_| makes_arrays) {
            Some(nest) if used.contains(&false) && used.contains(&true) => keep_results(nest, &used),
            _ => op,
        };
        if crate::is_transparent(op) {
            op.blocks().into_iter().for_each(|inner| sweep(inner, calls));
        }
    }
}

fn keep_results(old: Nest, kept: &[bool]) -> Op {
    let (b, extents) = (Builder::before(*old), old.extents());
    let body = |b: Builder, at: &[Value]| pick(&b.take_body(old.body(), at), kept, true);
    let new = match (Generate::of(*old), Sweep::of(*old)) {
        (Some(old), _) => *Generate::with_cells(b, &extents, &pick(&old.cells(), kept, true), body),
        (_, Some(old)) => *Sweep::build(b, &extents, old.is_reversed(), body),
        _ => *Filter::build(b, old.operand(0), extents[0], |b, index| body(b, &[index])),
    };
    new.copy_schedule(*old);
    for (from, to) in pick(&old.results(), kept, true).into_iter().zip(new.results()) {
        to.set_type(to.ty().with_layout(from.ty().layout()));
        from.replace_with(Cast::build(b, to, from.ty()));
    }
    old.erase();
    new
}
