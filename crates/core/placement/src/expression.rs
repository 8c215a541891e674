//! The notes' model language, with its first phase: index dependency.

use std::collections::HashSet;

use arr_distribution::{self as distribution, Span};

/// One subscript of an array.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Subscript {
    /// The indices of the nest that it depends on.
    pub indices: Vec<usize>,
    /// Its likely values, or `None` if it is not linear.
    pub span: Option<Span>,
    /// Its least and its greatest constant, if those are static.
    pub constants: Option<[i64; 2]>,
    /// Whether it has one value at each point of the nest.
    pub is_point: bool,
    /// Whether it is not linear, but keeps pace with its indices, as a quotient does.
    pub is_scaled: bool,
    /// Whether it is not linear, but a process can find an interval that holds it.
    pub has_hull: bool,
}

/// A subscripted array.
#[derive(Clone, Debug)]
pub struct Reference {
    /// The array's place in the program.
    pub array: usize,
    /// The same, but for a write, where it is the array before the assignment.
    pub variable: usize,
    /// One for each axis.
    pub subscripts: Vec<Subscript>,
    /// How often the elements are fetched, which is less often than the nest runs if a loop leaves them alone.
    pub frequency: f64,
    /// How many elements each point reads, if their subscripts can be listed beforehand.
    pub listed: Option<f64>,
}

/// What a node is.
#[derive(Clone, Debug)]
pub enum Kind {
    /// An index of the nest.
    Index(usize),
    /// A constant, or a scalar from outside, which every process has.
    Scalar,
    /// A function of its children.
    Function,
    /// An element of an array.
    Read(Reference),
    /// The left side of an assignment.
    Write(Reference),
}

/// A subexpression.
#[derive(Clone, Debug)]
pub struct Node {
    /// What the report calls it.
    pub name: String,
    /// What it is.
    pub kind: Kind,
    /// Its operands or subscripts, which come before it.
    pub children: Vec<usize>,
    /// The indices that it depends on, in the notes' order.
    pub indices: Vec<usize>,
    /// How many indices of its own it has, which are collapsed.
    pub inner_indices: usize,
    /// The cost of computing it once, without its children.
    pub work: f64,
    /// The size of its value, if that can be computed apart from what uses it.
    pub bytes: Option<usize>,
    /// Whether an array is read at or below it.
    reads: bool,
}

/// Nodes in post-order, so that the last is the root. A node may have several parents.
#[derive(Clone, Debug, Default)]
pub struct Expression(Vec<Node>);

impl Subscript {
    /// `step · index + constant`, in a nest of `rank`.
    pub(crate) fn linear(rank: usize, index: usize, step: i64, constant: i64) -> Self {
        let steps = (0..rank).map(|axis| if axis == index { step } else { 0 }).collect();
        let span = Span { steps, low: constant, high: constant, pointwise: false };
        let indices = if step == 0 { Vec::new() } else { vec![index] };
        Self {
            indices,
            span: Some(span),
            constants: Some([constant; 2]),
            is_point: true,
            is_scaled: false,
            has_hull: false,
        }
    }

    /// The one index that it is linear in, with its coefficient.
    pub fn follows(&self) -> Option<(usize, i64)> {
        let mut terms = self.span.as_ref()?.steps.iter().copied().enumerate().filter(|&(_, step)| step != 0);
        terms.next().filter(|_| terms.next().is_none())
    }

    /// What it takes of an axis, as a section would.
    pub fn as_section(&self) -> distribution::Subscript {
        let is_uniform = self.span.as_ref().is_some_and(Span::is_uniform);
        match (self.constants.filter(|[low, high]| low == high), self.follows()) {
            (Some([first, _]), Some((axis, step))) => distribution::Subscript::Triplet { axis, first, step },
            (Some([index, _]), None) if is_uniform => distribution::Subscript::Scalar(index),
            _ => distribution::Subscript::General,
        }
    }
}

impl Node {
    /// The array that it reads or writes.
    pub fn reference(&self) -> Option<&Reference> {
        match &self.kind {
            Kind::Read(reference) | Kind::Write(reference) => Some(reference),
            _ => None,
        }
    }
}

impl Expression {
    /// Adds a node, which has no work and cannot be moved until the caller says otherwise.
    pub fn push(&mut self, name: impl Into<String>, kind: Kind, children: Vec<usize>) -> &mut Node {
        let mut lists: Vec<&[usize]> = children.iter().map(|&child| &self.0[child].indices[..]).collect();
        match &kind {
            Kind::Index(index) => lists.push(std::slice::from_ref(index)),
            Kind::Read(reference) | Kind::Write(reference) => {
                lists.extend(reference.subscripts.iter().map(|subscript| &subscript.indices[..]));
            }
            _ => {}
        }
        let all = lists.concat();
        let indices =
            (0..all.len()).filter(|&at| !all[at + 1..].contains(&all[at])).map(|at| all[at]).collect();
        let reads = matches!(kind, Kind::Read(_) | Kind::Write(_))
            || children.iter().any(|&child| self.0[child].reads);
        let name = name.into();
        self.0.push(Node { name, kind, children, indices, inner_indices: 0, work: 0.0, bytes: None, reads });
        let last = self.last();
        &mut self.0[last]
    }

    /// Adds the root, which has all the `rank` indices of the nest.
    pub fn finish(&mut self, name: &str, children: Vec<usize>, rank: usize) -> &mut Node {
        let root = self.push(name, Kind::Function, children);
        root.indices = (0..rank).collect();
        root
    }

    /// The nodes.
    pub fn nodes(&self) -> &[Node] {
        &self.0
    }

    /// The newest node, which in the end is the root.
    pub fn last(&self) -> usize {
        self.0.len() - 1
    }

    pub(crate) fn references(&self) -> impl Iterator<Item = (usize, &Reference)> {
        self.0.iter().enumerate().filter_map(|(number, node)| Some((number, node.reference()?)))
    }

    /// The first parent of each node, which makes the expression a tree.
    pub(crate) fn parents(&self) -> Vec<Option<usize>> {
        let mut parents = vec![None; self.0.len()];
        for (number, node) in self.0.iter().enumerate().rev() {
            node.children.iter().for_each(|&child| parents[child] = Some(number));
        }
        parents
    }

    /// Whether a node is placed on its own. Any other is computed wherever it is needed: it costs nothing to move
    /// arithmetic on indices, and a read with such subscripts is best fetched straight to its user.
    pub(crate) fn is_placed(&self, number: usize) -> bool {
        let node = &self.0[number];
        number == self.last()
            || node.bytes.is_some() && node.children.iter().any(|&child| self.0[child].reads)
    }

    /// The nodes that read arrays and are computed with `host`, and the placed nodes whose values those take.
    pub(crate) fn region(&self, host: usize) -> (Vec<usize>, Vec<usize>) {
        let (mut members, mut inputs, mut seen) = (vec![host], Vec::new(), HashSet::new());
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            for &child in
                self.0[member].children.iter().filter(|&&child| self.0[child].reads && seen.insert(child))
            {
                if self.is_placed(child) { inputs.push(child) } else { members.push(child) }
            }
            next += 1;
        }
        (members, inputs)
    }

    /// The work of the nodes that read no array.
    pub(crate) fn arithmetic(&self) -> f64 {
        self.0[..self.last()].iter().filter(|node| !node.reads).map(|node| node.work).sum()
    }
}
