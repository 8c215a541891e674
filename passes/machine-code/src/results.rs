//! Which arrays become results of a call, so that they can be computed in memory that the host has supplied. A wrong
//! guess costs only a copy.

use std::collections::HashSet;

use arr_ir::func::Func;
use arr_ir::{Opcode, Use, Value};

use crate::linkage::Linkage;

/// The result that `array` may become, through updates in place, branches and loops, in a function that only the host calls.
pub fn likely_result(array: Value, linkage: &Linkage) -> Option<usize> {
    let func = array.def()?.ancestors().find_map(Func::of)?;
    if linkage.is_called(func) {
        return None;
    }
    let (mut pending, mut seen) = (vec![array], HashSet::new());
    while let Some(array) = pending.pop() {
        for Use { user, position } in array.uses() {
            let next = match user.opcode() {
                Opcode::Return => return Some(position),
                Opcode::Cast | Opcode::Build => Some(user.result(0)),
                Opcode::For => Some(user.result(position + user.results().len() - user.operands().len())),
                Opcode::ScfYield => {
                    user.parent().filter(|op| !op.is(Opcode::While)).map(|op| op.result(position))
                }
                _ => None,
            };
            pending.extend(next.filter(|&next| seen.insert(next)));
        }
    }
    None
}
