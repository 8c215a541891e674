//! The constants that only say where a kernel reads or writes. As operands they cost an addition outside its loops.

use arr_ir::{Element, Opcode, Use, Value};

/// How many sums may lie between a constant and its access.
const MOST_SUMS: u32 = 4;

/// One use of such a constant.
pub struct Offset {
    pub used: Use,
    pub value: i64,
}

impl Offset {
    pub fn of(used: Use, constant: Value) -> Option<Self> {
        let value = constant.as_int().filter(|_| constant.ty().element() == Some(Element::Index))?;
        only_addresses(used, MOST_SUMS).then_some(Self { used, value })
    }
}

fn only_addresses(Use { user, position }: Use, depth: u32) -> bool {
    match user.opcode() {
        Opcode::Load | Opcode::Reload => position == 1,
        Opcode::Store => position == 2,
        Opcode::AddI => {
            depth > 0 && user.result(0).uses().into_iter().all(|used| only_addresses(used, depth - 1))
        }
        _ => false,
    }
}
