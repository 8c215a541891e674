//! The access summary of a nest: its axes and those of the loops within it, what changes along each, and where each
//! read and write goes.
//!
//! An axis has a *depth*, which counts the axes around it within the nest. The nest's own axes come first, so their
//! depths are their numbers.

use arr_dialect::{Extent, Extract, Fold, Kind, Nest, Update};
use arr_ir::scf::For;
use arr_ir::{Block, Op, Opcode, Value};
use arr_machine::{AxisKind, AxisSet};
use rustc_hash::FxHashMap;

use crate::estimate::wraps_seldom;
use crate::{Linear, Range, Wrap, cost};

/// How many clamps, wraps and choices one subscript is followed through.
const MOST_PIECES: u32 = 16;

/// An axis of a nest, or the trips of a sequential loop.
#[derive(Clone, Copy, Debug)]
pub struct Axis {
    /// The nest or the loop.
    pub owner: Op,
    /// How its indices depend on each other.
    pub kind: AxisKind,
    /// Its extent, in a nest. [`Estimates`](crate::Estimates) has the likely trips of any loop.
    pub extent: Option<Extent>,
}

/// One subscript of an [`Access`].
#[derive(Clone, Debug)]
pub struct Subscript {
    /// Its value.
    pub form: Linear,
    /// How it moves along each axis, away from where it is clamped or wraps round.
    pub movement: arr_machine::Subscript,
}

/// A read, or what one point of a nest writes to one array.
#[derive(Clone, Debug)]
pub struct Access {
    /// The `arr.extract`, or the nest that writes.
    pub op: Op,
    /// The array.
    pub array: Value,
    /// Fewer than the rank where a whole cell is written.
    pub subscripts: Vec<Subscript>,
}

impl Access {
    /// The op, if this is a read.
    pub fn read(&self) -> Option<Extract> {
        Extract::of(self.op)
    }
}

/// What is known of one nest, or of any other op with what it holds.
pub struct Summary {
    axes: Vec<Axis>,
    accesses: Vec<Access>,
    /// The depth of each index.
    depths: FxHashMap<Value, usize>,
    /// The values that change along some axis.
    varying: FxHashMap<Value, AxisSet>,
    /// The same, of the ops with regions.
    holders: FxHashMap<Op, AxisSet>,
}

impl Summary {
    /// The summary of `root`.
    pub fn of(root: Op) -> Self {
        let (depths, varying, holders) = Default::default();
        let mut summary = Self { axes: Vec::new(), accesses: Vec::new(), depths, varying, holders };
        summary.visit(root, 0);
        summary
    }

    /// The axes of every loop, each loop after those within it.
    pub fn axes(&self) -> &[Axis] {
        &self.axes
    }

    /// The reads and writes, in order.
    pub fn accesses(&self) -> &[Access] {
        &self.accesses
    }

    /// The reads of any of `arrays`.
    pub fn reads_of(&self, arrays: &[Value]) -> impl Iterator<Item = &Access> {
        self.accesses
            .iter()
            .filter(move |it| it.read().is_some() && arrays.contains(&crate::uncast(it.array)))
    }

    /// The depth of the axis whose index `value` is.
    pub fn depth(&self, value: Value) -> Option<usize> {
        self.depths.get(&value).copied()
    }

    /// The axes along which `value` may change.
    pub fn varies(&self, value: Value) -> AxisSet {
        self.varying.get(&value).copied().unwrap_or_default()
    }

    /// The axes along which any of `values` may change.
    pub fn any_varies(&self, values: &[Value]) -> AxisSet {
        values.iter().fold(AxisSet::default(), |all, &value| all | self.varies(value))
    }

    /// The axes around `op` along which anything that it uses or does may change.
    pub fn op_varies(&self, op: Op) -> AxisSet {
        self.holders.get(&op).copied().unwrap_or_else(|| self.any_varies(&op.operands()))
    }

