//! The ops that every level uses, and the two `arith` ops that may give an array.

use arr_array::{Array, Element};
use arr_dialect::{self as arr, Cast, Check, Dim};
use arr_ir::{Attr, Type};

use super::{Decoded, action, single};
use crate::decode::{Site, unsupported_because};
use crate::fault::{Result, require, require_extent};
use crate::tensor::{Filling, Tensor};
use crate::value::{Number, Value, Values, element_of, integer};

fn static_extents(ty: Type) -> Vec<i64> {
    ty.shape().into_iter().flatten().collect()
}

pub fn dim(site: &mut Site, op: Dim) -> Decoded {
    let (source, axis) = (site.slot(op.source()), op.axis());
    single(move |frame| Ok(integer(Element::Index, frame[source].array().extents()[axis])))
}

pub fn cast(site: &mut Site, op: Cast) -> Decoded {
    let (source, shape) = (site.slot(op.source()), op.result(0).ty().shape());
    single(move |frame| {
        for (expected, &actual) in shape.iter().zip(frame[source].array().extents()) {
            require_extent(expected.unwrap_or(actual), actual)?;
        }
        Ok(frame[source].clone())
    })
}

/// An op that changes only the type. The facts of its result are checked as those of any value are.
pub fn coerce(site: &mut Site) -> Decoded {
    let source = site.slot(site.op.operand(0));
    single(move |frame| Ok(frame[source].clone()))
}

pub fn array(site: &mut Site, op: arr::Array) -> Decoded {
    let (elements, ty) = (site.operands(), op.result(0).ty());
    let (element, extents) = (element_of(ty), static_extents(ty));
    single(move |frame| {
        let mut array = Filling::new(element, &extents)?;
        elements.iter().for_each(|&slot| array.push(frame[slot].scalar()));
        Ok(Tensor::new(array.finish()))
    })
}

pub fn check(site: &mut Site, op: Check) -> Decoded {
    let (condition, values, message) = (site.slot(op.condition()), site.slots(&op.values()), op.message());
    action(move |frame| {
        require(frame[condition].scalar().is_true(), message, &frame.integers(&values))?;
        Ok(Values::new())
    })
}

/// `arith.select` with a scalar condition.
pub fn choose(site: &mut Site) -> Decoded {
    let [condition, then, otherwise] = [0, 1, 2].map(|i| site.slot(site.op.operand(i)));
    single(move |frame| Ok(frame[if frame[condition].scalar().is_true() { then } else { otherwise }].clone()))
}

pub fn constant(site: &mut Site) -> Decoded {
    let (op, ty) = (site.op, site.op.result(0).ty());
    // As the one element of a splat, a scalar keeps its bits, even those of a signalling NaN.
    let splat = |scalar| Attr::elements(Type::tensor(&[], ty), &[scalar]);
    let elements = op.attr("value").map(|value| if ty.is_tensor() { value } else { splat(value) });
    let bytes = elements.and_then(Attr::element_bytes);
    let bytes = bytes.ok_or_else(|| unsupported_because(op, "its elements are not dense, or are missing"))?;
    let value = from_bytes(ty, &bytes).map_err(|fault| fault.into_error(op.location()))?;
    single(move |_| Ok(value.clone()))
}

/// A value of type `ty`, from all its elements or from one that fills it.
fn from_bytes(ty: Type, bytes: &[u8]) -> Result<Value> {
    let (element, extents) = (element_of(ty), static_extents(ty));
    if bytes.len() != element.bytes() {
        let shape: Vec<_> = extents.iter().map(|&extent| extent as usize).collect();
        return Ok(Tensor::new(Array::from_bytes(element, &shape, bytes)?).into());
    }
    let one = Tensor::new(Array::from_bytes(element, &[], bytes)?);
    Ok(if ty.is_tensor() {
        one.oriented(&vec![false; ty.rank()], &extents).into()
    } else {
        one.at(&[]).into()
    })
}
