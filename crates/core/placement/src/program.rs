//! What placement needs to know of a program.

use arr_distribution::Mapping;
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
    /// It assigns them, through the expression's [`Kind::Write`](crate::Kind::Write).
    Assign,
    /// It combines them in any order.
    Commutative,
    /// It combines them in order, in any bracketing.
    Associative,
    /// It combines them one after another.
    Ordered,
}

/// A FORALL. Only its own indices, which are Cartesian, are ever distributed: those of nests within it are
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

impl Nest {
    pub(crate) fn results(&self) -> &[usize] {
        if let Effect::Define(results) = &self.effect { results } else { &[] }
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
