//! Translational, affine and polyhedral symmetry.

use std::fmt;
use std::str::FromStr;

use crate::mask::{only, pick};
use crate::{Degree, Form, Interval, Parts, bracketed};

/// The symmetry of one axis: `ts ⊂ as ⊂ ns`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Axis {
    /// `ts`: nothing varies along it. Its extent may be unbounded.
    Replicated,
    /// `as`: an integer is affine, or a Boolean polyhedral, in all such axes together.
    Affine,
    /// `ns`: no symmetry.
    General,
}

impl fmt::Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["ts", "as", "ns"][*self as usize])
    }
}

impl FromStr for Axis {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let found =
            [Self::Replicated, Self::Affine, Self::General].into_iter().find(|a| a.to_string() == text);
        found.ok_or_else(|| format!("expected 'ts', 'as' or 'ns', but got '{text}'"))
    }
}

/// How an array's values depend on its indices. A scalar has no axes, and is a member of every rank.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Symmetry {
    axes: Vec<Axis>,
    parts: Option<Parts>,
    range: Option<Interval>,
}

impl Symmetry {
    /// A type. `parts` count only with an affine axis, and `range` only with a symmetric one.
    pub fn new(axes: Vec<Axis>, parts: Option<Parts>, range: Option<Interval>) -> Self {
        let parts = parts.filter(|_| axes.contains(&Axis::Affine));
        let range = range.filter(|_| axes.iter().any(|&axis| axis != Axis::General));
        Self { axes, parts, range }
    }

    /// The top of the lattice: any array of this rank.
    pub fn general(rank: usize) -> Self {
        Self::new(vec![Axis::General; rank], None, None)
    }

    /// A scalar.
    pub fn scalar(range: Option<Interval>) -> Self {
        Self { axes: Vec::new(), parts: None, range }
    }

    /// The symmetry of each axis.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// The symmetry of one axis; a scalar is replicated along all.
    pub fn axis(&self, axis: usize) -> Axis {
        self.axes.get(axis).copied().unwrap_or(Axis::Replicated)
    }

    /// The parts of a polyhedron.
    pub fn parts(&self) -> Option<&Parts> {
        self.parts.as_ref()
    }

    /// Bounds on the elements of an integer array, by which it is known not to wrap.
    pub fn range(&self) -> Option<Interval> {
        self.range
    }

    /// This type with no bounds on the elements.
    #[must_use]
    pub fn without_range(&self) -> Self {
        Self { range: None, ..self.clone() }
    }

    /// Which axes have the symmetry `kind`.
    pub fn mask(&self, kind: Axis) -> Vec<bool> {
        self.axes.iter().map(|&axis| axis == kind).collect()
    }

    /// Whether no axis has any symmetry.
    pub fn is_general(&self) -> bool {
        self.axes.iter().all(|&axis| axis == Axis::General)
    }

    /// What an element is, as a function of the indices that `along` sets.
    pub fn form(&self, along: &[bool]) -> Form {
        let degree = match pick(&self.axes, along, true).into_iter().max() {
            None | Some(Axis::Replicated) => Degree::Constant,
            Some(Axis::Affine) => Degree::Linear,
            Some(Axis::General) => Degree::Higher,
        };
        Form { degree, range: self.range, parts: self.parts.clone().filter(|_| degree == Degree::Linear) }
    }

    /// Whether every array of this type has the type `other`.
    pub fn is_subtype_of(&self, other: &Self) -> bool {
        self.join(other) == *other
    }

    /// The least common supertype of two types of one rank. Of polyhedra in different axes there may be no
    /// least, and this is a minimal one.
    #[must_use]
    pub fn join(&self, other: &Self) -> Self {
        let rank = self.axes.len().max(other.axes.len());
        let axes: Vec<_> = (0..rank).map(|axis| self.axis(axis).max(other.axis(axis))).collect();
        let affine: Vec<_> = axes.iter().map(|&axis| axis == Axis::Affine).collect();
        let form = self.form(&affine).join(&other.form(&affine));
        if rank == 0 { Self::scalar(form.range) } else { Self::new(axes, form.parts, form.range) }
    }

    /// The most symmetric type of an array whose elements `rule` describes, as [`Self::form`] does.
    ///
    /// `i * j` is `[as, ns]` and `[ns, as]`, but not `[as, as]`. The tie-break is that later axes stay affine,
    /// since the last is the likeliest to be a vector or a unit stride.
    pub fn least(rank: usize, mut rule: impl FnMut(&[bool]) -> Form) -> Self {
        let (mut axes, mut affine) = (vec![Axis::General; rank], vec![false; rank]);
        for axis in (0..rank).rev() {
            match rule(&only(axis, rank)).degree {
                Degree::Constant => axes[axis] = Axis::Replicated,
                Degree::Linear => {
                    affine[axis] = true;
                    affine[axis] = rule(&affine).degree == Degree::Linear;
                    axes[axis] = if affine[axis] { Axis::Affine } else { Axis::General };
                }
                Degree::Higher => {}
            }
        }
        if axes.iter().all(|&axis| axis == Axis::General) {
            return Self::general(rank);
        }
        let form = rule(&affine);
        Self::new(axes, form.parts, form.range)
    }

    /// Whether `rule` shows an array to have this type, on either side of the tie-break.
    pub fn follows_from(&self, mut rule: impl FnMut(&[bool]) -> Form) -> bool {
        if self.is_general() {
            return true;
        }
        let form = rule(&self.mask(Axis::Affine));
        rule(&self.mask(Axis::Replicated)).degree == Degree::Constant
            && form.degree <= Degree::Linear
            && self.range.is_none_or(|range| form.range.is_some_and(|known| known.is_within(range)))
            && form.parts.is_none_or(|parts| self.parts.as_ref().is_some_and(|room| parts.fit_in(room)))
    }
}

/// The fields of `#arr.facts`.
impl fmt::Display for Symmetry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "symmetry = {}", bracketed(&self.axes))?;
        if let Some(parts) = &self.parts {
            write!(f, ", parts = {}", bracketed(parts.sizes()))?;
        }
        self.range.map_or(Ok(()), |range| write!(f, ", range = {}", bracketed([range.least, range.most])))
    }
}
