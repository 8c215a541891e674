//! All that a type says of an array beyond its shape and element.

use std::fmt;

use crate::{Access, Axis, AxisAccess, Symmetry, bracketed};

/// An array's symmetry, and the access type of each axis.
///
/// An axis may have no access type, written `any`. That leaves the choice to the compiler, so it meets every
/// demand, and every type may be upgraded to it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Facts {
    symmetry: Symmetry,
    access: Vec<Option<AxisAccess>>,
}

impl From<Symmetry> for Facts {
    fn from(symmetry: Symmetry) -> Self {
        Self::new(symmetry, &[])
    }
}

impl Facts {
    /// How an axis with no access type is written.
    pub const ANY: &str = "any";

    /// Facts. A symmetric axis is a replicator whatever `access` says, and axes past its end have none.
    pub fn new(symmetry: Symmetry, access: &[Option<AxisAccess>]) -> Self {
        let of_axis = |(position, &axis)| match axis {
            Axis::General => access.get(position).cloned().flatten(),
            _ => Some(Access::Replicator.into()),
        };
        Self { access: symmetry.axes().iter().enumerate().map(of_axis).collect(), symmetry }
    }

    /// The symmetry.
    pub fn symmetry(&self) -> &Symmetry {
        &self.symmetry
    }

    /// The access type of each axis.
    pub fn access(&self) -> &[Option<AxisAccess>] {
        &self.access
    }

    /// Whether there is an access type that the symmetry does not imply.
    pub fn states_access(&self) -> bool {
        self.access
            .iter()
            .zip(self.symmetry.axes())
            .any(|(access, &axis)| access.is_some() && axis == Axis::General)
    }

    /// Whether these are the facts of a plain array.
    pub fn is_plain(&self) -> bool {
        self.symmetry.is_general() && !self.states_access()
    }

    /// Whether an upgrade leads to `other`.
    pub fn is_subtype_of(&self, other: &Self) -> bool {
        let mut pairs = self.access.iter().zip(&other.access).filter_map(|(a, b)| a.as_ref().zip(b.as_ref()));
        self.symmetry.is_subtype_of(&other.symmetry) && pairs.all(|(a, b)| a.is_subtype_of(b))
    }

    /// How each axis's access type is written.
    pub fn access_words(&self) -> Vec<String> {
        let word = |axis: &Option<AxisAccess>| axis.as_ref().map_or(Self::ANY.into(), AxisAccess::to_string);
        self.access.iter().map(word).collect()
    }
}

/// The fields of `#arr.facts`.
impl fmt::Display for Facts {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.states_access(), self.symmetry.is_general()) {
            (false, _) => self.symmetry.fmt(f),
            (true, true) => write!(f, "access = {}", bracketed(self.access_words())),
            (true, false) => write!(f, "{}, access = {}", self.symmetry, bracketed(self.access_words())),
        }
    }
}
