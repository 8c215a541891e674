//! What ODS cannot say of the values of our attributes on ops.

use arr_ir::{Attr, Op, Opcode, Result};
use arr_machine::costs::NOMINAL_RESOURCES;

use crate::attribute::{PREFETCH, RELOCATIONS};
use crate::{Settings, Typing};

/// A page.
const LONGEST_PREFETCH: i64 = 4096;

pub fn verify(op: Op) -> Result {
    Typing::all(op)?;
    crate::typical::verify(op)?;
    if op.is(Opcode::Module) {
        Settings::of(op)?;
        crate::target::recorded(op, &mut NOMINAL_RESOURCES.clone())?;
    }
    if let Some(places) = op.attr(RELOCATIONS) {
        let mut values = places.keys().into_iter().flatten().filter_map(|from| places.entry(from));
        if let Some(other) = values.find(|to| to.as_bytes().is_none()) {
            return Err(op.error(format_args!("in '{RELOCATIONS}': expected a string, but got {other}")));
        }
    }
    match op.attr(PREFETCH).and_then(Attr::as_int).filter(|bytes| !(0..=LONGEST_PREFETCH).contains(bytes)) {
        Some(bytes) => Err(op
            .error(format_args!("in '{PREFETCH}': expected 0 to {LONGEST_PREFETCH} bytes, but got {bytes}"))),
        None => Ok(()),
    }
}