    /// The axes along which an innermost `fold` grows or shrinks by a term at each index, as the rows of a triangle do.
    /// Neighbouring rows then have nearly all their trips in common.
    pub fn slope(&self, fold: Fold) -> AxisSet {
        let ([extent], [_, ..]) = (&fold.extents()[..], &fold.inits()[..]) else { return AxisSet::default() };
        let (mut steady, mut others) = (AxisSet::default(), AxisSet::default());
        for &(atom, factor) in Linear::of_extent(*extent).terms() {
            match self.depth(atom).filter(|_| factor.unsigned_abs() == 1) {
                Some(depth) => steady |= AxisSet::of(depth),
                None => others |= self.varies(atom),
            }
        }
        if steady.is_empty() || fold.descendants().into_iter().any(is_loop) {
            AxisSet::default()
        } else {
            steady.without(others)
        }
    }

    /// What is known of `value` as a subscript.
    pub fn subscript(&self, value: Value) -> Subscript {
        let form = Linear::of(value);
        Subscript { movement: self.movement(&form), form }
    }

    fn movement(&self, form: &Linear) -> arr_machine::Subscript {
        let mut movement = arr_machine::Subscript { offset: form.constant, ..Default::default() };
        self.follow(form, 1, &mut movement, &mut { MOST_PIECES });
        movement.steps.retain(|step| step.1 != 0);
        movement.steps.sort_unstable();
        movement
    }

    /// Adds the movement of `scale` times `form`.
    fn follow(&self, form: &Linear, scale: i64, movement: &mut arr_machine::Subscript, budget: &mut u32) {
        for &(atom, factor) in form.terms().iter().filter(|term| !self.varies(term.0).is_empty()) {
            let factor = factor.wrapping_mul(scale);
            let stride =
                atom.binder().and_then(For::of).map_or(Some(1), |repeat| repeat.bounds()[2].as_int());
            if let Some((depth, stride)) = self.depth(atom).zip(stride) {
                let step = factor.wrapping_mul(stride);
                match movement.steps.iter_mut().find(|known| known.0 == depth) {
                    Some(known) => known.1 = known.1.wrapping_add(step),
                    None => movement.steps.push((depth, step)),
                }
                // A loop may start where an outer axis says.
                let start = atom.binder().and_then(For::of).map(|repeat| self.varies(repeat.bounds()[0]));
                movement.indirect |= start.unwrap_or_default();
            } else if let Some(piece) = self.interior_piece(atom).filter(|_| *budget > 0) {
                *budget -= 1;
                self.follow(&Linear::of(piece), factor, movement, budget);
                movement.indirect |= self.varies(atom).without(self.varies(piece));
            } else if let Some((index, depth, divisor)) = self.digit(atom) {
                self.follow(&Linear::atom(index), factor, movement, budget);
                if atom.defined_by(Opcode::DivUI).is_some() {
                    movement.divisor = Some((depth, divisor));
                }
                // Under a power of two, each of a few neighbouring elements goes to several lanes.
                if !(divisor as u64).is_power_of_two() {
                    movement.indirect |= AxisSet::of(depth);
                    movement.nearby |= AxisSet::of(depth);
                }
            } else {
                movement.indirect |= self.varies(atom);
            }
        }
    }

    /// The index, with its depth, and the constant of which `atom` is the quotient or the remainder.
    fn digit(&self, atom: Value) -> Option<(Value, usize, i64)> {
        let op = atom.def().filter(|op| matches!(op.opcode(), Opcode::DivUI | Opcode::RemUI))?;
        Some((op.operand(0), self.depth(op.operand(0))?, op.operand(1).as_int().filter(|&it| it > 0)?))
    }

