//! Scalar algebra that shows a separable array to be a product.

use crate::function::number;
use crate::{Flags, Graph, Operator, Read, Term};

/// The flags and the operands of `term`, if it maps `operator` and is separable or makes a separable array.
fn operands<'a>(graph: &Graph, term: &'a Term, operator: Operator) -> Option<(Flags, &'a [Read])> {
    let (_, flags) = term.skeleton.mapped().filter(|mapped| mapped.0 == operator)?;
    let opens = term.reads.iter().any(|read| graph.facts(read.class).is_separable)
        || term.reads.iter().all(|read| lacks_an_axis(term, read));
    opens.then_some((flags, &term.reads))
}

fn lacks_an_axis(term: &Term, read: &Read) -> bool {
    read.axes().len() < term.rank
}

/// `-a = (-1) · a`. A product may change the sign of a NaN.
pub fn negation(graph: &mut Graph, term: &Term) -> Option<Read> {
    let (flags, [a]) = operands(graph, term, Operator::Neg)? else { return None };
    graph.allows(term.element, flags, Flags::NNAN).then(|| {
        let minus_one = graph.constant(number(term.element, -1));
        graph.apply(Operator::Mul, flags, &term.space, vec![minus_one, a.clone()])
    })
}

/// `a / b = a · (1 / b)`, where `b` lacks an axis.
pub fn quotient(graph: &mut Graph, term: &Term) -> Option<Read> {
    let (flags, [a, b]) = operands(graph, term, Operator::Div)? else { return None };
    (lacks_an_axis(term, b) && graph.allows(term.element, flags, Flags::ARCP))
        .then(|| scale(graph, term, a, b))
}

/// `a << b = a · (1 << b)`, where `b` lacks an axis. Both are 0 if `b` is the width or more.
pub fn shift(graph: &mut Graph, term: &Term) -> Option<Read> {
    let (_, [a, b]) = operands(graph, term, Operator::Shl)? else { return None };
    lacks_an_axis(term, b).then(|| scale(graph, term, a, b))
}

/// `a` times what the operator of `term` makes of 1 and `b`.
fn scale(graph: &mut Graph, term: &Term, a: &Read, b: &Read) -> Read {
    let flags = term.skeleton.mapped().map(|mapped| mapped.1).unwrap_or_default();
    let one = graph.constant(number(term.element, 1));
    let factor = graph.add(term.reading(vec![one, b.clone()]));
    graph.apply(Operator::Mul, flags, &term.space, vec![a.clone(), factor])
}

/// `select(c, a, 0) = select(c, 1, 0) · a`, either way round, on integers: a zero would not hide an infinity.
/// `c` must lack an axis, which leaves a guard such as `i <= j` to symmetry.
pub fn choice(graph: &mut Graph, term: &Term) -> Option<Read> {
    let (flags, reads) = operands(graph, term, Operator::Select)?;
    let is_zero = |arm: usize| graph.as_constant(&reads[arm]) == Some(number(term.element, 0));
    let arm = [1, 2].into_iter().find(|arm| is_zero(3 - arm))?;
    (!term.element.is_float() && lacks_an_axis(term, &reads[0])).then(|| {
        let mut mask = reads.to_vec();
        mask[arm] = graph.constant(number(term.element, 1));
        let mask = graph.add(term.reading(mask));
        graph.apply(Operator::Mul, flags, &term.space, vec![mask, reads[arm].clone()])
    })
}
