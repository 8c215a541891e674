//! Runs an [`Overlap`] in rounds: widen each piece, take several steps with no message, and crop.
//!
//! Each step spoils one more margin at the rim of the widened pieces. After the last, just the rank's own elements are
//! still right.

use crate::footprint::{Margins, Overlap, Site};
use arr_dialect::{Dim, Extent, Extract, Fetch, Generate, Mapped, Reach};
use arr_ir::scf::{For, If};
use arr_ir::{Builder, Element, Mapping, Opcode, Predicate, Shape, Value};

use crate::partition::function::Partitioner;
use crate::partition::piece::{Indices, Piece, retyped};

/// Where the widened pieces lie in the whole.
struct Widened<'a> {
    whole: &'a Mapped,
    starts: Vec<Value>,
    counts: Vec<Extent>,
}

fn widen(b: Builder, local: Value, whole: &Mapped, margins: &Margins) -> Fetch {
    let rank = margins.len();
    let reach = |axis: usize| {
        let (is_cut, [below, above]) = (whole.mapping.ranges[axis].is_some(), margins[axis]);
        let bounds = if is_cut { [-below, above] } else { [0, i64::MAX] };
        let steps = (0..rank).map(|index| i64::from(is_cut && index == axis)).collect();
        Reach { steps, bounds: bounds.map(|bound| b.index(bound)), pointwise: false }
    };
    let fixed = |axis: usize| whole.extents[axis].as_int().filter(|_| whole.mapping.ranges[axis].is_none());
    let (reaches, shape): (Vec<_>, Shape) = (0..rank).map(|axis| (reach(axis), fixed(axis))).unzip();
    Fetch::build(b, local, whole, whole, &reaches, &[shape])
}

impl Partitioner<'_> {
    pub fn overlapped(&mut self, b: Builder, overlap: &Overlap) {
        let Overlap { repeat, margins, .. } = overlap;
        let extents =
            overlap.stages[0].0.extents.iter().map(|extent| self.values.get(extent.value(b))).collect();
        let whole = Mapped { extents, mapping: overlap.mapping.clone() };
        let own = Indices::all(b, self.grid, &whole);
        let local = |array: Value| self.piece(b, array).local;
        let inits: Vec<_> = repeat.inits().into_iter().map(local).collect();
        let fixed: Vec<_> = overlap
            .invariants
            .iter()
            .map(|&array| widen(b, local(array), &whole, margins).result(0))
            .collect();

        let [lower, upper, stride] = repeat.bounds().map(|bound| self.values.get(bound));
        let leap = b.muli(stride, b.int(stride.ty(), overlap.steps));
        let rounds = For::build(b, [lower, upper, leap], &inits, |b, first, pieces| {
            let fetches: Vec<_> = pieces.iter().map(|&piece| widen(b, piece, &whole, margins)).collect();
            let widened = Widened::of(b, &whole, fetches[0]);
            let end = b.addi(first, b.binary(Opcode::MinUI, b.subi(upper, first), leap));
            let windows: Vec<_> = fetches.iter().map(|fetch| fetch.result(0)).collect();
            let steps = For::build(b, [first, end, stride], &windows, |b, time, state| {
                let mut values = self.values.clone();
                values.bind(&overlap.invariants, &fixed);
                values.bind(&repeat.body().args(), &[&[time], state].concat());
                let done = b.resize(b.divui(b.subi(time, first), stride), Element::Index);
                widened.step(b, overlap, done, &mut values, [&fixed, state].concat())
            });
            let crop = |(wide, piece): (Value, &Value)| retyped(b, widened.crop(b, wide, &own), piece.ty());
            steps.results().into_iter().zip(pieces).map(crop).collect()
        });
        for (result, local) in repeat.results().into_iter().zip(rounds.results()) {
            self.bind(b, result, Piece { local, whole: whole.clone() });
        }
    }
}

