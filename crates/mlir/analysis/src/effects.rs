//! What an op may do besides computing its results, and so where it may be moved.

use arr_dialect::{Array, Check, Dim, Extract, Fold, Store};
use arr_ir::Op;
use arr_ir::func::Call;
use arr_ir::scf::If;

use crate::{CallGraph, Facts, Range};

/// Whether `op` is an integer division or remainder.
pub fn is_division(op: Op) -> bool {
    let names = ["divsi", "divui", "remsi", "remui", "ceildivsi", "ceildivui", "floordivsi"];
    op.name().strip_prefix("arith.").is_some_and(|name| names.contains(&name))
}

/// Whether `op` itself is an `arith` or `math` op.
pub fn is_primitive(op: Op) -> bool {
    matches!(op.dialect(), "arith" | "math")
}

/// Whether `op` has no regions, and may run where the program would not have run it.
pub fn is_speculatable(op: Op) -> bool {
    if is_division(op) || op.is("math.ipowi") {
        // Only a constant divisor or exponent is safe everywhere: a range may rest on a loop that the op would leave.
        let divisor = op.operand(1).constant().map(|value| value.as_splat().unwrap_or(value));
        return divisor.and_then(|divisor| divisor.as_int()).is_some_and(|divisor| divisor > 0);
    }
    is_primitive(op) || matches!(op.name(), Dim::NAME | Array::NAME)
}

/// Whether `op`, with all within it, would end without a fault even if the branches around it ran both arms.
pub fn is_safe_unguarded(op: Op) -> bool {
    std::iter::once(op).chain(op.descendants()).all(|op| match op.name() {
        Extract::NAME => {
            Extract::of(op).is_some_and(|extract| Facts::unguarded(op).proves_in_bounds(extract))
        }
        Fold::NAME => Fold::of(op).is_some_and(is_bounded),
        If::NAME | arr_dialect::YIELD | arr_ir::scf::YIELD => true,
        _ => is_speculatable(op),
    })
}

/// Whether no extent of `fold` can be longer than an axis of a stored array.
pub fn is_bounded(fold: Fold) -> bool {
    fold.extents().into_iter().all(|extent| Range::of_extent(extent).high <= Range::LONGEST_AXIS.into())
}

/// Whether `op` itself has an effect that our analyses cannot follow: another dialect's, or a message.
pub(crate) fn is_foreign_effect(op: Op, calls: &CallGraph) -> bool {
    match Call::of(op) {
        Some(call) => !calls.is_pure(call),
        None if arr_dialect::is_collective(op) => true,
        None => !matches!(op.dialect(), "arr" | "scf") && !op.is_memory_effect_free(),
    }
}

/// Whether `op`, with all within it, only computes its results or faults: it may be copied, moved later, or
/// dropped when they are unused.
pub fn is_pure(op: Op, calls: &CallGraph) -> bool {
    let escapes = |inner: Op| Store::of(inner).is_some_and(|store| !store.buffer().is_defined_in(op));
    !std::iter::once(op)
        .chain(op.descendants())
        .any(|inner| is_foreign_effect(inner, calls) || escapes(inner))
}

/// Whether running `op` may reach an `arr.check`, in a callee too.
pub fn may_check(op: Op) -> bool {
    std::iter::once(op).chain(op.descendants()).any(|op| matches!(op.name(), Check::NAME | Call::NAME))
}

/// Whether `op` can go if its results are unused. One without results is there for what it checks.
pub fn is_removable(op: Op, calls: &CallGraph) -> bool {
    let only_checks = op.results().is_empty() && may_check(op);
    let is_terminator = op.next().is_none();
    !is_terminator && !only_checks && is_pure(op, calls)
}
