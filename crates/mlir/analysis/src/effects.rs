//! What an op may do besides computing its results, and so where it may be moved.

use arr_dialect::{Extract, Fold, buffers_of};
use arr_ir::func::Call;
use arr_ir::scf::If;
use arr_ir::{Dialect, Op, Opcode};

use crate::{CallGraph, Prover, Range};

/// Whether `op` is an integer division or remainder.
pub fn is_division(op: Op) -> bool {
    is_signed_division(op) || matches!(op.opcode(), Opcode::DivUI | Opcode::RemUI | Opcode::CeilDivUI)
}

/// Whether `op` is a division or remainder of signed integers.
pub fn is_signed_division(op: Op) -> bool {
    matches!(op.opcode(), Opcode::DivSI | Opcode::RemSI | Opcode::CeilDivSI | Opcode::FloorDivSI)
}

/// Whether `op` itself is an `arith` or `math` op, or one of ours on scalars.
pub fn is_primitive(op: Op) -> bool {
    matches!(op.dialect(), Dialect::Arith | Dialect::Math)
        || matches!(op.opcode(), Opcode::Decode | Opcode::Encode | Opcode::DotPairs)
}

/// Whether `op` has no regions, and may run where the program would not have run it.
pub fn is_speculatable(op: Op) -> bool {
    if is_division(op) || op.is(Opcode::IPowI) {
        // Only a constant divisor or exponent is safe everywhere: a range may rest on a loop that the op would leave.
        let divisor = op.operand(1).constant().map(|value| value.as_splat().unwrap_or(value));
        return divisor.and_then(|divisor| divisor.as_int()).is_some_and(|divisor| divisor > 0);
    }
    is_primitive(op) || matches!(op.opcode(), Opcode::Dim | Opcode::Array)
}

/// Whether `op`, with all within it, would end without a fault even if the branches around it ran both arms.
pub fn is_safe_unguarded(op: Op) -> bool {
    std::iter::once(op).chain(op.descendants()).all(|op| match op.opcode() {
        Opcode::Extract => {
            Extract::of(op).is_some_and(|extract| Prover::unguarded(op).proves_in_bounds(extract))
        }
        Opcode::Fold => Fold::of(op).is_some_and(is_bounded),
        Opcode::If | Opcode::ArrYield | Opcode::ScfYield => true,
        _ => is_speculatable(op),
    })
}

/// Whether no extent of `fold` can be longer than an axis of a stored array.
pub fn is_bounded(fold: Fold) -> bool {
    fold.extents().into_iter().all(|extent| Range::of_extent(extent).high <= Range::LONGEST_AXIS.into())
}

/// Whether `op` itself has an effect that our analyses cannot follow: another dialect's, a message, or a reading of the clock.
pub(crate) fn is_foreign_effect(op: Op, calls: &CallGraph) -> bool {
    match Call::of(op) {
        Some(call) => !calls.is_pure(call),
        None if arr_dialect::is_collective(op) || op.is(Opcode::Profile) => true,
        None => !matches!(op.dialect(), Dialect::Arr | Dialect::Scf) && !op.is_memory_effect_free(),
    }
}

/// Whether `op`, with all within it, only computes its results or faults: it may be copied, moved later, or
/// dropped when they are unused.
pub fn is_pure(op: Op, calls: &CallGraph) -> bool {
    let escapes = |inner: Op| buffers_of(inner).iter().any(|buffer| !buffer.is_defined_in(op));
    !std::iter::once(op)
        .chain(op.descendants())
        .any(|inner| is_foreign_effect(inner, calls) || escapes(inner))
}

/// Whether running `op` may reach an `arr.check`, in a callee too.
pub fn may_check(op: Op) -> bool {
    std::iter::once(op).chain(op.descendants()).any(|op| matches!(op.opcode(), Opcode::Check | Opcode::Call))
}

/// Whether `op` can go if its results are unused. One without results is there for what it checks.
pub fn is_removable(op: Op, calls: &CallGraph) -> bool {
    let only_checks = op.results().is_empty() && may_check(op);
    let is_terminator = op.next().is_none();
    !is_terminator && !only_checks && is_pure(op, calls)
}

/// Whether `op` itself is a check, a call, or a read or arithmetic that will get a check.
pub fn will_check(op: Op) -> bool {
    let may_divide_by_zero = (is_division(op) || op.is(Opcode::IPowI)) && !is_speculatable(op);
    matches!(op.opcode(), Opcode::Check | Opcode::Call)
        || may_divide_by_zero
        || Extract::of(op).is_some_and(|read| !read.in_bounds())
}

/// Whether `branch` may run both arms, and then choose between their scalars.
pub fn can_run_both_arms(branch: If) -> bool {
    let types = branch.result_types();
    !types.is_empty() && types.iter().all(|ty| !ty.is_tensor()) && is_safe_unguarded(*branch)
}
