//! The C functions of a library. Each describes its call to the run-time library.

use crate::jit::{Signature, Stored};
use arr_distribution::Grid;
use arr_runtime::Storage;

use crate::aot::{Function, Interface};

impl Interface {
    /// The C source that defines all that the header declares.
    pub(crate) fn wrappers(&self) -> String {
        let wrappers =
            self.functions.iter().enumerate().map(|(number, function)| self.wrapper(number, function));
        let on_grid = self.grid().map_or("", |_| include_str!("grid.c.in"));
        [self.header(), self.fill(include_str!("wrappers.c.in")), on_grid.to_owned()]
            .into_iter()
            .chain(wrappers)
            .collect()
    }

    fn wrapper(&self, number: usize, function: &Function) -> String {
        let features = self.target.present_features().collect::<Vec<_>>().join(" ");
        let [location, cpu, features] =
            [&function.location, &self.target.cpu, &features].map(|text| literal(text));
        let (symbol, prototype) =
            (literal(&format!("\"{}\"", function.signature.symbol)), self.prototype(function));
        let arguments = table("Argument", &function.signature.parameters, argument);
        let results = table("Place", &function.signature.results, place);
        let call = format!("&(Call){{entry{number}, {location}, {cpu}, {features}, {arguments}, {results}}}");
        let entry = format!("void entry{number}(void) __asm__({symbol});\n");
        let Some(grid) = self.grid() else {
            return format!("{entry}{prototype} {{\n  return runtimeCall({call});\n}}\n");
        };
        let (placement, inquiry) = (placement(grid, &function.signature), self.inquiry(function));
        format!(
            "{entry}{prototype} {{\n  return callOn(communicator, {placement}, {call});\n}}\n\
             {inquiry} {{\n  return runtimeOwned({placement}, array, rank, shape, axis, indices);\n}}\n"
        )
    }
}

/// The address of the `Placement` of a function.
fn placement(grid: &Grid, signature: &Signature) -> String {
    let words = |words: Vec<i64>| {
        let items: String = words.iter().map(|word| format!("{word}, ")).collect();
        format!("{{(int64_t[]){{{items}0}}, {}}}", words.len())
    };
    let spread = |array: &Stored| {
        let shape = array.ty.shape.iter().map(|extent| extent.map_or(-1, |extent| extent as i64));
        format!("{{{}, {}}}, ", words(array.mapped().mapping.words()), words(shape.collect()))
    };
    let arrays: Vec<_> = signature.parameters.iter().chain(&signature.results).map(spread).collect();
    let grid = words(grid.extents().iter().map(|&extent| extent as i64).collect());
    format!("&(Placement){{{grid}, (Spread[]){{{}{{{{0}}}}}}, {}}}", arrays.concat(), arrays.len())
}

/// The address and the length of an array of `row`s.
fn table(ty: &str, items: &[Stored], row: fn(usize, &Stored) -> String) -> String {
    let rows = items.iter().enumerate().map(|(i, item)| {
        let Storage { element_bytes, rank, axis, width } = item.storage();
        format!("{{{{{element_bytes}, {rank}, {axis}, {width}}}, {}}}", row(i, item))
    });
    match items.len() {
        0 => "NULL, 0".to_owned(),
        count => format!("({ty}[]){{{}}}, {count}", rows.collect::<Vec<_>>().join(", ")),
    }
}

fn argument(i: usize, Stored { ty, .. }: &Stored) -> String {
    let expected: Vec<_> =
        ty.shape.iter().map(|extent| extent.map_or("-1".into(), |extent| extent.to_string())).collect();
    match ty.shape[..] {
        [] => format!("&arg{i}, NULL, NULL"),
        _ => format!("arg{i}, arg{i}_shape, (int64_t[]){{{}}}", expected.join(", ")),
    }
}

fn place(i: usize, Stored { ty, .. }: &Stored) -> String {
    if ty.shape.is_empty() { format!("result{i}, NULL") } else { format!("result{i}, result{i}_shape") }
}

/// `text` as a C string.
fn literal(text: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b" _.:-/".contains(&byte);
    let escape = |byte| if plain(byte) { char::from(byte).to_string() } else { format!("\\{byte:03o}") };
    format!("\"{}\"", text.bytes().map(escape).collect::<String>())
}
