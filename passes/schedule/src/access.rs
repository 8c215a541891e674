//! The reads and writes of a nest, and where the lanes of each would lie in memory.

use std::collections::HashSet;

use arr_analysis::{Linear, Variance, cost};
use arr_dialect::{Extract, Factor, Generate, Layout, Nest, Update};
use arr_ir::scf::For;
use arr_ir::{Block, Op, Opcode, Value};

/// A read, or the writes of one point of a nest.
pub struct Access {
    pub array: Value,
    /// Fewer than the rank where a whole cell is written.
    pub indices: Vec<Value>,
    /// The block that it stands in.
    pub block: Block,
    /// The number of elements.
    pub cell: f64,
}

impl Access {
    pub fn read(read: Extract) -> Self {
        Self { array: read.source(), indices: read.indices(), block: read.block(), cell: 1.0 }
    }

    /// What `op` itself writes at each point.
    pub fn writes(op: Op) -> Vec<Self> {
        let write = |array, indices, cell| Self { array, indices, block: op.body(), cell };
        if let Some(update) = Update::of(op) {
            return vec![write(op.result(0), update.position(), 1.0)];
        }
        let cells = Generate::of(op).map(Generate::cells).unwrap_or_default();
        let results = op.results().into_iter().zip(cells);
        results.map(|(array, cell)| write(array, op.body().args(), cost::points(&cell))).collect()
    }

    pub fn is_write(&self) -> bool {
        self.array.def().is_some_and(|op| op.region(0) == Some(self.block))
    }

    /// How many elements it takes in one run of `nest`.
    pub fn count(&self, nest: Nest) -> f64 {
        let around = self.block.terminator().ancestors().take_while(|&op| Some(op) != nest.parent());
        self.cell * around.map(cost::trips).product::<f64>()
    }

    /// The length of the innermost loop, if that steps along a row of the array and changes nothing else.
    fn row_length(&self) -> Option<f64> {
        let owner = self.block.parent()?;
        let (step, length) = match Nest::of(owner) {
            Some(nest) => (*nest.indices().last()?, cost::extent(*nest.extents().last()?)),
            None => (For::of(owner)?.induction(), cost::trips(owner)),
        };
        let forms: Vec<_> = self.indices.iter().map(|&index| Linear::of(index)).collect();
        let (last, others) = forms.split_last()?;
        let is_fixed = |form: &Linear| {
            form.terms()
                .iter()
                .all(|(atom, _)| *atom != step && atom.def().is_none_or(|op| op.block() != self.block))
        };
        (last.coefficient(step) == 1 && is_fixed(&last.without(step)) && others.iter().all(is_fixed))
            .then_some(length)
    }
}

/// Every access within `nest`, with its own writes.
pub fn accesses(nest: Nest) -> Vec<Access> {
    let ops = std::iter::once(*nest).chain(nest.descendants());
    ops.flat_map(|op| Extract::of(op).map_or_else(|| Access::writes(op), |read| vec![Access::read(read)]))
        .collect()
}

/// Where the lanes of an access lie.
#[derive(Clone, Copy, PartialEq)]
pub enum Pattern {
    /// All at one element.
    Uniform,
    /// Side by side.
    Adjacent,
    /// Side by side, backwards.
    Reversed,
    /// In neighbouring records of this many fields.
    Records(f64),
    /// In rows of this length, which an inner loop walks along.
    Rows(f64),
    Scattered,
}

/// One axis of a nest in lanes.
#[derive(Clone, Copy)]
pub struct Lanes<'a> {
    pub nest: Nest,
    pub factor: Factor,
    pub variance: &'a Variance,
    /// The bodies that may stop at a check. The vectoriser transposes no rows that these walk along.
    pub checking: &'a HashSet<Block>,
}

