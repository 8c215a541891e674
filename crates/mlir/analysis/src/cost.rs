//! What kind of work an op is: for the machine model, and as a rough count of instructions for the e-graph and the
//! placement search, which rank programs that have no schedule yet.

use arr_ir::{Block, Dialect, Element, Op, Opcode, Value};
use arr_machine::Unit;

use crate::{Estimates, Linear, effects};

/// The unit that computes `op`, unless it is free or a read. Index arithmetic mostly vanishes into addressing.
pub fn unit(op: Op) -> Option<Unit> {
    let elements = || op.operands().into_iter().chain(op.results()).filter_map(|value| value.ty().element());
    Some(match op.opcode() {
        Opcode::Call => Unit::Call,
        _ if !effects::is_primitive(op) => return None,
        Opcode::Constant => return None,
        Opcode::DivF | Opcode::RemF => Unit::Divide,
        Opcode::Sqrt | Opcode::Rsqrt => Unit::Root,
        Opcode::MulF | Opcode::Fma => Unit::Multiply,
        Opcode::AbsF
        | Opcode::CopySign
        | Opcode::Floor
        | Opcode::Ceil
        | Opcode::RoundEven
        | Opcode::Trunc => Unit::Float,
        Opcode::AbsI => Unit::Integer,
        _ if op.dialect() == Dialect::Math => Unit::Elementary,
        _ if effects::is_division(op) && !effects::is_speculatable(op) => Unit::IntegerDivide,
        _ if effects::is_division(op) => Unit::Multiply,
        // A guard on indices costs only at the edges.
        Opcode::CmpI | Opcode::AndI | Opcode::OrI if is_on_indices(op.result(0)) => return None,
        _ if elements().any(|element| element == Element::Index) => return None,
        Opcode::MulI | Opcode::DotPairs => Unit::Multiply,
        Opcode::Select => Unit::Integer,
        _ if elements().any(Element::is_float) => Unit::Float,
        _ => Unit::Integer,
    })
}

/// The instructions of `op` alone, without what it contains.
pub fn of_op(op: Op) -> f64 {
    match (op.opcode(), unit(op)) {
        (Opcode::Extract | Opcode::Load | Opcode::Store, _) => 1.0,
        _ if effects::is_division(op) => 4.0,
        (Opcode::CmpI, None) if is_on_indices(op.result(0)) => 0.1,
        (_, None) => 0.0,
        (_, Some(Unit::Integer | Unit::Wrap | Unit::Float | Unit::Multiply | Unit::IntegerDivide)) => 1.0,
        (_, Some(Unit::Divide)) => 8.0,
        (_, Some(Unit::Root)) => 10.0,
        (_, Some(Unit::Elementary)) => 20.0,
        (_, Some(Unit::Call)) => 100.0,
    }
}

/// Whether `condition` only compares indices, so that it holds for long runs of a loop and is all but free.
pub fn is_on_indices(condition: Value) -> bool {
    fn search(condition: Value, depth: u32) -> bool {
        let Some(op) = condition.def().filter(|_| depth > 0) else { return false };
        let is_position = |&(atom, _): &(Value, i64)| atom.ty().element() == Some(Element::Index);
        match op.opcode() {
            Opcode::CmpI => {
                op.operands().into_iter().all(|side| Linear::of(side).terms().iter().all(is_position))
            }
            Opcode::AndI | Opcode::OrI => op.operands().into_iter().all(|part| search(part, depth - 1)),
            _ => false,
        }
    }
    search(condition, 8)
}

/// The instructions of one run of `block`.
pub fn of_block(block: Block) -> f64 {
    block.ops().into_iter().map(of_tree).sum()
}

/// The instructions of `op` with all that it contains.
pub fn of_tree(op: Op) -> f64 {
    let blocks = op.blocks();
    if blocks.is_empty() {
        of_op(op)
    } else {
        Estimates::LARGE.trips(op) * (1.0 + blocks.into_iter().map(of_block).sum::<f64>())
    }
}
