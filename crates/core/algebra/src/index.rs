//! Affine indices, and reads of an array at them.

use egg::Id;

use crate::size::{scaled, sum};
use crate::{Extent, Size};

/// `offset + Σ step · axis`, over the axes of some index space.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Index {
    /// The value at the origin.
    pub offset: Size,
    /// In order of axis, with no step of zero.
    steps: Vec<(usize, i64)>,
}

/// An array over some index space, whose elements are those of a class at affine indices.
///
/// Each index is in range whenever its own axes are not empty, whatever the other axes are.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Read {
    /// The array that is read.
    pub class: Id,
    /// An index for each of its axes.
    pub at: Vec<Index>,
}

impl Index {
    /// The index with a step for each axis.
    pub fn new(offset: Size, steps: &[i64]) -> Self {
        Self { offset, steps: steps.iter().copied().enumerate().filter(|step| step.1 != 0).collect() }
    }

    /// An index that does not vary.
    pub fn fixed(offset: impl Into<Size>) -> Self {
        Self { offset: offset.into(), steps: Vec::new() }
    }

    /// The position along `axis`.
    pub fn axis(axis: usize) -> Self {
        Self { offset: Size::default(), steps: vec![(axis, 1)] }
    }

    /// The position along each of `axes`.
    pub fn all(axes: impl IntoIterator<Item = usize>) -> Vec<Self> {
        axes.into_iter().map(Self::axis).collect()
    }

    /// The axes along which the index varies, with their steps.
    pub fn steps(&self) -> &[(usize, i64)] {
        &self.steps
    }

    /// The step along `axis`.
    pub fn step(&self, axis: usize) -> i64 {
        self.steps.iter().find(|step| step.0 == axis).map_or(0, |step| step.1)
    }

    /// The axis that the index is, if it is just that.
    pub(crate) fn as_axis(&self) -> Option<usize> {
        match self.steps[..] {
            [(axis, 1)] if self.offset.as_static() == Some(0) => Some(axis),
            _ => None,
        }
    }

    /// The index plus `distance`.
    #[must_use]
    pub(crate) fn shifted(self, distance: Size) -> Self {
        Self { offset: self.offset + distance, ..self }
    }

    /// The index with `at[axis]` in place of each axis.
    #[must_use]
    pub fn at(&self, at: &[Self]) -> Self {
        self.steps.iter().fold(Self::fixed(self.offset.clone()), |total, &(axis, step)| Self {
            offset: total.offset + at[axis].offset.clone() * step,
            steps: sum(total.steps, &scaled(&at[axis].steps, step)),
        })
    }

    /// Whether the index is known to lie on an axis of `extent`, whenever its axes in `space` are not empty.
    pub fn is_within(&self, space: &[Extent], extent: &Extent) -> bool {
        // Two axes can cancel when indices are composed, and nothing would then keep their emptiness in sight.
        if self.steps.len() > 1 && self.steps.iter().any(|step| space[step.0].as_static().is_none()) {
            return false;
        }
        let (lows, highs) = (self.ends(space, -1), self.ends(space, 1));
        let is_below = |size: &Size| highs.iter().any(|high| (high.clone() + 1.into()).is_at_most(size));
        lows.iter().any(|low| Size::default().is_at_most(low)) && extent.sizes().iter().all(is_below)
    }

    /// Bounds on the index in one `direction`, one for each size that bounds its axes.
    fn ends(&self, space: &[Extent], direction: i64) -> Vec<Size> {
        let outward = self.steps.iter().filter(|step| step.1.signum() == direction);
        outward.fold(vec![self.offset.clone()], |ends, &(axis, step)| {
            let reaches = space[axis].sizes().iter().map(|size| (size.clone() - 1.into()) * step);
            reaches.flat_map(|reach| ends.iter().map(move |end| end.clone() + reach.clone())).collect()
        })
    }
}

impl Read {
    /// This array, read in turn at the indices `at` of another space.
    #[must_use]
    pub fn at(&self, at: &[Index]) -> Self {
        Self { class: self.class, at: self.at.iter().map(|index| index.at(at)).collect() }
    }

    /// The axes along which the read varies, in order of first appearance.
    pub(crate) fn axes(&self) -> Vec<usize> {
        let mut axes = Vec::new();
        for &(axis, _) in self.at.iter().flat_map(|index| &index.steps) {
            if !axes.contains(&axis) {
                axes.push(axis);
            }
        }
        axes
    }

    /// Whether the read varies along `axis`.
    pub fn uses(&self, axis: usize) -> bool {
        self.at.iter().any(|index| index.step(axis) != 0)
    }

    /// The read over a space that has only `axes`, in that order. It must use no other.
    #[must_use]
    pub fn over(&self, axes: &[usize]) -> Self {
        let position = |axis| axes.iter().position(|&other| other == axis).expect("a used axis is kept");
        let renumbered = |index: &Index| {
            let mut steps: Vec<_> = index.steps.iter().map(|&(axis, step)| (position(axis), step)).collect();
            steps.sort_unstable();
            Index { offset: index.offset.clone(), steps }
        };
        Self { class: self.class, at: self.at.iter().map(renumbered).collect() }
    }

    /// The read with the origin of `axis` moved on by `distance`.
    #[must_use]
    pub(crate) fn shifted(&self, axis: usize, distance: &Size) -> Self {
        let shifted = |index: &Index| index.clone().shifted(distance.clone() * index.step(axis));
        Self { class: self.class, at: self.at.iter().map(shifted).collect() }
    }

    /// Whether reading an array of `shape` over `space` gives that same array.
    pub fn is_identity(&self, space: &[Extent], shape: &[Extent]) -> bool {
        space == shape && self.at.iter().enumerate().all(|(axis, index)| index.as_axis() == Some(axis))
    }

    /// The read without the axes of `space` that have one point.
    pub(crate) fn without_unit_axes(mut self, space: &[Extent]) -> Self {
        for index in &mut self.at {
            index.steps.retain(|step| space[step.0].as_static() != Some(1));
        }
        self
    }

    /// The number of points of `space` at which the read differs, if every symbol is `guess`.
    pub(crate) fn footprint(&self, space: &[Extent], guess: f64) -> f64 {
        Extent::points(self.axes().into_iter().map(|axis| &space[axis]), guess)
    }
}
