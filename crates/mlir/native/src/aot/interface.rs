//! The names and the types of a library's C functions.

use std::collections::HashSet;
use std::ffi::c_int;
use std::num::NonZeroUsize;

use crate::jit::Signature;
use arr_array::Element;
use arr_distribution::Grid;
use arr_machine::Target;
use arr_runtime::abi;

/// The functions that every library has, after its prefix.
const COMMON: [&str; 3] = ["error", "free", "set_threads"];

/// A public function of the program.
pub struct Function {
    /// Its name there.
    pub name: String,
    /// Where it is defined, as `file:line:column`.
    pub location: String,
    /// Its entry point.
    pub signature: Signature,
}

/// What a library offers to C.
pub struct Interface {
    pub(crate) prefix: String,
    pub(crate) functions: Vec<Function>,
    pub(crate) target: Target,
    /// What `set_threads` starts from.
    threads: c_int,
}

impl Interface {
    /// The interface whose names start with `prefix`, or why there can be none.
    pub fn new(
        prefix: &str,
        functions: Vec<Function>,
        target: Target,
        threads: Option<NonZeroUsize>,
    ) -> Result<Self, String> {
        if !prefix.starts_with(|c: char| c.is_ascii_alphabetic()) || identifier(prefix) != prefix {
            return Err(format!(
                "expected a prefix that is a C name and starts with a letter, but got '{prefix}'"
            ));
        }
        let host = arr_dialect::target::host();
        if target.is_x86() != host.is_x86() {
            return Err(format!("cannot make a library for {} on {}", target.triple, host.triple));
        }
        if functions.is_empty() {
            return Err("expected a public function, but got none".into());
        }
        // The header's comments and the wrappers' assembly hold a name as it is.
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "_.-$".contains(c);
        if let Some(odd) = functions.iter().find(|function| !function.name.chars().all(is_plain)) {
            return Err(format!("expected a name of letters, digits and _.-$, but got {:?}", odd.name));
        }
        let threads = threads.map_or(0, |threads| threads.get().try_into().unwrap_or(c_int::MAX));
        let interface = Self { prefix: prefix.to_owned(), functions, target, threads };
        let mut taken: HashSet<_> =
            abi::symbols().iter().map(|symbol| symbol.0.to_string_lossy().into_owned()).collect();
        taken.extend(interface.functions.iter().map(|function| function.signature.symbol.clone()));
        match interface.symbols().into_iter().find(|symbol| !taken.insert(symbol.clone())) {
            Some(symbol) => Err(format!("two functions would be called {symbol} in C; rename one")),
            None => Ok(interface),
        }
    }

    /// The functions, whose mappings are known only once the program is partitioned.
    pub fn functions_mut(&mut self) -> &mut [Function] {
        &mut self.functions
    }

    /// The global symbols.
    pub(crate) fn symbols(&self) -> Vec<String> {
        let mut symbols: Vec<_> = COMMON.iter().map(|name| self.symbol(name)).collect();
        for function in &self.functions {
            symbols.push(self.symbol(&function.name));
            symbols.extend(self.general_symbol(function));
            symbols.extend(self.grid().map(|_| self.inquiry_symbol(function)));
        }
        symbols
    }

    /// The grid that the functions are partitioned for.
    pub(crate) fn grid(&self) -> Option<&Grid> {
        self.functions[0].signature.grid.as_ref()
    }

    /// The head of the function that says which elements of the arrays of `function` each rank has.
    pub(crate) fn inquiry(&self, function: &Function) -> String {
        let parameters = "int array, int rank, const int64_t *shape, int axis, int64_t *indices";
        format!("int64_t {}(\n    {parameters})", self.inquiry_symbol(function))
    }

    fn inquiry_symbol(&self, function: &Function) -> String {
        self.symbol(&function.name) + "_owned"
    }

    /// `None` if the program's own function has that name.
    fn general_symbol(&self, function: &Function) -> Option<String> {
        let name = identifier(&function.name) + "_with";
        self.functions.iter().all(|other| identifier(&other.name) != name).then(|| self.symbol(&name))
    }

    /// The head of the form of `function` that takes structures.
    pub(crate) fn general_prototype(&self, function: &Function) -> Option<String> {
        let communicator = self.grid().map_or("", |_| "MPI_Comm communicator,\n    ");
        let parameters = self.fill(
            "const struct @prefix@_argument *arguments, struct @prefix@_result *results,\n    \
             const struct @prefix@_options *options",
        );
        Some(format!("int {}(\n    {communicator}{parameters})", self.general_symbol(function)?))
    }

    fn symbol(&self, name: &str) -> String {
        format!("{}_{}", self.prefix, identifier(name))
    }

    /// The head of a function's declaration or definition.
    pub(crate) fn prototype(&self, Function { name, signature, .. }: &Function) -> String {
        let arguments = signature.parameters.iter().enumerate().map(|(i, parameter)| {
            match (c_type(parameter.ty.element), parameter.ty.shape.len()) {
                (element, 0) => format!("{element} arg{i}"),
                (element, rank) => format!("const {element} *arg{i}, const int64_t arg{i}_shape[{rank}]"),
            }
        });
        let results = signature.results.iter().enumerate().map(|(i, result)| {
            match (c_type(result.ty.element), result.ty.shape.len()) {
                (element, 0) => format!("{element} *result{i}"),
                (element, rank) => format!("{element} **result{i}, int64_t result{i}_shape[{rank}]"),
            }
        });
        let communicator = self.grid().map(|_| "MPI_Comm communicator".to_owned());
        let parameters: Vec<_> = communicator
            .into_iter()
            .chain(arguments)
            .chain(results)
            .map(|parameter| format!("\n    {parameter}"))
            .collect();
        let parameters = if parameters.is_empty() { "void".to_owned() } else { parameters.join(",") };
        format!("int {}({parameters})", self.symbol(name))
    }

    /// `template` with `@prefix@`, `@PREFIX@` and `@threads@` filled in.
    pub(crate) fn fill(&self, template: &str) -> String {
        template
            .replace("@prefix@", &self.prefix)
            .replace("@PREFIX@", &self.prefix.to_uppercase())
            .replace("@threads@", &self.threads.to_string())
    }
}

fn identifier(name: &str) -> String {
    name.replace(|c: char| !c.is_ascii_alphanumeric(), "_")
}

pub(crate) fn c_type(element: Element) -> &'static str {
    match element {
        Element::I1 => "bool",
        Element::I8 => "int8_t",
        Element::I16 => "int16_t",
        Element::I32 => "int32_t",
        Element::I64 | Element::Index => "int64_t",
        Element::F32 => "float",
        Element::F64 => "double",
    }
}
