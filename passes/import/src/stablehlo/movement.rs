//! The ops that make arrays and move their elements, whatever those are.

use arr_dialect::{Affine, Extent};
use arr_ir::{Builder, Element, Opcode, Predicate, Result, Value};
use arr_transform::Class;

use super::Importer;
use super::hlo::Hlo;
use super::scalars::{self, element, is_listed, listing, unwrap};
use crate::linear::{Linear, Number};
use crate::{reshape, space};

/// `offset + step * i`, where `i` is the index along `axis` of a space of `rank`.
pub fn strided(offset: Value, step: Value, axis: usize, rank: usize) -> Linear {
    let mut index = Linear::constant(offset.into(), rank);
    index.steps[axis] = step.into();
    index
}

/// What is put before, after and between the elements of each axis. A negative edge cuts some off.
pub struct Padding {
    pub low: Vec<Value>,
    pub high: Vec<Value>,
    pub interior: Vec<Value>,
}

impl Importer {
    /// The array over `space` of `source` at `indices`.
    pub fn view(&mut self, b: Builder, source: Value, indices: &[Linear], space: &[Extent]) -> Value {
        let at = |at: &[Value]| {
            element(b, source, &indices.iter().map(|index| index.at(b, at)).collect::<Vec<_>>(), false)
        };
        let is_at_hand = is_listed(source)
            || indices.is_empty()
            || space.iter().all(|&extent| extent == Extent::Static(1));
        match is_at_hand.then(|| listing(b, source.ty().element_type(), &Extent::shape(space), at)).flatten()
        {
            Some(list) => list,
            None if indices.is_empty() => space::fill(&mut self.shapes, b, unwrap(b, source), space),
            None => space::read(&mut self.shapes, b, source, indices, space),
        }
    }

    pub fn constant(&mut self, op: &Hlo) -> Result<Value> {
        let (b, ty, data_type) = (op.b, op.result()?, op.gives()?);
        let value =
            op.op.attr("value").filter(|value| value.elements_type().is_some_and(|own| own.signless() == ty));
        let value = value.ok_or_else(|| {
            op.refuse("expected dense elements of its type, or a resource with all its data")
        })?;
        let bytes = value.element_bytes().expect("it has a type");
        let mut elements = bytes.chunks(data_type.bytes()).cycle();
        let mut next = |_: &[Value]| scalars::constant(b, data_type, elements.next().expect("an element"));
        Ok(if bytes.len() == data_type.bytes() && ty.rank() > 0 {
            space::fill(&mut self.shapes, b, next(&[]), &op.result_extents(0)?)
        } else {
            let whole = || {
                b.constant(
                    ty,
                    data_type.is_unsigned().then(|| value.reinterpreted(ty)).flatten().unwrap_or(value),
                )
            };
            listing(b, ty.element_type(), &ty.shape(), next).unwrap_or_else(whole)
        })
    }

    pub fn constant_like(&mut self, op: &Hlo) -> Result<Value> {
        let (b, [model], ty) = (op.b, op.first()?, op.gives()?);
        let (element, value) = (model.ty().element_type(), op.op.attr("value"));
        let scalar = match Class::of(ty) {
            Class::Float => value.and_then(arr_ir::Attr::as_float).map(|it| b.float(element, it)),
            Class::Complex => None,
            _ => value.and_then(arr_ir::Attr::as_int).map(|it| b.int(element, it)),
        };
        let scalar = scalar
            .filter(|_| op.takes[0] == ty)
            .ok_or_else(|| op.refuse("expected a real 'value' of its type"));
        let space = self.shapes.extents(b, model);
        Ok(space::fill(&mut self.shapes, b, scalar?, &space))
    }

    pub fn iota(&mut self, op: &Hlo) -> Result<Value> {
        let (b, space, ty) = (op.b, op.result_extents(0)?, op.gives()?);
        let axis = op.axis("iota_dimension", space.len())?;
        let own = if Class::of(ty).is_integer() { ty } else { Element::I64.into() };
        let number = |number| b.int(b.ty(own.element()), number);
        let steps: Vec<_> = (0..space.len()).map(|other| number((other == axis).into())).collect();
        let integers = self.shapes.shaped(b, Affine::build(b, number(0), &steps, &space), &space);
        Ok(self.converted(b, integers, own, ty))
    }

