//! Extents and offsets that are not known until run time.

use std::ops::{Add, Mul, Sub};

use smallvec::{SmallVec, smallvec};

/// An unknown integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol {
    /// What tells it from others.
    pub number: usize,
    /// Whether it is known not to be negative.
    pub is_natural: bool,
}

/// `constant + Σ coefficient · symbol`. Arithmetic saturates, which makes a proof of range fail.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Size {
    constant: i64,
    /// In order, with no coefficient of zero.
    terms: Vec<(Symbol, i64)>,
}

/// The smallest of some sizes, as juxtaposition makes it. None of them is known to be above another.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Extent(SmallVec<[Size; 1]>);

impl Size {
    /// The constant term.
    pub fn constant(&self) -> i64 {
        self.constant
    }

    /// The symbols, with their coefficients.
    pub fn terms(&self) -> &[(Symbol, i64)] {
        &self.terms
    }

    /// The value, if there is no symbol.
    pub fn as_static(&self) -> Option<i64> {
        self.terms.is_empty().then_some(self.constant)
    }

    /// Whether this is known not to exceed `other`.
    pub fn is_at_most(&self, other: &Self) -> bool {
        let slack = other.clone() - self.clone();
        slack.constant >= 0 && slack.terms.iter().all(|&(symbol, factor)| symbol.is_natural && factor > 0)
    }

    /// The value if every symbol is `guess`. The difference of two unknowns is not taken to be small.
    fn estimate(&self, guess: f64) -> f64 {
        let scale: f64 = self.terms.iter().map(|term| term.1 as f64).sum();
        let value = self.constant as f64 + scale * guess;
        if self.terms.is_empty() { value } else { value.max(guess / 2.0) }
    }
}

impl From<i64> for Size {
    fn from(constant: i64) -> Self {
        Self { constant, terms: Vec::new() }
    }
}

impl From<Symbol> for Size {
    fn from(symbol: Symbol) -> Self {
        Self { constant: 0, terms: vec![(symbol, 1)] }
    }
}

impl Add for Size {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { constant: self.constant.saturating_add(other.constant), terms: sum(self.terms, &other.terms) }
    }
}

impl Sub for Size {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self.add(other.mul(-1))
    }
}

impl Mul<i64> for Size {
    type Output = Self;

    fn mul(self, factor: i64) -> Self {
        Self { constant: self.constant.saturating_mul(factor), terms: scaled(&self.terms, factor) }
    }
}

/// The sum of two ordered lists of variables with coefficients.
pub(crate) fn sum<V: Copy + Ord>(mut terms: Vec<(V, i64)>, others: &[(V, i64)]) -> Vec<(V, i64)> {
    for &(variable, factor) in others {
        match terms.binary_search_by_key(&variable, |term| term.0) {
            Ok(found) => terms[found].1 = terms[found].1.saturating_add(factor),
            Err(place) => terms.insert(place, (variable, factor)),
        }
    }
    terms.retain(|term| term.1 != 0);
    terms
}

/// Such a list, times `factor`.
pub(crate) fn scaled<V: Copy>(terms: &[(V, i64)], factor: i64) -> Vec<(V, i64)> {
    let scale = |&(variable, own): &(V, i64)| (variable, own.saturating_mul(factor));
    terms.iter().map(scale).filter(|term| term.1 != 0).collect()
}

impl Extent {
    /// The length of a replicated axis that takes the extent of whatever it is juxtaposed with.
    pub const UNBOUNDED: i64 = i64::MAX;

    /// The sizes of which this is the smallest.
    pub fn sizes(&self) -> &[Size] {
        &self.0
    }

    /// The size, if there is just one.
    pub fn as_size(&self) -> Option<&Size> {
        self.0.first().filter(|_| self.0.len() == 1)
    }

    /// The value, if there is no symbol.
    pub fn as_static(&self) -> Option<i64> {
        self.as_size()?.as_static()
    }

    /// The smaller of two extents.
    #[must_use]
    pub fn smaller(mut self, other: &Self) -> Self {
        let covers = |a: &Size, b: &Size| b.as_static() == Some(Self::UNBOUNDED) || a.is_at_most(b);
        for size in other.sizes() {
            if !self.0.iter().any(|own| covers(own, size)) {
                self.0.retain(|own| !covers(size, own));
                self.0.push(size.clone());
            }
        }
        self.0.sort();
        self
    }

    /// Whether the extent is known to be `least` or more.
    pub fn is_at_least(&self, least: i64) -> bool {
        self.0.iter().all(|size| Size::from(least).is_at_most(size))
    }

    /// The number of points in a space with `extents`, if every symbol is `guess`.
    pub(crate) fn points<'a>(extents: impl IntoIterator<Item = &'a Self>, guess: f64) -> f64 {
        let estimate =
            |extent: &Self| extent.0.iter().map(|size| size.estimate(guess)).fold(f64::MAX, f64::min);
        // The cap keeps every sum of costs finite.
        extents.into_iter().map(estimate).fold(1.0, |points, extent| (points * extent).min(1e200))
    }
}

impl<T: Into<Size>> From<T> for Extent {
    fn from(size: T) -> Self {
        Self(smallvec![size.into()])
    }
}
