//! Loops in which each lane walks along a row of its own, as in a transposition or in packing a transposed panel.
//!
//! Such a loop runs in tiles of a few steps. A strip of each lane's row is loaded whole, and transposed in registers
//! into a tile that the steps read by vectors. Stores go the other way.

use arr_analysis::{Estimates, Linear, effects};
use arr_dialect::{Build, Load, Store};
use arr_ir::scf::{For, If};
use arr_ir::{Builder, Element, Op, Opcode, Predicate, Type, Value};
use arr_machine::costs::{SHORTEST_TRANSPOSED, WIDEST_TRANSPOSED};

use super::memory::{Spacing, as_array};
use super::{Mask, Widener, shuffle};

/// A load or a store of the loop's body.
struct Column {
    op: Op,
    memory: Value,
    /// Where each lane's row starts.
    row: Linear,
}

/// What is known of each lane's row, in arrays.
#[derive(Clone, Copy)]
struct Rows {
    starts: Value,
    /// Negative for the lanes that take part; `None` if all do.
    flags: Option<Value>,
}

impl Rows {
    /// Where one lane's strip starts in memory, and which of its elements exist.
    fn strip(self, b: Builder, lane: Value, strip: Strip) -> (Value, Mask) {
        let at = |array: Value| Load::build(b, array.ty().element_type(), array, lane, None);
        let within = (!strip.is_whole).then(|| {
            let length = b.splat(b.resize(strip.length, Element::I32), strip.side);
            b.cmpi(Predicate::Slt, b.iota(Element::I32, strip.side, 1), length)
        });
        let is_active = self.flags.map(|flags| {
            let flag = b.splat(at(flags), strip.side);
            b.cmpi(Predicate::Slt, flag, b.zero(flag.ty()))
        });
        let mask = within.into_iter().chain(is_active).reduce(|this, that| b.andi(this, that));
        (b.addi(at(self.starts), strip.start), mask)
    }
}

pub struct Columns {
    loads: Vec<Column>,
    stores: Vec<Column>,
    /// The steps in a tile, and the lanes that are transposed together.
    side: usize,
}

/// The steps of one tile.
#[derive(Clone, Copy)]
struct Strip {
    start: Value,
    length: Value,
    side: usize,
    is_whole: bool,
}

impl Strip {
    /// Writes `access` for a whole strip apart, as only the last needs a mask.
    fn by_length(self, b: Builder, access: impl Fn(Builder, Self) -> Vec<Value>) -> Vec<Value> {
        if self.is_whole {
            return access(b, self);
        }
        let is_whole = b.cmpi(Predicate::Eq, self.length, b.index(self.side as i64));
        If::build(b, is_whole, |b| access(b, Self { is_whole: true, ..self }), |b| access(b, self)).results()
    }
}

