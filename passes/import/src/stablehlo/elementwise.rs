//! The ops that work on each element alone.

use arr_dialect::{Extent, Generate};
use arr_ir::{Builder, DataType, Element, Opcode, Predicate, Result, Value};
use arr_transform::{Class, convert};

use super::hlo::Hlo;
use super::scalars::{element, is_listed, listing, unwrap};
use super::{Importer, arithmetic, special};
use crate::bits::{integer_of, reinterpret};
use crate::space;

impl Importer {
    /// What `body` makes of each tuple of the operands' elements. One of rank 0 goes with them all.
    pub fn map(
        &mut self,
        b: Builder,
        operands: &[Value],
        body: impl Fn(Builder, &[Value]) -> Value,
    ) -> Value {
        let operands: Vec<_> = operands.iter().map(|&operand| unwrap(b, operand)).collect();
        let arrays: Vec<_> = operands.iter().copied().filter(|it| it.ty().is_tensor()).collect();
        let Some(first) = arrays.first().map(|array| array.ty()) else { return body(b, &operands) };
        let at = |at: &[Value]| {
            let read = |&it: &Value| if it.ty().is_tensor() { element(b, it, at, true) } else { it };
            body(b, &operands.iter().map(read).collect::<Vec<_>>())
        };
        let are_listed = arrays.iter().all(|&it| is_listed(it) && it.ty().shape() == first.shape());
        let listed = are_listed.then(|| listing(b, first.element_type(), &first.shape(), at)).flatten();
        listed.unwrap_or_else(|| {
            space::map(&mut self.shapes, b, &operands, |b, elements| vec![body(b, elements)])[0]
        })
    }

    /// `array`, which has elements of type `from`, with elements of type `to`.
    pub fn converted(&mut self, b: Builder, array: Value, from: DataType, to: DataType) -> Value {
        if from == to {
            array
        } else {
            super::scalars::wrap(b, self.map(b, &[array], |b, x| convert(b, x[0], from, to)))
        }
    }

    /// One of CHLO's ops whose operands are broadcast as NumPy's are.
    pub fn broadcasting(&mut self, op: &Hlo, name: &str) -> Result<Value> {
        let (b, rank) = (op.b, op.operands.iter().map(|it| it.ty().rank()).max().unwrap_or_default());
        let (mut space, mut all) = (vec![Extent::Static(1); rank], Vec::new());
        for &operand in &op.operands {
            let axes: Vec<_> = match op.op.attr("broadcast_dimensions").filter(|_| operand.ty().rank() < rank)
            {
                Some(_) => op.axis_list("broadcast_dimensions", rank)?,
                None => (rank - operand.ty().rank()..rank).collect(),
            };
            for (&axis, own) in axes.iter().zip(self.shapes.extents(b, operand)) {
                let (own, other) = (own.value(b), space[axis].value(b));
                space[axis] = b.select(b.cmpi(Predicate::Eq, other, b.index(1)), own, other).into();
            }
            all.push((operand, axes));
        }
        let operands = all
            .into_iter()
            .map(|(it, axes)| self.broadcast_to(op, it, axes, &space))
            .collect::<Result<_>>()?;
        self.elementwise(&op.on(operands), name)
    }

    pub fn elementwise(&mut self, op: &Hlo, name: &str) -> Result<Value> {
        let unknown = || op.refuse("arr has no counterpart of it; export the program with it decomposed");
        let ty = *op.takes.last().ok_or_else(unknown)?;
        let (arity, function) = arithmetic::function(op, name, ty)?
            .or_else(|| special::function(name, ty))
            .ok_or_else(unknown)?;
        op.expect_count("operands", arity, op.operands.len())?;
        let (rank, is_condition) = (op.result()?.rank(), |position| name == "select" && position == 0);
        for (position, &operand) in op.operands.iter().enumerate() {
            let wanted = if is_condition(position) { Element::I1.into() } else { ty };
            op.expect(
                op.takes[position] == wanted,
                format_args!("elements of type {wanted}"),
                op.takes[position],
            )?;
            if operand.ty().rank() > 0 {
                op.expect_rank(operand, rank)?;
            }
        }
        Ok(self.map(op.b, &op.operands, function))
    }

    pub fn map_region(&mut self, op: &Hlo) -> Result<Vec<Value>> {
        let ([_], result) = (op.first()?, op.result()?);
        op.operands.iter().try_for_each(|&operand| op.expect_rank(operand, result.rank()))?;
        let body = self.scalar_region(op, 0, &op.operands, &[result])?;
        Ok(vec![self.map(op.b, &op.operands, |b, elements| b.inline(body, elements)[0])])
    }

    /// Where the widths differ, the array of the narrower type has one more axis, in little-endian order.
    pub fn bitcast(&mut self, op: &Hlo) -> Result<Value> {
        let (b, [source], from, to) = (op.b, op.first()?, op.takes.first().copied(), op.gives()?);
        let from = from.expect("an operand");
        let bits = |ty: DataType| integer_of(ty).filter(|_| Class::of(ty) != Class::Boolean);
        if from == to {
            return Ok(source);
        }
        let unfit = || op.refuse(format_args!("expected integers or floats, but got {from} and {to}"));
        let (old, new) = bits(from).zip(bits(to)).ok_or_else(unfit)?;
        let (ty, [old_width, new_width]) =
            (op.result()?.element_type(), [old, new].map(|it| i64::from(it.bits())));
        if old == new {
            return Ok(self.map(b, &[source], |b, x| reinterpret(b, x[0], ty)));
        }
        let (mut space, rank) = (self.shapes.extents(b, source), source.ty().rank());
        if old_width > new_width {
            space.push(Extent::Static(old_width / new_width));
        } else {
            let pieces = Extent::Static(new_width / old_width);
            op.expect(
                space.pop() == Some(pieces),
                format_args!("a last axis of {}", new_width / old_width),
                source.ty(),
            )?;
        }
        let read = |b: Builder, at: &[Value]| reinterpret(b, element(b, source, at, true), b.ty(old));
        let body = |b: Builder, at: &[Value]| {
            let bits = if old_width > new_width {
                let shift = b.resize(b.muli(at[rank], b.index(new_width)), old);
                b.resize(b.binary(Opcode::ShRUI, read(b, &at[..rank]), shift), new)
            } else {
                (0..new_width / old_width).fold(b.zero(b.ty(new)), |all, piece| {
                    let wide = b.convert(Opcode::ExtUI, read(b, &[at, &[b.index(piece)]].concat()), all.ty());
                    b.ori(all, b.binary(Opcode::ShLI, wide, b.int(all.ty(), piece * old_width)))
                })
            };
            vec![reinterpret(b, bits, ty)]
        };
        Ok(self.generate(b, &space, body)[0])
    }

    /// The arrays of what `body` gives at each index of `space`, or the scalars if that has no axis.
    pub fn generate(
        &mut self,
        b: Builder,
        space: &[Extent],
        body: impl FnOnce(Builder, &[Value]) -> Vec<Value>,
    ) -> Vec<Value> {
        if space.is_empty() {
            return body(b, &[]);
        }
        Generate::build(b, space, body)
            .results()
            .into_iter()
            .map(|array| self.shapes.shaped(b, array, space))
            .collect()
    }
}
