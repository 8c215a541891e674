//! `f16` and `bf16`. A value is its bits, and an op decodes its operands, computes in `f32`, and encodes its results.

use std::collections::HashMap;

use arr_analysis::{CallGraph, effects};
use arr_dialect::{Decode, Encode};
use arr_ir::func::Func;
use arr_ir::{Builder, DataType, Element, FloatPredicate, Half, Op, Opcode, Type, Value};
use arr_transform::round_directed;

use super::{is_ours, sums};

pub fn format(ty: Type) -> Option<Half> {
    ty.data_type().and_then(DataType::as_half).filter(|_| ty.is_tensor() || !ty.is_shaped())
}

fn stored(ty: Type) -> Type {
    if format(ty).is_some() { ty.with_scalar(Type::scalar(ty.context(), Element::I16)) } else { ty }
}

pub fn legalize(func: Func, calls: &CallGraph, is_strict: bool) {
    if !is_strict {
        sums::accumulate_in_singles(*func);
    }
    let ops = func.descendants();
    let defined = ops.iter().chain([&*func]).flat_map(|op| op.defined());
    let values: Vec<_> = defined.filter_map(|value| Some((value, format(value.ty())?))).collect();
    let mut formats = HashMap::new();
    for (value, format) in values {
        formats.insert(into_bits(value, calls), format);
    }
    let (parameters, results) = func.signature();
    let [parameters, results] =
        [parameters, results].map(|types| types.into_iter().map(stored).collect::<Vec<_>>());
    func.set_signature(&parameters, &results);

    // Last first, so that the operands of each are still the values whose formats are known.
    for op in ops.into_iter().rev().filter(|&op| effects::is_primitive(op) && is_ours(op, calls)) {
        let [takes, gives] = [op.operands(), op.results()]
            .map(|all| all.iter().map(|it| formats.get(it).copied()).collect::<Vec<_>>());
        if takes.iter().chain(&gives).any(Option::is_some) && !op.is(Opcode::Select) {
            op.results().iter().for_each(|result| _ = formats.remove(result));
            op.replace_with(&in_singles(Builder::before(op), op, &takes, &gives));
        }
    }
    if !is_strict {
        sums::skip_roundings(*func);
    }
}

/// Makes our ops see the bits of `value`, which this gives, and leaves other ops with its old type.
fn into_bits(value: Value, calls: &CallGraph) -> Value {
    let (ty, b) = (value.ty(), Builder::after_value(value));
    let opcode = if ty.is_tensor() { Opcode::UnrealizedConversionCast } else { Opcode::Bitcast };
    let is_made_by_us = value.def().or(value.binder()).is_some_and(|op| is_ours(op, calls));
    let mut others = value.uses();
    others.retain(|used| is_ours(used.user, calls) != is_made_by_us);
    if is_made_by_us {
        value.set_type(stored(ty));
        if others.is_empty() {
            return value;
        }
    }
    let converted = b.op(opcode).operands(&[value]).value(if is_made_by_us { ty } else { stored(ty) });
    others.into_iter().for_each(|used| used.user.set_operand(used.position, converted));
    if is_made_by_us { value } else { converted }
}

/// The results of `op`, whose operands and results are bits where they have a format.
fn in_singles(b: Builder, op: Op, takes: &[Option<Half>], gives: &[Option<Half>]) -> Vec<Value> {
    let (single, ty) = (b.ty(Element::F32), op.result(0).ty());
    let decoded = |(operand, format): (Value, &Option<Half>)| {
        format.map_or(operand, |it| Decode::build(b, it, operand))
    };
    let operands = || op.operands().into_iter().zip(takes).map(decoded).collect::<Vec<_>>();
    vec![match (op.opcode(), gives[0]) {
        (Opcode::Bitcast, _) => op.operand(0),
        (Opcode::Constant, Some(format)) => {
            let value = op.attr("value").expect("a constant has a value");
            match value.as_float() {
                Some(number) => b.int(ty, format.encode(number).cast_signed().into()),
                None => b.constant(ty, value.reinterpreted(ty).unwrap_or(value)),
            }
        }
        (Opcode::ExtF, _) if ty == single => operands()[0],
        (Opcode::TruncF, Some(format)) => narrowed(b, format, op.operand(0), op.int("roundingmode")),
        _ => {
            let types: Vec<_> =
                op.result_types().into_iter().zip(gives).map(|(ty, it)| it.map_or(ty, |_| single)).collect();
            let results =
                b.op_named(op.name()).operands(&operands()).attrs_of(op).results(&types).build().results();
            return results
                .into_iter()
                .zip(gives)
                .map(|(it, format)| format.map_or(it, |format| Encode::build(b, format, it)))
                .collect();
        }
    }]
}

/// The bits of the `f32` or `f64` `x`, rounded once.
fn narrowed(b: Builder, format: Half, x: Value, mode: i64) -> Value {
    let (single, word) = (b.ty(Element::F32), b.ty(Element::I32));
    let like_x =
        |value: Value| if value.ty() == x.ty() { value } else { b.convert(Opcode::ExtF, value, x.ty()) };
    let mut nearest = x;
    if x.ty() != single {
        // An inexact single whose last bit is odd is never a tie, so rounding it again does no harm.
        let widened = |bits: Value| like_x(b.convert(Opcode::Bitcast, bits, single));
        let inner = round_directed(
            b,
            x,
            TOWARD_ZERO,
            b.convert(Opcode::Bitcast, b.convert(Opcode::TruncF, x, single), word),
            widened,
        );
        let is_inexact = b.convert(Opcode::ExtUI, b.cmpf(FloatPredicate::One, widened(inner), x), word);
        nearest = b.convert(Opcode::Bitcast, b.ori(inner, is_inexact), single);
    }
    let nearest = Encode::build(b, format, nearest);
    if mode == 0 {
        nearest
    } else {
        round_directed(b, x, mode, nearest, |bits| like_x(Decode::build(b, format, bits)))
    }
}

/// Upstream's number for that mode.
const TOWARD_ZERO: i64 = 3;
