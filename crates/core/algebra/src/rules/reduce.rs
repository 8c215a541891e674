//! Reductions by a known operator, reordered as far as their kinds declare.

use crate::{Flags, Function, Graph, Kind, Operator, Read, Skeleton, Term};

/// The operator of a reduction that is at least of the kind `least`.
pub fn operator_of(skeleton: &Skeleton, least: Kind) -> Option<(Operator, Flags)> {
    match *skeleton {
        Skeleton::Reduce(Function::Known(operator, flags), kind) if kind >= least => Some((operator, flags)),
        _ => None,
    }
}

/// Whether `start` changes no reduction by `operator`. A float sum from +0 turns -0 into +0.
pub fn is_neutral(graph: &Graph, start: &Read, (operator, flags): (Operator, Flags)) -> bool {
    graph.as_constant(start).is_some_and(|start| {
        let is_zero = operator == Operator::Add && start.to_bits() == 0;
        Some(start) == operator.identity(start.element())
            || is_zero && graph.allows(start.element(), flags, Flags::NSZ)
    })
}

/// `reduce(s, a) = s ⊕ reduce(identity, a)`, where the algebra of sums can go on from there.
pub fn start(graph: &mut Graph, term: &Term) -> Option<Read> {
    let (operator, flags) = operator_of(&term.skeleton, Kind::Commutative)?;
    let [start, terms] = &term.reads[..] else { return None };
    if is_neutral(graph, start, (operator, flags)) || !graph.allows_algebra(term.element, flags) {
        return None;
    }
    let identity = graph.constant(operator.identity(term.element)?);
    let rest = graph.add(term.reading(vec![identity, terms.clone()]));
    Some(graph.apply(operator, flags, term.shape(), vec![start.clone(), rest]))
}

/// `reduce(i) (s, reduce(j) (identity, a)) = reduce(i, j) (s, a)`, if both may be rebracketed.
pub fn merge(graph: &mut Graph, term: &Term) -> Option<Read> {
    let (merged, _) = nested(graph, term, Kind::Associative)?;
    Some(graph.add(merged))
}

/// `reduce(i) (s, reduce(j) (identity, a)) = reduce(j) (s, reduce(i) (identity, a))`, if both are commutative.
pub fn interchange(graph: &mut Graph, term: &Term) -> Option<Read> {
    let (merged, identity) = nested(graph, term, Kind::Commutative)?;
    let axes = |range: std::ops::Range<usize>| range.collect::<Vec<_>>();
    let kept = [axes(0..term.rank), axes(term.space.len()..merged.space.len())].concat();
    let inner = merged
        .reading(vec![identity, merged.reads[1].clone()])
        .over(&kept, &axes(term.rank..term.space.len()));
    let (space, reads) = (inner.shape().to_vec(), vec![term.reads[0].clone(), graph.add(inner)]);
    Some(graph.add(Term { space, reads, ..merged }))
}

/// A reduction of a reduction as one, and the inner start value. Both are at least of the kind `least`.
fn nested(graph: &Graph, outer: &Term, least: Kind) -> Option<(Term, Read)> {
    let Skeleton::Reduce(_, outer_kind) = outer.skeleton else { return None };
    let (operator, outer_flags) = operator_of(&outer.skeleton, least)?;
    let is_alike = |node| operator_of(graph.skeleton(node), least).is_some_and(|inner| inner.0 == operator);
    let inner = graph.open(&graph.definition(&outer.reads[1], is_alike)?, &outer.space);
    let Skeleton::Reduce(Function::Known(_, inner_flags), inner_kind) = inner.skeleton else { return None };
    let flags = outer_flags & inner_flags;
    let is_zero =
        |start| operator == Operator::Add && graph.as_constant(start).is_some_and(|s| s.to_bits() == 0);
    // A second +0 changes nothing that the first has not.
    let both_zero = is_zero(&outer.reads[0]) && is_zero(&inner.reads[0]);
    (both_zero || is_neutral(graph, &inner.reads[0], (operator, flags))).then(|| {
        let skeleton = Skeleton::Reduce(Function::Known(operator, flags), outer_kind.min(inner_kind));
        let reads = vec![outer.reads[0].clone(), inner.reads[1].clone()];
        (Term { skeleton, reads, rank: outer.rank, ..inner.clone() }, inner.reads[0].clone())
    })
}