    pub fn broadcast(&mut self, op: &Hlo) -> Result<Value> {
        let ([source], space) = (op.first()?, op.result_extents(1)?);
        let axes = match op.mnemonic() {
            "broadcast" => (space.len().saturating_sub(source.ty().rank())..space.len()).collect(),
            _ => op.axis_list("broadcast_dimensions", space.len())?,
        };
        self.broadcast_to(op, source, axes, &space)
    }

    /// `source` over `space`, of which its own are these `axes`.
    pub fn broadcast_to(
        &mut self,
        op: &Hlo,
        source: Value,
        axes: Vec<usize>,
        space: &[Extent],
    ) -> Result<Value> {
        let (b, extents, rank) = (op.b, self.shapes.extents(op.b, source), space.len());
        op.expect_count("broadcast dimensions", extents.len(), axes.len())?;
        let mut indices = Vec::new();
        for (&extent, axis) in extents.iter().zip(axes) {
            let (own, wanted) = (extent.value(b), space[axis].value(b));
            // An axis of one element is repeated, and any other must have the extent that it gets.
            let is_whole = arr_analysis::same_extent(extent, self.shapes.canonical(space[axis]));
            let repeats = if is_whole { b.bool(false) } else { b.cmpi(Predicate::Eq, own, b.index(1)) };
            op.expect(
                repeats.as_bool() != Some(false) || is_whole || wanted.as_int().is_none(),
                "extents that agree or are 1",
                source.ty(),
            )?;
            if !is_whole {
                self.shapes.expect_equal(b, b.select(repeats, own, wanted).into(), extent);
            }
            indices.push(strided(b.index(0), b.select(repeats, b.index(0), b.index(1)), axis, rank));
        }
        Ok(self.view(b, source, &indices, space))
    }

    pub fn transpose(&mut self, op: &Hlo) -> Result<Value> {
        let (b, [source]) = (op.b, op.first()?);
        let order = op.axis_list("permutation", source.ty().rank())?;
        op.expect_count("axes in the permutation", source.ty().rank(), order.len())?;
        Ok(self.permuted(b, source, &order))
    }

    /// `source` with its axes in this `order`.
    pub fn permuted(&mut self, b: Builder, source: Value, order: &[usize]) -> Value {
        let extents = self.shapes.extents(b, source);
        let mut indices = vec![Linear::constant(Number::ZERO, order.len()); order.len()];
        order.iter().enumerate().for_each(|(new, &old)| indices[old] = Linear::axis(new, order.len()));
        self.view(b, source, &indices, &order.iter().map(|&old| extents[old]).collect::<Vec<_>>())
    }

    pub fn reverse(&mut self, op: &Hlo) -> Result<Value> {
        let [source] = op.first()?;
        Ok(self.reversed(op.b, source, &op.axis_list("dimensions", source.ty().rank())?))
    }

    /// `source` with each of `axes` backwards.
    pub fn reversed(&mut self, b: Builder, source: Value, axes: &[usize]) -> Value {
        let space = self.shapes.extents(b, source);
        let index = |axis: usize| match axes.contains(&axis) {
            true => strided(b.subi(space[axis].value(b), b.index(1)), b.index(-1), axis, space.len()),
            false => Linear::axis(axis, space.len()),
        };
        self.view(b, source, &(0..space.len()).map(index).collect::<Vec<_>>(), &space)
    }

    pub fn reshape(&mut self, op: &Hlo) -> Result<Value> {
        let (b, [source], space) = (op.b, op.first()?, op.result_extents(1)?);
        let sizes = source.ty().static_size().zip(op.result()?.static_size());
        op.expect(
            sizes.is_none_or(|(old, new)| old == new),
            "as many elements as the result's",
            source.ty(),
        )?;
        let [from, to] = [self.shapes.extents(b, source), space.clone()]
            .map(|all| all.iter().map(|it| it.value(b)).collect::<Vec<_>>());
        let at = |at: &[Value]| {
            let position = arr_transform::linearize(b, at, &to);
            element(b, source, &arr_transform::delinearize(b, position, &from), true)
        };
        let is_at_hand = sizes.is_some_and(|(size, _)| size == 1 || is_listed(source));
        Ok(
            match is_at_hand
                .then(|| listing(b, source.ty().element_type(), &Extent::shape(&space), at))
                .flatten()
            {
                Some(list) => list,
                None if from.is_empty() && sizes.is_some() => self.view(b, source, &[], &space),
                None => reshape::to_extents(&mut self.shapes, b, source, &space),
            },
        )
    }

