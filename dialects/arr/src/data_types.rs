//! The types that a public function had before its elements were legalised, which its callers still see.

use arr_ir::func::Func;
use arr_ir::{Attr, DataType, Dialect, Op, Result, Type};

use crate::attribute::DATA_TYPES;

/// Notes the scalar types in the signature of `func`, before a pass changes them.
pub fn record(func: Func) {
    let (parameters, results) = func.signature();
    let is_changed = parameters
        .iter()
        .chain(&results)
        .any(|ty| ty.data_type().is_some_and(|it| it != it.element().into()));
    if is_changed && func.is_public() && func.attr(DATA_TYPES).is_none() {
        let [parameters, results] =
            [parameters, results].map(|types| types.iter().map(|ty| ty.element_type()).collect::<Vec<_>>());
        func.set_attr(DATA_TYPES, Attr::of_type(Type::function(func.context(), &parameters, &results)));
    }
}

/// What the elements of each parameter and each result of `func` stand for.
pub fn of(func: Func) -> [Vec<Option<DataType>>; 2] {
    let recorded =
        func.attr(DATA_TYPES).and_then(Attr::as_type).and_then(Type::signature).unwrap_or_default();
    let (parameters, results) = func.signature();
    [(parameters, recorded.0), (results, recorded.1)].map(|(types, recorded)| {
        let stands_for = |(position, &ty): (usize, &Type)| {
            let stated = recorded
                .get(position)
                .and_then(|it| it.data_type())
                .filter(|_| recorded.len() == types.len());
            let is_stored = |it: &DataType| {
                ty.element() == Some(it.element()) && (!it.is_complex() || ty.shape().pop() == Some(Some(2)))
            };
            stated.filter(is_stored).or(ty.data_type())
        };
        types.iter().enumerate().map(stands_for).collect()
    })
}

/// Fails if one of our ops in `module` has elements that are still to be legalised.
pub fn expect_legal(module: Op) -> Result {
    let illegal = |op: Op| {
        let values = (op.dialect() == Dialect::Arr).then(|| [op.operands(), op.results()].concat())?;
        Some((op, values.into_iter().find(|value| value.ty().element().is_none())?.ty().element_type()))
    };
    let first = module.descendants().into_iter().find_map(illegal);
    first.map_or(Ok(()), |(op, ty)| {
        Err(op.error(format_args!("has elements of type {ty}: run --arr-legalize-elements first")))
    })
}
