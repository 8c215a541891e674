//! Bounds on signed integers.

/// An index along an axis that varies is below this, since no machine can hold a longer one.
const LONGEST_AXIS: i64 = 1 << 48;

/// The integers from `least` to `most`, both included.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    /// The lower bound.
    pub least: i64,
    /// The upper bound, not below the lower.
    pub most: i64,
}

impl Interval {
    /// One number.
    pub fn point(value: i64) -> Self {
        Self { least: value, most: value }
    }

    /// All the signed numbers of `bits` bits.
    pub fn of_width(bits: u32) -> Self {
        Self { least: i64::MIN >> (64 - bits), most: i64::MAX >> (64 - bits) }
    }

    /// The indices of an axis whose extent may be unknown.
    pub fn of_indices(extent: Option<i64>) -> Self {
        Self { least: 0, most: extent.unwrap_or(LONGEST_AXIS).max(1) - 1 }
    }

    /// Whether `other` holds all of these numbers.
    pub fn is_within(self, other: Self) -> bool {
        other.least <= self.least && self.most <= other.most
    }

    /// The least interval that holds both.
    #[must_use]
    pub fn hull(self, other: Self) -> Self {
        Self { least: self.least.min(other.least), most: self.most.max(other.most) }
    }

    /// The results of an `operation` that takes its extremes at the bounds, unless one overflows.
    pub fn combine(self, other: Self, operation: fn(i64, i64) -> Option<i64>) -> Option<Self> {
        let row =
            |x| Some(Self::point(operation(x, other.least)?).hull(Self::point(operation(x, other.most)?)));
        Some(row(self.least)?.hull(row(self.most)?))
    }

    /// Whether an affine form of `bits` bits that stays in this interval cannot wrap. Neighbouring elements
    /// then differ by less than half the modulus, and so by exactly the signed step.
    pub(crate) fn excludes_wrapping(self, bits: u32) -> bool {
        self.most.abs_diff(self.least) < 1 << (bits - 1)
    }
}
