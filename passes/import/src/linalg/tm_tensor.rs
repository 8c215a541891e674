//! The ops that torch-mlir leaves among its `linalg`. Nothing has verified them.

use std::fmt::Display;

use arr_dialect::shape::pick;
use arr_dialect::{Affine, Direction, Extent, Extract, Kind, Reduce, Scan, Settings, Sort, Update};
use arr_ir::scf::types_of;
use arr_ir::{Attr, Block, Builder, Element, FloatPredicate, Op, Opcode, Predicate, Result, Type, Value};
use arr_transform::convert;

use super::structured::{Combiner, may_reorder_floats};
use crate::linear::{Linear, Number};
use crate::shapes::Shapes;
use crate::space;

/// What replaces the results of `op`, unless it is the end of a region.
pub fn import(shapes: &mut Shapes, settings: &Settings, op: Op) -> Result<Option<Vec<Value>>> {
    if op.mnemonic() == "yield" {
        return Ok(None);
    }
    let mut it = Importer { shapes, settings, op, b: Builder::before(op) };
    let (mut inputs, results) = (op.operands(), op.result_types());
    let outputs = inputs.split_off(inputs.len().saturating_sub(results.len()));
    it.expect(types_of(&outputs) == results, "a result like each output")?;
    it.expect(op.operands().iter().all(|it| it.ty().is_tensor()), "tensors")?;
    let values = match (op.mnemonic(), &inputs[..], &outputs[..]) {
        ("attention", &[query, key, value, ref mask @ ..], [_]) if mask.len() <= 1 => {
            vec![it.attention([query, key, value], mask.first().copied())?]
        }
        ("scan", &[input], &[_, start]) => it.scan(input, start)?,
        ("scatter", &[updates, indices], &[target]) => vec![it.scatter(updates, indices, target)?],
        ("sort", [], [_, ..]) => it.sorted(&outputs, outputs.len())?,
        ("topk", [_] | [_, _], &[best, _]) => it.top_k(&inputs, best)?,
        _ => {
            return Err(op.error(
                "cannot be imported: expected attention, scan, scatter, sort or topk, with its operands",
            ));
        }
    };
    let fits = |(value, ty): (&Value, Type)| {
        value.ty().element_type() == ty.element_type() && value.ty().rank() == ty.rank()
    };
    it.expect(values.iter().zip(results).all(fits), "outputs that suit the inputs")?;
    Ok(Some(values))
}

struct Importer<'a> {
    shapes: &'a mut Shapes,
    settings: &'a Settings,
    op: Op,
    b: Builder,
}

