//! How values pass through loops and branches.

use arr_ir::scf::{For, If, While};
use arr_ir::{Op, Use, Value};

/// Whether `op` is a loop or a branch, whose results and arguments are the [`targets`] of some uses.
pub fn is_control_flow(op: Op) -> bool {
    matches!(op.name(), For::NAME | If::NAME | While::NAME)
}

/// The values, all of one type, that an operand of a loop or of an `scf` terminator becomes.
pub fn targets(Use { user, position }: Use) -> Option<Vec<Value>> {
    let carried =
        |counted: Op, position: usize| vec![counted.result(position), counted.body().arg(position + 1)];
    let parent = user.parent()?;
    Some(match (user.name(), parent.name()) {
        (For::NAME, _) => carried(user, position - 3),
        (While::NAME, _) => vec![user.body().arg(position)],
        (arr_ir::scf::YIELD, For::NAME) => carried(parent, position),
        (arr_ir::scf::YIELD, If::NAME) => vec![parent.result(position)],
        (arr_ir::scf::YIELD, While::NAME) => vec![parent.body().arg(position)],
        ("scf.condition", _) => vec![parent.result(position - 1), parent.region(1)?.arg(position - 1)],
        _ => return None,
    })
}
