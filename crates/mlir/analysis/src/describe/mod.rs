//! An outermost nest as the plain data that the machine model prices.

mod chains;
mod odds;

use arr_dialect::attribute::RARE;
use arr_dialect::facts::Typed;
use arr_dialect::shape::stored;
use arr_dialect::{Array, Extent, Extract, Fold, Generate, Layout, Nest, Scheduled};
use arr_ir::scf::{For, If, While};
use arr_ir::{Block, Element, Op, Opcode, Value};
use arr_machine::{Access, Axis, AxisSet, Body, Branch, Form, Kernel, Loop, Operation, Subscript, Unit};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{
    CallGraph, Estimates, FixedRead, Range, Summary, Wrap, cost, effects, is_loop, legality, same_extent,
    uncast,
};

/// A [`Kernel`], with what its numbers stand for.
pub struct Description {
    /// The data.
    pub kernel: Kernel,
    /// The op of each loop.
    pub loops: Vec<Op>,
    /// Each array.
    pub arrays: Vec<Value>,
    /// Each unknown extent.
    pub unknowns: Vec<Value>,
}

impl Description {
    /// Describes `nest`, which runs `repeats` times in a call of the program.
    pub fn of(nest: Nest, repeats: f64, estimates: Estimates, calls: &CallGraph) -> Self {
        let summary = Summary::of(*nest);
        let mut writer = Writer {
            root: *nest,
            summary: &summary,
            accesses: summary.accesses().iter().map(|it| ((it.op, it.array), it)).collect(),
            wraps: summary.accesses().iter().filter_map(|it| it.read()).flat_map(wraps).collect(),
            estimates,
            calls,
            loops: Vec::new(),
            arrays: Vec::new(),
            numbers: FxHashMap::default(),
            unknowns: Vec::new(),
            places: FxHashMap::default(),
            offsets: FxHashMap::default(),
            stops: 0,
            doubts: 0,
        };
        summary.accesses().iter().for_each(|access| writer.note_offsets(access));
        let root = writer.of_loop(*nest, 0);
        let arrays = writer.arrays.iter().map(|&array| writer.of_array(array)).collect();
        let Writer { loops, arrays: values, unknowns, .. } = writer;
        Self { kernel: Kernel { root, arrays, repeats }, loops, arrays: values, unknowns }
    }
}

/// An array, with how some accesses move through it.
type Stream = (Value, Vec<Vec<(usize, i64)>>);

struct Writer<'a> {
    root: Op,
    summary: &'a Summary,
    accesses: FxHashMap<(Op, Value), &'a crate::Access>,
    /// The ops that wrap negative indices.
    wraps: FxHashSet<Op>,
    estimates: Estimates,
    calls: &'a CallGraph,
    loops: Vec<Op>,
    arrays: Vec<Value>,
    numbers: FxHashMap<Value, usize>,
    unknowns: Vec<Value>,
    /// For each cell that is made in its place, the write of that cell.
    places: FxHashMap<Value, Access>,
    /// The constant terms of each subscript.
    offsets: FxHashMap<Stream, Vec<FxHashSet<i64>>>,
    /// How many ops so far may end a loop early.
    stops: usize,
    /// How many ops so far may keep the loops around them out of lanes.
    doubts: usize,
}

fn stream(access: &crate::Access) -> Stream {
    (access.array, access.subscripts.iter().map(|it| it.movement.steps.clone()).collect())
}

/// For a price, it does not matter whether a cast on the way has room for the extent.
fn wraps(read: Extract) -> impl Iterator<Item = Op> {
    read.indices().into_iter().filter_map(|index| Wrap::of(index, Range::exactly(0))).flat_map(Wrap::ops)
}

fn is_made_in_place(cell: Value) -> bool {
    cell.def().is_some_and(|op| matches!(op.opcode(), Opcode::Generate | Opcode::Sweep))
}

/// The size of the widest element that `op` works on. Masks take no room of their own.
fn bytes(op: Op) -> usize {
    let elements = op.operands().into_iter().chain(op.results()).filter_map(|value| value.ty().element());
    elements.filter(|&element| element != Element::I1).map(Element::bytes).max().unwrap_or(4)
}

