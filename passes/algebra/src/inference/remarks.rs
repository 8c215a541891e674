//! Says what was inferred, and where a symmetry was lost.

use arr_dialect::Generate;
use arr_dialect::facts::{Forms, Typed, arrays_read, has_facts, scalar_symmetry};
use arr_ir::{Op, Opcode, Value};
use arr_symmetry::{Axis, Degree, Form};

use crate::inference::flow::ops_of;

/// Emits the remarks of an annotated `module`.
pub fn explain(module: Op) {
    for op in ops_of(module) {
        for (position, result) in op.results().into_iter().enumerate() {
            let facts = result.ty().facts();
            if op.is(Opcode::Upgrade) && op.operand(0).ty().symmetry().axes() != facts.symmetry().axes() {
                let (from, to) =
                    (op.operand(0).ty().symmetry().without_range(), facts.symmetry().without_range());
                let user = result.users().first().map_or("", |user| user.name());
                op.location().remark(format_args!("symmetry is lost: '{user}' takes <{from}> as <{to}>"));
            } else if has_facts(result.ty()) {
                let what = match op.is(Opcode::Upgrade) && op.operand(0).def().is_none() {
                    true => format!("argument #{}", op.operand(0).position()),
                    false => format!("result #{position}"),
                };
                op.location().remark(format_args!("{what} has <{facts}>"));
            }
            explain_loss(op, result);
        }
    }
}

/// Remarks on the axes along which all that `op` combines is symmetric, and `result` is not.
fn explain_loss(op: Op, result: Value) {
    let combined = match op.opcode() {
        Opcode::Map if op.attr("mask").is_none() => op.operands(),
        Opcode::Concatenate => op.operands(),
        Opcode::ArrSelect => op.operands().split_off(1),
        Opcode::Generate if op.body().args().len() == result.ty().rank() => Vec::new(),
        _ => return,
    };
    let symmetric = |axis| combined.iter().all(|input| input.ty().symmetry().axis(axis) != Axis::General);
    let along: Vec<_> = (0..result.ty().rank()).map(symmetric).collect();
    let general = result.ty().symmetry().mask(Axis::General);
    let lost: Vec<_> = (0..along.len()).filter(|&axis| along[axis] && general[axis]).collect();
    // Reading an array that has no symmetry loses none.
    let reads_plain = || {
        op.inputs_and_captures().iter().any(|input| {
            input.ty().is_tensor() && !combined.contains(input) && input.ty().symmetry().is_general()
        })
    };
    if !lost.is_empty() && !reads_plain() {
        let cause = culprit(op, &along).unwrap_or(op);
        cause.location().remark(format_args!("symmetry is lost along axes {lost:?}, at '{}'", cause.name()));
    }
}

/// The first op in the body of `op` whose result is not affine or polyhedral `along` some axes.
fn culprit(op: Op, along: &[bool]) -> Option<Op> {
    let body = op.region(0)?;
    let element =
        |input: Value| if input.ty().is_tensor() { input.ty().symmetry() } else { scalar_symmetry(input) };
    let arguments = match Generate::of(op) {
        Some(nest) => {
            along.iter().zip(nest.extents()).map(|(&set, n)| Form::index(set, n.as_static())).collect()
        }
        None => op.operands().into_iter().map(|input| element(input).form(along)).collect(),
    };
    let read = arrays_read(op).into_iter().map(|array| (array, array.ty().symmetry())).collect();
    let forms = Forms::reading(body, arguments, &read);
    body.body_ops()
        .into_iter()
        .find(|op| op.results().iter().any(|&value| forms.degree(value) == Degree::Higher))
}
