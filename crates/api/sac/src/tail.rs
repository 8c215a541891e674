//! A function that ends by calling itself becomes a loop over its arguments.
//!
//! ```text
//! f(x, n) = if n == 0 then x else f(g(x), n - 1)
//! ```
//! The tests that lead the body are the loop's condition, and the rest is its step. If the step can end the
//! recursion too, a flag says so. The loop leaves the arguments of the last call, from which the body, without
//! the paths that recur, gives the result.

use arr::build::Value;
use arr::{Element, Result};

use crate::function::list;
use crate::sequence::is_sequence_primitive;
use crate::syntax::{Binding, Definition, Expr, Form};
use crate::translator::{Instance, Scope, Translator};

/// The expressions whose value is that of `expr`.
fn ends<'a>(expr: &'a Expr<'a>) -> Vec<&'a Expr<'a>> {
    match &expr.form {
        Form::If(parts) => [ends(&parts[1]), ends(&parts[2])].concat(),
        Form::Let(_, body) => ends(body),
        _ => vec![expr],
    }
}

impl<'a> Definition<'a> {
    fn is_called_by(&self, expr: &Expr) -> bool {
        matches!(expr.form, Form::Call(name, _) if name == self.name)
    }

    fn may_recur(&self, expr: &'a Expr<'a>) -> bool {
        ends(expr).into_iter().any(|end| self.is_called_by(end))
    }

    fn may_return(&self, expr: &'a Expr<'a>) -> bool {
        ends(expr).into_iter().any(|end| !self.is_called_by(end))
    }
}

/// A stage on the way to the step.
enum Guard<'a> {
    /// Bindings that are cheap enough to compute in both the condition and the step.
    Bind(&'a [Binding<'a>]),
    /// The loop goes on only if the expression has this value.
    Test(&'a Expr<'a>, bool),
}