    /// The value that `atom` moves with, but at the ends where it is clamped or wraps round.
    fn interior_piece(&self, atom: Value) -> Option<Value> {
        let op = atom.def()?;
        let indices = || {
            Linear::of(op.operand(0))
                .terms()
                .to_vec()
                .into_iter()
                .filter(|it| self.depths.contains_key(&it.0))
        };
        let pieces = match op.opcode() {
            Opcode::MinSI | Opcode::MaxSI => op.operands(),
            Opcode::Select if cost::is_on_indices(op.operand(0)) => op.operands().split_off(1),
            Opcode::Select => vec![Wrap::of(atom, Range::exactly(0))?.given],
            // A narrow sum seldom overflows.
            Opcode::AddI | Opcode::SubI => vec![atom],
            Opcode::RemUI | Opcode::RemSI if indices().any(|it| wraps_seldom(op, it.0)) => {
                vec![op.operand(0)]
            }
            _ => return None,
        };
        pieces.into_iter().find(|&piece| !self.varies(piece).is_empty())
    }

    fn set(&mut self, values: &[Value], varies: AxisSet) {
        if !varies.is_empty() {
            self.varying.extend(values.iter().map(|&value| (value, varies)));
        }
    }

    fn access(&mut self, op: Op, array: Value, position: &[Value]) {
        let mut subscripts: Vec<_> = position.iter().map(|&index| self.subscript(index)).collect();
        // A quotient and its remainder run on from the end of one row into the next.
        if let [.., row, column] = &mut subscripts[..]
            && let Some(remainder) = column.form.as_atom().and_then(|it| it.defined_by(Opcode::RemUI))
            && remainder
                .operand(1)
                .as_int()
                .is_some_and(|it| array.ty().shape()[position.len() - 1] == Some(it))
            && let Some(&(quotient, 1)) = row.form.terms().iter().find(|term| {
                term.0.defined_by(Opcode::DivUI).is_some_and(|it| it.operands() == remainder.operands())
            })
        {
            (row.movement, column.movement) = (
                self.movement(&row.form.without(quotient)),
                self.movement(&Linear::of(remainder.operand(0))),
            );
        }
        self.accesses.push(Access { op, array, subscripts });
    }

    /// Gives the axes along which anything in `block` changes.
    fn visit_block(&mut self, block: Block, depth: usize) -> AxisSet {
        block.ops().into_iter().fold(AxisSet::default(), |all, op| all | self.visit(op, depth))
    }

    fn visit(&mut self, op: Op, depth: usize) -> AxisSet {
        let (mut varies, blocks) = (self.any_varies(&op.operands()), op.blocks());
        if let Some(nest) = Nest::of(op) {
            varies |= self.visit_nest(nest, depth);
        } else if matches!(op.opcode(), Opcode::For | Opcode::While) {
            varies |= self.visit_loop(op, depth);
        } else if !blocks.is_empty() {
            if let Some(sweep) = op.parent().filter(|_| op.is(Opcode::Running)) {
                varies |= self.varies(sweep.body().arg(0));
            }
            for block in blocks.iter().copied() {
                let arguments = block.args();
                if !arguments.is_empty() {
                    self.set(&arguments, varies | self.any_varies(&op.captures()));
                }
                varies |= self.visit_block(block, depth);
            }
        } else if let Some(read) = Extract::of(op) {
            self.access(op, read.source(), &read.indices());
        }
        if !blocks.is_empty() {
            varies = varies.outside(depth);
            self.holders.insert(op, varies);
        }
        self.set(&op.results(), varies);
        varies
    }

