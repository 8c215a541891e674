//! A selection from a computed array, pushed through what computes it.

use crate::{Graph, Read, Skeleton, Term};

/// A selection moves only if it takes no more than this share of its source.
const LARGEST_SHARE: f64 = 0.5;

/// `f(a, b)[g(i)] = f(a[g(i)], b[g(i)])`
pub fn through_map(graph: &mut Graph, term: &Term) -> Option<Read> {
    push(graph, term, |skeleton| matches!(skeleton, Skeleton::Map(_)))
}

/// `(reduce(j) a[·, j])[g(i)] = reduce(j) a[g(i), j]`, of any kind.
pub fn through_reduction(graph: &mut Graph, term: &Term) -> Option<Read> {
    push(graph, term, |skeleton| matches!(skeleton, Skeleton::Reduce(..)))
}

fn push(graph: &mut Graph, term: &Term, accepts: fn(&Skeleton) -> bool) -> Option<Read> {
    let (Skeleton::View, [read]) = (&term.skeleton, &term.reads[..]) else { return None };
    if graph.share(read, &term.space) > LARGEST_SHARE {
        return None;
    }
    // The rules find again, for the part, whatever they derived for the whole.
    let first = graph.definition(read, |node| {
        !graph.skeleton(node).is_leaf() && *graph.skeleton(node) != Skeleton::View
    })?;
    accepts(graph.skeleton(first.node)).then(|| graph.add(graph.open(&first, &term.space)))
}
