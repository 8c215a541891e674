//! Shapes, elements and small arrays.

use arr_dialect::{Array, Cast, Concatenate, Dim, Extent, Extract, Generate, Orient, Replace};
use arr_ir::{self as ir, Attr, Predicate};
use arr_transform::{check_extent, check_index};

use super::scalar::with_sign;
use super::{Builder, Type, Value};
use crate::{Element, Result, View};

/// An array of at most this many elements, such as an index vector, is put together from its elements, which
/// later selections then fold to.
const SMALL: i64 = 64;
/// Literals are stacked into one literal of at most this many elements. Each `[a, a]` would double it without end.
const LARGEST_LITERAL: i64 = 1 << 16;

impl Builder {
    /// A copy of `values`, which may have any data type and any rank.
    pub fn array_constant<'a>(&self, values: impl Into<View<'a>>) -> Result<Value> {
        let (b, values) = (self.here()?, values.into());
        let shape: Vec<_> =
            values.data_type().value_shape(values.shape()).iter().copied().map(Some).collect();
        let ty = self.plain_type(&Type::of_data(values.data_type(), &shape))?;
        let ty = ir::Type::tensor(&ty.shape(), ty.element_type());
        let truth = |&byte: &u8| Attr::int(b.ty(Element::I1), (byte != 0).into());
        let elements = match values.element() {
            // MLIR packs them into bits.
            Element::I1 => Attr::elements(ty, &values.bytes().iter().map(truth).collect::<Vec<_>>()),
            _ => Attr::from_bytes(ty.signless(), values.bytes()),
        };
        self.array_or_scalar(with_sign(b, b.constant(ty.signless(), elements), ty))
    }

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
        self.check_shapes_but(None, first, second)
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
        let arrays = self.alike(None, parts)?;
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
        self.concatenate_along(0, parts)
    }

    /// The same, along any `axis`.
    pub fn concatenate_along(&self, axis: usize, parts: &[Value]) -> Result<Value> {
        let (b, first) = (self.here()?, self.first_of(parts)?);
        self.array_operand(first)?;
        self.expect_axis(axis, first.rank)?;
        let arrays = self.alike(Some(axis), parts)?;
        let length = arrays.iter().try_fold(0i64, |sum, array| sum.checked_add(array.ty().shape()[0]?));
        let listed = (axis == 0).then(|| from_elements(b, &[length], 1, &arrays)).flatten();
        Ok(self.wrap(listed.unwrap_or_else(|| Concatenate::build(b, &arrays, axis))))
    }

    /// The elements of `source`, in row-major order, with other `extents`. It is a run-time error if their numbers
    /// differ.
    pub fn reshape(&self, source: Value, extents: &[Value]) -> Result<Value> {
        let (b, array, new) = (self.here()?, self.unwrap(source)?, self.space(extents)?);
        let old = Dim::all(b, array);
        // The axes at either end that stay need no division.
        let is_same = |&(&x, &y): &(&Extent, &Extent)| arr_analysis::same_extent(x, y);
        let lead = old.iter().zip(&new).take_while(is_same).count();
        let trail = old[lead..].iter().rev().zip(new[lead..].iter().rev()).take_while(is_same).count();
        let [from, to] = [&old, &new]
            .map(|all| all[lead..all.len() - trail].iter().map(|it| it.value(b)).collect::<Vec<_>>());
        let [has, wanted] =
            [&old, &new].map(|all| all.iter().fold(b.index(1), |size, it| b.muli(size, it.value(b))));
        let (agree, counts) = (self.wrap(b.cmpi(Predicate::Eq, has, wanted)), self.wrap_all(&[has, wanted]));
        self.check(agree, "cannot reshape {} elements into {}", &counts)?;
        let read = |b: ir::Builder, at: &[ir::Value]| {
            let joined = arr_transform::linearize(b, &at[lead..], &to);
            let index = [&at[..lead], &arr_transform::delinearize(b, joined, &from), &at[at.len() - trail..]]
                .concat();
            if index.is_empty() { array } else { Extract::build(b, array, &index, false) }
        };
        Ok(self.wrap(match new[..] {
            [] => read(b, &[]),
            _ => Generate::build(b, &new, |b, at| vec![read(b, at)]).result(0),
        }))
    }

    /// `source` with `value` as its element or its subarray at `position`; a scalar fills a subarray. This is in place
    /// when nothing else needs the source. A position out of range is a run-time error, and so is another shape.
    pub fn replace(&self, source: Value, position: &[Value], value: Value) -> Result<Value> {
        let (b, array, position) = (self.here()?, self.array_operand(source)?, self.indices(position)?);
        let ty = Type::of(array.ty());
        let expected = format_args!("at most {} indices for {ty}", source.rank);
        self.expect(position.len() <= source.rank, expected, position.len())?;
        let part = Type::of_data(source.data_type, &ty.shape[position.len()..]);
        let fits = |ty: &Type| ty.overlaps(&part) || *ty == Type::of_data(source.data_type, &[]);
        let new = self.operand(value, &part, fits)?;
        for axis in 0..value.rank {
            check_extent(b, Dim::build(b, array, position.len() + axis), Dim::build(b, new, axis));
        }
        let replaced = Replace::build(b, array, &position, new);
        Ok(self.wrap(Cast::build(b, replaced, array.ty())))
    }

    fn first_of(&self, parts: &[Value]) -> Result<Value> {
        parts.first().copied().ok_or_else(|| self.error("expected parts, but got none"))
    }

    /// `parts`, checked to have one element type, and one shape but for the axis `free`.
    fn alike(&self, free: Option<usize>, parts: &[Value]) -> Result<Vec<ir::Value>> {
        for &part in &parts[1..] {
            let types = format!("{} and {}", self.type_of(parts[0])?, self.type_of(part)?);
            self.expect(part.data_type == parts[0].data_type, "parts of one type", types)?;
            self.check_shapes_but(free, parts[0], part)?;
        }
        self.unwrap_all(parts)
    }

    fn check_shapes_but(&self, free: Option<usize>, first: Value, second: Value) -> Result {
        let (b, types) = (self.here()?, [self.type_of(first)?, self.type_of(second)?]);
        let axes = (0..first.rank).filter(|&axis| Some(axis) != free);
        let may_agree =
            |axis: usize| types[0].shape[axis].zip(types[1].shape[axis]).is_none_or(|(x, y)| x == y);
        let agree = first.rank == second.rank && axes.clone().all(may_agree);
        self.expect(agree, "shapes that agree", format_args!("{} and {}", types[0], types[1]))?;
        let (first, second) = (self.unwrap(first)?, self.unwrap(second)?);
        axes.for_each(|axis| check_extent(b, Dim::build(b, first, axis), Dim::build(b, second, axis)));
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
