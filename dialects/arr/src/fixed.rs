//! The arguments for which the host passes the same values in every call: `arr.fixed`.
//!
//! ```mlir
//! func.func @main(%x: tensor<8x384xf32>, %weights: tensor<384x384xf32> {arr.fixed})
//! ```

use arr_ir::func::Func;
use arr_ir::{Attr, Value};

use crate::attribute::FIXED;

/// Whether `value` is such an argument of a public function. If the program calls that too, it must keep the promise.
pub fn is_fixed_argument(value: Value) -> bool {
    let func =
        value.binder().and_then(Func::of).filter(|func| func.is_public() && func.body() == value.block());
    func.and_then(|func| func.attr("arg_attrs")?.as_list()?.get(value.position())?.entry(FIXED)).is_some()
}

/// Marks the arguments of `func` at `positions`.
pub fn fix_arguments(func: Func, positions: &[usize]) {
    let (context, old) = (func.context(), func.attr("arg_attrs").and_then(Attr::as_list).unwrap_or_default());
    let attributes = |position: usize| {
        let entries = |own: &Attr| {
            own.keys().into_iter().flatten().filter_map(|key| Some((key, own.entry(key)?))).collect()
        };
        let mut entries: Vec<_> = old.get(position).map(entries).unwrap_or_default();
        if positions.contains(&position) && entries.iter().all(|entry| entry.0 != FIXED) {
            entries.push((FIXED, Attr::unit(context)));
        }
        Attr::dictionary(context, &entries)
    };
    func.set_attr(
        "arg_attrs",
        Attr::list(context, &(0..func.signature().0.len()).map(attributes).collect::<Vec<_>>()),
    );
}