    pub fn slice(&mut self, op: &Hlo) -> Result<Value> {
        let (b, [source]) = (op.b, op.first()?);
        let rank = source.ty().rank();
        let list = |position, name, least| {
            op.setting((op.mnemonic() != "slice").then_some(position), name, rank, least, None)
        };
        let (starts, limits, steps) =
            (list(1, "start_indices", 0)?, list(2, "limit_indices", 0)?, list(3, "strides", 1)?);
        let count =
            |axis: usize| b.binary(Opcode::CeilDivSI, b.subi(limits[axis], starts[axis]), steps[axis]).into();
        let indices: Vec<_> = (0..rank).map(|axis| strided(starts[axis], steps[axis], axis, rank)).collect();
        Ok(self.view(b, source, &indices, &(0..rank).map(count).collect::<Vec<_>>()))
    }

    pub fn concatenate(&mut self, op: &Hlo) -> Result<Value> {
        let (b, [first]) = (op.b, op.first()?);
        let rank = first.ty().rank();
        let axis = op.axis("dimension", rank)?;
        op.operands.iter().try_for_each(|&part| op.expect_like(part, first, rank))?;
        // Scalars that make a position or a shape.
        let are_single = rank == 1 && op.operands.iter().all(|part| part.ty().static_size() == Some(1));
        let mut parts = op.operands.iter();
        let next =
            |_: &[Value]| element(b, *parts.next().expect("a part for each element"), &[b.index(0)], true);
        let listed = are_single
            .then(|| listing(b, first.ty().element_type(), &[Some(op.operands.len() as i64)], next));
        Ok(listed.flatten().unwrap_or_else(|| space::concatenate(&mut self.shapes, b, &op.operands, axis)))
    }

    pub fn pad(&mut self, op: &Hlo) -> Result<Value> {
        let [source, filler] = op.first()?;
        op.expect_like(filler, source, 0)?;
        let list = |position, name, least| {
            op.setting((op.mnemonic() != "pad").then_some(position), name, source.ty().rank(), least, None)
        };
        let (low, high) = (list(2, "edge_padding_low", i64::MIN)?, list(3, "edge_padding_high", i64::MIN)?);
        let padding = Padding { low, high, interior: list(4, "interior_padding", 0)? };
        Ok(self.padded(op.b, source, unwrap(op.b, filler), &padding))
    }

    pub fn padded(
        &mut self,
        b: Builder,
        source: Value,
        filler: Value,
        Padding { low, high, interior }: &Padding,
    ) -> Value {
        let (extents, [zero, one]) = (self.shapes.extents(b, source), [0, 1].map(|it| b.index(it)));
        if [low, high, interior].into_iter().flatten().all(|amount| amount.as_int() == Some(0)) {
            return source;
        }
        let (mut kept, mut from, mut whole, mut to) = (Vec::new(), Vec::new(), Vec::new(), Vec::new());
        for (axis, extent) in extents.iter().map(|extent| extent.value(b)).enumerate() {
            let step = b.addi(interior[axis], one);
            let [skipped, dropped] =
                [low, high].map(|edge| b.ceildivui(b.maxsi(b.subi(zero, edge[axis]), zero), step));
            let lost = b.addi(skipped, dropped);
            kept.push(
                if lost.as_int() == Some(0) { extent } else { b.maxsi(b.subi(extent, lost), zero) }.into(),
            );
            from.push(strided(skipped, one, axis, extents.len()));
            let gaps = b.muli(b.maxsi(b.subi(extent, one), zero), interior[axis]);
            whole.push(b.addi(extent, b.addi(gaps, b.addi(low[axis], high[axis]))).into());
            to.push(strided(b.addi(low[axis], b.muli(skipped, step)), step, axis, extents.len()));
        }
        let (part, whole) =
            (self.view(b, source, &from, &kept), space::fill(&mut self.shapes, b, filler, &whole));
        space::write(&mut self.shapes, b, part, whole, &to)
    }

    pub fn dimension_size(&mut self, op: &Hlo) -> Result<Value> {
        let (b, [source]) = (op.b, op.first()?);
        let extents = self.shapes.extents(b, source);
        Ok(b.resize(extents[op.axis("dimension", extents.len())?].value(b), Element::I32))
    }
}
