//! Access types, and alignment.

use std::fmt;
use std::str::FromStr;

/// How cheaply an axis can be read. Each type is a subtype of, or *junior* to, those after it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Access {
    /// Every processor has it all.
    Replicator,
    /// It can be read at random.
    Director,
    /// It is spread in order, so that shifts and strides are cheap.
    Sequencer,
    /// It is spread in no order.
    Collector,
    /// It is in one place.
    Locator,
}

impl Access {
    /// The types, from junior to senior.
    pub const ALL: [Self; 5] =
        [Self::Replicator, Self::Director, Self::Sequencer, Self::Collector, Self::Locator];
}

impl fmt::Display for Access {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(["replicator", "director", "sequencer", "collector", "locator"][*self as usize])
    }
}

/// The access type of an axis, and what it is aligned with.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct AxisAccess {
    /// The type.
    pub access: Access,
    /// An axis of a joint alignment space, such as `atmo.1`. It has one access type wherever it is named.
    /// A replicator has none.
    pub alignment: Option<String>,
}

impl From<Access> for AxisAccess {
    fn from(access: Access) -> Self {
        Self { access, alignment: None }
    }
}

impl AxisAccess {
    /// Whether an upgrade leads to `other`. It may forget an alignment, and a replicator is aligned with all.
    pub fn is_subtype_of(&self, other: &Self) -> bool {
        self.join(other) == *other
    }

    /// The least common supertype.
    #[must_use]
    pub fn join(&self, other: &Self) -> Self {
        let replicator = Self::from(Access::Replicator);
        match (self, other) {
            (kept, dropped) | (dropped, kept) if kept == dropped || *dropped == replicator => kept.clone(),
            _ => self.access.max(other.access).into(),
        }
    }

    /// The type of the juxtaposition of two axes, by the four cases of §8; `None` if one must be sorted first.
    pub fn juxtapose(&self, other: &Self) -> Option<Self> {
        let (junior, senior) = if self.access < other.access { (self, other) } else { (other, self) };
        match (junior.access, senior.access) {
            _ if self.alignment.is_some() && self == other => Some(self.clone()),
            (Access::Locator, _) if senior.alignment.is_none() => Some(junior.clone()),
            (_, Access::Locator) => Some(senior.clone()),
            (Access::Sequencer | Access::Collector, Access::Collector) => None,
            (a, b) if a == b => Some(a.into()),
            _ => Some(senior.clone()),
        }
    }
}

impl fmt::Display for AxisAccess {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.access.fmt(f)?;
        self.alignment.as_ref().map_or(Ok(()), |space| write!(f, " in {space}"))
    }
}

impl FromStr for AxisAccess {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (name, space) = text.split_once(" in ").map_or((text, None), |(name, space)| (name, Some(space)));
        match Access::ALL.into_iter().find(|access| access.to_string() == name) {
            Some(Access::Replicator) if space.is_some() => Err(format!(
                "expected no alignment for a replicator, which is aligned with all, but got '{text}'"
            )),
            Some(access) => Ok(Self { access, alignment: space.map(str::to_owned) }),
            None => Err(format!("expected one of {}, but got '{name}'", crate::bracketed(Access::ALL))),
        }
    }
}
