//! Stated types: what they check, and the extents that they name.

use arr::build::{Comparison, Type, Value};
use arr::{Element, Error, Result};

use crate::syntax::{Annotation, Definition, Extent};
use crate::translator::{Scope, Translator};

impl Annotation<'_> {
    pub fn ty(&self) -> Type {
        let fixed = |extent: &Extent| if let Extent::Fixed(extent) = extent { Some(*extent) } else { None };
        let ty = Type::array(self.element, &self.extents.iter().map(fixed).collect::<Vec<_>>());
        match self.layout {
            Some(layout) => ty.with_layout(layout),
            None => ty,
        }
    }
}

impl<'a> Translator<'_, 'a> {
    /// The parameters, and the extents that their types name.
    pub fn parameters(&self, definition: &'a Definition<'a>, arguments: &[Value]) -> Result<Scope<'a, 'a>> {
        let mut scope = Scope::default();
        for (parameter, &argument) in definition.parameters.iter().zip(arguments) {
            let stated = parameter.annotation.iter().flat_map(|annotation| &annotation.extents);
            for (stated, extent) in stated.zip(self.b.extents(argument)?) {
                if let Extent::Named(name) = stated {
                    scope.names.entry(name).or_insert(extent);
                }
            }
            if scope.names.insert(parameter.name, argument).is_some() {
                return Err(self.at(parameter.at).error(format_args!("'{}' is named twice", parameter.name)));
            }
        }
        Ok(scope)
    }

    pub fn check_arguments(&self, callee: &'a Definition<'a>, arguments: &[Value]) -> Result<Vec<Value>> {
        if arguments.len() != callee.parameters.len() {
            return Err(self.wrong_count(callee.name, callee.parameters.len(), arguments.len()));
        }
        let (mut named, mut checked) = (Scope::default(), Vec::new());
        for (parameter, &argument) in callee.parameters.iter().zip(arguments) {
            let stated = parameter.annotation.as_ref();
            checked.push(
                stated.map_or(Ok(argument), |stated| self.conform(callee, argument, stated, &mut named))?,
            );
            named.names.insert(parameter.name, argument);
        }
        Ok(checked)
    }

    pub fn check_results(
        &self,
        definition: &'a Definition<'a>,
        arguments: &[Value],
        results: Vec<Value>,
    ) -> Result<Vec<Value>> {
        let Some(first) = definition.results.first() else { return Ok(results) };
        if results.len() != definition.results.len() {
            let (expected, got) = (definition.results.len(), results.len());
            return Err(self.at(first.at).error(format_args!("expected {expected} results, but got {got}")));
        }
        let mut named = self.parameters(definition, arguments)?;
        let conform = |(result, stated): (Value, &'a Annotation)| {
            self.at(stated.at);
            self.conform(definition, result, stated, &mut named)
        };
        results.into_iter().zip(&definition.results).map(conform).collect()
    }

    /// Checks that `value` has the `stated` type. A name in it must equal its earlier use, and is otherwise bound.
    fn conform(
        &self,
        owner: &Definition,
        value: Value,
        stated: &'a Annotation,
        named: &mut Scope<'_, 'a>,
    ) -> Result<Value> {
        let (b, actual) = (self.b, self.b.type_of(value)?);
        if stated.layout.is_some() && !owner.exported {
            return Err(self.at(stated.at).error("only 'main' and exported functions may state a layout"));
        }
        let mut ty = stated.ty();
        if ty.join(&actual).is_some() {
            ty.shape =
                ty.shape.iter().zip(&actual.shape).map(|(stated, &actual)| stated.or(actual)).collect();
        }
        let value = b.cast(value, &ty)?;
        for (stated, extent) in stated.extents.iter().zip(b.extents(value)?) {
            let Extent::Named(name) = stated else { continue };
            if let Some(first) = named.get(name) {
                let first = b.convert(first, Element::Index)?;
                let message = format!("expected extent {name} = {{}}, but got {{}}");
                b.check(b.compare(Comparison::Eq, first, extent)?, &message, &[first, extent])?;
            } else {
                named.names.insert(name, extent);
            }
        }
        Ok(value)
    }

    pub fn wrong_count(&self, name: &str, expected: usize, got: usize) -> Error {
        let noun = if expected == 1 { "argument" } else { "arguments" };
        self.b.error(format_args!("expected {expected} {noun} for '{name}', but got {got}"))
    }
}
