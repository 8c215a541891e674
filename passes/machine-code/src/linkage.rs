//! The symbols of the lowered module: our functions, the run-time library's, the C library's, and constants.

use std::collections::HashMap;

use arr_dialect::attribute::LOWERED;
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::{Attr, Block, Builder, Element, Location, Op, Opcode, Result, Type, Value};

use crate::libraries::Libraries;

pub struct Linkage {
    module: Op,
    symbols: Symbols,
    /// The new name of each function that is lowered. A user's may be `main`, or `exp`.
    renamed: HashMap<&'static str, String>,
    libraries: Libraries,
    constants: HashMap<Attr, String>,
}

impl Linkage {
    pub fn new(module: Op, functions: &[Func]) -> Result<Self> {
        let mut symbols = Symbols::of(module);
        let renamed =
            functions.iter().map(|func| (func.symbol(), symbols.fresh(&format!("arr.{}", func.symbol()))));
        let renamed: HashMap<_, _> = renamed.collect();
        for call in functions.iter().flat_map(|func| func.descendants()).filter_map(Call::of) {
            let has_array =
                call.operands().into_iter().chain(call.results()).any(|value| value.ty().is_tensor());
            if has_array && !renamed.contains_key(call.callee()) {
                return Err(call.error(format_args!("passes arrays, but @{} has no body", call.callee())));
            }
        }
        Ok(Self { module, symbols, renamed, libraries: Libraries::of(module), constants: HashMap::new() })
    }

    fn top(&self, location: Location) -> Builder {
        Builder::at_end(self.module.body(), location)
    }

    /// What a function of the input is called once lowered; `None` for an external one.
    pub fn lowered(&self, name: &str) -> Option<String> {
        self.renamed.get(name).cloned()
    }

    pub fn fresh(&mut self, stem: &str) -> String {
        self.symbols.fresh(stem)
    }

    /// A function of `body`. Other modules can call it only if it is an entry point.
    pub fn define(&self, name: &str, body: Block, results: &[Type], location: Location) {
        let func = Func::build_private(self.top(location), name, body, results);
        func.set_attr(LOWERED, Attr::unit(func.context()));
        if name.starts_with(&arr_runtime::abi::entry_symbol("")) {
            func.remove_attr("sym_visibility");
        } else {
            func.set_attr("llvm.linkage", Attr::literal(func.context(), "#llvm.linkage<internal>"));
        }
    }

    /// Calls a function of a library, which is declared on first use.
    pub fn call(&mut self, b: Builder, name: &str, arguments: &[Value], results: &[Type]) -> Vec<Value> {
        self.libraries.call(b, name, arguments, results)
    }

    /// The address of constant bytes.
    pub fn constant(&mut self, b: Builder, bytes: &[u8], alignment: i64) -> Value {
        let (context, top) = (b.context(), self.top(b.location()));
        let value = Attr::bytes(context, bytes);
        let name = self.constants.entry(value).or_insert_with(|| {
            let name = self.symbols.fresh("arr.constant");
            let ty = Type::llvm_array(bytes.len() as u32, b.ty(Element::I8));
            let spec = top
                .op(Opcode::LlvmGlobal)
                .attr("sym_name", Attr::string(context, &name))
                .attr("value", value);
            let spec =
                spec.attr("global_type", Attr::of_type(ty)).attr("alignment", Attr::i64(context, alignment));
            spec.attr("linkage", Attr::literal(context, "#llvm.linkage<private>"))
                .flag("constant", true)
                .region(None)
                .build();
            name
        });
        b.op(Opcode::LlvmAddressOf)
            .attr("global_name", Attr::symbol(context, name))
            .value(Type::pointer(context))
    }

    /// The address of a C string.
    pub fn string(&mut self, b: Builder, text: &str) -> Value {
        self.constant(b, format!("{text}\0").as_bytes(), 1)
    }

    /// The builder's location, as the run-time library reports it.
    pub fn location(&mut self, b: Builder) -> Value {
        self.string(b, &b.location().position().map(|position| position.to_string()).unwrap_or_default())
    }
}
