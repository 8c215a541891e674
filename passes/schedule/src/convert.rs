//! Writes the chosen layouts into the types, and the conversions between them as nests.

use arr_analysis::{CallGraph, legality};
use arr_dialect::facts::Typed;
use arr_dialect::shape::positions;
use arr_dialect::{Array, Dim, Extract, Factor, Generate, Layout, Relayout, Settings, Stage};
use arr_ir::scf::types_of;
use arr_ir::{Builder, Type, Value};
use arr_machine::Target;

use crate::arrays::Arrays;
use crate::flows::has_free_signature;

/// A record of up to this many fields is converted whole, so that its fields can share their shuffles.
const LARGEST_UNROLLED: i64 = 36;

pub fn set_types(arrays: &Arrays, layouts: &[Layout], calls: &CallGraph) {
    let free: Vec<_> = calls.ours().into_iter().filter(|&func| has_free_signature(func)).collect();
    for (class, &layout) in arrays.classes.iter().zip(layouts).filter(|pair| *pair.1 != Layout::RowMajor) {
        for array in class.members.iter().filter(|array| array.ty().layout().is_none()) {
            array.set_type(array.ty().with_layout(Some(layout)));
        }
    }
    for func in free {
        func.set_signature(&types_of(&func.body().args()), &types_of(&func.body().yielded()));
    }
}

fn blocking(array: Value) -> Option<(usize, usize)> {
    array.ty().layout()?.blocking()
}

/// Drops each `arr.relayout` whose sides agree, and replaces the others by copies.
pub fn write_conversions(arrays: &Arrays, settings: &Settings, target: &Target) {
    for &conversion in &arrays.conversions {
        let (source, result) = (conversion.operand(0), conversion.result(0));
        let converted = if blocking(source) == blocking(result) {
            arr_dialect::Cast::build(Builder::before(*conversion), source, result.ty())
        } else {
            copy(conversion, settings, target)
        };
        conversion.replace_with(&[converted]);
    }
}

fn copy(conversion: Relayout, settings: &Settings, target: &Target) -> Value {
    let (b, source, ty) = (Builder::before(*conversion), conversion.operand(0), conversion.result(0).ty());
    let (axis, width) = blocking(conversion.result(0)).or(blocking(source)).expect("the layouts differ");
    let (extents, shape) = (Dim::all(b, source), ty.shape());
    let record = Type::tensor(&shape[axis + 1..], ty.element_type());
    let fields =
        record.static_size().filter(|size| record.rank() > 0 && (1..=LARGEST_UNROLLED).contains(size));
    let nest = match fields {
        None => Generate::build(b, &extents, |b, at| vec![Extract::build(b, source, at, true)]),
        Some(_) => Generate::build(b, &extents[..=axis], |b, at| {
            let fields = positions(b, &record.shape().into_iter().flatten().collect::<Vec<_>>());
            let read = |field: &Vec<Value>| Extract::build(b, source, &[at, field].concat(), true);
            vec![Array::build(b, record, &fields.iter().map(read).collect::<Vec<_>>())]
        }),
    };
    let count = width.min(ty.element().map_or(1, |element| target.lanes(element)));
    let has_lanes =
        count > 1 && settings.enables(Stage::Vectorize) && !nest.ancestors().any(legality::has_lanes);
    nest.nest().set_lanes(has_lanes.then_some(Factor { axis, count }));
    nest.result(0).set_type(ty);
    nest.result(0)
}
