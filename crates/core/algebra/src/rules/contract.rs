//! Sums of products, in any semiring: gathered into one contraction, multiplied out, and factored.

use std::collections::VecDeque;

use arr_array::Element;
use egg::Id;

use super::reduce::{is_neutral, operator_of};
use super::{DISTRIBUTE, REBRACKET};
use crate::{Flags, Graph, Kind, Operator, Read, Skeleton, Term};

/// Gathering stops at this many factors, and at twice as many definitions. The rest follow in a later round.
const MOST_FACTORS: usize = 24;
/// A product of more separable sums than this is not multiplied out, though its brackets may be.
const MOST_SUMS: usize = 4;

impl Graph {
    /// Whether an operator with these `flags` obeys the laws of a semiring. Rounding and the sign of zero do not.
    pub(super) fn allows_algebra(&self, element: Element, flags: Flags) -> bool {
        self.allows(element, flags, Flags::REASSOC | Flags::NSZ)
    }

    /// The sum and the flags of the contraction that an e-node or a term is.
    fn as_sum(&self, skeleton: &Skeleton, element: Element, start: &Read) -> Option<(Operator, Flags)> {
        if let Skeleton::Contract(plus, flags) = *skeleton {
            return Some((plus, flags));
        }
        let (plus, flags) = operator_of(skeleton, Kind::Commutative)?;
        plus.times(element)?;
        (is_neutral(self, start, (plus, flags)) && self.allows_algebra(element, flags))
            .then_some((plus, flags))
    }

    fn is_made_by(&self, node: Id, rule: &str) -> bool {
        self.cause_of(node).rule == Some(rule)
    }
}

/// The flags and the factors of a product, a reduction or a contraction.
fn factors(mut term: Term) -> (Flags, Vec<Read>) {
    match term.skeleton {
        Skeleton::Contract(_, flags) => (flags, term.reads),
        Skeleton::Reduce(function, _) => {
            (function.as_known().map(|known| known.1).unwrap_or_default(), term.reads.split_off(1))
        }
        _ => (term.skeleton.mapped().map(|known| known.1).unwrap_or_default(), term.reads),
    }
}

/// `Σ(i) a · (b · c) = Σ(i) a · b · c` and `Σ(i) a · (Σ(j) b · c) = Σ(i, j) a · b · c`, as far down as they go.
pub fn gather_all(graph: &mut Graph, term: &Term) -> Option<Read> {
    gather(graph, term, true)
}

/// The same, but an array that the program needs elsewhere stays one factor.
pub fn gather_unshared(graph: &mut Graph, term: &Term) -> Option<Read> {
    gather(graph, term, false)
}

fn gather(graph: &mut Graph, term: &Term, opens_shared: bool) -> Option<Read> {
    let (plus, _) = graph.as_sum(&term.skeleton, term.element, term.reads.first()?)?;
    let (mut flags, reads) = factors(term.clone());
    let (mut space, mut closed, mut waiting) = (term.space.clone(), Vec::new(), VecDeque::from(reads));
    let mut opened = 0;
    while let Some(read) = waiting.pop_front() {
        let has_room = closed.len() + waiting.len() < MOST_FACTORS && opened < 2 * MOST_FACTORS;
        let may_open = has_room && (opens_shared || !graph.facts(read.class).is_shared);
        let definition =
            may_open.then(|| graph.definition(&read, |node| is_factored(graph, node, plus, flags)));
        let Some(definition) = definition.flatten() else {
            closed.push(read);
            continue;
        };
        let inner = graph.open(&definition, &space);
        space.extend_from_slice(inner.bound());
        let (own, reads) = factors(inner);
        (flags, opened) = (flags & own, opened + 1);
        waiting.extend(reads);
    }
    let is_news = opened > 0 || !matches!(term.skeleton, Skeleton::Contract(..));
    is_news
        .then(|| graph.add(Term { skeleton: Skeleton::Contract(plus, flags), space, reads: closed, ..*term }))
}

