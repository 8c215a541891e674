//! What a program says its unknown extents usually are: `arr.typical` on a function's argument.
//!
//! ```mlir
//! func.func @main(%x: tensor<?x?x384xf32> {arr.typical = array<i64: 1, 128, 384>}, %n: index {arr.typical = array<i64: 8>})
//! ```

use arr_ir::func::Func;
use arr_ir::{Attr, Op, Result, Type, Value};

use crate::attribute::TYPICAL;

fn stated(func: Func, position: usize) -> Option<Attr> {
    func.attr("arg_attrs")?.as_list()?.get(position)?.entry(TYPICAL)
}

/// How many numbers an argument of type `ty` has.
fn count(ty: Type) -> usize {
    if ty.is_tensor() { ty.rank() } else { 1 }
}

/// The typical extents of an array that is a function's argument, or the typical value of a scalar one.
pub fn typical_extents(argument: Value) -> Option<Vec<i64>> {
    let func = argument.binder().and_then(Func::of).filter(|func| func.body() == argument.block())?;
    stated(func, argument.position())?.as_ints().filter(|numbers| numbers.len() == count(argument.ty()))
}

/// States them for the arguments of `func`, which have no other attributes yet.
pub fn state_typical_extents(func: Func, arguments: &[Option<Vec<i64>>]) {
    let context = func.context();
    let attributes = |numbers: &Option<Vec<i64>>| {
        Attr::dictionary(context, numbers.as_ref().map(|it| (TYPICAL, Attr::ints(context, it))).as_slice())
    };
    if arguments.iter().any(Option::is_some) {
        func.set_attr(
            "arg_attrs",
            Attr::list(context, &arguments.iter().map(attributes).collect::<Vec<_>>()),
        );
    }
}

pub(crate) fn verify(op: Op) -> Result {
    let Some(func) = Func::of(op).filter(|func| func.attr("arg_attrs").is_some()) else { return Ok(()) };
    let all = func.attr("arg_attrs").and_then(Attr::as_list).unwrap_or_default();
    for (position, (ty, attributes)) in func.signature().0.into_iter().zip(all).enumerate() {
        let is_valid =
            |numbers: Vec<i64>| numbers.len() == count(ty) && numbers.iter().all(|&number| number >= 0);
        if let Some(value) = attributes.entry(TYPICAL).filter(|value| !value.as_ints().is_some_and(is_valid))
        {
            return Err(op.error(format_args!(
                "in '{TYPICAL}' of argument #{position}: expected an array<i64> of {} that are not negative, but got {value}",
                count(ty)
            )));
        }
    }
    Ok(())
}
