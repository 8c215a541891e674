//! Expressions. Each gives one value, or several if it is a tuple.
//!
//! `hints` are the element types that the surroundings want of those values. Only literals heed them.

use std::cell::RefCell;

use arr::build::{Type, Unary, Value};
use arr::{Element, Result, Scalar};

use crate::sequence::is_sequence_primitive;
use crate::syntax::{Binding, Expr, Firmness, Form};
use crate::translator::Values;
use crate::translator::{Scope, Translator};

pub fn elements(values: &[Value]) -> Vec<Element> {
    values.iter().map(|value| value.element()).collect()
}

impl<'a> Translator<'_, 'a> {
    pub fn values(&self, expr: &'a Expr<'a>, scope: &Scope<'_, 'a>, hints: &[Element]) -> Values {
        let (b, hint) = (self.at(expr.at), hints.first().copied());
        self.take_step()?;
        crate::deeper(|| match &expr.form {
            Form::Number(text) => Ok(vec![self.number(text, expr.firmness, hint)?]),
            Form::Boolean(value) => Ok(vec![b.constant(*value)?]),
            Form::Name(name) => {
                Ok(vec![scope.get(name).ok_or_else(|| b.error(format_args!("'{name}' is not defined")))?])
            }
            Form::Tuple(parts) => self.tuple(parts, scope, hints),
            Form::Array(parts) => {
                let parts = self.alike(parts, scope, hint)?;
                self.at(expr.at);
                Ok(vec![self.array(&parts, hint.unwrap_or(Element::Index))?])
            }
            Form::Call(name, arguments) => {
                let arguments = match self.by_name.get(name) {
                    Some(callee) => self.arguments(callee, arguments, scope)?,
                    None if is_sequence_primitive(name) => {
                        self.sequence_operands(name, arguments, scope, hint)?
                    }
                    None => self.operands(name, arguments, scope, hint)?,
                };
                self.at(expr.at);
                self.apply(name, &arguments)
            }
            Form::If(parts) => {
                self.conditional(expr, parts, scope, hints, |arm, hints| self.values(arm, scope, hints))
            }
            Form::Let(bindings, body) => self.values(body, &self.bind(bindings, scope)?, hints),
            Form::Map(nest) => self.map(expr, nest, scope, hints),
            Form::Reduce(nest, combiner) => self.reduction(expr, nest, combiner, scope, hints),
            Form::Scan(nest, combiner) => self.scan(expr, nest, combiner, scope, hints),
            Form::Update(nest, array, function) => self.update(expr, nest, array, *function, scope, hints),
        })
    }

    /// The value of an expression that is not a tuple.
    pub fn value(&self, expr: &'a Expr<'a>, scope: &Scope<'_, 'a>, hint: Option<Element>) -> Result<Value> {
        match self.values(expr, scope, hint.as_slice())?[..] {
            [value] => Ok(value),
            ref values => {
                Err(self.at(expr.at).error(format_args!("expected one value, but got {}", values.len())))
            }
        }
    }

    /// The values of expressions that must have one element type.
    pub fn alike(&self, parts: &'a [Expr<'a>], scope: &Scope<'_, 'a>, hint: Option<Element>) -> Values {
        let Some(firmest) = (0..parts.len()).rev().max_by_key(|&position| parts[position].firmness) else {
            return Ok(Vec::new());
        };
        let leader = self.value(&parts[firmest], scope, hint)?;
        let follow = |(position, part)| {
            if position == firmest { Ok(leader) } else { self.value(part, scope, Some(leader.element())) }
        };
        parts.iter().enumerate().map(follow).collect()
    }

    fn tuple(&self, parts: &'a [Expr<'a>], scope: &Scope<'_, 'a>, hints: &[Element]) -> Values {
        let mut values = Vec::new();
        for part in parts {
            values.extend(self.values(part, scope, hints.get(values.len()..).unwrap_or_default())?);
        }
        Ok(values)
    }

    pub fn bind<'s>(&self, bindings: &'a [Binding<'a>], scope: &'s Scope<'_, 'a>) -> Result<Scope<'s, 'a>> {
        let mut scope = scope.inner();
        for Binding { names, value } in bindings {
            let values = self.values(value, &scope, &[])?;
            if values.len() != names.len() {
                let message = format_args!(
                    "expected a value for each of ({}), but got {}",
                    names.join(", "),
                    values.len()
                );
                return Err(self.at(value.at).error(message));
            }
            scope.names.extend(names.iter().copied().zip(values));
        }
        Ok(scope)
    }

    /// An `if` whose arms `arm` translates. The firmer goes first, and gives the other its hints.
    pub fn conditional(
        &self,
        whole: &Expr,
        [condition, then, otherwise]: &'a [Expr<'a>; 3],
        scope: &Scope<'_, 'a>,
        hints: &[Element],
        arm: impl Fn(&'a Expr<'a>, &[Element]) -> Values,
    ) -> Values {
        let in_order = then.firmness >= otherwise.firmness;
        let (first, second) = if in_order { (then, otherwise) } else { (otherwise, then) };
        if !self.guessing.borrow().is_empty() {
            return arm(first, hints).or_else(|_| arm(second, hints));
        }
        let (condition, hints) = (self.test(condition, scope, in_order)?, RefCell::new(hints.to_vec()));
        let first = || {
            let values = arm(first, &hints.take())?;
            hints.replace(elements(&values));
            Ok(values)
        };
        self.at(whole.at).branch(condition, first, || arm(second, &hints.take()))
    }

    /// Whether `condition` is `wanted`.
    pub fn test(&self, condition: &'a Expr<'a>, scope: &Scope<'_, 'a>, wanted: bool) -> Result<Value> {
        let value = self.value(condition, scope, None)?;
        let value = self.at(condition.at).cast(value, &Type::scalar(Element::I1))?;
        if wanted { Ok(value) } else { self.b.unary(Unary::Not, value) }
    }

    fn number(&self, text: &str, firmness: Firmness, hint: Option<Element>) -> Result<Value> {
        let element = match firmness {
            Firmness::Integer => hint.filter(|&hint| hint != Element::I1).unwrap_or(Element::Index),
            Firmness::Float => hint.filter(|hint| hint.is_float()).unwrap_or(Element::F64),
            Firmness::Typed => Element::F32,
        };
        let fits = element.is_float() || text.parse().is_ok_and(|value| element.wrap(value) == value);
        let value = Scalar::parse(element, text.trim_end_matches('f')).ok().filter(|_| fits);
        self.b.constant(value.ok_or_else(|| self.b.error(format_args!("{text} does not fit in {element}")))?)
    }
}
