//! What the ops with an index space have in common.

use std::ops::Deref;

use arr_ir::{Attr, Dialect, Op, Opcode, Value};

use crate::{Extent, Factor, Filter, Fold, Generate, Sweep, Update};

/// An op whose body runs at each point of an index space.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Nest(Op);

impl Deref for Nest {
    type Target = Op;

    fn deref(&self) -> &Op {
        &self.0
    }
}

impl Nest {
    /// The attribute that says which process runs each point of a fold or an update.
    pub const MAPPING: &str = crate::attribute::ON;

    /// `op`, if it is a nest.
    pub fn of(op: Op) -> Option<Self> {
        matches!(
            op.opcode(),
            Opcode::Generate | Opcode::Fold | Opcode::Update | Opcode::Sweep | Opcode::Filter
        )
        .then_some(Self(op))
    }

    /// The extents of the index space.
    pub fn extents(self) -> Vec<Extent> {
        Extent::merge(&self.ints("static_extents"), &self.operands()[self.first_extent()..])
    }

    /// Where the dynamic extents start among the operands: an update has its source before them, and a filter its mask.
    fn first_extent(self) -> usize {
        usize::from(matches!(self.opcode(), Opcode::Update | Opcode::Filter))
    }

    /// Makes static the extents that have become constants. The result types stay.
    pub fn fold_extents(self) {
        let old = self.extents();
        let new: Vec<_> = old.iter().map(|extent| extent.folded()).collect();
        if new == old {
            return;
        }
        let (first, dynamic) = (self.first_extent(), Extent::dynamic(&new));
        let mut operands = self.operands();
        operands.splice(first..first + Extent::dynamic(&old).len(), dynamic.iter().copied());
        self.set_operands(&operands);
        self.set_attr("static_extents", Attr::ints(self.context(), &Extent::fixed(&new)));
        if matches!(self.opcode(), Opcode::Generate | Opcode::Fold) {
            let sizes = [dynamic.len(), operands.len() - dynamic.len()].map(|size| size as i32);
            self.set_attr("operandSegmentSizes", Attr::i32s(self.context(), &sizes));
        }
    }

    /// The index along each axis, as the body sees it.
    pub fn indices(self) -> Vec<Value> {
        self.body().args()
    }

    /// Whether a point acts on what the points before it have left, and so must run just once: it is a sweep, a filter
    /// or an accumulating update.
    pub fn has_state(self) -> bool {
        matches!(self.opcode(), Opcode::Sweep | Opcode::Filter)
            || Update::of(*self).is_some_and(|it| it.combine().is_some())
    }

    /// The ops of its body that combine into that state.
    pub fn combining_ops(self) -> Vec<Op> {
        let ops = if self.has_state() { self.body().ops() } else { Vec::new() };
        ops.into_iter().filter(|op| matches!(op.opcode(), Opcode::Running | Opcode::Combine)).collect()
    }

    /// The axis that runs in vector lanes.
    pub fn lanes(self) -> Option<Factor> {
        factors(self.ints("lanes")).pop()
    }
}

macro_rules! nests {
    ($($view:ident),*) => {$(
        impl $view {
            /// The op as a nest.
            pub fn nest(self) -> Nest {
                Nest(*self)
            }

            /// The extents of the index space.
            pub fn extents(self) -> Vec<Extent> {
                self.nest().extents()
            }
        }
    )*};
}

nests!(Generate, Fold, Update, Sweep, Filter);

/// Whether `op` is in the body of none of our ops, and so does not run once for each element of something.
pub fn is_outermost(op: Op) -> bool {
    op.ancestors().all(|around| around.dialect() != Dialect::Arr || around.is(Opcode::Kernel))
}

/// The axes whose `counts` are above one.
pub(crate) fn factors(counts: Vec<i64>) -> Vec<Factor> {
    let counts = counts.into_iter().enumerate().filter(|&(_, count)| count > 1);
    counts.map(|(axis, count)| Factor { axis, count: count as usize }).collect()
}
