//! Shapes, elements and small arrays.

use arr_dialect::{Array, Cast, Concatenate, Dim, Extent, Extract, Generate, Orient};
use arr_ir as ir;
use arr_transform::{check_extent, check_index};

use super::{Builder, Type, Value};
use crate::Result;

/// An array of at most this many elements, such as an index vector, is put together from its elements, which
/// later selections then fold to.
const SMALL: i64 = 64;
/// Literals are stacked into one literal of at most this many elements. Each `[a, a]` would double it without end.
const LARGEST_LITERAL: i64 = 1 << 16;

impl Builder {
    /// The extents of an array, as `index` values; none for a scalar.
    pub fn extents(&self, value: Value) -> Result<Vec<Value>> {
        let b = self.here()?;
        Ok(Dim::all(b, self.unwrap(value)?).into_iter().map(|extent| self.wrap(extent.value(b))).collect())
    }

    /// `value` with the extents that `ty` states. It is a run-time error if it has others.
    pub fn cast(&self, value: Value, ty: &Type) -> Result<Value> {
        let raw = self.operand(value, ty, |actual| actual.overlaps(ty))?;
        Ok(self.wrap(Cast::build(self.here()?, raw, self.plain_type(ty)?)))
    }

    /// Checks that two values have one shape: now as far as it is known, and at run time otherwise.
    pub fn check_same_shape(&self, first: Value, second: Value) -> Result {
        self.check_shapes_from(0, first, second)
    }

    /// The element at `index`, or with fewer indices than axes the subarray there. An index out of range is a
    /// run-time error.
    pub fn extract(&self, source: Value, index: &[Value]) -> Result<Value> {
        let (b, array, index) = (self.here()?, self.unwrap(source)?, self.indices(index)?);
        let expected = format_args!("at most {} indices for {}", source.rank, Type::of(array.ty()));
        self.expect(index.len() <= source.rank, expected, index.len())?;
        Ok(self.wrap(match index.len() {
            0 => array,
            length if length == source.rank => element(b, array, &index),
            length => {
                let extents = Dim::all(b, array);
                index.iter().zip(&extents).for_each(|(&at, &extent)| check_index(b, at, extent));
                let rest = |b, rest: &[_]| vec![element(b, array, &[&index, rest].concat())];
                Generate::build(b, &extents[length..], rest).result(0)
            }
        }))
    }

    /// An array with `parts`, which have one type and one shape, along a new first axis.
    pub fn stack(&self, parts: &[Value]) -> Result<Value> {
        let (b, first) = (self.here()?, self.first_of(parts)?);
        self.expect_rank(first.rank + 1)?;
        let arrays = self.alike(0, parts)?;
        if let Some(joined) = from_elements(b, &[Some(parts.len() as i64)], 0, &arrays) {
            return Ok(self.wrap(joined));
        }
        let mask: Vec<_> = (0..=first.rank).map(|axis| axis > 0).collect();
        let rows: Vec<_> =
            arrays.iter().map(|&part| Orient::build(b, part, &mask, &[Extent::Static(1)])).collect();
        Ok(self.wrap(Concatenate::build(b, &rows, 0)))
    }

    /// Arrays end to end along the first axis. They have one element type, and agree on the other axes.
    pub fn concatenate(&self, parts: &[Value]) -> Result<Value> {
        let (b, first) = (self.here()?, self.first_of(parts)?);
        self.array_operand(first)?;
        let arrays = self.alike(1, parts)?;
        let length = arrays.iter().try_fold(0i64, |sum, array| sum.checked_add(array.ty().shape()[0]?));
        Ok(self.wrap(
            from_elements(b, &[length], 1, &arrays).unwrap_or_else(|| Concatenate::build(b, &arrays, 0)),
        ))
    }

    fn first_of(&self, parts: &[Value]) -> Result<Value> {
        parts.first().copied().ok_or_else(|| self.error("expected parts, but got none"))
    }

