//! Whether two extents are the same.

use arr_dialect::{Dim, Extent};
use arr_ir::{Op, Value};

use crate::known_extent;
use crate::{Linear, Prover, flow};

/// The normal form of an extent. Every proof that two extents are equal compares these.
#[derive(Clone, PartialEq, Eq)]
pub enum Origin {
    /// An axis of an array that says no more about it.
    Axis(Value, usize),
    /// A computation.
    Form(Linear),
}

impl From<Extent> for Origin {
    fn from(extent: Extent) -> Self {
        let form = Linear::of_extent(extent);
        form.as_atom()
            .and_then(Dim::defining)
            .map_or(Self::Form(form), |dim| Self::of(dim.source(), dim.axis()))
    }
}

impl Origin {
    /// The origin of one extent of `array`.
    pub fn of(array: Value, axis: usize) -> Self {
        known_extent(array, axis).map_or_else(|array| Self::Axis(array, axis), Self::from)
    }

    /// The ways in which the program spells it.
    fn forms(&self) -> Vec<Linear> {
        match *self {
            Self::Form(ref form) => vec![form.clone()],
            Self::Axis(array, axis) => {
                let dims = array.users().into_iter().filter_map(Dim::of).filter(|dim| dim.axis() == axis);
                dims.map(|dim| Linear::atom(dim.result(0))).collect()
            }
        }
    }

    fn is_defined_in(&self, op: Op) -> bool {
        match self {
            Self::Form(form) => form.terms().iter().any(|(atom, _)| atom.is_defined_in(op)),
            Self::Axis(array, _) => array.is_defined_in(op),
        }
    }

    /// Whether this extent is surely `other`, where `prover` stands or else anywhere. A loop keeps an extent if it
    /// starts with it, and each trip keeps it.
    pub fn equals(self, other: &Self, prover: Option<&Prover>) -> bool {
        let is_proved = |this: &Self| {
            prover.is_some_and(|prover| {
                let is_zero = |form: Linear| prover.proves(&form) && prover.proves(&-form);
                this.forms()
                    .iter()
                    .any(|this| other.forms().into_iter().any(|that| is_zero(this.clone() - that)))
            })
        };
        let (mut pending, mut assumed) = (vec![self], Vec::new());
        while let Some(this) = pending.pop() {
            if this == *other || assumed.contains(&this) || is_proved(&this) {
                continue;
            }
            let Self::Axis(array, axis) = this else { return false };
            let owner = array.def().or(array.binder()).filter(|&owner| !other.is_defined_in(owner));
            let Some(sources) = owner.and_then(|_| flow::sources(array)) else { return false };
            assumed.push(this);
            pending.extend(sources.into_iter().map(|source| Self::of(source, axis)));
        }
        true
    }
}

/// Whether two extents are surely equal.
pub fn same_extent(this: Extent, that: Extent) -> bool {
    this == that || Origin::from(this) == that.into()
}

/// Whether two arrays of one rank surely have the same extents.
pub fn same_shape(this: Value, that: Value) -> bool {
    (0..this.ty().rank()).all(|axis| Origin::of(this, axis) == Origin::of(that, axis))
}
