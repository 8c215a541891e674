//! What is known of every array in a class: its shape and its symmetry.

use std::rc::Rc;

use arr_array::Element;
use egg::{Analysis, DidMerge, EGraph, Id};

use crate::term::Node;
use crate::{Extent, Function, Skeleton, Term};

/// The e-class analysis.
#[derive(Clone, Default)]
pub struct Arrays;

/// The facts of one class.
#[derive(Clone, Debug)]
pub struct ClassData {
    pub element: Element,
    pub shape: Rc<[Extent]>,
    /// For each axis, whether nothing varies along it.
    pub replicated: Vec<bool>,
    /// Whether known operators build it from arrays that each lack one of its axes, as they do an outer product.
    /// Such an array can be far larger than its parts, so the rules that open it up are worth their nodes.
    pub is_separable: bool,
    /// Whether it comes from outside, and so lies in memory.
    pub is_given: bool,
    /// Whether the program as written needs it more than once.
    pub is_shared: bool,
    /// The e-nodes, oldest first. Each is named by the id that it was added with.
    pub nodes: Vec<Id>,
}

impl Analysis<Node> for Arrays {
    type Data = ClassData;

    fn make(egraph: &mut EGraph<Node, Self>, node: &Node, id: Id) -> ClassData {
        let term = Term::from(node);
        let is_algebraic = !term.skeleton.is_leaf()
            && !matches!(
                term.skeleton,
                Skeleton::Map(Function::Other { .. }) | Skeleton::Reduce(Function::Other { .. }, _)
            );
        let is_spanned = term.reads.iter().any(|read| (0..term.rank).all(|axis| read.uses(axis)));
        let inherits = term.reads.iter().any(|read| egraph[read.class].data.is_separable);
        ClassData {
            element: term.element,
            shape: term.shape().into(),
            replicated: (0..term.rank).map(|axis| !term.skeleton.is_leaf() && !term.uses(axis)).collect(),
            is_separable: term.rank > 1 && is_algebraic && (inherits || !is_spanned),
            is_given: matches!(term.skeleton, Skeleton::Input(..)),
            is_shared: false,
            nodes: vec![id],
        }
    }

    fn merge(&mut self, ours: &mut ClassData, theirs: ClassData) -> DidMerge {
        assert_eq!((ours.element, &ours.shape), (theirs.element, &theirs.shape), "a rule changed a type");
        // Only separability flows on to the classes that read this one.
        let changed =
            DidMerge(theirs.is_separable && !ours.is_separable, ours.is_separable && !theirs.is_separable);
        ours.replicated.iter_mut().zip(theirs.replicated).for_each(|(ours, theirs)| *ours |= theirs);
        ours.is_separable |= theirs.is_separable;
        ours.is_given |= theirs.is_given;
        ours.is_shared |= theirs.is_shared;
        ours.nodes.extend(theirs.nodes);
        ours.nodes.sort_unstable();
        ours.nodes.dedup();
        changed
    }
}
