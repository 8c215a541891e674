//! The symbols of the lowered module: our functions, the run-time library's, the C library's, and constants.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use arr_dialect::attribute::LOWERED;
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::{Attr, Block, Builder, Element, Location, Op, Opcode, Result, Type, Value};

use crate::libraries::Libraries;
use crate::memory::ALIGNMENT;

pub struct Linkage {
    module: Op,
    symbols: Symbols,
    /// The new name of each function that is lowered. A user's may be `main`, or `exp`.
    renamed: HashMap<&'static str, String>,
    /// Which parameters each of those borrows.
    borrowed: HashMap<&'static str, Vec<bool>>,
    libraries: Libraries,
    called: HashSet<&'static str>,
    constants: HashMap<Attr, String>,
}

impl Linkage {
    pub fn new(module: Op, functions: &[Func]) -> Result<Self> {
        let mut symbols = Symbols::of(module);
        let renamed =
            functions.iter().map(|func| (func.symbol(), symbols.fresh(&format!("arr.{}", func.symbol()))));
        let renamed: HashMap<_, _> = renamed.collect();
        let mut called = HashSet::new();
        for call in functions.iter().flat_map(|func| func.descendants()).filter_map(Call::of) {
            called.insert(call.callee());
            let has_array =
                call.operands().into_iter().chain(call.results()).any(|value| value.ty().is_tensor());
            if has_array && !renamed.contains_key(call.callee()) {
                return Err(call.error(format_args!("passes arrays, but @{} has no body", call.callee())));
            }
        }
        let borrowed =
            functions.iter().map(|&func| (func.symbol(), crate::kernels::borrowed(func))).collect();
        Ok(Self {
            module,
            symbols,
            renamed,
            called,
            borrowed,
            libraries: Libraries::of(module),
            constants: HashMap::new(),
        })
    }

    fn top(&self, location: Location) -> Builder {
        Builder::at_end(self.module.body(), location)
    }

    /// What a function of the input is called once lowered; `None` for an external one.
    pub fn lowered(&self, name: &str) -> Option<String> {
        self.renamed.get(name).cloned()
    }

    /// Whether a function of the input calls `func`.
    pub fn is_called(&self, func: Func) -> bool {
        self.called.contains(func.symbol())
    }

    /// Whether `call` only borrows its operand at `position`.
    pub fn borrows(&self, call: Call, position: usize) -> bool {
        self.borrowed.get(call.callee()).is_some_and(|borrowed| borrowed[position])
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

    /// The address of the array `elements`, which `stored` lays out the first time. It is a resource, which is never
    /// copied, hashed or compared.
    pub fn array(
        &mut self,
        b: Builder,
        elements: Attr,
        stored: impl FnOnce() -> Cow<'static, [u8]>,
    ) -> Value {
        self.global(b, elements, ALIGNMENT, |name| {
            // LLVM's translation takes an empty resource for a missing one.
            let bytes = Some(stored()).filter(|bytes| !bytes.is_empty()).unwrap_or(Cow::Borrowed(&[0]));
            (bytes.len(), Attr::resource(b.context(), name, bytes))
        })
    }

    /// The address of a new word, which starts as 0, for an array that is kept.
    pub fn slot(&mut self, b: Builder) -> Value {
        let name = self.symbols.fresh(arr_runtime::kept::SYMBOL);
        let value = Attr::resource(b.context(), &name, Cow::Borrowed(&[0; 8]));
        declare(self.top(b.location()), &name, (8, value), 8, false);
        address(b, &name)
    }

    /// The address of a few constant words.
    pub fn words(&mut self, b: Builder, words: &[i64]) -> Value {
        let bytes: Vec<_> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        let value = Attr::bytes(b.context(), &bytes);
        self.global(b, Attr::ints(b.context(), words), 8, |_| (bytes.len(), value))
    }

    /// The address of a C string.
    pub fn string(&mut self, b: Builder, text: &str) -> Value {
        let value = Attr::string(b.context(), &format!("{text}\0"));
        self.global(b, value, 1, |_| (text.len() + 1, value))
    }

    /// The address of the one constant for `key`. Given its name, `define` gives its length and its bytes.
    fn global(
        &mut self,
        b: Builder,
        key: Attr,
        alignment: i64,
        define: impl FnOnce(&str) -> (usize, Attr),
    ) -> Value {
        let top = self.top(b.location());
        let name = self.constants.entry(key).or_insert_with(|| {
            let name = self.symbols.fresh("arr.constant");
            declare(top, &name, define(&name), alignment, true);
            name
        });
        address(b, name)
    }

    /// The builder's location, as the run-time library reports it.
    pub fn location(&mut self, b: Builder) -> Value {
        self.string(b, &b.location().position().map(|position| position.to_string()).unwrap_or_default())
    }
}

fn declare(top: Builder, name: &str, (length, value): (usize, Attr), alignment: i64, is_constant: bool) {
    let (context, ty) = (top.context(), Type::llvm_array(length as u32, top.ty(Element::I8)));
    let spec = top.op(Opcode::LlvmGlobal).attr("sym_name", Attr::string(context, name));
    let spec = spec.attr("value", value).attr("global_type", Attr::of_type(ty)).int("alignment", alignment);
    let spec = spec.attr("linkage", Attr::literal(context, "#llvm.linkage<private>"));
    spec.flag("constant", is_constant).region(None).build();
}

fn address(b: Builder, name: &str) -> Value {
    b.op(Opcode::LlvmAddressOf)
        .attr("global_name", Attr::symbol(b.context(), name))
        .value(Type::pointer(b.context()))
}
