//! Where the lanes of an access lie in memory.

use crate::costs::{LARGEST_RECORD, SHORTEST_TRANSPOSED};
use crate::{Access, Array};

/// Where the lanes of an access lie.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Pattern {
    /// All at one element.
    Uniform,
    /// Side by side.
    Adjacent,
    /// Side by side, backwards.
    Reversed,
    /// In neighbouring records of this many fields.
    Records(f64),
    /// In rows of this length, which a loop within the lanes walks along.
    Rows(f64),
    /// Anywhere.
    Scattered,
}

impl Access {
    pub(crate) fn is_prepacked(&self, lanes: usize) -> bool {
        self.fixed_along.contains(lanes)
    }

    /// The elements that it takes each time: more than one if it copies a cell.
    pub(crate) fn elements(&self, array: &Array) -> f64 {
        array.extents[self.subscripts.len()..].iter().product()
    }

    /// The elements from one index of an axis to the next in row-major order, if that is a known number.
    pub(crate) fn stride(&self, array: &Array, depth: usize) -> Option<i64> {
        self.subscripts.iter().enumerate().try_fold(0i64, |sum, (axis, subscript)| {
            match subscript.step(depth)? {
                0 => Some(sum),
                _ if axis + 1 < array.static_from => None,
                step => {
                    let row = array.extents[axis + 1..].iter().product::<f64>() as i64;
                    sum.checked_add(step.checked_mul(row)?)
                }
            }
        })
    }

    /// The pattern where the axis at `depth` runs in `width` lanes. `walk` is the depth and the length of the loop
    /// that the access stands in, if rows can be transposed in that.
    pub(crate) fn pattern(
        &self,
        array: &Array,
        (depth, width): (usize, usize),
        walk: Option<(usize, f64)>,
    ) -> Pattern {
        let moves = |axis: &usize| self.subscripts[*axis].step(depth) != Some(0);
        let mut moving = (0..self.subscripts.len()).filter(moves);
        let (first, second) = (moving.next(), moving.next());
        // An array that differs from lane to lane has the lanes side by side.
        if array.private.is_some_and(|varies| varies.contains(depth)) {
            return if first.is_none() { Pattern::Adjacent } else { Pattern::Scattered };
        }
        let Some(first) = first else { return Pattern::Uniform };
        if let Some((axis, most)) = array.blocking {
            let subscript = &self.subscripts[first];
            let is_aligned = subscript.steps == [(depth, 1)]
                && subscript.indirect.is_empty()
                && subscript.offset % width as i64 == 0;
            let follows = first == axis && second.is_none() && width <= most && is_aligned;
            return if follows { Pattern::Adjacent } else { Pattern::Scattered };
        }
        let is_cell = self.subscripts.len() < array.extents.len();
        let walked = walk.filter(|&(along, _)| self.stride(array, along) == Some(1)).map(|walk| walk.1);
        let row = if is_cell { Some(self.elements(array)) } else { walked };
        match (self.stride(array, depth), row.filter(|&length| length >= SHORTEST_TRANSPOSED)) {
            (Some(1), _) => Pattern::Adjacent,
            (Some(-1), _) => Pattern::Reversed,
            (_, Some(length)) => Pattern::Rows(length),
            (Some(fields @ 2..), _) if self.is_write || fields <= LARGEST_RECORD.min(width as i64) => {
                Pattern::Records(fields as f64)
            }
            _ => Pattern::Scattered,
        }
    }
}
