//! Views and builders of functions and calls.

use std::collections::HashMap;

use crate::{Attr, Block, Builder, Op, Type, Value, op_view};

op_view! {
    /// `func.func`.
    Func, Func
}
op_view! {
    /// `func.call`.
    Call, Call
}

impl Func {
    /// A private function that adopts the detached `body`, which need not be finished yet.
    pub fn build_private(b: Builder, name: &str, body: Block, results: &[Type]) -> Self {
        Self::private(b, name, (&crate::scf::types_of(&body.args()), results), Some(body))
    }

    /// A function that is defined outside the module.
    pub fn declare(b: Builder, name: &str, parameters: &[Type], results: &[Type]) -> Self {
        Self::private(b, name, (parameters, results), None)
    }

    fn private(
        b: Builder,
        name: &str,
        (parameters, results): (&[Type], &[Type]),
        body: Option<Block>,
    ) -> Self {
        let context = b.context();
        let spec = b.op(Self::OPCODE).attr("sym_name", Attr::string(context, name));
        let spec = spec.attr("sym_visibility", Attr::string(context, "private"));
        let ty = Type::function(context, parameters, results);
        Self(spec.attr("function_type", Attr::of_type(ty)).region(body).build())
    }

    /// The functions of `module` that have a body, in order.
    pub fn all(module: Op) -> Vec<Self> {
        module.body().ops().into_iter().filter_map(Self::of).filter(|func| func.region(0).is_some()).collect()
    }

    /// The function that holds `op`.
    pub fn enclosing(op: Op) -> Option<Self> {
        op.ancestors().find_map(Self::of)
    }

    /// The symbol's name.
    pub fn symbol(self) -> &'static str {
        self.attr("sym_name").and_then(Attr::as_str).unwrap_or_default()
    }

    /// Whether code outside the module can call it.
    pub fn is_public(self) -> bool {
        self.attr("sym_visibility").and_then(Attr::as_str) != Some("private")
    }

    /// The types of the parameters and of the results.
    pub fn signature(self) -> (Vec<Type>, Vec<Type>) {
        self.attr("function_type").and_then(Attr::as_type).and_then(Type::signature).unwrap_or_default()
    }

    /// Declares other parameter and result types. The body is the caller's to change.
    pub fn set_signature(self, inputs: &[Type], results: &[Type]) {
        self.set_attr("function_type", Attr::of_type(Type::function(self.context(), inputs, results)));
    }
}

impl Call {
    /// A call of the function `callee`.
    pub fn build(b: Builder, callee: &str, arguments: &[Value], results: &[Type]) -> Self {
        let callee = Attr::symbol(b.context(), callee);
        Self(b.op(Self::OPCODE).attr("callee", callee).operands(arguments).results(results).build())
    }

    /// The name of the function called.
    pub fn callee(self) -> &'static str {
        self.attr("callee").and_then(Attr::as_str).unwrap_or_default()
    }
}

/// The symbols of a module, by name.
pub struct Symbols(HashMap<String, Option<Op>>);

impl Symbols {
    /// The symbols that `module` has now.
    pub fn of(module: Op) -> Self {
        let named = |op: Op| Some((op.attr("sym_name")?.as_str()?.to_owned(), Some(op)));
        Self(module.body().ops().into_iter().filter_map(named).collect())
    }

    /// The function called `name`, if it has a body.
    pub fn function(&self, name: &str) -> Option<Func> {
        Func::of((*self.0.get(name)?)?).filter(|func| func.region(0).is_some())
    }

    /// Reserves an unused name that starts with `stem`.
    pub fn fresh(&mut self, stem: &str) -> String {
        let numbered = (self.0.len()..).map(|number| format!("{stem}_{number}"));
        let name = std::iter::once(stem.to_owned()).chain(numbered).find(|name| !self.0.contains_key(name));
        let name = name.expect("some number is free");
        self.0.insert(name.clone(), None);
        name
    }
}
