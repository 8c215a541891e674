//! The C functions of a library. Each describes its call to the run-time library.

use arr_distribution::Grid;
use arr_runtime::Storage;

use crate::aot::interface::c_type;
use crate::aot::{Function, Interface};
use crate::jit::{Signature, Stored};

impl Interface {
    /// The C source that defines all that the header declares.
    pub(crate) fn wrappers(&self) -> String {
        let wrappers =
            self.functions.iter().enumerate().map(|(number, function)| self.wrapper(number, function));
        let on_grid = self.grid().map_or("", |_| include_str!("grid.c.in"));
        [self.header(), self.fill(include_str!("wrappers.c.in")), self.fill(on_grid)]
            .into_iter()
            .chain(wrappers)
            .collect()
    }

    fn wrapper(&self, number: usize, function: &Function) -> String {
        let mut source = self.description(number, function);
        let mut call = format!("runtimeCall(&function{number}, arguments, results,");
        if let Some(grid) = self.grid() {
            source += &format!(
                "static const Placement placement{number} = {};\n\
                 {} {{\n  return runtimeOwned(&placement{number}, array, rank, shape, axis, indices);\n}}\n",
                placement(grid, &function.signature),
                self.inquiry(function)
            );
            call = format!("callOn(communicator, &placement{number}, &function{number}, arguments, results,");
        }
        if let Some(prototype) = self.general_prototype(function) {
            source += &format!("{prototype} {{\n  return {call} options);\n}}\n");
        }
        source + &format!("{} {{\n{}}}\n", self.prototype(function), plain_body(&function.signature, &call))
    }

    /// Defines the function's `Exported`.
    fn description(&self, number: usize, Function { location, signature, .. }: &Function) -> String {
        let features = self.target.present_features().collect::<Vec<_>>().join(" ");
        let [location, cpu, features] = [location, &self.target.cpu, &features].map(|text| literal(text));
        let (symbol, Signature { parameters, results, .. }) =
            (literal(&format!("\"{}\"", signature.symbol)), signature);
        let describe = |array: &Stored| {
            let Storage { element_bytes, rank, axis, width } = array.storage();
            format!("{{{element_bytes}, {rank}, {axis}, {width}, {}}}", numbers(&array.extents()))
        };
        let types = list(parameters.iter().chain(results).map(describe));
        format!(
            "void entry{number}(void) __asm__({symbol});\n\
             static const Exported function{number} = {{entry{number}, (const Type[]){types}, {}, {}, {location}, {cpu}, {features}}};\n",
            parameters.len(),
            results.len()
        )
    }
}

/// The body of the function that takes each argument and result as parameters of its own. It writes no result unless the
/// `call`, which lacks only its options, succeeds.
fn plain_body(Signature { parameters, results, .. }: &Signature, call: &str) -> String {
    let argument = |(i, array): (usize, &Stored)| match array.ty.shape[..] {
        [] => format!("{{&arg{i}}}"),
        _ => format!("{{arg{i}, arg{i}_shape}}"),
    };
    let (mut places, mut copies) = (Vec::new(), String::new());
    for (i, Stored { ty, .. }) in results.iter().enumerate() {
        let (element, is_scalar) = (c_type(ty.element), ty.shape.is_empty());
        places.push(match is_scalar {
            true => format!("{{result{i} ? &({element}){{0}} : NULL, sizeof({element})}}"),
            false => format!("{{NULL, 0, result{i} ? result{i}_shape : NULL}}"),
        });
        copies +=
            &format!("  *result{i} = {}({element} *)results[{i}].data;\n", if is_scalar { "*" } else { "" });
    }
    format!(
        "  const Argument arguments[] = {};\n  Result results[] = {};\n  \
         int status = {call} NULL);\n  if (status)\n    return status;\n{copies}  return 0;\n",
        list(parameters.iter().enumerate().map(argument)),
        list(places)
    )
}

/// The initialiser of the `Placement` of a function.
fn placement(grid: &Grid, signature: &Signature) -> String {
    let words = |words: Vec<i64>| format!("{{{}, {}}}", numbers(&words), words.len());
    let arrays = signature.parameters.iter().chain(&signature.results);
    let mappings = list(arrays.clone().map(|array| words(array.mapped().mapping.words())));
    let grid = words(grid.extents().iter().map(|&extent| extent as i64).collect());
    format!("{{{grid}, (const Words[]){mappings}, {}}}", arrays.count())
}

/// The initialiser of an array of structures. It has a spare one, as C allows no empty array.
fn list(items: impl IntoIterator<Item = String>) -> String {
    format!("{{{}{{0}}}}", items.into_iter().map(|item| item + ", ").collect::<String>())
}

fn numbers(numbers: &[i64]) -> String {
    format!(
        "(const int64_t[]){{{}0}}",
        numbers.iter().map(|number| format!("{number}, ")).collect::<String>()
    )
}

/// `text` as a C string.
fn literal(text: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b" _.:-/".contains(&byte);
    let escape = |byte| if plain(byte) { char::from(byte).to_string() } else { format!("\\{byte:03o}") };
    format!("\"{}\"", text.bytes().map(escape).collect::<String>())
}
