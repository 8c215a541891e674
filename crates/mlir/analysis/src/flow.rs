//! How values pass through loops and branches.

use arr_ir::{Op, Opcode, Use, Value};

/// Whether `op` is a loop or a branch, whose results and arguments are the [`targets`] of some uses.
pub fn is_control_flow(op: Op) -> bool {
    matches!(op.opcode(), Opcode::For | Opcode::If | Opcode::While)
}

/// The values, all of one type, that an operand of a loop or of an `scf` terminator becomes.
pub fn targets(Use { user, position }: Use) -> Option<Vec<Value>> {
    let carried =
        |counted: Op, position: usize| vec![counted.result(position), counted.body().arg(position + 1)];
    let parent = user.parent()?;
    Some(match (user.opcode(), parent.opcode()) {
        (Opcode::For, _) => carried(user, position - 3),
        (Opcode::While, _) => vec![user.body().arg(position)],
        (Opcode::ScfYield, Opcode::For) => carried(parent, position),
        (Opcode::ScfYield, Opcode::If) => vec![parent.result(position)],
        (Opcode::ScfYield, Opcode::While) => vec![parent.body().arg(position)],
        (Opcode::Condition, _) => vec![parent.result(position - 1), parent.region(1)?.arg(position - 1)],
        _ => return None,
    })
}
