//! Writes a collective function anew, on pieces.

use std::collections::HashMap;

use arr_analysis::flow::{first_and_next, is_control_flow};
use arr_analysis::{CallGraph, Origin, Range};
use arr_dialect::attribute::UNMAPPED;
use arr_dialect::facts::Typed;
use arr_dialect::{Dim, Mapped, SortKeys};
use arr_distribution::{Grid, Mapping};
use arr_ir::func::Func;
use arr_ir::scf::types_of;
use arr_ir::{Attr, Block, Builder, Element, Op, Opcode, Type, Value};

use crate::footprint::{Overlap, Plan, Site, mapping_of};
use crate::partition::piece::{Piece, local_type, retyped};
use crate::partition::section::Section;

pub struct Partitioner<'a> {
    pub grid: &'a Grid,
    calls: &'a CallGraph,
    /// The copy of each value that every rank has whole.
    pub values: arr_ir::Mapping,
    pieces: HashMap<Value, Piece>,
    sections: &'a [Section],
}

/// Adds the partitioned `func` before it.
pub fn partition(func: Func, grid: &Grid, calls: &CallGraph, sections: &[Section]) -> Op {
    let mut partitioner =
        Partitioner { grid, calls, values: arr_ir::Mapping::default(), pieces: HashMap::new(), sections };
    let (b, (inputs, results)) = (Builder::before(*func), func.signature());
    let new = b.op(Opcode::Func).attrs_of(*func).region(partitioner.block(b, func.body())).build();
    let (takes, gives) = (types_of(&new.body().args()), types_of(&new.body().yielded()));
    new.remove_attr(UNMAPPED);
    new.set_attr("function_type", Attr::of_type(Type::function(b.context(), &takes, &gives)));
    for (name, before, after) in [("arg_attrs", inputs, takes), ("res_attrs", results, gives)] {
        if before.len() != after.len() {
            new.remove_attr(name);
        }
    }
    new
}

