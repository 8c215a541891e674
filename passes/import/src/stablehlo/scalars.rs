//! StableHLO has only tensors. Those of rank 0, and the short lists of integers that are positions and shapes, are kept
//! as an `arr.array` of scalars, which whatever reads them sees through.

use arr_dialect::{Array, Cast, Extent, Extract};
use arr_ir::{Builder, DataType, Element, Opcode, Result, Type, Value};
use arr_transform::{Class, convert};

use super::hlo::Hlo;
use crate::space::fill_value;

/// A position or a shape is seldom longer.
const SHORT: i64 = 8;
/// How far the arithmetic of an extent is followed.
const DEPTH: usize = 8;

/// An array of rank 0 for a scalar, and an array as it is.
pub fn wrap(b: Builder, value: Value) -> Value {
    if value.ty().is_tensor() { value } else { Array::build(b, Type::tensor(&[], value.ty()), &[value]) }
}

/// The inverse of [`wrap`].
pub fn unwrap(b: Builder, array: Value) -> Value {
    if array.ty().is_tensor() && array.ty().rank() == 0 { element(b, array, &[], true) } else { array }
}

/// The type that [`unwrap`] gives.
pub fn unwrapped(ty: Type) -> Type {
    if ty.rank() == 0 { ty.element_type() } else { ty }
}

pub fn element(b: Builder, array: Value, index: &[Value], in_bounds: bool) -> Value {
    let offset = index.iter().zip(array.ty().shape()).try_fold(0i64, |offset, (at, extent)| {
        let (at, extent) = (at.as_int()?, extent?);
        (0..extent).contains(&at).then(|| offset.wrapping_mul(extent).wrapping_add(at))
    });
    let listed = Array::defining(array).zip(offset).map(|(list, offset)| list.operand(offset as usize));
    let filled =
        fill_value(array).filter(|_| (in_bounds || offset.is_some()) && Cast::defining(array).is_none());
    listed.or(filled).unwrap_or_else(|| Extract::build(b, array, index, in_bounds))
}

/// Whether the elements of `array` are at hand.
pub fn is_listed(array: Value) -> bool {
    Array::defining(array).is_some() || fill_value(array).is_some()
}

/// The array of what `make` gives at each index, if it has rank 0 or is a short list of integers.
pub fn listing(
    b: Builder,
    element: Type,
    shape: &[Option<i64>],
    mut make: impl FnMut(&[Value]) -> Value,
) -> Option<Value> {
    let ty = Type::tensor(shape, element);
    let is_integer = Class::of(ty.data_type()?).is_integer();
    let size =
        ty.static_size().filter(|size| shape.is_empty() || is_integer && (1..=SHORT).contains(size))?;
    let extents: Vec<_> = shape.iter().flatten().map(|&extent| b.index(extent)).collect();
    let elements: Vec<_> =
        (0..size).map(|at| make(&arr_transform::delinearize(b, b.index(at), &extents))).collect();
    Some(Array::build(b, Type::tensor(shape, elements[0].ty()), &elements))
}

/// The scalar of type `ty` that has these bytes.
pub fn constant(b: Builder, ty: DataType, bytes: &[u8]) -> Value {
    if ty.is_complex() {
        let (real, imaginary) = bytes.split_at(bytes.len() / 2);
        return b.complex([real, imaginary].map(|part| constant(b, ty.element().into(), part)));
    }
    let (bits, signless) = (
        bytes.iter().rev().fold(0, |bits, &byte| bits << 8 | u64::from(byte)),
        Type::of_data(b.context(), ty).signless(),
    );
    match (ty.as_half(), ty.element()) {
        (Some(half), _) => b.float(signless, half.decode(bits as u16).into()),
        (_, Element::F32) => b.float(signless, f32::from_bits(bits as u32).into()),
        (_, Element::F64) => b.float(signless, f64::from_bits(bits)),
        _ => b.int(signless, bits as i64),
    }
}

/// An integer of type `ty` as an `index`. One that is too large stays so.
pub fn index(b: Builder, integer: Value, ty: DataType) -> Value {
    let integer = if ty == DataType::U64 {
        b.binary(Opcode::MinUI, integer, b.int(integer.ty(), i64::MAX))
    } else {
        integer
    };
    convert(b, integer, ty, Element::Index.into())
}

/// A number that was computed from extents, computed from them as an `index`, so that it is seen to equal others.
fn size(b: Builder, integer: Value, depth: usize) -> Value {
    let operand = |op: arr_ir::Op, position| size(b, op.operand(position), depth - 1);
    match integer
        .def()
        .filter(|_| depth > 0 && integer.ty().element() != Some(Element::Index))
        .map(|op| (op.opcode(), op))
    {
        Some((Opcode::IndexCast | Opcode::ExtSI | Opcode::TruncI, op))
            if op.operand(0).ty().element() != Some(Element::I1) =>
        {
            operand(op, 0)
        }
        Some((opcode @ (Opcode::AddI | Opcode::SubI | Opcode::MulI | Opcode::MaxSI | Opcode::MinSI), op)) => {
            b.binary(opcode, operand(op, 0), operand(op, 1))
        }
        _ => b.resize(integer, Element::Index),
    }
}

impl Hlo {
    pub fn expect_integers(&self, position: usize) -> Result {
        self.expect(Class::of(self.takes[position]).is_integer(), "integers", self.operands[position].ty())
    }

    /// The operand at `position`, which has `count` extents or offsets in row-major order.
    pub fn sizes(&self, position: usize, count: usize) -> Result<Vec<Value>> {
        self.expect(position < self.operands.len(), format_args!("an operand #{position}"), "none")?;
        self.expect_integers(position)?;
        let (b, list) = (self.b, self.operands[position]);
        self.expect(
            list.ty().static_size() == Some(count as i64),
            format_args!("{count} integers"),
            list.ty(),
        )?;
        let extents: Vec<_> = list.ty().shape().into_iter().flatten().map(|extent| b.index(extent)).collect();
        let at = |offset| element(b, list, &arr_transform::delinearize(b, b.index(offset), &extents), true);
        let convert = |it| {
            if self.takes[position].is_unsigned() {
                index(b, it, self.takes[position])
            } else {
                size(b, it, DEPTH)
            }
        };
        Ok((0..count as i64).map(at).map(convert).collect())
    }

    /// The extents of the last result: from its type or, if it has dynamic ones, from the operand at `position`.
    pub fn result_extents(&self, position: usize) -> Result<Vec<Extent>> {
        let shape = self.result()?.shape();
        if let Some(extents) = shape.iter().map(|extent| extent.map(Extent::Static)).collect() {
            return Ok(extents);
        }
        let given = self.sizes(position, shape.len())?;
        Ok(shape
            .into_iter()
            .zip(given)
            .map(|(fixed, given)| fixed.map_or(given.into(), Extent::Static))
            .collect())
    }

    /// The operand at `position` if the op is `dynamic`, and otherwise the attribute `name`.
    pub fn setting(
        &self,
        dynamic: Option<usize>,
        name: &str,
        count: usize,
        least: i64,
        default: Option<i64>,
    ) -> Result<Vec<Value>> {
        match dynamic {
            Some(position) => self.sizes(position, count),
            None => Ok(self
                .numbers(name, count, least, default)?
                .into_iter()
                .map(|it| self.b.index(it))
                .collect()),
        }
    }
}
