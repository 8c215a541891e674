//! Unions of convex parts, each an intersection of half-spaces.

use std::cmp::Reverse;

/// A union of more convex parts than this widens to a plain Boolean array.
pub const MOST_PARTS: usize = 8;
/// So does one with more hyperplanes than this in a part.
pub const MOST_HYPERPLANES: usize = 8;

/// One side of a hyperplane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Literal<H> {
    /// The half-space `I >= 0`.
    pub half_space: H,
    /// Whether the other side, `-I - 1 >= 0`, is meant.
    pub negated: bool,
}

/// A disjunction of conjunctions of half-spaces `H`. Neither list is empty, and the largest part is first.
/// The operations give `None` for a result that is past the limits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polyhedron<H>(Vec<Vec<Literal<H>>>);

impl<H: Clone> Polyhedron<H> {
    /// One half-space.
    pub fn half_space(half_space: H) -> Self {
        Self(vec![vec![Literal { half_space, negated: false }]])
    }

    /// The union of the convex `parts`.
    pub fn new(mut parts: Vec<Vec<Literal<H>>>) -> Option<Self> {
        parts.sort_by_key(|part| Reverse(part.len()));
        let fits = |part: &Vec<_>| (1..=MOST_HYPERPLANES).contains(&part.len());
        ((1..=MOST_PARTS).contains(&parts.len()) && parts.iter().all(fits)).then_some(Self(parts))
    }

    /// The convex parts.
    pub fn convex_parts(&self) -> &[Vec<Literal<H>>] {
        &self.0
    }

    /// The number of hyperplanes in each part.
    pub fn parts(&self) -> Parts {
        Parts(self.0.iter().map(Vec::len).collect())
    }

    /// The union.
    pub fn or(&self, other: &Self) -> Option<Self> {
        Self::new([&self.0[..], &other.0[..]].concat())
    }

    /// The intersection.
    pub fn and(&self, other: &Self) -> Option<Self> {
        Self::new(
            self.0.iter().flat_map(|a| other.0.iter().map(move |b| [&a[..], &b[..]].concat())).collect(),
        )
    }

    /// The complement.
    pub fn not(&self) -> Option<Self> {
        let flip = |side: &Literal<H>| vec![Literal { negated: !side.negated, ..side.clone() }];
        let mut outsides = self.0.iter().map(|part| Self::new(part.iter().map(flip).collect()));
        let first = outsides.next()??;
        outsides.try_fold(first, |all, outside| all.and(&outside?))
    }

    /// `then` within this polyhedron, and `otherwise` outside it.
    pub fn choose(&self, then: &Self, otherwise: &Self) -> Option<Self> {
        self.and(then)?.or(&self.not()?.and(otherwise)?)
    }
}

/// What a type knows of a polyhedron: how many hyperplanes each convex part has room for, largest first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parts(Vec<usize>);

impl Parts {
    /// One half-space: the paper's affine Boolean.
    pub fn half_space() -> Self {
        Self(vec![1])
    }

    /// Parts of these sizes, unless they are past the limits or none.
    pub fn new(mut sizes: Vec<usize>) -> Option<Self> {
        sizes.sort_by_key(|&size| Reverse(size));
        let fits = sizes.iter().all(|size| (1..=MOST_HYPERPLANES).contains(size));
        (fits && (1..=MOST_PARTS).contains(&sizes.len())).then_some(Self(sizes))
    }

    /// The number of hyperplanes in each part.
    pub fn sizes(&self) -> &[usize] {
        &self.0
    }

    /// Whether `other` has room for each part. A spare hyperplane is `true`, and a spare part `false`.
    pub fn fit_in(&self, other: &Self) -> bool {
        self.join(other) == *other
    }

    /// The least parts that have room for either.
    #[must_use]
    pub fn join(&self, other: &Self) -> Self {
        let sizes = (0..).map_while(|part| self.0.get(part).max(other.0.get(part)).copied());
        Self(sizes.collect())
    }

    /// A polyhedron with these parts, all of whose half-spaces are `half_space`.
    pub fn filled<H: Clone>(&self, half_space: H) -> Polyhedron<H> {
        let side = Literal { half_space, negated: false };
        Polyhedron(self.0.iter().map(|&size| vec![side.clone(); size]).collect())
    }
}