impl<'a> Widened<'a> {
    fn of(b: Builder, whole: &'a Mapped, fetch: Fetch) -> Self {
        // The limits change no value. They tell later passes how large the numbers are.
        let start = |axis: usize| match whole.mapping.ranges[axis] {
            Some(_) => b.maxsi(
                b.minsi(
                    fetch.start(0, axis),
                    b.subi(whole.extents[axis], Dim::build(b, fetch.result(0), axis).value(b)),
                ),
                b.index(0),
            ),
            None => b.index(0),
        };
        Self {
            whole,
            starts: (0..whole.extents.len()).map(start).collect(),
            counts: Dim::all(b, fetch.result(0)),
        }
    }

    /// Writes the step after `done` others of a round, where the arrays `wide` are widened, and gives what it yields.
    fn step(
        &self,
        b: Builder,
        overlap: &Overlap,
        done: Value,
        values: &mut Mapping,
        mut wide: Vec<Value>,
    ) -> Vec<Value> {
        for op in overlap.repeat.body().body_ops() {
            match overlap.stages.iter().find(|(site, _)| site.op == op) {
                Some((site, margins)) => {
                    let spoilt = |axis: usize, side: usize| {
                        let earlier = b.muli(done, b.index(overlap.margins[axis][side] / overlap.steps));
                        b.addi(earlier, b.index(margins[axis][side]))
                    };
                    let reaching = (0..margins.len()).filter(|&axis| margins[axis] != [0, 0]);
                    let rims: Vec<_> =
                        reaching.map(|axis| (axis, [spoilt(axis, 0), spoilt(axis, 1)])).collect();
                    let results = self.stage(b.located(op.location()), site, &rims, values, &wide);
                    values.bind(&op.results(), &results);
                    wide.extend(results);
                }
                None => _ = values.clone_op(b, op),
            }
        }
        values.get_all(&overlap.repeat.body().yielded())
    }

    /// A point in one of the `rims`, on some axis, could read what is spoilt or missing. It gives zeros.
    fn stage(
        &self,
        b: Builder,
        site: &Site,
        rims: &[(usize, [Value; 2])],
        values: &mut Mapping,
        wide: &[Value],
    ) -> Vec<Value> {
        let (zero, body) = (b.index(0), site.op.body());
        let limits = |&(axis, [below, above]): &(usize, [Value; 2])| {
            let (start, count) = (self.starts[axis], self.counts[axis].value(b));
            let margin = |is_edge, width| b.select(is_edge, zero, width);
            let is_last = b.cmpi(Predicate::Eq, b.addi(start, count), self.whole.extents[axis]);
            (axis, margin(b.cmpi(Predicate::Eq, start, zero), below), b.subi(count, margin(is_last, above)))
        };
        let limits: Vec<_> = rims.iter().map(limits).collect();
        let stage = Generate::build(b, &self.counts, |b, at| {
            let within = |all, &(axis, first, end): &(usize, Value, Value)| {
                b.andi(
                    all,
                    b.andi(b.cmpi(Predicate::Sge, at[axis], first), b.cmpi(Predicate::Slt, at[axis], end)),
                )
            };
            let global: Vec<_> =
                at.iter().zip(&self.starts).map(|(&index, &start)| b.addi(index, start)).collect();
            let zeros = |b: Builder| body.yielded().into_iter().map(|value| b.zero(value.ty())).collect();
            If::build(
                b,
                limits.iter().fold(b.bool(true), within),
                |b| values.clone_body(b, body, &global),
                zeros,
            )
            .results()
        });
        for read in stage.find_all(Extract::of).into_iter().filter(|read| wide.contains(&read.source())) {
            for (axis, index) in read.indices().into_iter().enumerate() {
                read.set_operand(1 + axis, Builder::before(*read).subi(index, self.starts[axis]));
            }
        }
        stage.results()
    }

    fn crop(&self, b: Builder, wide: Value, own: &[Indices]) -> Value {
        let counts: Vec<_> = own.iter().map(|indices| indices.count).collect();
        let element = |b: Builder, at: &[Value]| {
            let position = |axis: usize| b.subi(own[axis].global(b, at[axis]), self.starts[axis]);
            vec![Extract::build(b, wide, &(0..at.len()).map(position).collect::<Vec<_>>(), true)]
        };
        Generate::build(b, &counts, element).result(0)
    }
}
