//! How the points of a nest get the elements of an array, and what that sends.

use arr_distribution::{self as distribution, Distribution, Fetch, Format, Grid, Mapping, Range, Span};

use crate::{Space, Subscript};

/// The most ranks that an estimate looks at.
const SAMPLES: usize = 8;

/// An array or an index space, with its mapping.
#[derive(Clone, Copy)]
pub struct Located<'a> {
    /// The extents.
    pub space: &'a Space,
    /// Where it lives.
    pub mapping: &'a Mapping,
}

/// The reads that a nest makes of an array with one list of subscripts.
#[derive(Clone, Copy)]
pub struct Reading<'a> {
    /// The grid.
    pub grid: &'a Grid,
    /// What is read.
    pub array: Located<'a>,
    /// What reads it.
    pub nest: Located<'a>,
    /// One for each axis of the array.
    pub subscripts: &'a [Subscript],
}

/// What a process fetches for reads that are not known to be local.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// The piece that it would have under the nest's mapping. That is its own if the extents turn out equal.
    Piece,
    /// Only what lies beside its own piece.
    Halo,
    /// A copy of all that it reads.
    Window,
}

impl Located<'_> {
    /// Who has what, if the extents are the likely ones.
    fn distribution(self, grid: &Grid) -> Distribution {
        Distribution::new(grid, self.mapping, &self.space.likely)
    }

    /// Some ranks that stand for all: the group's lead, and others spread over the grid.
    fn samples(self, grid: &Grid) -> Vec<usize> {
        let size = grid.size();
        if size <= SAMPLES {
            return (0..size).collect();
        }
        let along = |sample: usize, (dimension, &extent): (usize, &usize)| {
            (sample * (2 * dimension + 1) + dimension) % SAMPLES * extent / SAMPLES * grid.stride(dimension)
        };
        let spread = |sample| grid.extents().iter().enumerate().map(|side| along(sample, side)).sum();
        (0..SAMPLES).map(spread).chain([self.mapping.group(grid).lead]).collect()
    }

    /// The likely size of the largest piece.
    pub(crate) fn largest_piece(self, grid: &Grid) -> f64 {
        let distribution = self.distribution(grid);
        let size = |rank| distribution.piece_shape(rank).into_iter().map(|extent| extent as f64).product();
        self.samples(grid).into_iter().map(size).fold(0.0, f64::max)
    }
}