impl Writer<'_> {
    fn note_offsets(&mut self, access: &crate::Access) {
        let known = self.offsets.entry(stream(access)).or_default();
        known.resize_with(access.subscripts.len(), FxHashSet::default);
        known.iter_mut().zip(&access.subscripts).for_each(|(known, it)| _ = known.insert(it.movement.offset));
    }

    fn of_array(&self, array: Value) -> arr_machine::Array {
        let (ty, source) = (array.ty(), uncast(array));
        let is_private = source.is_defined_in(self.root);
        let is_given = source.constant().is_some() || source.binder().is_some_and(|op| op.is(Opcode::Func));
        arr_machine::Array {
            extents: self.estimates.shape(array),
            static_from: stored(ty.plain()).iter().rposition(Option::is_none).map_or(0, |axis| axis + 1),
            bytes: ty.element().map_or(8, Element::bytes),
            blocking: ty.layout().and_then(Layout::blocking),
            is_pinned: false,
            private: is_private.then(|| self.summary.varies(source)),
            among: if is_given { self.estimates.given_bytes } else { 0.0 },
            is_scalars: Array::defining(source).is_some(),
        }
    }

    fn of_access(&mut self, op: Op, array: Value) -> Access {
        let access = self.accesses[&(op, array)];
        let number = *self.numbers.entry(array).or_insert_with(|| {
            self.arrays.push(array);
            self.arrays.len() - 1
        });
        let subscript = |(it, offsets): (&crate::Subscript, &FxHashSet<i64>)| Subscript {
            spread: offsets.len() as i64 - 1,
            ..it.movement.clone()
        };
        let subscripts =
            access.subscripts.iter().zip(&self.offsets[&stream(access)]).map(subscript).collect();
        let varies = match Nest::of(op) {
            Some(nest) => self.summary.op_varies(op) | self.summary.any_varies(&nest.indices()),
            None => self.summary.op_varies(op),
        };
        let (fixed_along, runs) = match access.read().and_then(FixedRead::of) {
            Some(FixedRead { within: Some(time), .. }) => {
                (AxisSet::default(), self.estimates.trips(time).max(1.0))
            }
            Some(read) => (self.summary.any_varies(&read.nest.nest().indices()), 1.0),
            None => (AxisSet::default(), 1.0),
        };
        Access { array: number, subscripts, varies, is_write: access.read().is_none(), fixed_along, runs }
    }

    /// The writes of one point of `nest`. A cell that a nest within makes is written by that nest.
    fn writes(&mut self, nest: Nest) -> Vec<Access> {
        let mut writes = Vec::new();
        for array in nest.results().into_iter().filter(|_| !nest.is(Opcode::Fold)) {
            let mut write = self.of_access(*nest, array);
            if let Some(outer) = self.places.remove(&array) {
                let subscripts = [outer.subscripts, write.subscripts].concat();
                write = Access { subscripts, varies: outer.varies | write.varies, ..outer };
            }
            let cell = Generate::of(*nest).map(|_| nest.body().yielded()[array.position()]);
            match cell.filter(|cell| cell.ty().is_tensor() && cell.first_uses(2).len() == 1).map(uncast) {
                Some(cell) if cell.block() == nest.body() && is_made_in_place(cell) => {
                    self.places.insert(cell, write);
                }
                Some(cell) if let Some(fields) = Array::defining(cell) => {
                    let field = |extent: i64| Subscript { spread: extent - 1, ..Subscript::default() };
                    write.subscripts.extend(cell.ty().shape().into_iter().flatten().map(field));
                    writes.extend(vec![write; fields.operands().len()]);
                }
                _ => writes.push(write),
            }
        }
        writes
    }

    fn unknown(&mut self, extent: Value) -> Option<usize> {
        (!extent.is_defined_in(self.root)).then(|| {
            let known = self.unknowns.iter().position(|&it| same_extent(it.into(), extent.into()));
            known.unwrap_or_else(|| {
                self.unknowns.push(extent);
                self.unknowns.len() - 1
            })
        })
    }

    fn axes(&mut self, op: Op, is_in_doubt: bool) -> Vec<Axis> {
        let kinds = self.summary.kinds(op);
        let Some(nest) = Nest::of(op) else {
            let upper = For::of(op).filter(|it| it.static_trips().is_none()).map(|it| it.bounds()[1]);
            let is_static = op.is(Opcode::For) && upper.is_none();
            let (extent, unknown) = (self.estimates.trips(op), upper.and_then(|it| self.unknown(it)));
            return vec![Axis { kind: kinds[0], extent, is_static, unknown, takes_lanes: false }];
        };
        let axis = |(axis, extent): (usize, Extent)| Axis {
            kind: kinds[axis],
            extent: self.estimates.extent(extent),
            is_static: matches!(extent, Extent::Static(_)),
            unknown: Extent::dynamic(&[extent]).first().and_then(|&it| self.unknown(it)),
            takes_lanes: match is_in_doubt {
                true => legality::lanes_along(nest, axis, self.calls).is_ok(),
                false => legality::own_obstacle(nest, axis, &kinds).is_none(),
            },
        };
        nest.extents().into_iter().enumerate().map(axis).collect()
    }

    fn of_loop(&mut self, op: Op, depth: usize) -> Loop {
        let (number, stops, doubts) = (self.loops.len(), self.stops, self.doubts);
        self.loops.push(op);
        let (form, controls) = match (Nest::of(op), For::of(op), While::of(op)) {
            (_, Some(repeat), _) => (Form::For, repeat.bounds().to_vec()),
            (_, _, Some(repeat)) => (Form::While, vec![repeat.condition()]),
            (nest, ..) => (
                match op.opcode() {
                    Opcode::Fold => Form::Fold,
                    Opcode::Update if nest.is_some_and(Nest::has_state) => Form::Accumulate,
                    Opcode::Update => Form::Update,
                    Opcode::Sweep => Form::Sweep,
                    Opcode::Filter => Form::Filter,
                    _ => Form::Generate,
                },
                Extent::dynamic(&nest.expect("a loop is a nest, or else sequential").extents()),
            ),
        };
        let inner = depth + Nest::of(op).map_or(1, |nest| nest.indices().len());
        let mut body =
            Body { accesses: Nest::of(op).map(|it| self.writes(it)).unwrap_or_default(), ..Body::default() };
        op.blocks().into_iter().for_each(|block| self.of_block(block, inner, &mut body));
        if form == Form::Accumulate {
            body.accesses.push(Access { is_write: false, ..body.accesses[0].clone() });
        }
        for combining in Nest::of(op).map(Nest::combining_ops).unwrap_or_default() {
            self.of_block(combining.body(), inner, &mut body);
        }
        let has_chunks =
            |nest: Nest| nest.has_state() && legality::obstacle_to_chunks(nest, self.calls).is_none();
        let can_split =
            Fold::of(op).is_some_and(legality::has_scalar_results) || Nest::of(op).is_some_and(has_chunks);
        let (chains, stated) = (chains::of(op, self.summary, self.estimates), op.schedule());
        Loop {
            numbers: number..self.loops.len(),
            form,
            depth,
            axes: self.axes(op, self.doubts > doubts),
            body,
            bounds: self.summary.any_varies(&controls).outside(depth),
            slope: Fold::of(op).map(|fold| self.summary.slope(fold)).unwrap_or_default(),
            varies: self.summary.op_varies(op),
            carried: chains.carried,
            invariants: chains.invariants,
            temporaries: chains.temporaries,
            recurrence: chains.recurrence,
            critical_path: chains.critical_path,
            may_stop: self.stops > stops,
            is_pure: self.doubts == doubts || effects::is_pure(op, self.calls),
            can_split,
            can_lift: op != self.root
                && Fold::of(op).is_some_and(|fold| legality::can_lift(fold, self.calls)),
            stated,
            is_fixed: op.is_scheduled(),
        }
    }

    fn of_block(&mut self, block: Block, depth: usize, body: &mut Body) {
        for op in block.body_ops() {
            let (varies, opcode) = (self.summary.op_varies(op), op.opcode());
            self.note_hazards(op);
            match opcode {
                Opcode::If if op.attr(RARE).is_some() => {
                    // What seldom runs costs nothing and gets no schedule, but may still rule one out.
                    let [rare, usual] = [true, false].map(|taken| If::of(op).and_then(|it| it.arm(taken)));
                    rare.into_iter().flat_map(Block::descendants).for_each(|op| self.note_hazards(op));
                    usual.into_iter().for_each(|arm| self.of_block(arm, depth, body));
                }
                _ if is_loop(op) => {
                    let inner = self.of_loop(op, depth);
                    body.loops.push(inner);
                }
                Opcode::If => body.branches.extend(If::of(op).map(|branch| self.of_branch(branch, depth))),
                Opcode::Extract => body.accesses.push(self.of_access(op, op.operand(0))),
                _ => {}
            }
            let is_checked = effects::will_check(op) && self.is_on_data(op);
            if let Some(unit) = cost::unit(op).filter(|_| !chains::is_fused(op)) {
                let unit = if self.wraps.contains(&op) { Unit::Wrap } else { unit };
                add(body, Operation { unit, bytes: bytes(op), varies, count: 1.0 });
            } else if is_checked {
                add(body, Operation { unit: Unit::Integer, bytes: 4, varies, count: 2.0 });
            }
        }
    }

    fn note_hazards(&mut self, op: Op) {
        self.stops += usize::from(effects::will_check(op));
        self.doubts += usize::from(legality::may_be_obstacle(op, self.summary));
    }

    /// Whether a check is of something that no interior of a loop could prove.
    fn is_on_data(&self, op: Op) -> bool {
        let is_indirect = |it: &crate::Subscript| !it.movement.indirect.is_empty();
        match op.opcode() {
            Opcode::Extract => self.accesses[&(op, op.operand(0))].subscripts.iter().any(is_indirect),
            Opcode::Check => !cost::is_on_indices(op.operand(0)),
            _ => false,
        }
    }

    fn of_branch(&mut self, branch: If, depth: usize) -> Branch {
        let (share, loops) = (odds::of(branch.condition(), self.summary, self.estimates), self.loops.len());
        let mut arm = |taken: bool| {
            let mut body = Body::default();
            branch.arm(taken).into_iter().for_each(|block| self.of_block(block, depth, &mut body));
            (if taken { share } else { 1.0 - share }, body)
        };
        Branch {
            arms: vec![arm(true), arm(false)],
            condition: self.summary.varies(branch.condition()),
            varies: self.summary.op_varies(*branch),
            is_on_indices: cost::is_on_indices(branch.condition()),
            is_speculatable: self.loops.len() > loops && effects::can_run_both_arms(branch),
        }
    }
}

fn add(body: &mut Body, new: Operation) {
    let key = |it: &Operation| -> (Unit, usize, AxisSet) { (it.unit, it.bytes, it.varies) };
    match body.operations.iter_mut().find(|known| key(known) == key(&new)) {
        Some(known) => known.count += new.count,
        None => body.operations.push(new),
    }
}
