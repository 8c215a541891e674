//! The e-graph, and the normal form in which terms enter it.

use arr_array::{Element, Scalar};
use egg::{EGraph, Id};

use crate::analysis::{Arrays, ClassData};
use crate::term::Node;
use crate::{Extent, Flags, Function, Index, Operator, Read, Skeleton, Term};

/// Arrays, and the equal ways of computing them that have been found.
#[derive(Clone)]
pub struct Graph {
    pub(crate) egraph: EGraph<Node, Arrays>,
    /// The flags that every floating-point function has besides its own.
    pub mode: Flags,
    /// What the terms that are now added come from.
    pub cause: Cause,
    /// The cause of each e-node.
    pub(crate) causes: Vec<Cause>,
    pub(crate) steps: Vec<Step>,
    /// The least that a dynamic extent is taken to be.
    pub(crate) typical_extent: f64,
    /// The largest static extent of anything stored.
    pub(crate) longest: i64,
}

/// Where a term comes from.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cause {
    /// The client's number for the place in the program.
    pub place: usize,
    /// The rule that made it; none if it is as written.
    pub rule: Option<&'static str>,
    /// Whether an outer sum of floats was multiplied out on the way to it, so that large terms may cancel.
    pub may_cancel: bool,
}

/// One application of a rule, between two e-nodes.
#[derive(Clone, Copy)]
pub(crate) struct Step {
    pub rule: &'static str,
    pub from: Id,
    pub to: Id,
}

/// One way of computing the elements of a read: those of an e-node at some indices.
pub(crate) struct Definition {
    pub node: Id,
    pub at: Vec<Index>,
}

/// Building.
impl Graph {
    /// An empty graph, for a floating-point `mode`, whose dynamic extents count as `typical_extent` or more.
    pub fn new(mode: Flags, typical_extent: f64) -> Self {
        Self {
            egraph: EGraph::default(),
            mode,
            cause: Cause::default(),
            causes: Vec::new(),
            steps: Vec::new(),
            typical_extent,
            longest: 0,
        }
    }

    /// The number of e-nodes that have been added.
    pub fn size(&self) -> usize {
        self.causes.len()
    }

    /// Adds a leaf, and gives the read of all of it.
    pub fn leaf(&mut self, skeleton: Skeleton, element: Element, shape: &[Extent]) -> Read {
        let class = self.insert(Term::new(skeleton, element, shape, Vec::new()));
        Read { class, at: Index::all(0..shape.len()) }
    }

    /// Records that nothing in `class` varies along the axes that `mask` sets.
    pub fn set_replicated(&mut self, class: Id, mask: Vec<bool>) {
        self.egraph[class].data.replicated = mask;
    }

    /// Adds a scalar.
    pub fn constant(&mut self, value: Scalar) -> Read {
        self.leaf(Skeleton::Constant(value.to_bits()), value.element(), &[])
    }

    /// Adds a known operator over `shape`, whose result has the type of its last operand.
    pub fn apply(&mut self, operator: Operator, flags: Flags, shape: &[Extent], reads: Vec<Read>) -> Read {
        let element = self.facts(reads[reads.len() - 1].class).element;
        self.add(Term::new(Skeleton::Map(Function::Known(operator, flags)), element, shape, reads))
    }

    /// Adds the normal form of `term`, and gives its value over its free axes. The class has only the axes along
    /// which an operand varies: orientation is hoisted out of it, into the read.
    pub fn add(&mut self, mut term: Term) -> Read {
        let reads = std::mem::take(&mut term.reads).into_iter().enumerate();
        term.reads = reads.map(|(operand, read)| self.direct(read, &term.space_of(operand))).collect();
        let free: Vec<_> = (0..term.rank).filter(|&axis| term.uses(axis)).collect();
        let is_unit = |axis: &usize| term.space[*axis].as_static() == Some(1);
        let mut bound: Vec<_> = (term.rank..term.space.len()).filter(|axis| !is_unit(axis)).collect();
        if let Skeleton::Contract(..) = term.skeleton {
            order_contraction(&mut term, &mut bound);
            if bound.is_empty() && term.reads.len() == 1 {
                return term.reads.remove(0);
            }
        }
        let mut term = term.over(&free, &bound);
        let reads = std::mem::take(&mut term.reads).into_iter().enumerate();
        term.reads = reads.map(|(operand, read)| self.name_part(read, &term.space_of(operand))).collect();
        Read { class: self.insert(term), at: Index::all(free) }
    }

    /// The class of the array that `read` gives over `shape`.
    pub fn array(&mut self, read: Read, shape: &[Extent]) -> Id {
        // The read's own id names the e-node that it came from, which a step records.
        if self.is_whole(&read, shape) {
            return read.class;
        }
        let read = self.name_part(self.direct(read, shape), shape);
        if self.is_whole(&read, shape) {
            return read.class;
        }
        self.insert(Term::new(Skeleton::View, self.facts(read.class).element, shape, vec![read]))
    }

    /// Records that, by the current rule, the array of the e-node `from` is `read`.
    pub fn equate(&mut self, from: Id, read: Read) {
        let to = self.array(read, &self.facts(from).shape.clone());
        if self.egraph.union(from, to) {
            self.steps.extend(self.cause.rule.map(|rule| Step { rule, from, to }));
        }
    }

