//! What the parameters of public functions are called. MLIR keeps no names of values, but it locates each in the text.

use std::collections::HashMap;

use arr_ir::func::Func;
use arr_ir::{Attr, Op, Position, Value};

/// By function.
pub(crate) type Names = HashMap<String, Vec<Option<String>>>;

/// The names in `module`, which was parsed from `text`.
pub(crate) fn find(module: Op, file: &str, text: &[u8]) -> Names {
    // Weights may follow the functions, so lines are split off only as they are needed.
    let (mut lines, mut rest) = (Vec::new(), text.split(|&byte| byte == b'\n'));
    let mut spelling = |parameter: Value| {
        let Position { line, column, .. } = parameter.location().position().filter(|it| it.file == file)?;
        lines.extend(rest.by_ref().take(line.saturating_sub(lines.len())));
        let name = lines.get(line.checked_sub(1)?)?.get(column.checked_sub(1)?..)?.strip_prefix(b"%")?;
        let name = name.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b"_$.-".contains(byte));
        Some(name.copied().map(char::from).collect())
    };
    let names_in = |func: Func| {
        let attributes = func.attr("arg_attrs").and_then(Attr::as_list).unwrap_or_default();
        let name = |(number, parameter): (usize, Value)| {
            let stated =
                attributes.get(number).copied().and_then(stated_name).or(parameter.location().name());
            stated.map(str::to_owned).or_else(|| spelling(parameter))
        };
        (func.symbol().to_owned(), func.body().args().into_iter().enumerate().map(name).collect())
    };
    Func::all(module).into_iter().filter(|func| func.is_public()).map(names_in).collect()
}

fn stated_name(attributes: Attr) -> Option<&'static str> {
    let keys = attributes.keys()?.into_iter().filter(|key| key.ends_with(".name") || *key == "jax.arg_info");
    keys.into_iter().find_map(|key| attributes.entry(key)?.as_str())
}
