//! Functions and calls.

use arr_dialect::state_typical_extents;
use arr_ir::func::{Call, Func};
use arr_ir::scf::types_of;
use arr_ir::{self as ir, Op, Opcode};

use super::{Builder, Type, Value};
use crate::Result;

/// The name and the type of a function.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Function {
    /// The symbol, without the `@`.
    pub name: String,
    /// Whether the host can call it.
    pub public: bool,
    /// What it takes.
    pub parameters: Vec<Type>,
    /// What it returns; `None` for whatever its body does.
    pub results: Option<Vec<Type>>,
}

impl Function {
    /// A function that the host can call.
    pub fn public(name: &str, parameters: &[Type]) -> Self {
        Self { name: name.to_owned(), public: true, parameters: parameters.to_vec(), results: None }
    }

    /// A function for the program's own use.
    pub fn private(name: &str, parameters: &[Type]) -> Self {
        Self { public: false, ..Self::public(name, parameters) }
    }

    /// The function with stated results, so that it can be called before its definition ends.
    #[must_use]
    pub fn returning(self, results: &[Type]) -> Self {
        Self { results: Some(results.to_vec()), ..self }
    }
}

impl Builder {
    /// Defines a function, and returns it with its results. It may be defined in the middle of another, whose
    /// values it cannot use. If `body` fails, the function is not added, and building can go on.
    pub fn function(
        &self,
        function: &Function,
        body: impl FnOnce(&[Value]) -> Result<Vec<Value>>,
    ) -> Result<Function> {
        let (parameters, location) = (self.stated_types(&function.parameters)?, self.location.get());
        let body = self.scope(true, &parameters, |arguments| {
            let results = body(&self.take_over(&self.unwrap_all(arguments)?)?)?;
            self.location.set(location);
            match &function.results {
                Some(types) => Ok(self.wrap_all(&self.hand_over("results", &results, types)?)),
                None => Ok(results),
            }
        })?;
        let name = &function.name;
        self.expect_new(name)?;

        let (top, results) = (ir::Builder::at_end(self.module.body(), location), types_of(&body.results()));
        let block = top.region(&parameters, Opcode::Return, |b, arguments| body.splice(b, arguments));
        let defined = Func::build_private(top, name, block, &results);
        if function.public {
            defined.remove_attr("sym_visibility");
        }
        let typical = |ty: &Type| Some(ty.typical.as_ref()?.iter().map(|&extent| extent as i64).collect());
        state_typical_extents(defined, &function.parameters.iter().map(typical).collect::<Vec<_>>());
        sweep(*defined);
        self.functions.borrow_mut().insert(name.clone(), defined);
        let inferred = || results.into_iter().map(Type::of).collect();
        Ok(Function { results: Some(function.results.clone().unwrap_or_else(inferred)), ..function.clone() })
    }

    /// Calls a function, which may be defined later. Extents that its parameters state are checked.
    pub fn call(&self, function: &Function, arguments: &[Value]) -> Result<Vec<Value>> {
        let results = self.results_of(function)?;
        let arguments = self.hand_over("arguments", arguments, &function.parameters)?;
        let call = Call::build(self.here()?, &function.name, &arguments, &self.stated_types(results)?);
        self.take_over(&call.results())
    }

    /// Declares a function that is defined elsewhere, in C's convention, such as one of the C library's.
    pub fn declare(&self, function: &Function) -> Result {
        let (name, parameters) = (&function.name, self.stated_types(&function.parameters)?);
        let results = self.stated_types(self.results_of(function)?)?;
        self.expect_new(name)?;
        let top = ir::Builder::at_end(self.module.body(), self.location.get());
        self.functions.borrow_mut().insert(name.clone(), Func::declare(top, name, &parameters, &results));
        Ok(())
    }

    fn results_of<'f>(&self, function: &'f Function) -> Result<&'f [Type]> {
        let unstated =
            || self.error(format_args!("expected the result types of @{}, but got none", function.name));
        function.results.as_deref().ok_or_else(unstated)
    }

    fn expect_new(&self, name: &str) -> Result {
        let taken = self.earlier.contains(name) || self.functions.borrow().contains_key(name);
        self.expect(!taken && !name.is_empty(), "a new name for the function", format_args!("'{name}'"))
    }
}

/// Erases what folding has left unused, such as index vectors.
fn sweep(function: Op) {
    for op in function.descendants().into_iter().rev() {
        if matches!(op.opcode(), Opcode::Array | Opcode::Dim | Opcode::Constant) && !op.result(0).is_used() {
            op.erase();
        }
    }
}