    /// `read`, with the selections under it composed, and no use of an axis along which it cannot vary.
    pub(crate) fn direct(&self, mut read: Read, space: &[Extent]) -> Read {
        let mut facts = self.facts(read.class);
        while *self.skeleton(facts.nodes[0]) == Skeleton::View {
            read = self.term(facts.nodes[0]).reads[0].at(&read.at);
            facts = self.facts(read.class);
        }
        for (axis, index) in read.at.iter_mut().enumerate() {
            if facts.replicated[axis] && facts.shape[axis].is_at_least(1) {
                *index = Index::fixed(0);
            }
        }
        Read { class: self.egraph.find(read.class), ..read.without_unit_axes(space) }
    }

    /// `read`, by way of a class of its own if it takes only a part of a computed array. That part can then be
    /// computed alone.
    fn name_part(&mut self, read: Read, space: &[Extent]) -> Read {
        let facts = self.facts(read.class);
        if facts.nodes.iter().all(|&node| self.skeleton(node).is_leaf()) || self.share(&read, space) >= 1.0 {
            return read;
        }
        let axes = read.axes();
        let view = Term::new(Skeleton::View, facts.element, space, vec![read]).over(&axes, &[]);
        Read { class: self.insert(view), at: Index::all(axes) }
    }

    fn insert(&mut self, term: Term) -> Id {
        if term.skeleton != Skeleton::View {
            self.longest = term.space.iter().filter_map(Extent::as_static).fold(self.longest, i64::max);
        }
        let id = self.egraph.add_uncanonical(term.into());
        self.causes.resize(self.egraph.nodes().len(), self.cause);
        id
    }
}

/// Puts the factors of a contraction in a canonical order, and its `bound` axes in the order in which those use them.
fn order_contraction(term: &mut Term, bound: &mut [usize]) {
    let rank = term.rank;
    let blurred = |index: &Index| index.steps().iter().map(|step| step.0.min(rank)).collect::<Vec<_>>();
    term.reads.sort_by_cached_key(|read| (read.class, read.at.iter().map(blurred).collect::<Vec<_>>()));
    let used: Vec<_> = term.reads.iter().flat_map(Read::axes).collect();
    bound.sort_by_key(|axis| used.iter().position(|other| other == axis));
}

/// Reading.
impl Graph {
    /// The id that now stands for the class of `id`.
    pub fn find(&self, id: Id) -> Id {
        self.egraph.find(id)
    }

    /// Whether `read` gives, over `shape`, the whole of its class as it is.
    pub fn is_whole(&self, read: &Read, shape: &[Extent]) -> bool {
        read.is_identity(shape, &self.facts(read.class).shape)
    }

    /// The e-graph in Graphviz's language.
    pub fn dot(&self) -> String {
        self.egraph.dot().to_string()
    }

    pub(crate) fn facts(&self, class: Id) -> &ClassData {
        &self.egraph[class].data
    }

    pub(crate) fn node(&self, node: Id) -> &Node {
        self.egraph.id_to_node(node)
    }

    pub(crate) fn skeleton(&self, node: Id) -> &Skeleton {
        &self.node(node).frame.skeleton
    }

    pub(crate) fn cause_of(&self, node: Id) -> Cause {
        self.causes[usize::from(node)]
    }

    pub(crate) fn term(&self, node: Id) -> Term {
        let mut term = Term::from(self.node(node));
        term.reads.iter_mut().for_each(|read| read.class = self.find(read.class));
        term
    }

    /// The fraction of its class that `read` takes over `space`.
    pub(crate) fn share(&self, read: &Read, space: &[Extent]) -> f64 {
        let whole = Extent::points(&*self.facts(read.class).shape, self.typical_extent);
        read.footprint(space, self.typical_extent) / whole
    }

    /// The oldest e-node that `accepts` takes, of the class of `read` or of a class that it is a view of.
    pub(crate) fn definition(&self, read: &Read, accepts: impl Fn(Id) -> bool) -> Option<Definition> {
        let within = |read: &Read| {
            let node = self.facts(read.class).nodes.iter().copied().find(|&node| accepts(node))?;
            Some(Definition { node, at: read.at.clone() })
        };
        let mut views =
            self.facts(read.class).nodes.iter().filter(|&&node| *self.skeleton(node) == Skeleton::View);
        within(read).or_else(|| views.find_map(|&view| within(&self.term(view).reads[0].at(&read.at))))
    }

    /// A definition of a read over `shape`, as a term with those free axes.
    pub(crate) fn open(&self, definition: &Definition, shape: &[Extent]) -> Term {
        self.term(definition.node).at(&definition.at, shape)
    }

    /// The scalar that `read` is, if it is a constant.
    pub(crate) fn as_constant(&self, read: &Read) -> Option<Scalar> {
        let facts = self.facts(read.class);
        facts.nodes.iter().find_map(|&node| match *self.skeleton(node) {
            Skeleton::Constant(bits) => Some(Scalar::from_bits(facts.element, bits)),
            _ => None,
        })
    }

    /// Whether a function on `element` with its `own` flags may take the `needed` liberties.
    pub(crate) fn allows(&self, element: Element, own: Flags, needed: Flags) -> bool {
        !element.is_float() || (own | self.mode) & needed == needed
    }
}
