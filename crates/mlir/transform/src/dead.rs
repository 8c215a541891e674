//! Dead code.

use arr_analysis::{CallGraph, effects};
use arr_dialect::facts::Typed;
use arr_dialect::shape::pick;
use arr_dialect::{Cast, Generate, Scheduled};
use arr_ir::{Block, Builder, Op, Value};

/// Erases what nothing in `block` needs, last op first.
pub fn sweep(block: Block, calls: &CallGraph) {
    for op in block.ops().into_iter().rev() {
        let used: Vec<_> = op.results().into_iter().map(Value::is_used).collect();
        if !used.contains(&true) && effects::is_removable(op, calls) {
            op.erase();
            continue;
        }
        let op = match Generate::of(op) {
            Some(generate) if used.contains(&false) && used.contains(&true) => keep_results(generate, &used),
            _ => op,
        };
        if crate::is_transparent(op) {
            op.blocks().into_iter().for_each(|inner| sweep(inner, calls));
        }
    }
}

fn keep_results(old: Generate, kept: &[bool]) -> Op {
    let b = Builder::before(*old);
    let new = Generate::with_cells(b, &old.extents(), &pick(&old.cells(), kept, true), |b, indices| {
        pick(&b.take_body(old.body(), indices), kept, true)
    });
    new.copy_schedule(*old);
    for (from, to) in pick(&old.results(), kept, true).into_iter().zip(new.results()) {
        to.set_type(to.ty().with_layout(from.ty().layout()));
        from.replace_with(Cast::build(b, to, from.ty()));
    }
    old.erase();
    *new
}
