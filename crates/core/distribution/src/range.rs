//! How one axis is dealt out over one dimension of a grid.

use std::fmt;

use crate::Grid;
use crate::share::Cut;

/// How the positions of a template go to the processes along a dimension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Format {
    /// One block each, of `⌈extent / processes⌉` positions. The last processes may get fewer, or none.
    Block,
    /// Blocks of this many positions, dealt round.
    Cyclic(i64),
}

/// A distributed axis, whose index `i` is aligned with position `offset + stride · i` of a template.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Range {
    /// The dimension of the grid.
    pub dimension: usize,
    /// How the template is dealt out.
    pub format: Format,
    /// The template's extent. With none, a block range is its own template, and a cyclic one needs none.
    pub template: Option<i64>,
    /// The position of index 0.
    pub offset: i64,
    /// Not zero.
    pub stride: i64,
}

/// Bounds that keep all arithmetic on positions within 128 bits.
const LARGEST_POSITION: i64 = 1 << 48;
const LARGEST_CYCLE: i64 = 1 << 32;

impl Range {
    /// The numbers that stand for a range: see [`Self::words`].
    pub(crate) const WORDS: usize = 5;

    /// An axis that is its own template.
    pub fn new(dimension: usize, format: Format) -> Self {
        Self { dimension, format, template: None, offset: 0, stride: 1 }
    }

    /// Whether index `i` lies at position `i`.
    pub fn is_identity(self) -> bool {
        (self.offset, self.stride) == (0, 1)
    }

    /// Whether no index lies on an earlier process than the one before it.
    pub fn is_in_rank_order(self) -> bool {
        self.format == Format::Block && self.stride > 0
    }

    /// The range of the indices `first + step · i` of an axis of `extent`, if a type can state it.
    pub fn subrange(self, extent: Option<i64>, first: i64, step: i64) -> Option<Self> {
        let template = match self.format {
            Format::Block => Some(self.template.or(extent)?),
            Format::Cyclic(_) => None,
        };
        let offset = self.offset.checked_add(self.stride.checked_mul(first)?)?;
        let subrange = Self { template, offset, stride: self.stride.checked_mul(step)?, ..self };
        subrange.check(None).is_ok().then_some(subrange)
    }

    /// The shortest way to write this range for an axis of `extent`, so that equal ranges compare equal.
    #[must_use]
    pub fn normalised(self, extent: Option<i64>) -> Self {
        let needless = self.format != Format::Block || self.is_identity() && self.template == extent;
        Self { template: self.template.filter(|_| !needless), ..self }
    }

    /// Checks that an axis of `extent` can have this range.
    pub fn check(self, extent: Option<i64>) -> Result<(), String> {
        let Self { dimension, format, template, offset, stride } = self;
        if dimension >= Grid::MOST_DIMENSIONS {
            return Err(format!(
                "expected a grid dimension below {}, but got {dimension}",
                Grid::MOST_DIMENSIONS
            ));
        }
        if let Format::Cyclic(cycle) = format
            && !(1..=LARGEST_CYCLE).contains(&cycle)
        {
            return Err(format!("expected blocks of 1 to {LARGEST_CYCLE} positions, but got {cycle}"));
        }
        let numbers = [offset, stride, template.unwrap_or(0)];
        if stride == 0 || numbers.iter().any(|number| number.unsigned_abs() > LARGEST_POSITION as u64) {
            return Err(format!(
                "expected a stride other than 0, and no number beyond {LARGEST_POSITION}, but got '{self}'"
            ));
        }
        if format == Format::Block && template.is_none() && !self.is_identity() {
            return Err(format!("expected the extent of the template, as 'of N', after '{self}'"));
        }
        let Some((template, extent)) = template.zip(extent.filter(|&extent| extent > 0)) else {
            return Ok(());
        };
        let ends = [0, extent - 1].map(|index| i128::from(offset) + i128::from(stride) * i128::from(index));
        match ends.into_iter().find(|position| !(0..template.into()).contains(position)) {
            Some(position) => {
                Err(format!("expected positions within the template of '{self}', but got {position}"))
            }
            None => Ok(()),
        }
    }

    /// The arithmetic of this range, for an axis of `extent`.
    pub(crate) fn cut(self, grid: &Grid, extent: i64) -> Cut {
        let processes = grid.extents()[self.dimension] as i128;
        let (block, wraps) = match self.format {
            Format::Block => {
                ((i128::from(self.template.unwrap_or(extent)) + processes - 1) / processes, false)
            }
            Format::Cyclic(cycle) => (cycle.into(), processes > 1),
        };
        Cut { processes, block: block.max(1), wraps, offset: self.offset.into(), stride: self.stride.into() }
    }

    /// The dimension (-1 for a sequential axis), the cycle (0 for block), the template (-1 for none), the offset
    /// and the stride. The dialect's C++ reads and writes these too.
    pub(crate) fn words(range: Option<Self>) -> [i64; Self::WORDS] {
        let Some(Self { dimension, format, template, offset, stride }) = range else {
            return [-1, 0, -1, 0, 1];
        };
        let cycle = if let Format::Cyclic(cycle) = format { cycle } else { 0 };
        [dimension as i64, cycle, template.unwrap_or(-1), offset, stride]
    }

    pub(crate) fn from_words(
        &[dimension, cycle, template, offset, stride]: &[i64; Self::WORDS],
    ) -> Option<Self> {
        let format = if cycle == 0 { Format::Block } else { Format::Cyclic(cycle) };
        let template = (template >= 0).then_some(template);
        Some(Self { dimension: dimension.try_into().ok()?, format, template, offset, stride })
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.format {
            Format::Block => f.write_str("block")?,
            Format::Cyclic(1) => f.write_str("cyclic")?,
            Format::Cyclic(cycle) => write!(f, "cyclic({cycle})")?,
        }
        write!(f, " on {}", self.dimension)?;
        if self.offset != 0 {
            write!(f, " at {}", self.offset)?;
        }
        if self.stride != 1 {
            write!(f, " by {}", self.stride)?;
        }
        self.template.map_or(Ok(()), |template| write!(f, " of {template}"))
    }
}
