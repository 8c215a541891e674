//! Functions. Each is translated when it is first called, once for each list of argument types.

use arr::build::{Function, Type, Value};
use arr::{Element, Result};

use crate::sequence::is_sequence_primitive;
use crate::syntax::{Annotation, Definition, Expr};
use crate::translator::{Instance, Scope, Translator};

/// Each call may ask for another instance, so a few lines can ask for billions.
const MOST_INSTANCES: usize = 1000;
/// An error names this many of the calls that led to it, from the innermost.
const MOST_NOTES: usize = 8;

impl<'a> Translator<'_, 'a> {
    /// Gives each exported function a public one, of the types that it states, that calls it.
    pub fn export_all(&self) -> Result {
        let exported: Vec<_> = self.definitions.iter().filter(|definition| definition.exported).collect();
        if exported.is_empty() {
            return Err(self
                .b
                .error("expected a goal expression, a function 'main' or an exported one, but got none"));
        }
        for definition in exported {
            let mut parameters = Vec::new();
            for parameter in &definition.parameters {
                let untyped = || {
                    self.at(parameter.at)
                        .error(format_args!("'{}' needs a type, as the host passes it", parameter.name))
                };
                parameters.push(parameter.annotation.as_ref().ok_or_else(untyped)?.ty());
            }
            let mut function = Function::public(definition.name, &parameters);
            if !definition.results.is_empty() {
                function =
                    function.returning(&definition.results.iter().map(Annotation::ty).collect::<Vec<_>>());
            }
            self.at(definition.at).function(&function, |arguments| self.apply(definition.name, arguments))?;
        }
        Ok(())
    }

    pub fn arguments(
        &self,
        callee: &Definition,
        arguments: &'a [Expr<'a>],
        scope: &Scope<'_, 'a>,
    ) -> Result<Vec<Value>> {
        let mut values = Vec::new();
        for argument in arguments {
            values.extend(self.values(
                argument,
                scope,
                self.parameter_hint(callee, values.len()).as_slice(),
            )?);
        }
        Ok(values)
    }

    /// A parameter's stated element type, or in a recursive call the one that it has now.
    fn parameter_hint(&self, callee: &Definition, position: usize) -> Option<Element> {
        if let Some(stated) = &callee.parameters.get(position)?.annotation {
            return Some(stated.element);
        }
        let active = self.active.borrow();
        Some(active.iter().rfind(|instance| instance.name == callee.name)?.arguments[position].element)
    }

    /// Calls a function of the program's, or else a primitive.
    pub fn apply(&self, name: &str, arguments: &[Value]) -> Result<Vec<Value>> {
        let callee = match self.by_name.get(name) {
            Some(callee) => callee,
            None if is_sequence_primitive(name) => return self.sequence_primitive(name, arguments),
            None => return Ok(vec![self.primitive(name, arguments)?]),
        };
        let arguments = self.check_arguments(callee, arguments)?;
        let instance = Instance { name: callee.name, arguments: self.types_of(&arguments)? };
        let finished = self.finished.borrow().get(&instance).cloned();
        let function = match finished {
            Some(function) => function,
            None if !self.guessing.borrow().is_empty() => return self.guess(callee, &arguments),
            None => match self.recursion(&instance)? {
                Some(active) => self.assumed(callee, &active)?,
                None => self.instantiate(callee, instance)?,
            },
        };
        self.b.call(&function, &arguments)
    }

    /// The active instance that a call comes back to, if any. Its parameters are widened to take the arguments.
    pub fn recursion(&self, Instance { name, arguments }: &Instance<'a>) -> Result<Option<Instance<'a>>> {
        for active in self.active.borrow().iter().rev().filter(|active| active.name == *name) {
            let mut functions = self.assumptions.functions.borrow_mut();
            let assumed = &mut functions.get_mut(active).expect("an active instance has a type").parameters;
            if let Some(joined) = join(assumed, arguments) {
                return self.revise(assumed, joined).map(|()| Some(active.clone()));
            }
        }
        Ok(None)
    }

    /// Starts the translation again, unless `assumed` is `actual` already.
    fn revise(&self, assumed: &mut Vec<Type>, actual: Vec<Type>) -> Result {
        if *assumed == actual {
            return Ok(());
        }
        *assumed = actual;
        self.assumptions.revised.set(true);
        Err(self.b.error("an extent was wrongly assumed to be fixed"))
    }

    fn instantiate(&self, definition: &'a Definition<'a>, instance: Instance<'a>) -> Result<Function> {
        self.count_instance(definition.name)?;
        let mut functions = self.assumptions.functions.borrow_mut();
        let name = format!("{}.{}", definition.name, functions.len());
        let function = functions
            .entry(instance.clone())
            .or_insert_with(|| Function::private(&name, &instance.arguments))
            .clone();
        drop(functions);

        let caller = self.b.position();
        self.active.borrow_mut().push(instance.clone());
        let function = self.at(definition.at).function(&function, |arguments| {
            let results = self.check_results(definition, arguments, self.body(definition, arguments)?)?;
            self.at(definition.at);
            self.confirm_results(&instance, results)
        });
        // The fault may lie with the caller, unless the function states all its types.
        let is_generic = definition.parameters.iter().any(|parameter| parameter.annotation.is_none());
        let function =
            function.map_err(|error| match is_generic && error.cause().notes.len() < MOST_NOTES {
                true => error.with_note(
                    caller.clone(),
                    format_args!("in this call of '{}' with {}", instance.name, list(&instance.arguments)),
                ),
                false => error,
            })?;
        self.active.borrow_mut().pop();
        self.b.set_position(&caller);
        self.finished.borrow_mut().insert(instance, function.clone());
        Ok(function)
    }

    fn count_instance(&self, name: &'a str) -> Result {
        let mut counts = self.instance_counts.borrow_mut();
        let count = counts.entry(name).or_default();
        *count += 1;
        if *count > MOST_INSTANCES {
            return Err(self.b.error(format_args!(
                "'{name}' is called with more than the limit of {MOST_INSTANCES} lists of argument types; pass \
                 it arrays whose extents are not fixed"
            )));
        }
        Ok(())
    }

    /// `results` with the types that recursive calls have assumed of them, if there were any.
    fn confirm_results(&self, instance: &Instance<'a>, results: Vec<Value>) -> Result<Vec<Value>> {
        let mut functions = self.assumptions.functions.borrow_mut();
        let Some(assumed) = functions.get_mut(instance).and_then(|function| function.results.as_mut()) else {
            return Ok(results);
        };
        let actual = self.types_of(&results)?;
        let differ = || {
            self.b.error(format_args!(
                "expected '{}' to give {}, as it does without recursion, but got {}",
                instance.name,
                list(assumed),
                list(&actual)
            ))
        };
        let joined = join(assumed, &actual).ok_or_else(differ)?;
        self.revise(assumed, joined)?;
        results.iter().zip(assumed).map(|(&result, ty)| self.b.cast(result, ty)).collect()
    }

    /// The type of an instance that is still being translated.
    fn assumed(&self, definition: &'a Definition<'a>, instance: &Instance<'a>) -> Result<Function> {
        let mut function = self.assumptions.functions.borrow()[instance].clone();
        if function.results.is_none() {
            function.results = Some(self.guess_results(definition, &function)?);
            self.assumptions.functions.borrow_mut().insert(instance.clone(), function.clone());
        }
        Ok(function)
    }

    /// The stated result types, or else those of a path through the body that does not recur. That path is built
    /// in a function that then fails, so nothing is left of it.
    fn guess_results(&self, definition: &'a Definition<'a>, function: &Function) -> Result<Vec<Type>> {
        let mut guessed: Vec<_> =
            definition.results.iter().map(|result| Type::array(result.element, &result.ty().shape)).collect();
        if !guessed.is_empty() {
            return Ok(guessed);
        }
        let trial = self.b.function(function, |arguments| {
            guessed = self.types_of(&self.guess(definition, arguments)?)?;
            Err(self.b.error("only a trial"))
        });
        match trial {
            Err(error) if guessed.is_empty() => Err(error),
            _ => Ok(guessed),
        }
    }

    /// A call in a trial: the body in place, with one arm of each `if`.
    fn guess(&self, definition: &'a Definition<'a>, arguments: &[Value]) -> Result<Vec<Value>> {
        if self.guessing.borrow().contains(&definition.name) {
            let name = definition.name;
            return Err(self
                .b
                .error(format_args!("cannot tell what type '{name}' gives: state it after '->'")));
        }
        self.guessing.borrow_mut().push(definition.name);
        let results = self
            .parameters(definition, arguments)
            .and_then(|scope| self.values(&definition.body, &scope, &definition.hints()));
        self.guessing.borrow_mut().pop();
        results
    }
}

fn join(first: &[Type], second: &[Type]) -> Option<Vec<Type>> {
    (first.len() == second.len()).then(|| first.iter().zip(second).map(|(a, b)| a.join(b)).collect())?
}

pub fn list(types: &[Type]) -> String {
    format!("({})", types.iter().map(Type::to_string).collect::<Vec<_>>().join(", "))
}
