//! How one element depends on a chosen set of indices, while the others stand still.

use crate::{Interval, Parts};

/// The degree of an element, as a polynomial in the chosen indices together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Degree {
    /// It does not depend on them.
    Constant,
    /// It is an affine integer, in wrapping arithmetic, or a polyhedral Boolean.
    Linear,
    /// Nothing is known.
    Higher,
}

impl Degree {
    /// The degree of a product.
    #[must_use]
    pub fn times(self, other: Self) -> Self {
        if self.min(other) == Self::Constant { self.max(other) } else { Self::Higher }
    }

    /// The degree of an arbitrary function of values with these degrees.
    pub fn of_function(arguments: impl IntoIterator<Item = Self>) -> Self {
        if arguments.into_iter().all(|degree| degree == Self::Constant) {
            Self::Constant
        } else {
            Self::Higher
        }
    }
}

/// What is known of an element.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Form {
    /// Its degree.
    pub degree: Degree,
    /// Bounds on an integer.
    pub range: Option<Interval>,
    /// The parts of a Boolean whose degree is linear.
    pub parts: Option<Parts>,
}

impl From<Degree> for Form {
    fn from(degree: Degree) -> Self {
        Self { degree, range: None, parts: None }
    }
}

impl Form {
    /// An integer of `bits` bits. A `range` that those cannot hold has wrapped, and says nothing.
    pub fn integer(degree: Degree, range: Option<Interval>, bits: u32) -> Self {
        let all = Interval::of_width(bits);
        Self { degree, range: range.filter(|&range| range.is_within(all) && range != all), parts: None }
    }

    /// The index along an axis, which is among the chosen ones or not.
    pub fn index(chosen: bool, extent: Option<i64>) -> Self {
        let degree = if chosen { Degree::Linear } else { Degree::Constant };
        Self::integer(degree, Some(Interval::of_indices(extent)), 64)
    }

    /// A Boolean that varies: a polyhedron, or anything if there are no `parts`.
    pub fn polyhedron(parts: Option<Parts>) -> Self {
        Self { degree: if parts.is_some() { Degree::Linear } else { Degree::Higher }, range: None, parts }
    }

    /// The parts of a Boolean. One that is constant is all or none of space, which one half-space can be.
    pub fn as_parts(&self) -> Option<Parts> {
        if self.degree == Degree::Constant { Some(Parts::half_space()) } else { self.parts.clone() }
    }

    /// The bounds of an integer of `bits` bits.
    pub fn bounds(&self, bits: u32) -> Interval {
        self.range.unwrap_or(Interval::of_width(bits))
    }

    /// Whether an integer of `bits` bits is an affine form in exact arithmetic too.
    pub fn is_exact(&self, bits: u32) -> bool {
        self.degree == Degree::Constant
            || self.degree == Degree::Linear && self.bounds(bits).excludes_wrapping(bits)
    }

    /// One or the other, by a choice that does not depend on the chosen indices.
    #[must_use]
    pub fn join(&self, other: &Self) -> Self {
        let degree = self.degree.max(other.degree);
        let parts = match (&self.parts, &other.parts) {
            (Some(a), Some(b)) => Some(a.join(b)),
            (a, b) => a.clone().or(b.clone()).filter(|_| degree == Degree::Linear),
        };
        Self { degree, range: self.range.zip(other.range).map(|(a, b)| a.hull(b)), parts }
    }

    /// The sum, in `bits` bits.
    #[must_use]
    pub fn add(&self, other: &Self, bits: u32) -> Self {
        self.arithmetic(other, bits, Degree::max, i64::checked_add)
    }

    /// The difference, in `bits` bits.
    #[must_use]
    pub fn subtract(&self, other: &Self, bits: u32) -> Self {
        self.arithmetic(other, bits, Degree::max, i64::checked_sub)
    }

    /// The product, in `bits` bits.
    #[must_use]
    pub fn multiply(&self, other: &Self, bits: u32) -> Self {
        self.arithmetic(other, bits, Degree::times, i64::checked_mul)
    }

    /// This integer of `from` bits, sign-extended or truncated to `to` bits.
    #[must_use]
    pub fn resize(&self, from: u32, to: u32) -> Self {
        let degree = if to <= from || self.is_exact(from) { self.degree } else { Degree::Higher };
        Self::integer(degree, Some(self.bounds(from)), to)
    }

    fn arithmetic(
        &self,
        other: &Self,
        bits: u32,
        degree: fn(Degree, Degree) -> Degree,
        operation: fn(i64, i64) -> Option<i64>,
    ) -> Self {
        let range = self.bounds(bits).combine(other.bounds(bits), operation);
        Self::integer(degree(self.degree, other.degree), range, bits)
    }
}