impl Importer<'_> {
    fn expect(&self, holds: bool, what: impl Display) -> Result {
        if holds { Ok(()) } else { Err(self.op.error(format_args!("cannot be imported: expected {what}"))) }
    }

    fn axis(&self, array: Value) -> Result<usize> {
        let axis = self.op.attr("dimension").and_then(Attr::as_int).unwrap_or(-1) as usize;
        self.expect(axis < array.ty().rank(), format_args!("a dimension of {}", array.ty())).map(|()| axis)
    }

    /// The region, which takes two elements of each of `arrays`.
    fn body(&self, arrays: &[Value], gives: Type) -> Result<Block> {
        let takes: Vec<_> = arrays.iter().flat_map(|array| [array.ty().element_type(); 2]).collect();
        let ends = |end: Op| end.name() == "tm_tensor.yield" && types_of(&end.operands()) == [gives];
        let fits = matches!(self.op.blocks()[..], [it] if types_of(&it.args()) == takes && it.last().is_some_and(ends));
        self.expect(fits, format_args!("a region that takes two of each element, and yields {gives}"))?;
        Ok(self.op.body())
    }

    /// How a region that combines two elements may be reordered.
    fn kind(&self, body: Block) -> Kind {
        let combiner =
            Combiner::recognise(self.settings, body.arg(0), body.yielded()[0], |it| it == body.arg(0));
        let is_plain = matches!(body.body_ops()[..], [op] if op.operands().contains(&body.arg(1))
            && !matches!(op.opcode(), Opcode::SubF | Opcode::SubI));
        if combiner.is_some() && is_plain { Kind::Commutative } else { Kind::Ordered }
    }

    /// The array over `space` of `array`, whose axes are these of it.
    fn spread(&mut self, array: Value, axes: impl IntoIterator<Item = usize>, space: &[Extent]) -> Value {
        let axes: Vec<_> = axes.into_iter().collect();
        let array =
            self.shapes.expect_extents(self.b, array, &axes.iter().map(|&it| space[it]).collect::<Vec<_>>());
        let indices: Vec<_> = axes.iter().map(|&axis| Linear::axis(axis, space.len())).collect();
        space::read(self.shapes, self.b, array, &indices, space)
    }

    fn map(&mut self, operands: &[Value], body: impl FnOnce(Builder, &[Value]) -> Value) -> Value {
        space::map(self.shapes, self.b, operands, |b, elements| vec![body(b, elements)])[0]
    }

    /// `array` reduced along its last axis.
    fn total(&mut self, array: Value, opcode: Opcode, start: f64) -> Value {
        let (b, space) = (self.b, self.shapes.extents(self.b, array));
        let is_free = opcode != Opcode::AddF || may_reorder_floats(self.settings, self.op);
        let (kind, start) = (
            if is_free { Kind::Commutative } else { Kind::Ordered },
            b.float(array.ty().element_type(), start),
        );
        let mask = arr_symmetry::mask::only(space.len() - 1, space.len());
        let total =
            Reduce::build(b, kind, &mask, &[array], &[start], |b, x, y| vec![b.binary(opcode, x[0], y[0])]);
        self.shapes.shaped(b, total.result(0), &space[..space.len() - 1])
    }

    /// The product of each matrix of `left` with one of `right`, or with its transpose.
    fn product(&mut self, left: Value, right: Value, is_transposed: bool) -> Value {
        let (mut space, rows) = (self.shapes.extents(self.b, left), left.ty().rank() - 2);
        space.insert(rows + 1, self.shapes.extents(self.b, right)[rows + usize::from(!is_transposed)]);
        let own = if is_transposed { [rows + 1, rows + 2] } else { [rows + 2, rows + 1] };
        let factors = [
            self.spread(left, (0..=rows).chain([rows + 2]), &space),
            self.spread(right, (0..rows).chain(own), &space),
        ];
        let terms = self.map(&factors, |b, x| b.binary(Opcode::MulF, x[0], x[1]));
        self.total(terms, Opcode::AddF, 0.0)
    }

    /// `softmax(scale · Q Kᵀ + mask) V`, which is 0 in a row that is all masked.
    fn attention(&mut self, arrays: [Value; 3], mask: Option<Value>) -> Result<Value> {
        let (b, ty) = (self.b, arrays[0].ty());
        let is_alike =
            |it: &Value| it.ty().rank() == ty.rank() && it.ty().element_type() == ty.element_type();
        self.expect(
            ty.rank() >= 2 && ty.is_real() && arrays.iter().all(is_alike),
            "three like arrays of float matrices",
        )?;
        let given = ty.data_type().expect("it is real");
        let working = given.as_half().map_or(given, |_| Element::F32.into());
        let real = Type::of_data(b.context(), working);
        let [query, key, value] = arrays.map(|it| self.map(&[it], |b, x| convert(b, x[0], given, working)));

        let depth = self.shapes.extents(b, query)[ty.rank() - 1].value(b);
        let scale = match self.op.attr("scale").and_then(Attr::as_float) {
            Some(scale) => b.float(real, scale),
            None => b.unary(Opcode::Rsqrt, convert(b, depth, Element::Index.into(), working)),
        };
        let scores = self.product(query, key, true);
        let mut scores = self.map(&[scores, scale], |b, x| b.binary(Opcode::MulF, x[0], x[1]));
        let space = self.shapes.extents(b, scores);
        if let Some(mask) = mask {
            let is_boolean = mask.ty().element() == Some(Element::I1);
            self.expect(
                mask.ty().rank() == ty.rank() && (is_boolean || mask.ty().is_real()),
                "a mask for each score",
            )?;
            let wanted = |(own, &all)| if own == Some(1) { Extent::Static(1) } else { all };
            let wanted: Vec<_> = mask.ty().shape().into_iter().zip(&space).map(wanted).collect();
            let mask = self.shapes.expect_extents(b, mask, &wanted);
            let index = |(axis, extent)| match extent {
                Some(1) => Linear::constant(Number::ZERO, space.len()),
                _ => Linear::axis(axis, space.len()),
            };
            let indices: Vec<_> = mask.ty().shape().into_iter().enumerate().map(index).collect();
            let (own, mask) = (
                mask.ty().data_type().expect("it is checked"),
                space::read(self.shapes, b, mask, &indices, &space),
            );
            scores = self.map(&[scores, mask], |b, x| match is_boolean {
                true => b.select(x[1], x[0], b.float(real, f64::NEG_INFINITY)),
                false => b.binary(Opcode::AddF, x[0], convert(b, x[1], own, working)),
            });
        }
        let least = if working.bytes() == 4 { f32::MIN.into() } else { f64::MIN };
        let greatest = self.total(scores, Opcode::MaxNumF, least);
        let greatest = self.spread(greatest, 0..space.len() - 1, &space);
        let weights =
            self.map(&[scores, greatest], |b, x| b.unary(Opcode::Exp, b.binary(Opcode::SubF, x[0], x[1])));
        let (sums, result) = (self.total(weights, Opcode::AddF, 0.0), self.product(weights, value, false));
        let space = self.shapes.extents(b, result);
        let sums = self.spread(sums, 0..space.len() - 1, &space);
        Ok(self.map(&[result, sums], |b, x| {
            let divisor = b.select(b.cmpf(FloatPredicate::Oeq, x[1], b.zero(real)), b.float(real, 1.0), x[1]);
            convert(b, b.binary(Opcode::DivF, x[0], divisor), working, given)
        }))
    }

    /// The running results, and the last of them. An inclusive scan leaves `start` out of both, unless a row is too short to combine anything.
    fn scan(&mut self, input: Value, start: Value) -> Result<Vec<Value>> {
        let (b, axis, element) = (self.b, self.axis(input)?, input.ty().element_type());
        let (body, space) = (self.body(&[input], element)?, self.shapes.extents(b, input));
        let is_alike = start.ty().element_type() == element && start.ty().rank() + 1 == space.len();
        self.expect(is_alike, "a start for each row")?;
        let others = arr_symmetry::mask::only(axis, space.len());
        let rows = pick(&space, &others, false);
        let start = self.shapes.expect_extents(b, start, &rows);

        // The first term of a row is the first result, so each says whether it is that.
        let (is_inclusive, kind) =
            (self.op.attr("inclusive").and_then(Attr::as_int) != Some(0), self.kind(body));
        let identity =
            arr_transform::identities_of(b, body).filter(|_| is_inclusive && kind == Kind::Commutative);
        let running = if let Some(identity) = identity {
            Scan::build(b, kind, (axis, Direction::default()), &[input], &identity, |b, x, y| {
                b.inline(body, &[x[0], y[0]])
            })
        } else {
            let terms = arr_dialect::Generate::build(b, &space, |b, at| {
                let (is_first, mut from) = (b.cmpi(Predicate::Eq, at[axis], b.index(0)), at.to_vec());
                from[axis] = b.maxsi(b.subi(at[axis], b.index((!is_inclusive).into())), b.index(0));
                let [term, start] = [(input, from), (start, pick(at, &others, false))]
                    .map(|(it, at)| Extract::build(b, it, &at, true));
                vec![if is_inclusive { term } else { b.select(is_first, start, term) }, is_first]
            });
            let inits = [b.zero(element), b.bool(false)];
            Scan::build(
                b,
                Kind::Ordered,
                (axis, Direction::default()),
                &terms.results(),
                &inits,
                |b, x, y| {
                    let combined = |b: Builder| b.inline(body, &[x[0], y[0]]);
                    vec![arr_ir::scf::If::build(b, y[1], |_| vec![y[0]], combined).result(0), y[1]]
                },
            )
        };
        let (running, length) = (self.shapes.shaped(b, running.result(0), &space), space[axis].value(b));
        let last = |b: Builder, at: &[Value]| {
            let whole = [&at[..axis], &[b.subi(length, b.index(1))], &at[axis..]].concat();
            let [last, given] = [(running, whole), (start, at.to_vec())]
                .map(|(it, at)| move |b: Builder| vec![Extract::build(b, it, &at, true)]);
            arr_ir::scf::If::build(b, b.cmpi(Predicate::Sgt, length, b.index(1)), last, given).results()
        };
        Ok(vec![running, arr_dialect::Generate::build(b, &rows, last).result(0)])
    }

    fn scatter(&mut self, updates: Value, indices: Value, target: Value) -> Result<Value> {
        let (b, element, rank) = (self.b, target.ty().element_type(), target.ty().rank());
        let (body, space) = (self.body(&[target], element)?, self.shapes.extents(b, updates));
        let axes = self.op.attr("dimension_map").and_then(Attr::as_ints).unwrap_or_default();
        let is_indexed = |axis: usize| axes.contains(&(axis as i64)) || axis + space.len() > rank;
        let fits = updates.ty().element_type() == element
            && (1..=rank + 1).contains(&space.len())
            && matches!(indices.ty().shape()[..], [_, Some(depth)] if depth == axes.len() as i64)
            && indices.ty().element().is_some_and(|it| !it.is_float())
            && axes.iter().all(|axis| (0..rank as i64).contains(axis))
            && (0..rank).all(is_indexed);
        self.expect(fits, "a row of indices for each update, as 'dimension_map' says")?;
        let indices = self.shapes.expect_extents(b, indices, &[space[0], Extent::Static(axes.len() as i64)]);
        let assign = |b: Builder, at: &[Value]| {
            let mut position = [&vec![b.index(0); rank + 1 - at.len()], &at[1..]].concat();
            for (column, &axis) in axes.iter().enumerate() {
                let start = Extract::build(b, indices, &[at[0], b.index(column as i64)], true);
                position[axis as usize] = b.addi(position[axis as usize], b.resize(start, Element::Index));
            }
            (Extract::build(b, updates, at, true), position)
        };
        let combiner = b.region(&[element; 2], Opcode::ArrYield, |b, x| b.inline(body, &[x[1], x[0]]));
        let update = Update::build(b, target, &space, assign).combining((self.kind(body), false), combiner);
        let extents = self.shapes.extents(b, target);
        Ok(self.shapes.shaped(b, update.result(0), &extents))
    }

    /// `arrays`, sorted by a region on the first `keys` of them. It says whether two are in order, and may or may not count
    /// equal ones as that.
    fn sorted(&mut self, arrays: &[Value], keys: usize) -> Result<Vec<Value>> {
        let (b, axis, space) = (self.b, self.axis(arrays[0])?, self.shapes.extents(self.b, arrays[0]));
        self.expect(arrays.iter().all(|it| it.ty().rank() == space.len()), "arrays of one rank")?;
        let body = self.body(&arrays[..keys], b.ty(Element::I1))?;
        let arrays: Vec<_> = arrays.iter().map(|&it| self.shapes.expect_extents(b, it, &space)).collect();
        let sort = Sort::build(b, &arrays, axis, |b, these, those| {
            let pairs = |x: &[Value], y: &[Value]| {
                x.iter().zip(y).take(keys).flat_map(|(&x, &y)| [x, y]).collect::<Vec<_>>()
            };
            let in_order = b.inline(body, &pairs(these, those))[0];
            strictly(b, in_order)
                .unwrap_or_else(|| b.andi(in_order, b.noti(b.inline(body, &pairs(those, these))[0])))
        });
        Ok(sort.results().into_iter().map(|it| self.shapes.shaped(b, it, &space)).collect())
    }

    fn top_k(&mut self, inputs: &[Value], best: Value) -> Result<Vec<Value>> {
        let (b, axis, mut space) = (self.b, self.axis(inputs[0])?, self.shapes.extents(self.b, inputs[0]));
        self.expect(best.ty().rank() == space.len(), "outputs that suit the inputs")?;
        let number = |number: bool| b.int(b.ty(Element::I32), number.into());
        let steps: Vec<_> = (0..space.len()).map(|other| number(other == axis)).collect();
        let positions =
            inputs.get(1).copied().unwrap_or_else(|| Affine::build(b, number(false), &steps, &space));
        let sorted = self.sorted(&[inputs[0], positions], 1)?;
        space[axis] = self.shapes.extents(b, best)[axis];
        let identity: Vec<_> = (0..space.len()).map(|axis| Linear::axis(axis, space.len())).collect();
        Ok(sorted.into_iter().map(|it| space::read(self.shapes, b, it, &identity, &space)).collect())
    }
}

