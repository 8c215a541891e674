//! The three kinds of reduction.

use arr_ir::{Attr, Builder, Element, Op};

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
    pub(crate) fn of(op: Op) -> Self {
        match op.int("kind") {
            2 => Self::Commutative,
            1 => Self::Associative,
            _ => Self::Ordered,
        }
    }

    pub(crate) fn attr(self, b: Builder) -> Attr {
        Attr::int(b.ty(Element::I32), self as i64)
    }
}
