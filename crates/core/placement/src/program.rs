//! What placement needs to know of a program.

use arr_distribution::{Format, Mapping, Range};
use arr_symmetry::AxisAccess;

use crate::Expression;

/// The extents of an array or of an index space.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Space {
    /// As far as they are static.
    pub shape: Vec<Option<i64>>,
    /// With a guess for each that is not.
    pub likely: Vec<i64>,
}

/// An array that may be distributed.
#[derive(Clone, Debug, Default)]
pub struct Array {
    /// What the report calls it.
    pub name: String,
    /// Its extents.
    pub space: Space,
    /// The size of an element.
    pub element_bytes: usize,
    /// The mapping that it must have.
    pub stated: Option<Mapping>,
    /// The access types that the user has written, for each axis or for none.
    pub access: Vec<Option<AxisAccess>>,
    /// Whether the program's caller gives or takes it.
    pub is_external: bool,
}

/// One array becomes another, as on entering a loop. It is remapped if their mappings differ.
#[derive(Clone, Copy, Debug)]
pub struct Flow {
    /// The source's place among the arrays.
    pub from: usize,
    /// The target's.
    pub to: usize,
    /// How often.
    pub frequency: f64,
}

/// What a nest does with the values of its expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Effect {
    /// It makes these arrays, which live where they are computed.
    Define(Vec<usize>),
    /// It makes these arrays from running results along its first axis, which ranks can share only if they `associate`.
    Scan {
        /// As for [`Self::Define`].
        results: Vec<usize>,
        /// Whether any bracketing will do.
        associates: bool,
    },
    /// It keeps some of them, in these arrays.
    Compress(Vec<usize>),
    /// It combines them into these arrays. The ranks that share a combined axis each have partial results.
    Reduce {
        /// The arrays.
        results: Vec<usize>,
        /// How many leading axes of the nest are those of the arrays, and are not combined.
        kept: usize,
        /// Whether any order will do.
        commutes: bool,
    },
    /// It assigns them, through the expression's [`Kind::Write`](crate::Kind::Write).
    Assign,
    /// It combines them in any order.
    Commutative,
    /// It combines them in order, in any bracketing.
    Associative,
    /// It combines them one after another.
    Ordered,
}

/// A FORALL. Only its own indices, which are Cartesian, are ever distributed: those of other nests within it are
/// collapsed.
#[derive(Clone, Debug)]
pub struct Nest {
    /// What the report calls it.
    pub name: String,
    /// Its index space.
    pub space: Space,
    /// What it does.
    pub effect: Effect,
    /// What it computes at each point.
    pub expression: Expression,
    /// How often it runs.
    pub frequency: f64,
    /// Whether every process must run all of it.
    pub is_replicated: bool,
    /// The axes along which one end has more work than the other, as in a triangle.
    pub uneven: Vec<usize>,
}

/// All that is placed together.
#[derive(Clone, Debug, Default)]
pub struct Program {
    /// The arrays, each after those that it is first computed from.
    pub arrays: Vec<Array>,
    /// The flows.
    pub flows: Vec<Flow>,
    /// The nests, in the order of the arrays that they define.
    pub nests: Vec<Nest>,
    /// Whether the access types that are not written are inferred.
    pub infers: bool,
}

/// Making one array or running one nest, in the program's order.
#[derive(Clone, Copy)]
pub(crate) enum Step {
    Array(usize),
    Nest(usize),
}

impl Space {
    /// The number of axes.
    pub fn rank(&self) -> usize {
        self.shape.len()
    }

    /// The likely number of points.
    pub fn points(&self) -> f64 {
        self.likely.iter().map(|&extent| extent as f64).product()
    }

    /// This space with one point along each axis that is not among `indices`.
    pub(crate) fn only(&self, indices: &[usize]) -> Self {
        let mut space = self.clone();
        for axis in (0..self.rank()).filter(|axis| !indices.contains(axis)) {
            (space.shape[axis], space.likely[axis]) = (Some(1), 1);
        }
        space
    }
}

impl Effect {
    /// The axis whose indices must be in the order of the ranks, if there is one.
    pub(crate) fn ordered_axis(&self) -> Option<usize> {
        match *self {
            Self::Associative | Self::Ordered | Self::Scan { .. } | Self::Compress(_) => Some(0),
            Self::Reduce { kept, commutes: false, .. } => Some(kept),
            _ => None,
        }
    }

    /// The nearest to `mapping` on which a nest with this effect can run.
    pub fn legal(&self, mut mapping: Mapping) -> Mapping {
        if matches!(self, Self::Reduce { .. } | Self::Compress(_)) {
            mapping.locations.clear();
        }
        let Some(ordered) = self.ordered_axis() else { return mapping };
        let (first, later) = mapping.ranges[ordered..].split_at_mut(1);
        first[0] = match self {
            Self::Scan { associates: false, .. } => None,
            Self::Compress(_) => first[0].map(|range| Range::new(range.dimension, Format::Block)),
            _ => first[0].filter(|range| range.is_in_rank_order()),
        };
        if !matches!(self, Self::Scan { .. }) {
            later.fill(None);
        }
        mapping
    }
}

impl Nest {
    pub(crate) fn results(&self) -> &[usize] {
        match &self.effect {
            Effect::Define(results)
            | Effect::Scan { results, .. }
            | Effect::Compress(results)
            | Effect::Reduce { results, .. } => results,
            _ => &[],
        }
    }

    /// How many of its leading axes are those of its results too.
    pub(crate) fn kept(&self) -> usize {
        if let Effect::Reduce { kept, .. } = self.effect { kept } else { self.space.rank() }
    }
}

impl Program {
    /// The arrays that no nest defines, and the nests, each after what it reads.
    pub(crate) fn steps(&self) -> Vec<Step> {
        let (mut steps, mut next) = (Vec::new(), 0);
        for (number, nest) in self.nests.iter().enumerate() {
            let read = nest.expression.references().map(|(_, reference)| reference.array + 1);
            let needed = read.chain(nest.results().first().copied()).max().unwrap_or(0);
            steps.extend((next..needed).map(Step::Array));
            steps.push(Step::Nest(number));
            next = next.max(needed) + nest.results().len();
        }
        steps.extend((next..self.arrays.len()).map(Step::Array));
        steps
    }

    /// For each array, the first earlier one that flows into it.
    pub(crate) fn origins(&self) -> Vec<Option<usize>> {
        let mut origins = vec![None; self.arrays.len()];
        for flow in self.flows.iter().rev().filter(|flow| flow.from < flow.to) {
            origins[flow.to] = Some(flow.from);
        }
        origins
    }
}
