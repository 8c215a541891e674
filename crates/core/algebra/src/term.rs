//! One skeleton in index notation, and the e-node that holds it.

use std::borrow::Cow;
use std::mem::{Discriminant, discriminant};
use std::rc::Rc;

use arr_array::Element;
use egg::{Id, Language};
use smallvec::SmallVec;

use crate::{Extent, Flags, Function, Index, Operator, Read, Size};

/// How far a reduction may be reordered. A later kind allows all that an earlier one does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Kind {
    /// Strictly from index 0 upward.
    Ordered,
    /// In any bracketing.
    Associative,
    /// In any bracketing and any order.
    Commutative,
}

/// What a term does with the elements that it reads.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Skeleton {
    /// A value from outside, with the client's number and name for it.
    Input(usize, Rc<str>),
    /// A scalar, by its bits.
    Constant(u64),
    /// The position along its one axis.
    Iota,
    /// The Boolean that no bound axis is empty.
    Occupied,
    /// Its one read.
    View,
    /// A function of its reads.
    Map(Function),
    /// The fold of its second read over the bound axes, in row-major order, starting from its first.
    Reduce(Function, Kind),
    /// The sum by this operator, in any order and from its identity, of the product of its reads by
    /// [`Operator::times`].
    Contract(Operator, Flags),
    /// Its reads end to end along an axis, each with its own length.
    Concatenate(usize, Vec<Size>),
}

/// An array, as a skeleton over an index space.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Term {
    /// What is computed.
    pub skeleton: Skeleton,
    /// The type of the result's elements.
    pub element: Element,
    /// The extents of the *free* axes, which are the result's, and then of the *bound* ones, which are reduced.
    pub space: Vec<Extent>,
    /// The number of free axes.
    pub rank: usize,
    /// The operands, over the space.
    pub reads: Vec<Read>,
}

impl Term {
    /// A term with no bound axis.
    pub fn new(skeleton: Skeleton, element: Element, shape: &[Extent], reads: Vec<Read>) -> Self {
        Self { skeleton, element, space: shape.to_vec(), rank: shape.len(), reads }
    }

    /// The extents of the free axes.
    pub fn shape(&self) -> &[Extent] {
        &self.space[..self.rank]
    }

    /// The extents of the bound axes.
    pub fn bound(&self) -> &[Extent] {
        &self.space[self.rank..]
    }

    /// The space over which one operand is read: a part of a concatenation has its own length.
    pub fn space_of(&self, operand: usize) -> Cow<'_, [Extent]> {
        let mut space = Cow::from(&self.space);
        if let Skeleton::Concatenate(axis, lengths) = &self.skeleton {
            space.to_mut()[*axis] = lengths[operand].clone().into();
        }
        space
    }

    /// Whether anything varies along `axis`.
    pub(crate) fn uses(&self, axis: usize) -> bool {
        matches!(self.skeleton, Skeleton::Concatenate(along, _) if along == axis)
            || self.reads.iter().any(|read| read.uses(axis))
    }

    /// The term over only the axes `free` and `bound`, in that order. It must use no other.
    pub(crate) fn over(&self, free: &[usize], bound: &[usize]) -> Self {
        let axes = [free, bound].concat();
        let mut skeleton = self.skeleton.clone();
        if let Skeleton::Concatenate(axis, _) = &mut skeleton {
            *axis = free.iter().position(|kept| kept == axis).expect("the joined axis is kept");
        }
        let space = axes.iter().map(|&axis| self.space[axis].clone()).collect();
        let reads = self.reads.iter().map(|read| read.over(&axes)).collect();
        Self { skeleton, element: self.element, space, rank: free.len(), reads }
    }

    /// The map, reduction or contraction that gives this one's elements `at` some indices over `shape`.
    pub(crate) fn at(&self, at: &[Index], shape: &[Extent]) -> Self {
        let space = [shape, self.bound()].concat();
        let at = [at, &Index::all(shape.len()..space.len())].concat();
        let reads = self.reads.iter().map(|read| read.at(&at)).collect();
        Self { skeleton: self.skeleton.clone(), element: self.element, space, rank: shape.len(), reads }
    }

    /// The same term with other operands.
    pub(crate) fn reading(&self, reads: Vec<Read>) -> Self {
        Self { reads, skeleton: self.skeleton.clone(), space: self.space.clone(), ..*self }
    }
}

impl Skeleton {
    /// Whether it has no operands.
    pub fn is_leaf(&self) -> bool {
        matches!(self, Self::Input(..) | Self::Constant(_) | Self::Iota | Self::Occupied)
    }

    /// The operator of a map, if the rules know it.
    pub(crate) fn mapped(&self) -> Option<(Operator, Flags)> {
        if let Self::Map(function) = self { function.as_known() } else { None }
    }
}

/// A term as `egg` needs it, with its operands' classes apart from the rest.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Node {
    pub classes: SmallVec<[Id; 4]>,
    pub frame: Rc<Frame>,
}

/// All of a term but the classes that it reads.
#[derive(Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Frame {
    pub skeleton: Skeleton,
    element: Element,
    rank: usize,
    space: Vec<Extent>,
    indices: Vec<Vec<Index>>,
}

impl From<Term> for Node {
    fn from(Term { skeleton, element, space, rank, reads }: Term) -> Self {
        let (classes, indices) = reads.into_iter().map(|read| (read.class, read.at)).unzip();
        Self { classes, frame: Rc::new(Frame { skeleton, element, rank, space, indices }) }
    }
}

impl From<&Node> for Term {
    fn from(Node { classes, frame }: &Node) -> Self {
        let reads = classes.iter().zip(&frame.indices).map(|(&class, at)| Read { class, at: at.clone() });
        let Frame { element, rank, .. } = **frame;
        Self {
            skeleton: frame.skeleton.clone(),
            element,
            space: frame.space.clone(),
            rank,
            reads: reads.collect(),
        }
    }
}

impl Language for Node {
    type Discriminant = Discriminant<Skeleton>;

    fn discriminant(&self) -> Self::Discriminant {
        discriminant(&self.frame.skeleton)
    }

    fn matches(&self, other: &Self) -> bool {
        self.frame == other.frame
    }

    fn children(&self) -> &[Id] {
        &self.classes
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.classes
    }
}
