//! Infers alignment spaces, and the access type of each, from the nests that fusion has left.
//!
//! The axes that a nest indexes alike are one axis of an alignment space. Its type is the most senior that all its uses
//! allow: `director` if it is read at random, `sequencer` if at fixed shifts or strides or in order, and else
//! `collector`. Only a collector may be dealt out cyclically.

use std::collections::BTreeMap;

use arr_distribution::{self as distribution, Format, Mapping};
use arr_symmetry::Access;
use petgraph::unionfind::UnionFind;

use crate::{Program, Subscript};

/// What is known of one axis of an alignment space.
#[derive(Clone, Copy)]
struct Alignment {
    access: Access,
    /// Whether some nest has more work at one end of it.
    is_uneven: bool,
    /// Whether the user has placed one of its arrays.
    is_bound: bool,
}

/// Whose axes are meant.
#[derive(Clone, Copy)]
pub enum Owner {
    Array(usize),
    Nest(usize),
}

/// The alignment spaces of a program.
pub struct Spaces {
    /// The number of the first axis of each array, and then of each nest.
    firsts: Vec<usize>,
    arrays: usize,
    /// The axis that stands for each.
    leaders: Vec<usize>,
    alignments: Vec<Alignment>,
}

fn demand(subscript: &Subscript) -> Access {
    match &subscript.span {
        None if !subscript.is_scaled => Access::Director,
        Some(span) if span.is_uniform() || subscript.constants.is_none() => Access::Collector,
        _ => Access::Sequencer,
    }
}

impl Spaces {
    /// Those of `program`, in which some arrays have a `required` mapping.
    pub fn of(program: &Program, required: &[Option<Mapping>]) -> Self {
        let ranks = program
            .arrays
            .iter()
            .map(|it| it.space.rank())
            .chain(program.nests.iter().map(|it| it.space.rank()));
        let mut count = 0;
        let firsts = ranks
            .map(|rank| {
                count += rank;
                count - rank
            })
            .collect();
        let free = Alignment { access: Access::Collector, is_uneven: false, is_bound: false };
        let mut spaces =
            Self { firsts, arrays: program.arrays.len(), leaders: Vec::new(), alignments: vec![free; count] };
        let mut sets = UnionFind::new(count);
        for (array, mapping) in required.iter().enumerate() {
            for axis in 0..mapping.as_ref().map_or(0, |mapping| mapping.ranges.len()) {
                spaces.at(Owner::Array(array), axis).is_bound = true;
            }
        }
        for flow in &program.flows {
            for axis in 0..program.arrays[flow.from].space.rank() {
                sets.union(spaces.firsts[flow.from] + axis, spaces.firsts[flow.to] + axis);
            }
        }
        (0..program.nests.len()).for_each(|number| spaces.add_nest(program, number, &mut sets));
        spaces.leaders = sets.into_labeling();
        for (axis, &leader) in spaces.leaders.iter().enumerate() {
            let (own, all) = (spaces.alignments[axis], &mut spaces.alignments[leader]);
            all.access = all.access.min(own.access);
            (all.is_uneven, all.is_bound) = (all.is_uneven || own.is_uneven, all.is_bound || own.is_bound);
        }
        spaces
    }

    fn first(&self, owner: Owner) -> usize {
        match owner {
            Owner::Array(number) => self.firsts[number],
            Owner::Nest(number) => self.firsts[self.arrays + number],
        }
    }

    fn at(&mut self, owner: Owner, axis: usize) -> &mut Alignment {
        let number = self.first(owner) + axis;
        &mut self.alignments[number]
    }

    fn add_nest(&mut self, program: &Program, number: usize, sets: &mut UnionFind<usize>) {
        let (nest, owner) = (&program.nests[number], Owner::Nest(number));
        let first = self.first(owner);
        nest.uneven.iter().for_each(|&axis| self.at(owner, axis).is_uneven = true);
        if let Some(axis) = nest.effect.ordered_axis().filter(|&axis| axis < nest.space.rank()) {
            self.at(owner, axis).access = Access::Sequencer;
        }
        for &result in nest.results() {
            (0..nest.kept()).for_each(|axis| _ = sets.union(first + axis, self.firsts[result] + axis));
        }
        for (_, reference) in nest.expression.references() {
            for (axis, subscript) in reference.subscripts.iter().enumerate() {
                if let distribution::Subscript::Triplet { axis: index, first: 0, step: 1 } =
                    subscript.as_section()
                {
                    sets.union(first + index, self.firsts[reference.array] + axis);
                } else {
                    let access = &mut self.at(Owner::Array(reference.array), axis).access;
                    *access = demand(subscript).min(*access);
                }
            }
        }
    }

    fn of_axis(&self, owner: Owner, axis: usize) -> Alignment {
        self.alignments[self.leaders[self.first(owner) + axis]]
    }

    /// Whether the types of the axes of `owner` allow the formats of `mapping`.
    pub fn allows(&self, owner: Owner, mapping: &Mapping) -> bool {
        mapping.ranges.iter().enumerate().all(|(axis, range)| {
            let alignment = self.of_axis(owner, axis);
            range.is_none_or(|range| range.format == Format::Block)
                || alignment.access == Access::Collector
                || alignment.is_bound
        })
    }

    /// `mapping`, with the axes dealt out cyclically whose work that would balance.
    pub fn balanced(&self, owner: Owner, mut mapping: Mapping) -> Mapping {
        for (axis, range) in mapping.ranges.iter_mut().enumerate() {
            if let Some(range) = range.as_mut().filter(|_| self.of_axis(owner, axis).wants_dealing()) {
                range.format = Format::Cyclic(1);
            }
        }
        mapping
    }

    /// A line for each axis of a space that an argument or a result has.
    pub fn describe(&self, program: &Program) -> Vec<String> {
        let mut members: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for (number, array) in program.arrays.iter().enumerate().filter(|(_, array)| array.is_external) {
            for axis in 0..array.space.rank() {
                let (names, name) = (
                    members.entry(self.leaders[self.firsts[number] + axis]).or_default(),
                    format!("{}.{}", array.name, axis + 1),
                );
                names.extend((!names.contains(&name)).then_some(name));
            }
        }
        let line = |(leader, names): (usize, Vec<String>)| {
            let alignment = Some(self.alignments[leader]).filter(|it| !it.is_bound)?;
            let consequence = match alignment.access {
                _ if alignment.wants_dealing() => " with uneven work, so cyclic is a candidate",
                Access::Collector => "",
                _ => ", so cyclic is ruled out",
            };
            Some(format!("inferred alignment {{{}}}: a {}{consequence}", names.join(", "), alignment.access))
        };
        members.into_iter().filter_map(line).collect()
    }
}

impl Alignment {
    fn wants_dealing(self) -> bool {
        self.is_uneven && self.access == Access::Collector
    }
}