/// A comparison, with equal operands left out. As in PyTorch, a NaN is greater than any number.
fn strictly(b: Builder, in_order: Value) -> Option<Value> {
    use {FloatPredicate as F, Predicate as P};
    let &[x, y] = &in_order.def()?.operands()[..] else { return None };
    let key = |x: Value| {
        let usual = b.select(b.cmpf(F::Oeq, x, b.zero(x.ty())), b.zero(x.ty()), x);
        let usual = b.select(b.cmpf(F::Uno, x, x), b.float(x.ty(), f64::NAN), usual);
        Some(crate::bits::total_order(b, x.ty().data_type()?, usual))
    };
    Some(match (P::of(in_order.def()?), F::of(in_order.def()?)) {
        (Some(P::Slt | P::Sle), _) => b.cmpi(P::Slt, x, y),
        (Some(P::Sgt | P::Sge), _) => b.cmpi(P::Sgt, x, y),
        (Some(P::Ult | P::Ule), _) => b.cmpi(P::Ult, x, y),
        (Some(P::Ugt | P::Uge), _) => b.cmpi(P::Ugt, x, y),
        (_, Some(F::Olt | F::Ole | F::Ult | F::Ule)) => b.cmpi(P::Slt, key(x)?, key(y)?),
        (_, Some(F::Ogt | F::Oge | F::Ugt | F::Uge)) => b.cmpi(P::Sgt, key(x)?, key(y)?),
        _ => return None,
    })
}
