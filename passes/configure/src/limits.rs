//! The limits that hold however a program arrives: as text, as bytecode, or from a builder.

use arr_ir::{Op, Result, Value};

/// The passes recurse over regions.
const MOST_REGIONS: usize = 1000;
/// As in NumPy.
const MOST_AXES: usize = 64;

pub fn check(module: Op) -> Result {
    let mut pending = vec![(module, 0)];
    while let Some((op, depth)) = pending.pop() {
        if depth > MOST_REGIONS {
            return Err(op.error(format_args!("is nested deeper than the limit of {MOST_REGIONS} regions")));
        }
        let blocks = op.blocks();
        let values = blocks.iter().flat_map(|block| block.args()).chain(op.results());
        if let Some(rank) = values.map(Value::ty).map(|ty| ty.rank()).find(|&rank| rank > MOST_AXES) {
            return Err(op.error(format_args!("expected at most {MOST_AXES} axes, but got {rank}")));
        }
        pending
            .extend(blocks.into_iter().flat_map(|block| block.ops()).map(|inner| (inner, depth + 1)).rev());
    }
    Ok(())
}
