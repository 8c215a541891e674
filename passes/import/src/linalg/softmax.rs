//! `linalg.softmax`, which is not a structured op.

use arr_dialect::shape::pick;
use arr_dialect::{Kind, Map, Orient, Reduce, Settings};
use arr_ir::{Builder, Op, Opcode, Result, Value};

use crate::linalg::structured::may_reorder_floats;
use crate::shapes::Shapes;

/// `exp(x - max x) / sum exp(x - max x)` along one axis.
pub fn import(shapes: &mut Shapes, settings: &Settings, op: Op) -> Result<Value> {
    let ty = op.operand(0).ty();
    if !ty.is_real() {
        return Err(op.error(format_args!("cannot be imported: expected floats, but got {ty}")));
    }
    let b = Builder::before(op);
    let space = shapes.extents(b, op.operand(0));
    shapes.expect_extents(b, op.operand(1), &space);
    let input = shapes.shaped(b, op.operand(0), &space);
    let space = shapes.extents(b, input);
    let axis = op.int("dimension") as usize;
    let reduced: Vec<_> = (0..space.len()).map(|other| other == axis).collect();
    let kept: Vec<_> = reduced.iter().map(|bit| !bit).collect();

    let spread_total = |kind, name, start, array| {
        let start = b.float(ty.element_type(), start);
        let total = Reduce::build(b, kind, &reduced, &[array], &[start], |b, total, term| {
            vec![b.binary(name, total[0], term[0])]
        });
        Orient::build(b, total.result(0), &kept, &pick(&space, &reduced, true))
    };
    let greatest = spread_total(Kind::Commutative, Opcode::MaxNumF, f64::NEG_INFINITY, input);
    let powers = Map::build(b, &[input, greatest], |b, x| {
        vec![b.unary(Opcode::Exp, b.binary(Opcode::SubF, x[0], x[1]))]
    });
    let kind = if may_reorder_floats(settings, op) { Kind::Commutative } else { Kind::Ordered };
    let sum = spread_total(kind, Opcode::AddF, 0.0, powers.result(0));
    let shares = Map::build(b, &[powers.result(0), sum], |b, x| vec![b.binary(Opcode::DivF, x[0], x[1])]);
    Ok(shapes.shaped(b, shares.result(0), &space))
}