impl Widener<'_> {
    /// The accesses of `op` that are worth transposing, if there are any and they can be done early or late.
    pub(super) fn columns(&self, op: For) -> Option<Columns> {
        let [lower, _, step] = op.bounds();
        let is_plain = lower.as_int() == Some(0) && step.as_int() == Some(1) && !op.is_unsigned();
        let is_short = Estimates::LARGE.extent(op.bounds()[1].into()) < SHORTEST_TRANSPOSED;
        if !is_plain || is_short || step.ty().element() != Some(Element::Index) || self.variance.diverges(*op)
        {
            return None;
        }
        let column = |access: Op, memory: Value, offset: Value| {
            let form = Linear::of(offset);
            let row = form.without(op.induction());
            let is_fixed = |value: Value| !value.is_defined_in(*op);
            let walks =
                form.coefficient(op.induction()) == 1 && row.terms().iter().all(|term| is_fixed(term.0));
            let is_apart = !matches!(self.spacing(memory, offset), Spacing::Regular(_, -1..=1));
            let is_shared = is_fixed(memory) && !self.variance.varies(memory);
            (walks && is_apart && is_shared).then_some(Column { op: access, memory, row })
        };
        let ops = op.body().ops();
        let load = |&op: &Op| Load::of(op).and_then(|load| column(op, load.source(), load.offset()));
        let is_only_store = |store: &Store| {
            op.results().is_empty()
                && store.buffer().users().iter().filter(|&&user| op.contains(user)).count() == 1
        };
        let store = |&op: &Op| {
            Store::of(op).filter(is_only_store).and_then(|it| column(op, it.buffer(), it.offset()))
        };
        let (loads, stores): (Vec<_>, Vec<_>) =
            (ops.iter().filter_map(load).collect(), ops.iter().filter_map(store).collect());
        let elements = loads.iter().chain(&stores).filter_map(|column| column.memory.ty().element());
        let side = elements
            .map(|element| self.surroundings.target.lanes(element))
            .min()?
            .min(self.width)
            .min(WIDEST_TRANSPOSED);
        // A check may be what keeps a later load within its array.
        (side > 1 && !effects::may_check(*op)).then_some(Columns { loads, stores, side })
    }

    pub(super) fn loop_by_tiles(
        &mut self,
        b: Builder,
        op: For,
        columns: &Columns,
        inits: &[Value],
        mask: Mask,
    ) -> Vec<Value> {
        let (count, side) = (self.values.get(op.bounds()[1]), columns.side);
        let is_whole = count.as_int().is_some_and(|count| count % side as i64 == 0);
        let flags = mask
            .map(|mask| as_array(b, b.convert(Opcode::ExtSI, mask, mask.ty().with_element(Element::I32))));
        let [loads, stores] = [&columns.loads, &columns.stores].map(|columns| {
            columns.iter().map(|column| (column, self.rows(b, column, flags))).collect::<Vec<_>>()
        });
        let tiles = For::build(b, [b.index(0), count, b.index(side as i64)], inits, |b, start, state| {
            let length = if is_whole {
                b.index(side as i64)
            } else {
                b.minsi(b.subi(count, start), b.index(side as i64))
            };
            let strip = Strip { start, length, side, is_whole };
            let read: Vec<_> = loads
                .iter()
                .flat_map(|&(column, rows)| {
                    strip.by_length(b, |b, strip| vec![self.read_tile(b, column, rows, strip)])
                })
                .collect();
            let types: Vec<_> = columns.stores.iter().map(|column| self.tile_type(column, side)).collect();
            let mut steps = |b: Builder, buffers: &[Value]| {
                let step = |b: Builder, step: Value, state: &[Value]| {
                    let offset = b.muli(step, b.index(self.width as i64));
                    for (column, &tile) in
                        columns.loads.iter().chain(&columns.stores).zip(read.iter().chain(buffers))
                    {
                        self.tiles.insert(column.op, (tile, offset));
                    }
                    self.values.bind(&op.body().args(), &[&[b.addi(start, step)], state].concat());
                    self.yielding(b, Some(op.body()), mask, &op.carried())
                };
                For::count(b, length, state, step).results()
            };
            if types.is_empty() {
                return steps(b, &[]);
            }
            let written = Build::filled(b, &types, &[], None, |b, buffers| _ = steps(b, buffers)).results();
            for (&(column, rows), tile) in stores.iter().zip(written) {
                strip.by_length(b, |b, strip| {
                    self.write_tile(b, column, rows, tile, strip);
                    Vec::new()
                });
            }
            Vec::new()
        });
        tiles.results()
    }

    fn tile_type(&self, column: &Column, side: usize) -> Type {
        Type::tensor(&[Some(side as i64), Some(self.width as i64)], column.memory.ty().element_type())
    }

    fn read_tile(&self, b: Builder, column: &Column, rows: Rows, strip: Strip) -> Value {
        let (source, ty) =
            (self.values.get(column.memory), Type::vector(strip.side, column.memory.ty().element_type()));
        let fill = |b: Builder, buffers: &[Value]| {
            self.for_each_square(b, strip.side, |b, lanes, offsets| {
                let read = |&lane: &Value| {
                    let (offset, mask) = rows.strip(b, lane, strip);
                    Load::build(b, ty, source, offset, mask)
                };
                let steps = shuffle::transpose(b, &lanes.iter().map(read).collect::<Vec<_>>());
                steps
                    .into_iter()
                    .zip(offsets)
                    .for_each(|(step, &offset)| Store::build(b, step, buffers[0], offset, None));
            });
        };
        Build::filled(b, &[self.tile_type(column, strip.side)], &[], None, fill).result(0)
    }

    fn write_tile(&self, b: Builder, column: &Column, rows: Rows, tile: Value, strip: Strip) {
        let (buffer, ty) =
            (self.values.get(column.memory), Type::vector(strip.side, tile.ty().element_type()));
        self.for_each_square(b, strip.side, |b, lanes, offsets| {
            let steps: Vec<_> =
                offsets.iter().map(|&offset| Load::build(b, ty, tile, offset, None)).collect();
            for (row, &lane) in shuffle::transpose(b, &steps).into_iter().zip(lanes) {
                let (offset, mask) = rows.strip(b, lane, strip);
                Store::build(b, row, buffer, offset, mask);
            }
        });
    }

    /// Runs `body` for each `side` lanes of a tile, with their numbers and with where each step has them.
    fn for_each_square(&self, b: Builder, side: usize, body: impl FnOnce(Builder, &[Value], &[Value])) {
        let bounds = [0, self.width, side].map(|bound| b.index(bound as i64));
        For::build(b, bounds, &[], |b, first, _| {
            let every = |step: usize| {
                (0..side).map(|n| b.addi(first, b.index((n * step) as i64))).collect::<Vec<_>>()
            };
            body(b, &every(1), &every(self.width));
            Vec::new()
        });
    }

    fn rows(&self, b: Builder, column: &Column, flags: Option<Value>) -> Rows {
        let lanes = |number: i64| b.splat(b.index(number), self.width);
        let add = |sum, &(atom, factor): &(Value, i64)| {
            b.addi(sum, b.muli(b.resize(self.wide(b, atom), Element::Index), lanes(factor)))
        };
        Rows { starts: as_array(b, column.row.terms().iter().fold(lanes(column.row.constant), add)), flags }
    }
}
