//! What a type says of where an array lives, and what follows for its sections.

use std::fmt;

use crate::{Format, Grid, Group, Range};

/// A range for each distributed axis, and a group. The array is replicated over the dimensions that neither uses.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Mapping {
    /// `None` for a sequential axis.
    pub ranges: Vec<Option<Range>>,
    /// Each restricts the group to the processes that hold index 0 of this range.
    pub locations: Vec<Range>,
}

/// What a section takes of one axis of its parent.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subscript {
    /// One index.
    Scalar(i64),
    /// The indices `first + step · i`, where `i` runs along one `axis` of the section.
    Triplet {
        /// The section's axis.
        axis: usize,
        /// The parent's index where the section's is 0.
        first: i64,
        /// Not zero.
        step: i64,
    },
    /// Anything else. Such an axis passes nothing on to the section.
    General,
}

impl Mapping {
    /// An array of `rank` that every process has whole.
    pub fn replicated(rank: usize) -> Self {
        Self { ranges: vec![None; rank], locations: Vec::new() }
    }

    /// Whether every process has the whole array.
    pub fn is_replicated(&self) -> bool {
        self.all_ranges().next().is_none()
    }

    /// The ranges of the axes, then the locations.
    pub fn all_ranges(&self) -> impl Iterator<Item = Range> {
        self.ranges.iter().flatten().chain(&self.locations).copied()
    }

    /// A bit for each dimension of `grid` over which the array is replicated.
    pub fn free_dimensions(&self, grid: &Grid) -> u32 {
        self.all_ranges().fold(grid.all_dimensions(), |free, range| free & !(1 << range.dimension))
    }

    /// The processes that hold the array.
    pub fn group(&self, grid: &Grid) -> Group {
        let restrict = |group: Group, location: &Range| Group {
            dimensions: group.dimensions & !(1 << location.dimension),
            lead: group.lead + location.cut(grid, 1).owner(0) * grid.stride(location.dimension),
        };
        self.locations.iter().fold(Group { dimensions: grid.all_dimensions(), lead: 0 }, restrict)
    }

    /// The mapping under which a section of `section_shape` lies where its elements do in this array of `shape`.
    /// Where a type cannot state a subrange, as when an extent is unknown, the axis keeps only its format.
    #[must_use]
    pub fn section(
        &self,
        shape: &[Option<i64>],
        subscripts: &[Subscript],
        section_shape: &[Option<i64>],
    ) -> Self {
        let mut section = Self { ranges: vec![None; section_shape.len()], locations: self.locations.clone() };
        for ((range, &extent), &subscript) in self.ranges.iter().zip(shape).zip(subscripts) {
            let Some(range) = range else { continue };
            match subscript {
                Subscript::Scalar(index) => {
                    let location =
                        range.subrange(extent, index, 1).filter(|range| range.check(Some(1)).is_ok());
                    section.locations.extend(location);
                }
                Subscript::Triplet { axis, first, step } if section.ranges[axis].is_none() => {
                    let fits = |subrange: &Range| subrange.check(section_shape[axis]).is_ok();
                    let subrange = range.subrange(extent, first, step).filter(fits);
                    section.ranges[axis] = subrange.or(Some(Range::new(range.dimension, range.format)));
                }
                _ => {}
            }
        }
        section.normalised(section_shape)
    }

    /// The shortest way to write this mapping for an array of `shape`, so that equal mappings compare equal.
    #[must_use]
    pub fn normalised(mut self, shape: &[Option<i64>]) -> Self {
        for (range, &extent) in self.ranges.iter_mut().zip(shape) {
            *range = range.map(|range| range.normalised(extent));
        }
        for location in &mut self.locations {
            *location = Range { stride: 1, ..location.normalised(None) };
        }
        self.locations.sort_by_key(|location| location.dimension);
        if self.ranges.is_empty() {
            self.locations.clear();
        }
        self
    }

    /// This mapping less what it says of the dimensions along which `grid` has one process.
    #[must_use]
    pub fn on(&self, grid: &Grid) -> Self {
        let matters = |range: &Range| grid.extents()[range.dimension] > 1;
        Self {
            ranges: self.ranges.iter().map(|range| range.filter(matters)).collect(),
            locations: self.locations.iter().copied().filter(matters).collect(),
        }
    }

    /// This mapping restricted to the first of its copies.
    #[must_use]
    pub fn first_copy(&self, grid: &Grid) -> Self {
        let (free, mut restricted) = (self.free_dimensions(grid), self.clone());
        let copied = (0..grid.extents().len()).filter(|&d| free >> d & 1 == 1 && grid.extents()[d] > 1);
        restricted.locations.extend(copied.map(|dimension| Range::new(dimension, Format::Cyclic(1))));
        restricted.locations.sort_by_key(|location| location.dimension);
        restricted
    }

    /// Checks that an array of `shape` can have this mapping.
    pub fn check(&self, shape: &[Option<i64>]) -> Result<(), String> {
        if self.ranges.len() != shape.len() {
            return Err(format!(
                "expected {} ranges, one for each axis, but got {}",
                shape.len(),
                self.ranges.len()
            ));
        }
        if shape.is_empty() && !self.locations.is_empty() {
            return Err(format!("expected every process to have an array of rank 0, but got '{self}'"));
        }
        for (range, &extent) in self.ranges.iter().zip(shape) {
            range.map_or(Ok(()), |range| range.check(extent))?;
        }
        self.locations.iter().try_for_each(|location| location.check(Some(1)))?;
        let mut used = [None; Grid::MOST_DIMENSIONS];
        for range in self.all_ranges() {
            if let Some(earlier) = used[range.dimension].replace(range) {
                return Err(format!(
                    "expected one range on a grid dimension, but got '{earlier}' and '{range}'"
                ));
            }
        }
        Ok(())
    }

    /// Checks that `grid` has the dimensions that this mapping names.
    pub fn check_grid(&self, grid: &Grid) -> Result<(), String> {
        match self.all_ranges().find(|range| range.dimension >= grid.extents().len()) {
            Some(range) => Err(format!(
                "expected a grid with dimension {} for '{range}', but got {grid}",
                range.dimension
            )),
            None => Ok(()),
        }
    }

    /// The rank, then the words of each range and each location.
    pub fn words(&self) -> Vec<i64> {
        let ranges = self.ranges.iter().copied().chain(self.locations.iter().copied().map(Some));
        std::iter::once(self.ranges.len() as i64).chain(ranges.flat_map(Range::words)).collect()
    }

    /// The inverse of [`Self::words`].
    pub fn from_words(words: &[i64]) -> Self {
        let mut ranges = words[1..].as_chunks().0.iter().map(Range::from_words);
        Self {
            ranges: ranges.by_ref().take(words[0] as usize).collect(),
            locations: ranges.flatten().collect(),
        }
    }
}

/// As in `#arr.mapping`.
impl fmt::Display for Mapping {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let word = |range: &Option<Range>| range.map_or("sequential".to_owned(), |range| range.to_string());
        write!(f, "[{}]", self.ranges.iter().map(word).collect::<Vec<_>>().join(", "))?;
        self.locations.iter().try_for_each(|location| write!(f, ", within {location}"))
    }
}
