//! The limits that hold however a program arrives: as text, as bytecode, or from a builder.

use arr_array::MAX_RANK;

use crate::handle::ffi;
use crate::{Attr, Block, Op, Result, glue};

/// The passes recurse over regions.
const MOST_REGIONS: usize = 1000;

pub(crate) fn check(module: Op) -> Result {
    check_nesting(module)?;
    check_index_width(module)?;
    let mut ops = std::iter::once(module).chain(module.descendants());
    ops.try_for_each(|op| check_ranks(op).and_then(|()| check_name(op)))
}

/// Fails if regions nest too deep in `module`, which need not be valid.
pub fn check_nesting(module: Op) -> Result {
    let mut pending = vec![(module, 0)];
    while let Some((op, depth)) = pending.pop() {
        if depth > MOST_REGIONS {
            return Err(op.error(format_args!("is nested deeper than the limit of {MOST_REGIONS} regions")));
        }
        let within = op.blocks().into_iter().flat_map(Block::ops);
        pending.extend(within.rev().map(|inner| (inner, depth + 1)));
    }
    Ok(())
}

/// Extents and addresses are 64-bit in all that we generate.
pub fn check_index_width(module: Op) -> Result {
    match ffi!(glue::arrOperationGetIndexBits(module.raw())) {
        64 => Ok(()),
        bits => Err(module
            .location()
            .error(format_args!("expected a data layout whose 'index' has 64 bits, but got {bits}"))),
    }
}

fn check_ranks(op: Op) -> Result {
    match op.defined().into_iter().map(|value| value.ty().rank()).find(|&rank| rank > MAX_RANK) {
        Some(rank) => Err(op.error(format_args!("expected at most {MAX_RANK} axes, but got {rank}"))),
        None => Ok(()),
    }
}

/// The passes hold a symbol's name as Rust text, and the linker as C text. Either would cut it short, and might
/// then take two symbols for one.
fn check_name(op: Op) -> Result {
    let Some(name) = op.attr("sym_name").and_then(Attr::as_bytes) else { return Ok(()) };
    if str::from_utf8(name).is_ok() && !name.contains(&0) {
        return Ok(());
    }
    Err(op.error(format_args!("expected a name in UTF-8 with no NUL, but got \"{}\"", name.escape_ascii())))
}
