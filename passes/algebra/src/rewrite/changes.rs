//! Which statements of an extracted program need new ops. The others keep the ops that they have.

use std::collections::HashMap;

use arr_algebra::{Extent, Program, Skeleton, Term};
use arr_ir::{Op, Value};

use crate::rewrite::piece::{Piece, Root};
use crate::rewrite::sizes::Sizes;

/// Each list has an entry for each statement.
pub struct Changes {
    /// The first root that needs it. Its ops go just before that root's.
    pub places: Vec<Op>,
    /// The value that a member gives it in time, if one does.
    pub old: Vec<Option<Value>>,
    /// Whether it gets new ops.
    pub is_new: Vec<bool>,
}

/// Whether `value`, which some member can see, is defined before the member `place`.
fn is_ready(value: Value, place: Op) -> bool {
    value.def().is_none_or(|op| op.block() != place.block() || op.is_before(place))
}

fn operands(term: &Term) -> impl Iterator<Item = usize> {
    term.reads.iter().map(|read| read.class.into())
}

impl Changes {
    /// What has changed in `program`, or all of it if `everything`. Gives nothing if nothing has, or if an early
    /// root has come to need a late value.
    pub fn of(
        piece: &Piece,
        sizes: &Sizes,
        program: &Program,
        roots: &[Root],
        everything: bool,
    ) -> Option<Self> {
        let mut places = Vec::new();
        for (root, &position) in roots.iter().zip(&program.roots) {
            places.resize(places.len().max(position + 1), root.op);
        }
        let mut values = HashMap::new();
        for value in piece.members.iter().flat_map(|member| member.results()) {
            let array = &piece.arrays[&value];
            if piece.graph.is_whole(&array.read, &array.shape) {
                values.entry(piece.graph.find(array.read.class)).or_insert(value);
            }
        }
        let statements = || program.statements.iter().zip(&places);
        let old = statements().map(|(statement, &place)| {
            values.get(&statement.class).copied().filter(|&value| is_ready(value, place))
        });
        let is_new =
            program.statements.iter().map(|statement| everything || statement.is_rewritten).collect();
        let mut changes = Self { old: old.collect(), is_new, places: places.clone() };
        while changes.spread(program) {}
        let new: Vec<_> = statements().zip(&changes.is_new).filter(|(_, is_new)| **is_new).collect();
        let is_possible = new.iter().all(|&((statement, &place), _)| {
            let leaves = operands(&statement.term).map(|operand| &program.statements[operand].term);
            let terms = leaves.filter(|term| term.skeleton.is_leaf()).chain([&statement.term]);
            terms.flat_map(|term| needs(piece, sizes, term)).all(|value| is_ready(value, place))
        });
        (!new.is_empty() && is_possible).then_some(changes)
    }

    /// The op of the last root that is replaced.
    pub fn last_root(&self, program: &Program, roots: &[Root]) -> Op {
        let replaced = roots.iter().zip(&program.roots).rfind(|&(_, &position)| self.is_new[position]);
        replaced.expect("whatever reads a new array is new").0.op
    }

    /// Makes new what reads a new array, and what a new array reads and has no value for. The latter keeps the
    /// old ops from computing it a second time. Says whether anything came of that.
    fn spread(&mut self, program: &Program) -> bool {
        let before = self.is_new.clone();
        for (position, statement) in program.statements.iter().enumerate() {
            self.is_new[position] |= operands(&statement.term).any(|operand| self.is_new[operand]);
        }
        for (position, statement) in program.statements.iter().enumerate().rev() {
            for operand in operands(&statement.term) {
                let is_missing =
                    self.old[operand].is_none() && !program.statements[operand].term.skeleton.is_leaf();
                self.is_new[operand] |= self.is_new[position] && is_missing;
            }
        }
        self.is_new != before
    }
}

/// The values from outside that the ops of `term` use.
fn needs(piece: &Piece, sizes: &Sizes, term: &Term) -> Vec<Value> {
    let (mut values, lengths) = match &term.skeleton {
        Skeleton::Input(key, _) => return vec![piece.inputs[*key]],
        Skeleton::Reduce(function, _) => (piece.functions.captures(*function), &[][..]),
        Skeleton::Concatenate(_, lengths) => (Vec::new(), &lengths[..]),
        _ => Default::default(),
    };
    let offsets = term.reads.iter().flat_map(|read| &read.at).map(|index| &index.offset);
    let all = term.space.iter().flat_map(Extent::sizes).chain(offsets).chain(lengths);
    values.extend(all.flat_map(|size| size.terms()).map(|&(symbol, _)| sizes.source(symbol)));
    values
}