impl Lanes<'_> {
    fn index(self) -> Value {
        self.nest.indices()[self.factor.axis]
    }

    pub fn pattern(self, access: &Access, layout: Layout) -> Pattern {
        let steps: Vec<_> = access.indices.iter().map(|&index| self.step(index, 4)).collect();
        let moves = |axis: usize| steps.get(axis).is_some_and(|&step| step != Some(0));
        let moving: Vec<_> = (0..steps.len()).filter(|&axis| moves(axis)).collect();
        // An array that differs from lane to lane has the lanes side by side.
        if access.array.def() != Some(*self.nest) && self.variance.varies(access.array) {
            return if moving.is_empty() { Pattern::Adjacent } else { Pattern::Scattered };
        }
        match layout.blocking() {
            _ if moving.is_empty() => Pattern::Uniform,
            Some((axis, width)) => {
                let count = self.factor.count;
                let is_aligned = || self.variance.is_aligned(access.indices[axis], self.index(), count);
                if moving == [axis] && count <= width && is_aligned() {
                    Pattern::Adjacent
                } else {
                    Pattern::Scattered
                }
            }
            None => self.row_major(access, &steps),
        }
    }

    fn row_major(self, access: &Access, steps: &[Option<i64>]) -> Pattern {
        let (shape, element) = (access.array.ty().shape(), access.array.ty().element());
        let along = |(axis, step): (usize, &Option<i64>)| match (*step)? {
            0 => Some(0),
            step => shape[axis + 1..].iter().try_fold(step, |stride, extent| stride.checked_mul((*extent)?)),
        };
        let stride =
            steps.iter().enumerate().map(along).try_fold(0i64, |sum, stride| sum.checked_add(stride?));
        let is_lane_loop =
            access.block == self.nest.body() && self.factor.axis + 1 == self.nest.indices().len();
        let is_cell = steps.len() < shape.len();
        let can_tile = !is_lane_loop && !self.checking.contains(&access.block);
        let row = if is_cell { Some(access.cell) } else { access.row_length().filter(|_| can_tile) };
        let can_transpose = element.is_some_and(|element| element.bytes() >= 4);
        let is_whole_record = is_cell && stride == Some(access.cell as i64);
        match (stride, row.filter(|&length| can_transpose && length >= cost::SHORTEST_TRANSPOSED)) {
            (Some(1), _) => Pattern::Adjacent,
            (Some(-1), _) => Pattern::Reversed,
            (_, Some(length)) => Pattern::Rows(length),
            (Some(stride @ 2..=cost::LARGEST_RECORD), _) if is_whole_record || !access.is_write() => {
                Pattern::Records(stride as f64)
            }
            _ => Pattern::Scattered,
        }
    }

    fn is_repeat(self, division: Op) -> bool {
        let divides = |divisor: i64| divisor > 0 && (divisor as u64).is_power_of_two();
        division.operand(0) == self.index() && division.operand(1).as_int().is_some_and(divides)
    }

    /// How far `value` moves from one lane to the next, away from the ends at which it is clamped or wraps.
    fn step(self, value: Value, depth: u32) -> Option<i64> {
        let of_atom = |atom: Value| {
            if atom == self.index() || !self.variance.varies(atom) {
                return Some(i64::from(atom == self.index()));
            }
            let op = atom.def().filter(|_| depth > 0)?;
            let operands = match op.opcode() {
                Opcode::MinSI | Opcode::MaxSI => op.operands(),
                Opcode::Select if cost::is_on_indices(op.operand(0)) => op.operands().split_off(1),
                Opcode::RemUI | Opcode::RemSI if cost::wraps_seldom(op, self.index()) => vec![op.operand(0)],
                // Each of a few neighbouring elements then goes to several lanes.
                Opcode::DivUI | Opcode::RemUI if self.is_repeat(op) => vec![op.operand(0)],
                _ => return None,
            };
            let steps: Option<Vec<_>> =
                operands.into_iter().map(|operand| self.step(operand, depth - 1)).collect();
            steps?.into_iter().find(|&step| step != 0)
        };
        let form = Linear::of(value);
        form.terms()
            .iter()
            .try_fold(0i64, |sum, &(atom, factor)| sum.checked_add(of_atom(atom)?.checked_mul(factor)?))
    }
}
