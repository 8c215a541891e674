//! Writes the chosen layouts into the types, and the conversions between them as nests.

use arr_analysis::CallGraph;
use arr_dialect::facts::Typed;
use arr_dialect::{Dim, Extract, Generate, Layout, Relayout};
use arr_ir::scf::types_of;
use arr_ir::{Builder, Value};

use super::arrays::Arrays;
use super::flows::has_free_signature;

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
pub fn write_conversions(arrays: &Arrays) {
    for &conversion in &arrays.conversions {
        let (source, result) = (conversion.operand(0), conversion.result(0));
        let converted = if blocking(source) == blocking(result) {
            arr_dialect::Cast::build(Builder::before(*conversion), source, result.ty())
        } else {
            copy(conversion)
        };
        conversion.replace_with(&[converted]);
    }
}

fn copy(conversion: Relayout) -> Value {
    let (b, source) = (Builder::before(*conversion), conversion.operand(0));
    let copy =
        Generate::build(b, &Dim::all(b, source), |b, at| vec![Extract::build(b, source, at, true)]).result(0);
    copy.set_type(conversion.result(0).ty());
    copy
}