impl Partitioner<'_> {
    pub fn is_distributed(&self, ty: Type) -> bool {
        !mapping_of(ty, self.grid).is_replicated()
    }

    /// The types that stand for `types` across a boundary: for a distributed array, its piece and its dynamic extents.
    fn spread_types(&self, types: &[Type]) -> Vec<Type> {
        let spread = |&ty: &Type| {
            let dynamic =
                ty.shape().into_iter().filter(move |extent| extent.is_none() && self.is_distributed(ty));
            std::iter::once(local_type(ty, self.grid))
                .chain(dynamic.map(move |_| Type::scalar(ty.context(), Element::Index)))
        };
        types.iter().flat_map(spread).collect()
    }

    /// The values of [`Self::spread_types`].
    fn spread(&self, values: &[Value]) -> Vec<Value> {
        let spread = |value: &Value| match self.pieces.get(value) {
            Some(Piece { local, whole }) => {
                let dynamic =
                    whole.extents.iter().zip(value.ty().shape()).filter(|(_, fixed)| fixed.is_none());
                std::iter::once(*local).chain(dynamic.map(|(&extent, _)| extent)).collect()
            }
            None => vec![self.values.get(*value)],
        };
        values.iter().flat_map(spread).collect()
    }

    /// Makes the values that [`Self::spread`] gave stand for `values`.
    fn bind_spread(&mut self, b: Builder, values: &[Value], spread: Vec<Value>) {
        let mut spread = spread.into_iter();
        let mut next = || spread.next().expect("a value for each type");
        for &value in values {
            let local = next();
            if !self.is_distributed(value.ty()) {
                self.values.bind(&[value], &[local]);
                continue;
            }
            // The limits change no value. They tell later passes that sums of extents cannot wrap.
            let limited = |extent| b.minsi(b.maxsi(extent, b.index(0)), b.index(Range::LONGEST_AXIS));
            // What a loop leaves alone must be seen to stay.
            let first = first_and_next(value).map(|[first, _]| first);
            let kept = |axis| {
                let first =
                    first.filter(|&it| Origin::of(value, axis).equals(&Origin::of(it, axis), None))?;
                Some(self.pieces.get(&first)?.whole.extents[axis])
            };
            let extent = |(axis, fixed): (usize, Option<i64>)| {
                fixed.map_or_else(|| kept(axis).unwrap_or(limited(next())), |fixed| b.index(fixed))
            };
            let whole = Mapped {
                extents: value.ty().shape().into_iter().enumerate().map(extent).collect(),
                mapping: mapping_of(value.ty(), self.grid),
            };
            self.pieces.insert(value, Piece { local, whole });
        }
    }

    /// Makes `piece` stand for `array`, once it has the mapping that the array's type states.
    pub fn bind(&mut self, b: Builder, array: Value, mut piece: Piece) {
        for (extent, fixed) in piece.whole.extents.iter_mut().zip(array.ty().shape()) {
            *extent = fixed.map_or(*extent, |fixed| b.index(fixed));
        }
        let Piece { local, whole } = piece.remapped(b, self.grid, mapping_of(array.ty(), self.grid));
        let local = retyped(b, local, local_type(array.ty(), self.grid));
        if whole.mapping.is_replicated() {
            self.values.bind(&[array], &[local]);
        } else {
            // Until they are redirected, the copies of its reads must name it.
            self.values.bind(&[array], &[array]);
            self.pieces.insert(array, Piece { local, whole });
        }
    }

    /// Binds each of `arrays` to one of the `pieces` of arrays like `whole`.
    pub fn bind_all(&mut self, b: Builder, arrays: &[Value], pieces: &[Value], whole: &Mapped) {
        arrays
            .iter()
            .zip(pieces)
            .for_each(|(&array, &local)| self.bind(b, array, Piece { local, whole: whole.clone() }));
    }

    pub fn piece(&self, b: Builder, array: Value) -> Piece {
        self.pieces.get(&array).cloned().unwrap_or_else(|| Piece::replicated(b, self.values.get(array)))
    }

    /// `op` with the piece that it asks about, if it is an `arr.dim` of a distributed array.
    fn as_distributed_dim(&self, op: Op) -> Option<(Dim, &Piece)> {
        let dim = Dim::of(op)?;
        Some((dim, self.pieces.get(&dim.source())?))
    }

    /// Inserts a copy of `op` in which each distributed array among `whole` is gathered. Its results are not bound.
    pub fn copy(&mut self, b: Builder, op: Op, whole: &[Value]) -> Op {
        let mut gathered = HashMap::new();
        for &array in whole.iter().filter(|array| self.pieces.contains_key(array)) {
            let piece = self.piece(b, array).remapped(b, self.grid, Mapping::replicated(array.ty().rank()));
            gathered.insert(array, retyped(b, piece.local, array.ty().with_mapping(None)));
        }
        let copy = self.values.clone_op(b, op);
        for inner in std::iter::once(copy).chain(copy.descendants()) {
            if let Some((dim, piece)) = self.as_distributed_dim(inner) {
                dim.result(0).replace_with(piece.whole.extents[dim.axis()]);
                // The op stays until the nest's reads have been matched with their originals.
                dim.set_operand(0, piece.local);
            }
            let is_read = inner.is(Opcode::Extract) && Site::nest(op).is_some();
            for (position, operand) in inner.operands().into_iter().enumerate().filter(|_| !is_read) {
                if let Some(&array) = gathered.get(&operand) {
                    inner.set_operand(position, array);
                }
            }
        }
        copy
    }

    fn block(&mut self, outer: Builder, old: Block) -> Block {
        let block = Block::detached(&self.spread_types(&types_of(&old.args())), outer.location());
        let b = Builder::at_end(block, outer.location());
        self.bind_spread(b, &old.args(), block.args());
        old.ops().into_iter().for_each(|op| self.op(b.located(op.location()), op));
        block
    }

    fn op(&mut self, b: Builder, op: Op) {
        if self.sections.iter().any(|section| section.ops.contains(&op)) {
            // The terminator writes it.
        } else if op.is(Opcode::Return) && !self.sections.is_empty() {
            self.return_sections(b, op);
        } else if let Some(site) = Site::of(op) {
            self.site(b, &Plan::of(&site, self.grid, self.calls));
        } else if let Some(sort) = SortKeys::of(op) {
            self.sort(b, sort);
        } else if let Some((dim, piece)) = self.as_distributed_dim(op) {
            let extent = piece.whole.extents[dim.axis()];
            self.values.bind(&dim.results(), &[extent]);
        } else if matches!(op.opcode(), Opcode::Cast | Opcode::Distribute | Opcode::Relayout) {
            self.bind(b, op.result(0), self.piece(b, op.operand(0)));
        } else if let Some(overlap) = Overlap::of(op, self.grid, self.calls) {
            self.overlapped(b, &overlap);
        } else if is_control_flow(op) || op.next().is_none() || op.is(Opcode::Call) {
            self.boundary(b, op);
        } else {
            let copy = self.copy(b, op, &op.inputs_and_captures());
            for (old, new) in op.results().into_iter().zip(copy.results()) {
                if old.ty().mapping().is_some() {
                    new.set_type(old.ty().with_mapping(None));
                    self.bind(b, old, Piece::replicated(b, new));
                }
            }
        }
    }

    /// Returns the rank's elements of each section in its place, and their bounds last.
    fn return_sections(&self, b: Builder, op: Op) {
        let (mut results, mut bounds) = (Vec::new(), Vec::new());
        for (position, value) in op.operands().into_iter().enumerate() {
            match self
                .sections
                .iter()
                .find(|it| it.position == position)
                .map(|it| it.local(b, self.grid, &self.piece(b, it.parent()), &self.values))
            {
                Some([local, its_bounds]) => {
                    results.push(local);
                    bounds.push(its_bounds);
                }
                None => results.extend(self.spread(&[value])),
            }
        }
        b.op(Opcode::Return).operands(&results).operands(&bounds).build();
    }

    /// Writes a loop, a branch, a call or a terminator, which passes arrays on as they are.
    fn boundary(&mut self, b: Builder, op: Op) {
        let mut spec = b.op_named(op.name()).attrs_of(op).operands(&self.spread(&op.operands()));
        for region in op.regions() {
            spec = spec.region(region.map(|block| self.block(b, block)));
        }
        let new = spec.results(&self.spread_types(&op.result_types())).build();
        if new.operands().len() + new.results().len() != op.operands().len() + op.results().len() {
            ["arg_attrs", "res_attrs"].into_iter().for_each(|name| new.remove_attr(name));
        }
        self.bind_spread(b, &op.results(), new.results());
    }
}