    fn visit_nest(&mut self, nest: Nest, depth: usize) -> AxisSet {
        let (indices, extents) = (nest.indices(), nest.extents());
        for (axis, &index) in indices.iter().enumerate() {
            self.depths.insert(index, depth + axis);
            self.set(&[index], AxisSet::of(depth + axis));
        }
        let inner = depth + indices.len();
        let mut varies = self.visit_block(nest.body(), inner);
        let mut kinds = vec![AxisKind::Parallel; indices.len()];
        let is_ordered = |op: Op| Kind::of(op) == Kind::Ordered;
        let reduction = |op: Op| if is_ordered(op) { AxisKind::Sequential } else { AxisKind::Reduction };
        if let Some(fold) = Fold::of(*nest) {
            let combiner = fold.combiner();
            let captured = combiner.descendants().into_iter().map(|op| self.any_varies(&op.operands()));
            varies = captured.fold(varies | self.any_varies(&fold.operands()), |all, it| all | it);
            self.set(&combiner.args(), varies | (depth..inner).collect());
            varies |= self.visit_block(combiner, inner);
            kinds.fill(reduction(*fold));
        } else if let Some(update) = Update::of(*nest) {
            self.access(*nest, update.result(0), &update.position());
            let colliding = update.combine().map_or(AxisKind::Sequential, |it| reduction(*it));
            kinds = self
                .apart(update)
                .into_iter()
                .map(|it| if it { AxisKind::Parallel } else { colliding })
                .collect();
        } else {
            nest.results().into_iter().for_each(|array| self.access(*nest, array, &indices));
            if nest.has_state() {
                let is_sequential = nest.combining_ops().into_iter().any(is_ordered);
                kinds[0] = if is_sequential { AxisKind::Sequential } else { AxisKind::Scan };
            }
        }
        let axis = |(extent, kind)| Axis { owner: *nest, kind, extent: Some(extent) };
        self.axes.extend(extents.into_iter().zip(kinds).map(axis));
        varies
    }

    /// Whatever goes into a sequential loop may reach all that it carries.
    fn visit_loop(&mut self, op: Op, depth: usize) -> AxisSet {
        let varies = self.any_varies(&op.inputs_and_captures());
        op.blocks().into_iter().for_each(|block| self.set(&block.args(), varies | AxisSet::of(depth)));
        if let Some(repeat) = For::of(op) {
            let [lower, _, step] = repeat.bounds();
            self.depths.insert(repeat.induction(), depth);
            self.set(&[repeat.induction()], self.any_varies(&[lower, step]) | AxisSet::of(depth));
        }
        op.blocks().into_iter().for_each(|block| _ = self.visit_block(block, depth + 1));
        self.axes.push(Axis { owner: op, kind: AxisKind::Sequential, extent: None });
        varies
    }

    /// For each axis of `update`, whose write is the last access: whether points that differ on it have different positions.
    fn apart(&self, update: Update) -> Vec<bool> {
        let position = &self.accesses.last().expect("an update writes").subscripts;
        update
            .nest()
            .indices()
            .into_iter()
            .zip(update.extents())
            .map(|(index, extent)| {
                let identifies = |Subscript { form, .. }: &Subscript| {
                    let others_fixed =
                        form.without(index).terms().iter().all(|(atom, _)| !atom.is_defined_in(*update));
                    form.is_moderate() && form.coefficient(index) != 0 && others_fixed
                };
                extent == Extent::Static(1) || position.iter().any(identifies)
            })
            .collect()
    }

    /// The kind of each axis of the nest or loop `owner`.
    pub fn kinds(&self, owner: Op) -> Vec<AxisKind> {
        self.axes.iter().filter(|axis| axis.owner == owner).map(|axis| axis.kind).collect()
    }

    /// On how many of the first `rank` axes each read of `arrays` is at the nest's own index.
    pub fn row_depth(&self, arrays: &[Value], rank: usize) -> usize {
        let is_own = |(axis, it): &(usize, &Subscript)| {
            it.form.as_atom().and_then(|atom| self.depth(atom)) == Some(*axis)
        };
        let depth = |read: &Access| read.subscripts.iter().enumerate().take(rank).take_while(is_own).count();
        self.reads_of(arrays).map(depth).min().unwrap_or(rank)
    }
}

/// Whether `op` is a loop or a nest.
pub fn is_loop(op: Op) -> bool {
    matches!(op.opcode(), Opcode::For | Opcode::While) || Nest::of(op).is_some()
}
