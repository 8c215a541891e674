//! How an array is stored.

use std::fmt;

use arr_ir::Attr;

/// The layout types 0 and k of Šinkarovs and Scholz.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Layout {
    /// Layout 0.
    RowMajor,
    /// Layout `axis + 1`: `[s1, …, sn]` is stored as the row-major `[s1, …, ⌈sk / width⌉, …, sn, width]`.
    Blocked {
        /// The axis whose neighbours lie side by side, counted from 0.
        axis: usize,
        /// How many of them do: a power of two.
        width: usize,
    },
}

impl Layout {
    /// The width of a layout that states none.
    pub const DEFAULT_WIDTH: usize = 16;
    const WIDEST: i64 = 1024;

    /// The axis and the width, unless the array is row-major.
    pub fn blocking(self) -> Option<(usize, usize)> {
        match self {
            Self::RowMajor => None,
            Self::Blocked { axis, width } => Some((axis, width)),
        }
    }

    /// The fields `layout` and `width`.
    pub(crate) fn encode(self) -> [Option<i64>; 2] {
        match self {
            Self::RowMajor => [Some(0), None],
            Self::Blocked { axis, width } => [Some(axis as i64 + 1), Some(width as i64)],
        }
    }

    /// What the fields `layout` and `width` say of an array of `rank`, or why it cannot have them.
    pub(crate) fn decode(fields: &[Option<Attr>], rank: usize) -> Result<Option<Self>, String> {
        match [0, 1].map(|field| fields[field].and_then(Attr::as_int)) {
            [None, None] => Ok(None),
            [Some(0), None] => Ok(Some(Self::RowMajor)),
            [None | Some(0), Some(_)] => Err("expected a 'width' only with a 'layout' above 0".into()),
            [Some(k), _] if !(1..=rank as i64).contains(&k) => {
                Err(format!("expected a 'layout' from 0 to the rank {rank}, but got {k}"))
            }
            [Some(k), width] => {
                let width = Self::checked_width(width.unwrap_or(Self::DEFAULT_WIDTH as i64))?;
                Ok(Some(Self::Blocked { axis: k as usize - 1, width }))
            }
        }
    }

    /// `width`, or why no layout can have it.
    pub fn checked_width(width: i64) -> Result<usize, String> {
        if (1..=Self::WIDEST).contains(&width) && width.count_ones() == 1 {
            return Ok(width as usize);
        }
        Err(format!("expected a 'width' that is a power of two up to {}, but got {width}", Self::WIDEST))
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::RowMajor => f.write_str("layout 0"),
            Self::Blocked { axis, width } => write!(f, "layout {} of width {width}", axis + 1),
        }
    }
}
