//! Concatenations: selected from, reduced, and undone.

use crate::{Extent, Graph, Index, Kind, Read, Size, Skeleton, Term};

/// A read of a concatenation.
struct Join {
    /// The indices of the read.
    at: Vec<Index>,
    /// The joined axis of the concatenation.
    axis: usize,
    parts: Vec<Part>,
}

struct Part {
    read: Read,
    start: Size,
    length: Size,
}

impl Join {
    fn of(graph: &Graph, read: &Read) -> Option<Self> {
        let definition =
            graph.definition(read, |node| matches!(graph.skeleton(node), Skeleton::Concatenate(..)))?;
        let Term { skeleton: Skeleton::Concatenate(axis, lengths), reads, .. } = graph.term(definition.node)
        else {
            return None;
        };
        let mut end = Size::default();
        let part = |(read, length): (Read, Size)| {
            let start = end.clone();
            end = start.clone() + length.clone();
            Part { read, start, length }
        };
        Some(Self { at: definition.at, axis, parts: reads.into_iter().zip(lengths).map(part).collect() })
    }

    /// The index along the joined axis, counted from the start of `part`.
    fn index_in(&self, part: &Part) -> Index {
        self.at[self.axis].clone().shifted(part.start.clone() * -1)
    }

    /// The read where it falls in `part`.
    fn read_in(&self, part: &Part) -> Read {
        let mut at = self.at.clone();
        at[self.axis] = self.index_in(part);
        part.read.at(&at)
    }

    /// The axis of `space` that runs along the whole of the joined one.
    fn whole_axis(&self, space: &[Extent]) -> Option<usize> {
        let last = self.parts.last()?;
        let total = Extent::from(last.start.clone() + last.length.clone());
        self.at[self.axis].as_axis().filter(|&axis| space[axis] == total)
    }
}

/// `(a ++ b)[g(i)] = a[g(i)]` or `b[g(i) - |a|]` if it is within that part, and otherwise the selections from the
/// parts that a static `g` crosses, joined.
pub fn select(graph: &mut Graph, term: &Term) -> Option<Read> {
    let (Skeleton::View, [read]) = (&term.skeleton, &term.reads[..]) else { return None };
    let join = Join::of(graph, read)?;
    let holds_all = |part: &&Part| join.index_in(part).is_within(&term.space, &part.length.clone().into());
    if let Some(part) = join.parts.iter().find(holds_all) {
        return Some(join.read_in(part));
    }
    let &[(axis, step)] = join.at[join.axis].steps() else { return None };
    let count = term.space[axis].as_static()?;
    let mut runs = Vec::new();
    for part in &join.parts {
        // The part holds the positions at which `offset + |step| · i` is from 0 up to its length.
        let (first, length) = (join.index_in(part).offset.as_static()?, part.length.as_static()?);
        let offset = if step > 0 { first } else { length - 1 - first };
        let [start, end] = [0, length].map(|edge| (-(offset - edge).div_euclid(step.abs())).clamp(0, count));
        runs.extend((start < end).then(|| (start, end, join.read_in(part).shifted(axis, &start.into()))));
    }
    runs.sort_by_key(|run| run.0);
    let (lengths, reads) = runs.into_iter().map(|(start, end, read)| (Size::from(end - start), read)).unzip();
    Some(graph.add(Term::new(Skeleton::Concatenate(axis, lengths), term.element, &term.space, reads)))
}

