//! The cost of a term, in simple instructions. `docs/rewriting.md` gives the reasons.
//!
//! It charges nothing that later passes remove anyway: not for a view, not for an array that is read once for
//! each of its elements, and not for an axis along which nothing varies.

use egg::Id;

use crate::{Extent, Graph, Skeleton};

/// Bringing one byte from memory.
pub const BYTE: f64 = 0.5;
/// Finding the part of a concatenation that holds an element.
const JOIN: f64 = 2.0;
/// Any term that is not a leaf, so that of two programs with the same work the shorter wins.
const OVERHEAD: f64 = 1.0;

impl Graph {
    /// What a dynamic extent is taken to be. Guessing too small an extent can cost without bound, and guessing too
    /// large a one only a multiple of the static extents, so it is at least as long as any of those.
    pub(crate) fn guess(&self) -> f64 {
        self.typical_extent.max(self.longest as f64)
    }

    /// The operations and the memory traffic of one e-node, without those of its operands.
    pub(crate) fn cost(&self, node: Id) -> f64 {
        if self.skeleton(node).is_leaf() {
            return 0.0;
        }
        let (term, guess) = (self.term(node), self.guess());
        let used = (0..term.space.len()).filter(|&axis| term.uses(axis));
        let points = Extent::points(used.map(|axis| &term.space[axis]), guess);
        let repeats = (term.rank..term.space.len()).any(|axis| !term.uses(axis));
        let combinations =
            if repeats { points } else { points - Extent::points(term.shape(), guess) }.max(0.0);
        let operations = match term.skeleton {
            Skeleton::Map(function) => points * function.cost(),
            Skeleton::Reduce(function, _) => combinations * function.cost(),
            Skeleton::Contract(..) => points * (term.reads.len() - 1) as f64 + combinations,
            Skeleton::Concatenate(..) => points * JOIN,
            _ => 0.0,
        };
        let traffic = |operand: usize| {
            let (read, space) = (&term.reads[operand], term.space_of(operand));
            let facts = self.facts(read.class);
            let is_reused = (0..space.len()).any(|axis| !read.uses(axis) && term.uses(axis));
            let is_stored = !read.axes().is_empty() && (facts.is_given || is_reused);
            let is_new = !term.reads[..operand].contains(read);
            if is_stored && is_new {
                read.footprint(&space, guess) * facts.element.bytes() as f64 * BYTE
            } else {
                0.0
            }
        };
        OVERHEAD + operations + (0..term.reads.len()).map(traffic).sum::<f64>()
    }
}
