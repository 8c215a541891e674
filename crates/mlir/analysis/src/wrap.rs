//! The wrap of a negative index, which NumPy's semantics put before each read: `select(x < 0, x + n, x)`.

use arr_ir::{Op, Opcode, Predicate, Value};

use crate::Range;

const CASTS: [Opcode; 5] =
    [Opcode::IndexCast, Opcode::IndexCastUI, Opcode::ExtSI, Opcode::ExtUI, Opcode::TruncI];

/// An index that is chosen by the sign of a given value, and that equals that value whenever it is on the axis.
#[derive(Clone, Copy)]
pub struct Wrap {
    choice: Op,
    /// The index before it is wrapped, of any integer type.
    pub given: Value,
}

impl Wrap {
    /// The wrap that makes `index`, for an axis of `extent`.
    pub fn of(mut index: Value, extent: Range) -> Option<Self> {
        while let Some(cast) = index.def().filter(|op| CASTS.contains(&op.opcode())) {
            let [from, to] = [cast.operand(0).ty().element()?, index.ty().element()?];
            if to.bits() < from.bits() && !extent.within(Range::full(to)) {
                return None;
            }
            index = cast.operand(0);
        }
        let choice = index.defined_by(Opcode::Select).filter(|_| extent.low >= 0)?;
        let sign = choice.operand(0).def()?;
        let given = match (Predicate::of(sign)?, sign.operand(1).as_int()?) {
            (Predicate::Sge, 0) | (Predicate::Sgt, -1) => choice.operand(1),
            (Predicate::Slt, 0) | (Predicate::Sle, -1) => choice.operand(2),
            _ => return None,
        };
        (given == sign.operand(0)).then_some(Self { choice, given })
    }

    /// The choice, and the ops before it that serve nothing else.
    pub fn ops(self) -> impl Iterator<Item = Op> {
        let own = move |operand: &Value| *operand != self.given && operand.first_uses(2).len() == 1;
        self.choice.operands().into_iter().filter(own).filter_map(Value::def).chain([self.choice])
    }
}
