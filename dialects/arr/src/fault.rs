//! The wording of run-time errors, as [`Check`](crate::Check) takes it, so that every back end agrees.

/// Takes the index and the extent.
pub const OUT_OF_RANGE: &str = "index {} is out of range for extent {}";
/// Takes the expected and the actual extent.
pub const WRONG_EXTENT: &str = "expected extent {}, but got {}";
/// Takes the extent.
pub const NEGATIVE_EXTENT: &str = "extent {} is negative";
/// An integer division or remainder by zero.
pub const ZERO_DIVISOR: &str = "integer division by zero";
/// The most negative integer divided by -1. The remainder is defined, and is 0.
pub const DIVISION_OVERFLOW: &str = "integer division overflows";
/// Takes the step of an `scf.for`.
pub const STEP_NOT_POSITIVE: &str = "expected a positive step, but got {}";
/// An unbounded axis that is stored, reduced or joined.
pub const UNBOUNDED: &str = "an unbounded extent cannot be stored or traversed";
/// Calls nested deeper than the stack allows.
pub const RECURSION: &str = "recursion is too deep";
/// An array that lacks the symmetry or the range that a downgrade or a public function's signature states.
pub const ASYMMETRIC: &str = "the array does not have the symmetry that its type states";
