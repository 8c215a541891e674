//! The built-in functions and operators.

use arr::build::{Binary, Comparison, Unary, Value};
use arr::{Element, MAX_RANK, Result, Scalar};

use crate::syntax::{Expr, Form, element};
use crate::translator::{Scope, Translator};

fn unary(name: &str) -> Option<Unary> {
    Some(match name {
        "-" => Unary::Neg,
        "!" => Unary::Not,
        "abs" => Unary::Abs,
        "sqrt" => Unary::Sqrt,
        "rsqrt" => Unary::Rsqrt,
        "exp" => Unary::Exp,
        "log" => Unary::Log,
        "sin" => Unary::Sin,
        "cos" => Unary::Cos,
        "tanh" => Unary::Tanh,
        "floor" => Unary::Floor,
        "ceil" => Unary::Ceil,
        _ => return None,
    })
}

pub fn binary(name: &str) -> Option<Binary> {
    Some(match name {
        "+" => Binary::Add,
        "-" => Binary::Sub,
        "*" => Binary::Mul,
        "/" => Binary::Div,
        "%" => Binary::Rem,
        "min" => Binary::Min,
        "max" => Binary::Max,
        "pow" => Binary::Pow,
        "&" | "&&" => Binary::And,
        "|" | "||" => Binary::Or,
        "^" => Binary::Xor,
        "<<" => Binary::Shl,
        ">>" => Binary::Shr,
        _ => return None,
    })
}

fn comparison(name: &str) -> Option<Comparison> {
    Some(match name {
        "==" => Comparison::Eq,
        "!=" => Comparison::Ne,
        "<" => Comparison::Lt,
        "<=" => Comparison::Le,
        ">" => Comparison::Gt,
        ">=" => Comparison::Ge,
        _ => return None,
    })
}

/// How many operands the primitive `name` takes, if there is one.
fn arity(name: &str) -> Option<usize> {
    let takes_one = unary(name).is_some() || element(name).is_some() || matches!(name, "shape" | "dim");
    let takes_two = binary(name).is_some() || comparison(name).is_some() || matches!(name, "sel" | "++");
    takes_one.then_some(1).or(takes_two.then_some(2))
}

impl<'a> Translator<'_, 'a> {
    /// The operands of the primitive `name`, whose result should have the element type `hint`.
    pub fn operands(
        &self,
        name: &str,
        operands: &'a [Expr<'a>],
        scope: &Scope<'_, 'a>,
        hint: Option<Element>,
    ) -> Result<Vec<Value>> {
        let takes_floats = name == "pow" || unary(name).is_some() && !matches!(name, "-" | "!" | "abs");
        // What is wanted of the result says nothing of the operands, unless they have its type.
        let hint = match (name, operands) {
            ("sel" | "[]", _) => {
                return operands.iter().map(|operand| self.value(operand, scope, None)).collect();
            }
            ("shape" | "dim", _) => None,
            _ if comparison(name).is_some() => None,
            // A converted literal is written in that type, and so is rounded only once.
            (_, [Expr { form: Form::Number(_), .. }]) if element(name).is_some() => element(name),
            _ if element(name).is_some() => None,
            _ if takes_floats => hint.filter(|hint| hint.is_float()).or(Some(Element::F64)),
            _ => hint,
        };
        self.alike(operands, scope, hint)
    }

    pub fn primitive(&self, name: &str, operands: &[Value]) -> Result<Value> {
        let b = self.b;
        match (name, operands) {
            ("[]", [index @ .., array]) => self.select(*array, index),
            ("sel", &[index, array]) => self.select(array, &[index]),
            ("++", [_, _]) => {
                let vector = |&part: &Value| if part.rank() == 0 { b.stack(&[part]) } else { Ok(part) };
                b.concatenate(&operands.iter().map(vector).collect::<Result<Vec<_>>>()?)
            }
            ("shape", &[array]) => self.array(&b.extents(array)?, Element::Index),
            ("dim", &[array]) => b.index(array.rank() as i64),
            (_, [_]) if let Some(to) = element(name) => self.each(operands, |x| b.convert(x[0], to)),
            (_, [_]) if let Some(op) = unary(name) => self.each(operands, |x| b.unary(op, x[0])),
            (_, [_, _]) if let Some(op) = binary(name) => self.each(operands, |x| b.binary(op, x[0], x[1])),
            (_, [_, _]) if let Some(op) = comparison(name) => {
                self.each(operands, |x| b.compare(op, x[0], x[1]))
            }
            _ => Err(arity(name).map_or_else(
                || b.error(format_args!("there is no function '{name}'")),
                |arity| self.wrong_count(name, arity, operands.len()),
            )),
        }
    }

    /// `array` at the index vectors or scalars `index`, put end to end.
    fn select(&self, array: Value, index: &[Value]) -> Result<Value> {
        let parts = index.iter().map(|&part| self.components(part)).collect::<Result<Vec<_>>>()?;
        self.b.extract(array, &parts.concat())
    }

    /// `parts` as one array, which has `element`s if it is empty.
    pub fn array(&self, parts: &[Value], element: Element) -> Result<Value> {
        let b = self.b;
        match parts {
            [] => {
                Ok(b.generate(&[b.index(0)?], |_| Ok(vec![b.constant(Scalar::from_bits(element, 0))?]))?[0])
            }
            _ => b.stack(parts),
        }
    }

    /// The components of an index vector, or a scalar alone.
    pub fn components(&self, vector: Value) -> Result<Vec<Value>> {
        let (b, ty) = (self.b, self.b.type_of(vector)?);
        match ty.shape[..] {
            [] => Ok(vec![vector]),
            [Some(length @ ..=MAX_RANK)] => {
                (0..length as i64).map(|at| b.extract(vector, &[b.index(at)?])).collect()
            }
            _ => Err(b.error(format_args!(
                "expected an index vector of a fixed length up to {MAX_RANK}, but got {ty}"
            ))),
        }
    }

    /// Applies a scalar `operation` to each element of arrays of one shape. A scalar goes with every element.
    fn each(&self, operands: &[Value], operation: impl Fn(&[Value]) -> Result<Value>) -> Result<Value> {
        let b = self.b;
        let mut arrays = operands.iter().copied().filter(|operand| operand.rank() > 0);
        let Some(first) = arrays.next() else { return operation(operands) };
        arrays.try_for_each(|other| b.check_same_shape(first, other))?;
        let at = |index: &[Value]| {
            let element = |&operand: &Value| b.extract(operand, &index[..operand.rank()]);
            operation(&operands.iter().map(element).collect::<Result<Vec<_>>>()?)
        };
        match b.type_of(first)?.shape[..] {
            // Element by element, constants fold, so that `shape(a) - 2` is as static as `a`.
            [Some(length @ 1..=MAX_RANK)] => {
                b.stack(&(0..length as i64).map(|index| at(&[b.index(index)?])).collect::<Result<Vec<_>>>()?)
            }
            _ => Ok(b.generate(&b.extents(first)?, |index| Ok(vec![at(index)?]))?[0]),
        }
    }
}