impl<'a> Translator<'_, 'a> {
    /// The results of `function`.
    pub fn body(&self, function: &'a Definition<'a>, arguments: &[Value]) -> Result<Vec<Value>> {
        if !function.may_return(&function.body) {
            return Err(self
                .b
                .error(format_args!("'{}' never returns: every path calls it again", function.name)));
        }
        let last =
            if function.may_recur(&function.body) { &self.iterate(function, arguments)? } else { arguments };
        self.exit(function, &function.body, &self.parameters(function, last)?, &function.hints())
    }

    fn iterate(&self, function: &'a Definition<'a>, arguments: &[Value]) -> Result<Vec<Value>> {
        let (b, (guards, step), count) = (self.b, self.split(function), arguments.len());
        let flag = function.may_return(step).then(|| b.constant(true)).transpose()?;
        let condition = |state: &[Value]| {
            let guarded = || self.passes(&guards, &self.parameters(function, state)?);
            state.get(count).map_or_else(guarded, |&going| self.both(going, guarded))
        };
        let step =
            |state: &[Value]| self.step(function, &guards, step, &self.parameters(function, state)?, state);
        let mut last = b.repeat_while(&[arguments, flag.as_slice()].concat(), condition, step)?;
        last.truncate(count);
        Ok(last)
    }

    /// The guards that lead the body, and what follows them.
    fn split(&self, function: &'a Definition<'a>) -> (Vec<Guard<'a>>, &'a Expr<'a>) {
        let (mut guards, mut rest) = (Vec::new(), &function.body);
        loop {
            let (guard, next) = match &rest.form {
                Form::Let(bindings, body) if bindings.iter().all(|binding| self.is_cheap(&binding.value)) => {
                    (Guard::Bind(bindings), &**body)
                }
                Form::If(parts) if !function.may_recur(&parts[1]) => {
                    (Guard::Test(&parts[0], false), &parts[2])
                }
                Form::If(parts) if !function.may_recur(&parts[2]) => {
                    (Guard::Test(&parts[0], true), &parts[1])
                }
                _ => return (guards, rest),
            };
            guards.push(guard);
            rest = next;
        }
    }

    fn is_cheap(&self, expr: &Expr) -> bool {
        match &expr.form {
            Form::Map(_) | Form::Reduce(..) | Form::Scan(..) | Form::Update(..) => false,
            Form::Call(name, _) if self.by_name.contains_key(name) || is_sequence_primitive(name) => false,
            form => form.children().into_iter().all(|child| self.is_cheap(child)),
        }
    }

    /// Whether every test among `guards` lets the loop go on.
    fn passes(&self, guards: &[Guard<'a>], scope: &Scope<'_, 'a>) -> Result<Value> {
        let has_test = |guards: &[Guard]| guards.iter().any(|guard| matches!(guard, Guard::Test(..)));
        crate::deeper(|| match guards {
            [Guard::Bind(bindings), rest @ ..] if has_test(rest) => {
                self.passes(rest, &self.bind(bindings, scope)?)
            }
            [Guard::Test(test, wanted), rest @ ..] => {
                let passed = self.test(test, scope, *wanted)?;
                if has_test(rest) { self.both(passed, || self.passes(rest, scope)) } else { Ok(passed) }
            }
            _ => self.b.constant(true),
        })
    }

    fn both(&self, first: Value, second: impl FnOnce() -> Result<Value>) -> Result<Value> {
        Ok(self.b.branch(first, || Ok(vec![second()?]), || Ok(vec![self.b.constant(false)?]))?[0])
    }

    /// The state after `state`, once `guards` have passed: the next arguments, and the flag if there is one.
    fn step(
        &self,
        function: &'a Definition<'a>,
        guards: &[Guard<'a>],
        expr: &'a Expr<'a>,
        scope: &Scope<'_, 'a>,
        state: &[Value],
    ) -> Result<Vec<Value>> {
        let go_on = |guards, expr, scope: &Scope<'_, 'a>| {
            crate::deeper(|| self.step(function, guards, expr, scope, state))
        };
        let (arguments, flag) = state.split_at(function.parameters.len());
        match (guards, &expr.form) {
            ([Guard::Bind(bindings), rest @ ..], _) => go_on(rest, expr, &self.bind(bindings, scope)?),
            ([Guard::Test(..), rest @ ..], _) => go_on(rest, expr, scope),
            (_, Form::Let(bindings, body)) if function.may_recur(expr) => {
                go_on(&[], body, &self.bind(bindings, scope)?)
            }
            (_, Form::If(parts)) if function.may_recur(expr) => {
                let condition = self.test(&parts[0], scope, true)?;
                self.at(expr.at).branch(
                    condition,
                    || go_on(&[], &parts[1], scope),
                    || go_on(&[], &parts[2], scope),
                )
            }
            (_, Form::Call(_, next)) if function.is_called_by(expr) => {
                let next = self.arguments(function, next, scope)?;
                self.at(expr.at);
                let next = self.check_arguments(function, &next)?;
                let call = Instance { name: function.name, arguments: self.types_of(&next)? };
                if self.recursion(&call)?.as_ref() != self.active.borrow().last() {
                    let (expected, got) = (list(&self.types_of(arguments)?), list(&call.arguments));
                    return Err(self.b.error(format_args!(
                        "expected a tail call to keep the types {expected}, but got {got}"
                    )));
                }
                Ok([&next, flag].concat())
            }
            _ => Ok([arguments, &[self.b.constant(false)?]].concat()),
        }
    }

    /// The value of `expr`, given that it does not end in a call of `function`.
    fn exit(
        &self,
        function: &'a Definition<'a>,
        expr: &'a Expr<'a>,
        scope: &Scope<'_, 'a>,
        hints: &[Element],
    ) -> Result<Vec<Value>> {
        let arm = |arm, hints: &[Element]| crate::deeper(|| self.exit(function, arm, scope, hints));
        match &expr.form {
            Form::If(parts) if !function.may_return(&parts[1]) => arm(&parts[2], hints),
            Form::If(parts) if !function.may_return(&parts[2]) => arm(&parts[1], hints),
            Form::If(parts) => self.conditional(expr, parts, scope, hints, arm),
            Form::Let(bindings, body) => self.exit(function, body, &self.bind(bindings, scope)?, hints),
            _ => self.values(expr, scope, hints),
        }
    }
}
