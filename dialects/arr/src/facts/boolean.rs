//! Scalar Boolean ops as operations on polyhedra, whatever stands for a half-space.

use arr_ir::{Element, Op, Opcode, Predicate, Value};
use arr_symmetry::Polyhedron;

/// Whether `value` is a scalar `i1`.
pub fn is_boolean(value: Value) -> bool {
    !value.ty().is_shaped() && value.ty().element() == Some(Element::I1)
}

/// Where `op` gives true, if it is a connective and `of` knows where its operands do.
pub fn connective<H: Clone>(op: Op, of: impl Fn(Value) -> Option<Polyhedron<H>>) -> Option<Polyhedron<H>> {
    op.results().first().filter(|&&result| is_boolean(result))?;
    let operand = |position| of(op.operand(position));
    let is_true = |position| op.operand(position).as_bool() == Some(true);
    match op.opcode() {
        Opcode::AndI => operand(0)?.and(&operand(1)?),
        Opcode::OrI => operand(0)?.or(&operand(1)?),
        Opcode::XOrI if is_true(0) => operand(1)?.not(),
        Opcode::XOrI if is_true(1) => operand(0)?.not(),
        Opcode::XOrI => operand(0)?.choose(&operand(1)?.not()?, &operand(1)?),
        Opcode::Select => operand(0)?.choose(&operand(1)?, &operand(2)?),
        _ => None,
    }
}

/// Where `lhs predicate rhs` holds. `at_least(x, y)` is the half-space `x - y >= 0`.
pub fn comparison<T: Copy, H: Clone>(
    predicate: Predicate,
    lhs: T,
    rhs: T,
    mut at_least: impl FnMut(T, T) -> H,
) -> Option<Polyhedron<H>> {
    let mut at_least = |x, y| Polyhedron::half_space(at_least(x, y));
    match predicate {
        Predicate::Sge | Predicate::Uge => Some(at_least(lhs, rhs)),
        Predicate::Sle | Predicate::Ule => Some(at_least(rhs, lhs)),
        Predicate::Slt | Predicate::Ult => at_least(lhs, rhs).not(),
        Predicate::Sgt | Predicate::Ugt => at_least(rhs, lhs).not(),
        Predicate::Eq => at_least(lhs, rhs).and(&at_least(rhs, lhs)),
        Predicate::Ne => at_least(lhs, rhs).and(&at_least(rhs, lhs))?.not(),
    }
}
