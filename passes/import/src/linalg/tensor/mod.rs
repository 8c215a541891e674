//! The ops that make, measure and rearrange tensors.

mod gather;
mod pack;
mod reshape;
mod slice;

use arr_dialect::{Array, Check, Extent, Extract, Orient, fault};
use arr_ir::{Builder, Op, Opcode, Predicate, Result, Value};

use crate::linalg::structured::Body;
use crate::linalg::{elementwise, is_array};
use crate::shapes::{Shapes, sharpest};
use crate::space;

/// What replaces the result of a `tensor` op, or of a `linalg` op that is not structured.
pub fn import(shapes: &mut Shapes, op: Op) -> Result<Value> {
    let (b, operands) = (Builder::before(op), op.operands());
    let ty = || op.result(0).ty();
    Ok(match op.opcode() {
        Opcode::AllocTensor if !op.segment(1).is_empty() => op.segment(1)[0],
        Opcode::Empty | Opcode::AllocTensor => {
            space::fill(shapes, b, b.zero(ty().element_type()), &result_extents(op, &operands))
        }
        Opcode::Splat => space::fill(shapes, b, operands[0], &result_extents(op, &operands[1..])),
        Opcode::FromElements => Array::build(b, ty(), &operands),
        Opcode::TensorGenerate => generate(shapes, op, &result_extents(op, &operands)),
        Opcode::TensorRank => b.index(operands[0].ty().rank() as i64),
        Opcode::TensorDim => dim(b, &shapes.extents(b, operands[0]), operands[1]),
        Opcode::TensorCast => operands[0],
        Opcode::TensorBitcast => elementwise::map(shapes, op, |b| b.op(Opcode::Bitcast))[0],
        Opcode::TensorExtract => Extract::build(b, sharpest(operands[0]), &operands[1..], false),
        Opcode::TensorInsert => {
            space::update(shapes, b, operands[1], &[], |_, _| (operands[0], operands[2..].to_vec()))
        }
        Opcode::Concat => space::concatenate(shapes, b, &operands, op.int("dim") as usize),
        Opcode::ExtractSlice => slice::extract(shapes, op),
        Opcode::InsertSlice => slice::insert(shapes, op),
        Opcode::Pad => slice::pad(shapes, op),
        Opcode::ExpandShape => reshape::expand(shapes, op),
        Opcode::CollapseShape => reshape::collapse(shapes, op),
        Opcode::Reshape => reshape::general(shapes, op),
        Opcode::TensorGather => gather::gather(shapes, op),
        Opcode::TensorScatter => gather::scatter(shapes, op),
        Opcode::Pack => pack::pack(shapes, op),
        Opcode::Unpack => pack::unpack(shapes, op),
        _ => return Err(op.error("cannot be imported: arr has no counterpart of it")),
    })
}

/// The fill that replaces an `arith.constant`, if it is a splat. Other arrays stay constants.
pub fn constant(op: Op) -> Result<Option<Value>> {
    let (b, ty) = (Builder::before(op), op.result(0).ty());
    let Some(value) = op.attr("value").filter(|_| is_array(ty)) else { return Ok(None) };
    if let Some(element) = (!ty.is_complex()).then(|| value.as_splat()).flatten() {
        return Ok(Some(Orient::fill(b, b.constant(ty.element_type(), element), &result_extents(op, &[]))));
    }
    match value.element_bytes() {
        Some(_) => Ok(None),
        None => Err(op.error("cannot be imported: expected dense elements, or a resource with all its data")),
    }
}

/// The extents of the result's type, with the next of `dynamic` for each `?`.
fn result_extents(op: Op, dynamic: &[Value]) -> Vec<Extent> {
    let mut dynamic = dynamic.iter().map(|&extent| Extent::from(extent));
    let shape = op.result(0).ty().shape();
    shape.into_iter().filter_map(|fixed| fixed.map(Extent::Static).or_else(|| dynamic.next())).collect()
}

/// The array of what the body of `op` yields at each index of `space`.
fn generate(shapes: &mut Shapes, op: Op, space: &[Extent]) -> Value {
    let body = Body::new(op, space, &op.body().args(), &[]);
    let order: Vec<_> = (0..space.len()).collect();
    body.arrays(shapes, &order, &op.body().yielded(), &body.effects())[0]
}

fn dim(b: Builder, extents: &[Extent], axis: Value) -> Value {
    if let Some(extent) = axis.as_int().and_then(|axis| extents.get(usize::try_from(axis).ok()?)) {
        return extent.value(b);
    }
    let rank = b.index(extents.len() as i64);
    Check::build(b, b.cmpi(Predicate::Ult, axis, rank), fault::OUT_OF_RANGE, &[axis, rank]);
    (0..).zip(extents).fold(b.index(0), |otherwise, (position, extent)| {
        b.select(b.cmpi(Predicate::Eq, axis, b.index(position)), extent.value(b), otherwise)
    })
}
