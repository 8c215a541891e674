//! The three kinds of reduction, and the ways of a scan.

use arr_ir::{Attr, Builder, Element, Op, OpSpec};

/// How far a reduction may be reordered. A later kind allows all that an earlier one does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    /// Γl: strictly from index 0 upward.
    Ordered,
    /// Γs: in any bracketing.
    Associative,
    /// Γc: in any bracketing and any order.
    Commutative,
}

impl Kind {
    /// The kind that `op` states.
    #[doc(hidden)]
    pub fn of(op: Op) -> Self {
        match op.int("kind") {
            2 => Self::Commutative,
            1 => Self::Associative,
            _ => Self::Ordered,
        }
    }

    /// Makes `op` state this kind.
    #[doc(hidden)]
    pub fn set_on(self, op: Op) {
        op.set_attr("kind", self.attr(Builder::before(op)));
    }

    pub(crate) fn attr(self, b: Builder) -> Attr {
        Attr::int(b.ty(Element::I32), self as i64)
    }
}

/// Which running results a scan gives.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Direction {
    /// Those before each index, and not those after it.
    pub exclusive: bool,
    /// From the last index downward.
    pub reverse: bool,
}

impl Direction {
    pub(crate) fn of(op: Op) -> Self {
        Self { exclusive: op.attr("exclusive").is_some(), reverse: op.attr("reverse").is_some() }
    }

    pub(crate) fn record(self, spec: OpSpec) -> OpSpec {
        spec.flag("exclusive", self.exclusive).flag("reverse", self.reverse)
    }
}
