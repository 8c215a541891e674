//! Functions and calls.

use arr_dialect::facts::Typed;
use arr_dialect::{Layout, Relayout};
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
        let taken = self.earlier.contains(name.as_str()) || self.functions.borrow().contains_key(name);
        self.expect(!taken && !name.is_empty(), "a new name for the function", format_args!("'{name}'"))?;

        let (top, results) = (ir::Builder::at_end(self.module.body(), location), types_of(&body.results()));
        let block = top.region(&parameters, Opcode::Return, |b, arguments| body.splice(b, arguments));
        let defined = Func::build_private(top, name, block, &results);
        if function.public {
            defined.remove_attr("sym_visibility");
        }
        sweep(*defined);
        self.functions.borrow_mut().insert(name.clone(), defined);
        let inferred = || results.into_iter().map(Type::of).collect();
        Ok(Function { results: Some(function.results.clone().unwrap_or_else(inferred)), ..function.clone() })
    }

    /// Calls a function, which may be defined later. Extents that its parameters state are checked.
    pub fn call(&self, function: &Function, arguments: &[Value]) -> Result<Vec<Value>> {
        let unstated =
            || self.error(format_args!("expected the result types of @{}, but got none", function.name));
        let results = function.results.as_ref().ok_or_else(unstated)?;
        let arguments = self.hand_over("arguments", arguments, &function.parameters)?;
        let call = Call::build(self.here()?, &function.name, &arguments, &self.stated_types(results)?);
        self.take_over(&call.results())
    }

    /// `values` as a signature states them, layouts included.
    fn hand_over(&self, what: &str, values: &[Value], types: &[Type]) -> Result<Vec<ir::Value>> {
        let values = self.unwrap_all(&self.cast_all(what, values, types)?)?;
        let b = self.here()?;
        Ok(values
            .into_iter()
            .zip(self.stated_types(types)?)
            .map(|(value, ty)| relayout(b, value, ty))
            .collect())
    }

    /// What a signature gives, in layouts that the compiler may choose.
    fn take_over(&self, values: &[ir::Value]) -> Result<Vec<Value>> {
        let b = self.here()?;
        Ok(values.iter().map(|&value| self.wrap(relayout(b, value, value.ty().plain()))).collect())
    }

    fn stated_types(&self, types: &[Type]) -> Result<Vec<ir::Type>> {
        types.iter().map(|ty| self.stated_type(ty)).collect()
    }

    fn stated_type(&self, ty: &Type) -> Result<ir::Type> {
        let plain = self.plain_type(ty)?;
        let Some(layout) = ty.layout else { return Ok(plain) };
        let rank = ty.shape.len();
        self.expect(rank > 0, "an array for a layout", ty)?;
        self.expect(layout.axis <= rank, format_args!("a layout from 0 to {rank}"), layout.axis)?;
        let stated = match (layout.axis.checked_sub(1), layout.width) {
            (None, None) => Layout::RowMajor,
            (None, Some(_)) => return Err(self.error("expected a width only with a layout above 0")),
            (Some(axis), width) => {
                let width = i64::try_from(width.unwrap_or(Layout::DEFAULT_WIDTH)).unwrap_or(i64::MAX);
                Layout::Blocked { axis, width: Layout::checked_width(width).map_err(|why| self.error(why))? }
            }
        };
        Ok(plain.with_layout(Some(stated)))
    }

    pub(super) fn plain_type(&self, ty: &Type) -> Result<ir::Type> {
        const LONGEST: usize = arr_runtime::abi::LONGEST_AXIS as usize;
        self.expect_rank(ty.shape.len())?;
        let fits = ty.shape.iter().flatten().all(|&extent| extent <= LONGEST);
        self.expect(fits, format_args!("extents of at most {LONGEST}"), ty)?;
        Ok(ty.plain(self.module.context()))
    }
}

fn relayout(b: ir::Builder, value: ir::Value, ty: ir::Type) -> ir::Value {
    if value.ty() == ty { value } else { Relayout::build(b, value, ty).result(0) }
}

/// Erases what folding has left unused, such as index vectors.
fn sweep(function: Op) {
    for op in function.descendants().into_iter().rev() {
        if matches!(op.opcode(), Opcode::Array | Opcode::Dim | Opcode::Constant) && !op.result(0).is_used() {
            op.erase();
        }
    }
}
