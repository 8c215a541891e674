//! Calls of the C library and of the run-time library.
//!
//! A program may have an `exp` of its own. So a library's function is `@arr.library.exp` for as long as the program's
//! functions keep their names.

use std::collections::HashSet;

use arr_ir::func::{Call, Func};
use arr_ir::scf::types_of;
use arr_ir::{Attr, Builder, Op, Opcode, Type, Value};

const PREFIX: &str = "arr.library.";

pub struct Libraries {
    module: Op,
    declared: HashSet<String>,
}

impl Libraries {
    pub fn of(module: Op) -> Self {
        let functions = module.body().ops().into_iter().filter_map(Func::of);
        let externals = functions.filter(|func| func.region(0).is_none());
        Self { module, declared: externals.map(|func| func.symbol().to_owned()).collect() }
    }

    /// Calls a function of a library, which is declared on first use.
    pub fn call(&mut self, b: Builder, name: &str, arguments: &[Value], results: &[Type]) -> Vec<Value> {
        let symbol = if self.declared.contains(name) { name.to_owned() } else { format!("{PREFIX}{name}") };
        if self.declared.insert(symbol.clone()) {
            let (context, top) = (b.context(), Builder::at_end(self.module.body(), self.module.location()));
            let ty = Attr::of_type(Type::function(context, &types_of(arguments), results));
            let spec = top.op(Opcode::Func).attr("sym_name", Attr::string(context, &symbol));
            let spec =
                spec.attr("function_type", ty).attr("sym_visibility", Attr::string(context, "private"));
            spec.region(None).build();
        }
        Call::build(b, &symbol, arguments, results).results()
    }
}

/// Gives the libraries' functions their own names, once the program's functions are gone.
pub fn restore_names(module: Op) {
    let context = module.context();
    for op in module.descendants() {
        if let Some(name) = Call::of(op).and_then(|call| call.callee().strip_prefix(PREFIX)) {
            op.set_attr("callee", Attr::symbol(context, name));
        } else if let Some(name) = Func::of(op).and_then(|func| func.symbol().strip_prefix(PREFIX)) {
            op.set_attr("sym_name", Attr::string(context, name));
        }
    }
}
