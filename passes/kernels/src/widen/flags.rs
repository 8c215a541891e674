//! How a loop carries a mask. Without registers for masks, LLVM would pack it into bytes and unpack it again on each trip.

use arr_ir::{Builder, Element, Opcode, Predicate, Value};
use arr_machine::Target;

/// The integers that stand for a mask, with how many fill a register, if any do.
#[derive(Clone, Copy)]
pub struct Flags(Option<(Element, usize)>);

/// The size of the elements that `condition` compares.
fn compared_bytes(condition: Value, depth: u32) -> Option<usize> {
    let op = condition.def().filter(|_| depth > 0)?;
    match op.opcode() {
        Opcode::CmpI | Opcode::CmpF => op.operand(0).ty().element().map(Element::bytes),
        _ => op.operands().into_iter().rev().find_map(|part| compared_bytes(part, depth - 1)),
    }
}

impl Flags {
    /// For the outcomes of `condition`.
    pub fn deciding(condition: Value, target: &Target) -> Self {
        let element = if compared_bytes(condition, 4) == Some(8) { Element::I64 } else { Element::I32 };
        Self((!target.has_masks()).then(|| (element, target.lanes(element))))
    }

    pub fn hold(self, b: Builder, mask: Value) -> Value {
        self.0.map_or(mask, |(element, _)| b.convert(Opcode::ExtSI, mask, mask.ty().with_element(element)))
    }

    pub fn mask(self, b: Builder, held: Value) -> Value {
        self.0.map_or(held, |_| b.cmpi(Predicate::Slt, held, b.zero(held.ty())))
    }

    pub fn any(self, b: Builder, mut held: Value) -> Value {
        while self.0.is_some_and(|(_, lanes)| held.width() > lanes) {
            let half = held.width() / 2;
            held = b.ori(b.pick_lanes(held, 0..half), b.pick_lanes(held, half..2 * half));
        }
        b.any(self.mask(b, held))
    }
}