/// Whether a contraction by `plus`, with `flags`, takes in the factors of `node`.
fn is_factored(graph: &Graph, node: Id, plus: Operator, flags: Flags) -> bool {
    let facts = graph.facts(node);
    if let Some((operator, own)) = graph.skeleton(node).mapped() {
        return Some(operator) == plus.times(facts.element) && graph.allows_algebra(facts.element, own);
    }
    // Opening the planner's brackets would only undo them.
    if !facts.is_separable || graph.skeleton(node).is_leaf() || graph.is_made_by(node, REBRACKET) {
        return false;
    }
    let term = graph.term(node);
    graph.as_sum(&term.skeleton, term.element, &term.reads[0]).is_some_and(|(operator, own)| {
        // An infinity times an empty sum is NaN, and an empty sum of products is not.
        let is_occupied = term.bound().iter().all(|extent| extent.is_at_least(1));
        // A sum over no axis is in the class of its own operand.
        let is_smaller = !term.bound().is_empty() || matches!(term.skeleton, Skeleton::Contract(..));
        operator == plus
            && is_smaller
            && (is_occupied || graph.allows(term.element, flags & own, Flags::NNAN))
    })
}

/// The operator and the flags of `skeleton`, if it maps `plus` or, for addition, its inverse.
fn as_addition(
    graph: &Graph,
    skeleton: &Skeleton,
    plus: Operator,
    element: Element,
) -> Option<(Operator, Flags)> {
    let (operator, flags) = skeleton.mapped()?;
    let adds = operator == plus || (operator, plus) == (Operator::Sub, Operator::Add);
    (adds && graph.allows_algebra(element, flags)).then_some((operator, flags))
}

/// `Σ a · (b ± c) = Σ a · b ± Σ a · c`, for the first factor that is a separable sum.
pub fn distribute(graph: &mut Graph, term: &Term) -> Option<Read> {
    let Skeleton::Contract(plus, outer) = term.skeleton else { return None };
    let is_sum = |node| {
        graph.facts(node).is_separable
            && as_addition(graph, graph.skeleton(node), plus, term.element).is_some()
            && !graph.is_made_by(node, DISTRIBUTE)
    };
    let sums =
        term.reads.iter().enumerate().filter_map(|(at, read)| Some((at, graph.definition(read, is_sum)?)));
    let sums: Vec<_> = sums.collect();
    if sums.len() > MOST_SUMS || term.bound().is_empty() {
        return None;
    }
    let (position, definition) = sums.first()?;
    let sum = graph.open(definition, &term.space);
    let (operator, inner) = sum.skeleton.mapped()?;
    let flags = outer & inner;
    // As when the distances between points become a difference of squares.
    let is_outer = sum.reads.iter().all(|summand| summand.axes().len() < term.reads[*position].axes().len());
    graph.cause.may_cancel |= is_outer && term.element.is_float();
    let product = |summand| {
        let mut product = Term { skeleton: Skeleton::Contract(plus, flags), ..term.clone() };
        product.reads[*position] = summand;
        graph.add(product)
    };
    let products = sum.reads.into_iter().map(product).collect();
    Some(graph.apply(operator, flags, term.shape(), products))
}

/// `Σ a · b ± Σ a · c = Σ a · (b ± c)`, over the same axes.
pub fn common_factor(graph: &mut Graph, term: &Term) -> Option<Read> {
    let (operator, _) = term.skeleton.mapped()?;
    let plus = if operator == Operator::Sub { Operator::Add } else { operator };
    let (_, own) = as_addition(graph, &term.skeleton, plus, term.element)?;
    let is_pair = |node| {
        matches!(*graph.skeleton(node), Skeleton::Contract(sum, _) if sum == plus)
            && graph.node(node).classes.len() == 2
    };
    let pair = |read| Some(graph.open(&graph.definition(read, is_pair)?, &term.space));
    let (left, right) = (pair(term.reads.first()?)?, pair(term.reads.get(1)?)?);
    if left.space != right.space {
        return None;
    }
    let space = left.space.clone();
    let ((left_flags, left), (right_flags, right)) = (factors(left), factors(right));
    let (l, r) = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().find(|&(l, r)| left[l] == right[r])?;
    let flags = own & left_flags & right_flags;
    let sum = graph.apply(operator, flags, &space, vec![left[1 - l].clone(), right[1 - r].clone()]);
    let reads = vec![left[l].clone(), sum];
    Some(graph.add(Term { skeleton: Skeleton::Contract(plus, flags), space, reads, ..*term }))
}
