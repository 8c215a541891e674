//! An array of known extents on a known grid.

use crate::selection::Run;
use crate::share::Cut;
use crate::{Grid, Group, Mapping, Selection, Share};

/// Which process has which element of an array, or which point of an index space.
#[derive(Clone, Debug)]
pub struct Distribution {
    grid: Grid,
    extents: Vec<i64>,
    /// The grid dimension and the arithmetic of each distributed axis.
    cuts: Vec<Option<(usize, Cut)>>,
    group: Group,
    /// The dimensions along which there are copies.
    free: u32,
}

impl Distribution {
    /// An array of `extents`, with a `mapping` that suits them and the `grid`. An extent below zero is empty.
    pub fn new(grid: &Grid, mapping: &Mapping, extents: &[i64]) -> Self {
        let extents: Vec<_> = extents.iter().map(|&extent| extent.max(0)).collect();
        let axes = mapping.ranges.iter().zip(&extents);
        let cuts = axes.map(|(range, &extent)| range.map(|range| (range.dimension, range.cut(grid, extent))));
        let (group, free) = (mapping.group(grid), mapping.free_dimensions(grid));
        Self { grid: grid.clone(), cuts: cuts.collect(), extents, group, free }
    }

    /// The grid.
    pub fn grid(&self) -> &Grid {
        &self.grid
    }

    /// The extents of the whole array.
    pub fn extents(&self) -> &[i64] {
        &self.extents
    }

    pub(crate) fn is_distributed(&self, axis: usize) -> bool {
        self.cuts[axis].is_some()
    }

    /// What `rank` has of `axis`. A process outside the group has nothing of axis 0.
    pub fn share(&self, rank: usize, axis: usize) -> Share {
        self.share_along(rank, axis, 0, 1, self.extents[axis])
    }

    /// The numbers `i` below `count` for which `rank` has index `first + step · i` of `axis`.
    pub(crate) fn share_along(&self, rank: usize, axis: usize, first: i64, step: i64, count: i64) -> Share {
        if axis == 0 && !self.group.contains(&self.grid, rank) {
            return Share::interval(0, 0);
        }
        let existing = Share::preimage(0..self.extents[axis].into(), first.into(), step.into(), count);
        let Some((dimension, cut)) = self.cuts[axis] else { return existing };
        cut.composed(first, step).share(self.grid.coordinate(rank, dimension), count).and(&existing)
    }

    /// What `rank` has of each axis.
    pub fn shares(&self, rank: usize) -> Vec<Share> {
        (0..self.extents.len()).map(|axis| self.share(rank, axis)).collect()
    }

    /// The extents of the piece that `rank` has.
    pub fn piece_shape(&self, rank: usize) -> Vec<i64> {
        self.shares(rank).iter().map(Share::count).collect()
    }

    /// Where the piece of `rank` lies in the whole array.
    pub fn piece(&self, rank: usize) -> Selection {
        let axes = self.shares(rank).iter().map(|share| share.runs().map(Run::over).collect()).collect();
        Selection::new(self.extents.clone(), axes)
    }

    /// The first process that has the same piece as `rank`.
    pub fn first_copy(&self, rank: usize) -> usize {
        self.grid.project(rank, self.free)
    }

    /// Whether `receiver` turns to `sender`, and to no other copy, for what `sender` has.
    pub fn serves(&self, sender: usize, receiver: usize) -> bool {
        sender - self.first_copy(sender) == receiver - self.first_copy(receiver)
    }

    /// The first process that has the element at `indices`.
    pub fn first_owner(&self, indices: &[i64]) -> usize {
        let term = |(cut, &index): (&Option<(usize, Cut)>, &i64)| {
            cut.map_or(0, |(dimension, cut)| cut.owner(index) * self.grid.stride(dimension))
        };
        self.group.lead + self.cuts.iter().zip(indices).map(term).sum::<usize>()
    }
}