    /// `parts`, checked to have one element type, and one shape from the axis `from` on.
    fn alike(&self, from: usize, parts: &[Value]) -> Result<Vec<ir::Value>> {
        for &part in &parts[1..] {
            let types = format!("{} and {}", self.type_of(parts[0])?, self.type_of(part)?);
            self.expect(part.element == parts[0].element, "parts of one type", types)?;
            self.check_shapes_from(from, parts[0], part)?;
        }
        self.unwrap_all(parts)
    }

    fn check_shapes_from(&self, from: usize, first: Value, second: Value) -> Result {
        let (b, types) = (self.here()?, [self.type_of(first)?, self.type_of(second)?]);
        let rest = |ty: &Type| Type::array(first.element, &ty.shape[from..]);
        let agree = first.rank == second.rank && rest(&types[0]).overlaps(&rest(&types[1]));
        self.expect(agree, "shapes that agree", format_args!("{} and {}", types[0], types[1]))?;
        let (first, second) = (self.unwrap(first)?, self.unwrap(second)?);
        for axis in from..first.ty().rank() {
            check_extent(b, Dim::build(b, first, axis), Dim::build(b, second, axis));
        }
        Ok(())
    }

    pub(super) fn cast_all(&self, what: &str, values: &[Value], types: &[Type]) -> Result<Vec<Value>> {
        self.expect_count(what, types.len(), values.len())?;
        values.iter().zip(types).map(|(&value, ty)| self.cast(value, ty)).collect()
    }

    /// `values` with the types of `models`.
    pub(super) fn cast_like(&self, what: &str, values: &[Value], models: &[Value]) -> Result<Vec<Value>> {
        let types: Result<Vec<_>> = models.iter().map(|&model| self.type_of(model)).collect();
        self.cast_all(what, values, &types?)
    }
}

/// The row-major position of a constant index, if it is within the static shape of `array`.
pub(super) fn offset(array: ir::Value, index: &[ir::Value]) -> Option<usize> {
    let mut axes = index.iter().zip(array.ty().shape());
    let offset = axes.try_fold(0i64, |offset, (at, extent)| {
        let (at, extent) = (at.as_int()?, extent?);
        offset.checked_mul(extent)?.checked_add(at).filter(|_| (0..extent).contains(&at))
    });
    offset.map(|offset| offset as usize)
}

fn element(b: ir::Builder, array: ir::Value, index: &[ir::Value]) -> ir::Value {
    match Array::defining(array).zip(offset(array, index)) {
        Some((literal, offset)) => literal.operand(offset),
        None => Extract::build(b, array, index, false),
    }
}

/// All the elements of `parts`, if each is a literal or small, in the shape `leading` then theirs from `from` on.
fn from_elements(
    b: ir::Builder,
    leading: &[Option<i64>],
    from: usize,
    parts: &[ir::Value],
) -> Option<ir::Value> {
    let is_small = |part: &ir::Value| part.ty().static_size().is_some_and(|size| size <= SMALL);
    let is_listed = |part: &ir::Value| Array::defining(*part).is_some() && from == 0;
    if !parts.iter().all(|part| is_small(part) || is_listed(part)) {
        return None;
    }
    let ty =
        ir::Type::tensor(&[leading, &parts[0].ty().shape()[from..]].concat(), parts[0].ty().element_type());
    // One element for each part is no more than the caller has written.
    if ty.static_size()? > LARGEST_LITERAL.max(parts.len() as i64) {
        return None;
    }
    Some(Array::build(b, ty, &parts.iter().flat_map(|&part| elements(b, part)).collect::<Vec<_>>()))
}

/// The elements of a scalar or of a static array, in row-major order.
fn elements(b: ir::Builder, value: ir::Value) -> Vec<ir::Value> {
    if let Some(literal) = Array::defining(value) {
        return literal.operands();
    }
    let shape: Vec<_> = value.ty().shape().into_iter().flatten().collect();
    let at = |offset: i64| {
        let index = |axis: usize| b.index(offset / shape[axis + 1..].iter().product::<i64>() % shape[axis]);
        if shape.is_empty() {
            value
        } else {
            element(b, value, &(0..shape.len()).map(index).collect::<Vec<_>>())
        }
    };
    (0..value.ty().static_size().unwrap_or_default()).map(at).collect()
}