/// `a[g(0..m)] ++ a[g(m..n)] = a[g(0..n)]`, for each run of neighbours that one affine `g` reads.
pub fn join_slices(graph: &mut Graph, term: &Term) -> Option<Read> {
    let Skeleton::Concatenate(axis, lengths) = &term.skeleton else { return None };
    let mut runs: Vec<(Size, Read)> = Vec::new();
    for (operand, length) in lengths.iter().enumerate() {
        let next = (length.clone(), graph.direct(term.reads[operand].clone(), &term.space_of(operand)));
        match runs.last().and_then(|last| joined(term, *axis, last, &next)) {
            Some(longer) => *runs.last_mut()? = longer,
            None => runs.push(next),
        }
    }
    let (lengths, mut reads): (Vec<_>, Vec<_>) = runs.into_iter().unzip();
    match reads.len() {
        count if count == term.reads.len() => None,
        1 => reads.pop(),
        _ => Some(graph.add(Term::new(
            Skeleton::Concatenate(*axis, lengths),
            term.element,
            &term.space,
            reads,
        ))),
    }
}

/// The length and the read of two parts of `term` as one.
fn joined(term: &Term, axis: usize, first: &(Size, Read), second: &(Size, Read)) -> Option<(Size, Read)> {
    let gives = |whole: &Read, start: &Size, (length, read): &(Size, Read)| {
        let mut space = term.space.clone();
        space[axis] = length.clone().into();
        whole.shifted(axis, start).without_unit_axes(&space) == *read
    };
    // A part of one element has no step of its own.
    let candidates = [first.1.clone(), second.1.shifted(axis, &(first.0.clone() * -1))];
    let whole = candidates
        .into_iter()
        .find(|whole| gives(whole, &0.into(), first) && gives(whole, &first.0, second))?;
    Some((first.0.clone() + second.0.clone(), whole))
}

/// `reduce(s, a ++ b) = reduce(reduce(s, a), b)`, if that keeps the order or the kind has none.
pub fn split_reduction(graph: &mut Graph, term: &Term) -> Option<Read> {
    let is_ordered = matches!(term.skeleton, Skeleton::Reduce(_, kind) if kind != Kind::Commutative);
    let (_, parts) = split(graph, term, |axis| axis == term.rank || axis > term.rank && !is_ordered)?;
    let mut total: Option<Read> = None;
    for mut part in parts {
        total = Some(match (total, &term.skeleton) {
            (None, _) => graph.add(part),
            (Some(total), &Skeleton::Contract(plus, flags)) => {
                let next = graph.add(part);
                graph.apply(plus, flags, term.shape(), vec![total, next])
            }
            (Some(total), _) => {
                part.reads[0] = total;
                graph.add(part)
            }
        });
    }
    total
}

/// `reduce(j) (a ++ b)[i, j] = reduce(j) a[i, j] ++ reduce(j) b[i, j]`, where the parts are joined along `i`.
pub fn reduce_by_parts(graph: &mut Graph, term: &Term) -> Option<Read> {
    let (axis, parts) = split(graph, term, |axis| axis < term.rank)?;
    let lengths = parts.iter().map(|part| part.space[axis].as_size().cloned()).collect::<Option<_>>()?;
    let reads = parts.into_iter().map(|part| graph.add(part)).collect();
    Some(graph.add(Term::new(Skeleton::Concatenate(axis, lengths), term.element, term.shape(), reads)))
}

/// An axis, among those that `accepts` takes, along which a reduction reads the whole of a concatenation, and the
/// reduction on each part.
fn split(graph: &Graph, term: &Term, accepts: impl Fn(usize) -> bool) -> Option<(usize, Vec<Term>)> {
    let first = match term.skeleton {
        Skeleton::Reduce(..) => 1,
        Skeleton::Contract(..) => 0,
        _ => return None,
    };
    (first..term.reads.len()).find_map(|operand| {
        let join = Join::of(graph, &term.reads[operand])?;
        let axis = join.whole_axis(&term.space).filter(|&axis| accepts(axis))?;
        let restricted = |part: &Part| {
            let mut term = term.clone();
            term.reads[operand] = join.read_in(part);
            term.reads.iter_mut().for_each(|read| *read = read.shifted(axis, &part.start));
            term.space[axis] = part.length.clone().into();
            term
        };
        Some((axis, join.parts.iter().map(restricted).collect()))
    })
}
