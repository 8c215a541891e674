//! Extents that are a number or a value.

use arr_ir::{Builder, DYNAMIC, OpSpec, Predicate, Shape, Value};

/// The length of an axis.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extent {
    /// Known now, and not negative.
    Static(i64),
    /// An `index` value.
    Dynamic(Value),
}

impl From<Value> for Extent {
    fn from(value: Value) -> Self {
        value.as_int().filter(|&extent| extent >= 0).map_or(Self::Dynamic(value), Self::Static)
    }
}

impl Extent {
    /// The extent of a replicated axis that takes its length from whatever it is juxtaposed with.
    pub const UNBOUNDED: Self = Self::Static(i64::MAX);

    /// The extent as a type has it.
    pub fn as_static(self) -> Option<i64> {
        match self {
            Self::Static(extent) if self != Self::UNBOUNDED => Some(extent),
            _ => None,
        }
    }

    /// The extent as an `index`.
    pub fn value(self, b: Builder) -> Value {
        match self {
            Self::Static(extent) => b.index(extent),
            Self::Dynamic(value) => value,
        }
    }

    /// The extent with a value that has become a constant folded in.
    #[must_use]
    pub fn folded(self) -> Self {
        match self {
            Self::Dynamic(value) => value.into(),
            Self::Static(_) => self,
        }
    }

    /// The shape of an array with these extents.
    pub fn shape(extents: &[Self]) -> Shape {
        extents.iter().map(|extent| extent.as_static()).collect()
    }

    /// The values among `extents`.
    pub fn dynamic(extents: &[Self]) -> Vec<Value> {
        let value = |extent: &Self| if let Self::Dynamic(value) = extent { Some(*value) } else { None };
        extents.iter().filter_map(value).collect()
    }

    /// Whether an index space has any point, as an `i1`.
    pub fn occupied(b: Builder, space: &[Self]) -> Value {
        let is_positive = |extent: &Self| b.cmpi(Predicate::Sgt, extent.value(b), b.index(0));
        space.iter().fold(b.bool(true), |all, extent| b.andi(all, is_positive(extent)))
    }

    /// Merges an op's `static_extents` with its operands.
    pub(crate) fn merge(fixed: &[i64], dynamic: &[Value]) -> Vec<Self> {
        let mut dynamic = dynamic.iter();
        let extent = |&fixed| match fixed {
            DYNAMIC => Self::Dynamic(*dynamic.next().expect("the verifier counts the extents")),
            _ => Self::Static(fixed),
        };
        fixed.iter().map(extent).collect()
    }

    /// `extents` as `static_extents` has them.
    pub(crate) fn fixed(extents: &[Self]) -> Vec<i64> {
        extents
            .iter()
            .map(|extent| if let Self::Static(extent) = extent { *extent } else { DYNAMIC })
            .collect()
    }

    /// Sets an op's `static_extents`.
    pub(crate) fn record(spec: OpSpec, extents: &[Self]) -> OpSpec {
        spec.ints("static_extents", &Self::fixed(extents))
    }
}
