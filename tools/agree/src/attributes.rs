//! The `test.*` attributes, by which a program steers its own test.

use arr::{Error, Program, Result, Signature};
use arr_ir::func::Func;
use arr_ir::{Attr, Op};

use crate::{Extents, Parameter, Test, Values};

/// A test for each public function of `program`. `extents` serve the parameters that name none.
pub fn read_tests(program: &Program, extents: &[usize]) -> Result<Vec<Test>> {
    public_functions(program)
        .map(|func| read_test(func, program.signature(func.symbol())?, extents))
        .collect()
}

pub(crate) fn public_functions(program: &Program) -> impl Iterator<Item = Func> {
    Func::all(Op::of_module(program.module())).into_iter().filter(|func| func.is_public())
}

fn read_test(function: Func, signature: &Signature, extents: &[usize]) -> Result<Test> {
    let types = signature.parameters.iter().zip(&signature.parameter_data_types);
    let mut parameters: Vec<_> =
        types.map(|(ty, &data_type)| Parameter::new(ty.clone(), data_type, extents)).collect();
    let attributes = function.attr("arg_attrs").and_then(Attr::as_list).unwrap_or_default();
    for (i, (parameter, attributes)) in parameters.iter_mut().zip(attributes).enumerate() {
        for name in attributes.keys().unwrap_or_default() {
            let Some(value) = attributes.entry(name) else { continue };
            let problem = |expected| format!("expected {expected}, but got {name} = {value}");
            steer(parameter, name, value)
                .map_err(|expected| signature.argument_error(i, problem(expected)))?;
        }
    }
    let mut names = function.attrs().into_iter().map(|(name, _)| name);
    if let Some(name) = names.find(|&name| name.starts_with("test.") && name != "test.faults") {
        return Err(Error::new(signature.position.clone(), format!("expected test.faults, but got {name}")));
    }
    Ok(Test { signature: signature.clone(), parameters, faults: function.attr("test.faults").is_some() })
}

/// Applies one attribute, or says what was expected of it.
fn steer(parameter: &mut Parameter, name: &str, value: Attr) -> std::result::Result<(), &'static str> {
    match name {
        "test.special" => parameter.special = true,
        "test.range" => {
            parameter.values = range(parameter, value).ok_or("[least, most], in the argument's type")?;
        }
        "test.extents" => {
            if parameter.ty.shape.is_empty() && !parameter.ty.element.is_float() {
                parameter.values = Values::Extent;
            }
            if value.to_string() != "unit" {
                parameter.extents =
                    extents(parameter, value).ok_or("a list of extents, or of whole shapes")?;
            }
        }
        _ if name.starts_with("test.") => return Err("test.range, test.special or test.extents"),
        _ => {}
    }
    Ok(())
}

fn range(parameter: &Parameter, bounds: Attr) -> Option<Values> {
    let [least, most] = bounds.as_list()?[..] else { return None };
    if parameter.ty.element.is_float() {
        let number = |bound: Attr| bound.as_float().or(bound.as_int().map(|bound| bound as f64));
        Some(number(least)?..=number(most)?).filter(|range| !range.is_empty()).map(Values::Floats)
    } else {
        Some(least.as_int()?..=most.as_int()?).filter(|range| !range.is_empty()).map(Values::Integers)
    }
}

fn extents(parameter: &Parameter, items: Attr) -> Option<Extents> {
    let numbers = |list: Attr| -> Option<Vec<usize>> {
        let items = list.as_list().filter(|items| !items.is_empty())?;
        items.into_iter().map(|item| item.as_int()?.try_into().ok()).collect()
    };
    let fixed = &parameter.ty.shape;
    let fits = |shape: &Vec<usize>| {
        shape.len() == fixed.len() && shape.iter().zip(fixed).all(|(&n, fixed)| fixed.is_none_or(|m| m == n))
    };
    numbers(items).map(Extents::Each).or_else(|| {
        let shapes = items.as_list().filter(|items| !items.is_empty())?.into_iter();
        shapes.map(|shape| numbers(shape).filter(fits)).collect::<Option<_>>().map(Extents::Shapes)
    })
}