impl Reading<'_> {
    /// The distributed axes of the array.
    fn distributed(self) -> impl Iterator<Item = (usize, Range)> {
        self.array.mapping.ranges.iter().enumerate().filter_map(|(axis, range)| Some((axis, (*range)?)))
    }

    /// The constant with which the subscript of `axis` would name an element on the process that runs the point.
    /// `is_equal` says whether an axis of the array and one of the nest surely have one extent.
    pub fn anchor(self, axis: usize, is_equal: impl Fn(usize, usize) -> bool) -> Option<i64> {
        let (index, step) = self.subscripts[axis].follows()?;
        let (theirs, ours) = (self.array.mapping.ranges[axis]?, self.nest.mapping.ranges[index]?);
        let templates = [
            theirs.template.or(self.array.space.shape[axis]),
            ours.template.or(self.nest.space.shape[index]),
        ];
        let shares_template = match templates {
            _ if theirs.format != Format::Block => true,
            [Some(this), Some(that)] => this == that,
            _ => theirs.template.or(ours.template).is_none() && is_equal(axis, index),
        };
        let is_alike = (theirs.dimension, theirs.format) == (ours.dimension, ours.format) && shares_template;
        let gap = ours.offset - theirs.offset;
        let meets = theirs.stride.checked_mul(step) == Some(ours.stride) && gap % theirs.stride == 0;
        (is_alike && meets).then(|| gap / theirs.stride)
    }

    /// Whether each point surely finds its elements on its own process.
    pub fn is_local(self, is_equal: impl Fn(usize, usize) -> bool) -> bool {
        let (grid, group) = (self.grid, self.nest.mapping.group(self.grid));
        let holds_nest = |location: Range| {
            let holders = Mapping { ranges: Vec::new(), locations: vec![location] }.group(grid);
            group.dimensions >> location.dimension & 1 == 0 && holders.contains(grid, group.lead)
        };
        // Where a cyclic subrange stores an element has no closed form.
        let is_addressable = |range: Range| range.format == Format::Block || range.is_identity();
        let is_near = |(axis, range): (usize, Range)| match self.subscripts[axis].as_section() {
            distribution::Subscript::Triplet { first: 0, step: 1, .. } => {
                self.anchor(axis, &is_equal) == Some(0)
            }
            _ if !is_addressable(range) => false,
            distribution::Subscript::Scalar(index) => {
                range.subrange(self.array.space.shape[axis], index, 1).is_some_and(holds_nest)
            }
            distribution::Subscript::Triplet { first, .. } => self.anchor(axis, &is_equal) == Some(first),
            distribution::Subscript::General => false,
        };
        self.array.mapping.locations.iter().copied().all(holds_nest) && self.distributed().all(is_near)
    }

    /// Whether each point runs on just the processes that have the element that it names.
    pub fn is_owner_computed(self, is_equal: impl Fn(usize, usize) -> bool) -> bool {
        let copies = [self.array, self.nest].map(|located| located.mapping.free_dimensions(self.grid));
        copies[0] == copies[1] && self.is_local(is_equal)
    }

    /// Whether two axes are likely to have one extent.
    pub(crate) fn seem_equal(self, axis: usize, index: usize) -> bool {
        self.array.space.likely[axis] == self.nest.space.likely[index]
    }

    /// Whether a subscript of a distributed axis is not linear.
    pub(crate) fn is_irregular(self) -> bool {
        self.distributed().any(|(axis, _)| self.subscripts[axis].span.is_none())
    }

    /// Whether a process works out how much it needs of a distributed axis.
    pub(crate) fn is_inspected(self) -> bool {
        self.distributed().any(|(axis, _)| self.subscripts[axis].has_hull)
    }

    /// Whether each distributed axis is read at a scale, by an index that is in blocks along the same dimension. A process
    /// then needs little but its own piece.
    pub(crate) fn keeps_pace(self) -> bool {
        let is_alike = |(axis, theirs): (usize, Range)| {
            let subscript = &self.subscripts[axis];
            let ours = subscript.indices.first().and_then(|&index| self.nest.mapping.ranges[index]);
            (subscript.is_scaled || subscript.follows().is_some())
                && ours.is_some_and(|ours| {
                    ours.dimension == theirs.dimension && ours.is_in_rank_order() && theirs.is_in_rank_order()
                })
        };
        self.is_irregular() && self.distributed().all(is_alike)
    }

    /// How to fetch the elements.
    pub fn method(self) -> Method {
        let is_identity = |(axis, _): (usize, Range)| {
            matches!(
                self.subscripts[axis].as_section(),
                distribution::Subscript::Triplet { first: 0, step: 1, .. }
            )
        };
        if self.distributed().all(is_identity) && self.is_local(|axis, index| self.seem_equal(axis, index)) {
            return Method::Piece;
        }
        let is_shift =
            |(axis, range): (usize, Range)| range.format == Format::Block && self.subscripts[axis].is_point;
        if !self.array.mapping.locations.is_empty() || !self.distributed().all(is_shift) {
            return Method::Window;
        }
        let (received, kept) =
            self.sampled(Method::Window).fold((0.0, 0.0), |sum, one| (sum.0 + one.0, sum.1 + one.1));
        let beside: f64 = self.sampled(Method::Halo).map(|(received, _)| received).sum();
        if kept > 0.0 && beside <= received + kept / 4.0 && received <= kept {
            Method::Halo
        } else {
            Method::Window
        }
    }

    /// The subscripts that `method` fetches on `axis`, with likely numbers; `None` for all.
    pub fn span(self, method: Method, axis: usize) -> Option<Span> {
        let subscript = &self.subscripts[axis];
        let is_single =
            subscript.is_point && subscript.span.as_ref().is_some_and(|span| span.low == span.high);
        let has_gaps = |(index, step): (usize, i64)| {
            step.unsigned_abs() > 1
                || self.nest.mapping.ranges[index].is_some_and(|range| range.format != Format::Block)
        };
        let pointwise = match method {
            Method::Piece => self.array.mapping.ranges[axis].map(|_| true)?,
            Method::Halo => false,
            Method::Window => is_single && subscript.follows().is_some_and(has_gaps),
        };
        Some(Span { pointwise, ..subscript.span.clone()? })
    }

    /// What `method` fetches, if the numbers are the likely ones.
    pub fn fetch(self, method: Method) -> Fetch {
        let span = |axis| self.span(method, axis).unwrap_or_else(|| Span::whole(self.nest.space.rank()));
        Fetch {
            source: self.array.distribution(self.grid),
            nest: self.nest.distribution(self.grid),
            spans: (0..self.subscripts.len()).map(span).collect(),
            halo: method == Method::Halo,
            own_bounds: Vec::new(),
        }
    }

    /// The elements that some typical ranks receive, and copy from their own pieces.
    pub(crate) fn sampled(self, method: Method) -> impl Iterator<Item = (f64, f64)> {
        let fetch = self.fetch(method);
        self.nest.samples(self.grid).into_iter().map(move |rank| fetch.received_and_kept(rank))
    }
}
