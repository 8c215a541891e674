//! From tokens to the syntax tree, by recursive descent.

use std::fmt::Display;

use arr::build::Layout;
use arr::{Error, Result};

use crate::lexer::{Class, Token, tokens};
use crate::syntax::{
    Annotation, Binding, Combiner, Definition, Expr, Extent, Form, Nest, Parameter, Place, element,
};

/// How deep expressions may nest. Each operator of a chain such as `a + b + c` is a level.
const MAX_NESTING: usize = 500;

/// The infix operators, from the loosest to the tightest. All associate to the left.
const LEVELS: [&[&str]; 8] = [
    &["||"],
    &["&&"],
    &["==", "!=", "<", "<=", ">", ">="],
    &["++"],
    &["|", "^", "&"],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%", "mod"],
];

/// The definitions of a program. Its goal expression, if it has one, defines `main`.
pub fn parse<'a>(file: &str, text: &'a str) -> Result<Vec<Definition<'a>>> {
    let mut parser = Parser { file, tokens: tokens(file, text)?, next: 0, depth: 0 };
    let mut definitions = Vec::new();
    if parser.eat("letrec") {
        while parser.peek().class != Class::End && parser.peek().text != "in" {
            definitions.push(parser.definition()?);
        }
        if !parser.eat("in") {
            return Ok(definitions);
        }
    }
    let (at, body) = (parser.peek().at, parser.expression()?);
    parser.take(Class::End, "the end of the program")?;
    definitions.push(Definition {
        at,
        name: "main",
        exported: true,
        parameters: Vec::new(),
        results: Vec::new(),
        body,
    });
    Ok(definitions)
}

struct Parser<'f, 'a> {
    file: &'f str,
    tokens: Vec<Token<'a>>,
    next: usize,
    depth: usize,
}

impl<'a> Parser<'_, 'a> {
    fn definition(&mut self) -> Result<Definition<'a>> {
        let exported = self.eat("export");
        let Token { at, text: name, .. } = self.take(Class::Name, "the name of a function")?;
        let parameters = self.list("(", ")", Self::parameter)?;
        let results = if self.eat("->") { self.one_or_tuple(Self::annotation)? } else { Vec::new() };
        self.expect("=")?;
        let body = self.expression()?;
        self.eat(";");
        Ok(Definition { at, name, exported: exported || name == "main", parameters, results, body })
    }

    fn parameter(&mut self) -> Result<Parameter<'a>> {
        let Token { at, text: name, .. } = self.take(Class::Name, "a parameter")?;
        Ok(Parameter { at, name, annotation: self.eat(":").then(|| self.annotation()).transpose()? })
    }

    fn annotation(&mut self) -> Result<Annotation<'a>> {
        let at = self.peek().at;
        let element =
            element(self.peek().text).ok_or_else(|| self.unexpected("a type such as int or f32"))?;
        self.next += 1;
        let extents = if self.peek().text == "[" { self.list("[", "]", Self::extent)? } else { Vec::new() };
        let mut layout = None;
        if self.eat("layout") {
            let axis = self.natural()?;
            layout = Some(Layout { axis, width: self.eat("width").then(|| self.natural()).transpose()? });
        }
        Ok(Annotation { at, element, extents, layout })
    }

    fn extent(&mut self) -> Result<Extent<'a>> {
        Ok(match self.peek().class {
            _ if self.eat("?") => Extent::Any,
            Class::Number => Extent::Fixed(self.natural()?),
            _ => Extent::Named(self.take(Class::Name, "a number, a name or '?'")?.text),
        })
    }

    fn natural(&mut self) -> Result<usize> {
        let number = self.peek().text.parse().map_err(|_| self.unexpected("a whole number"))?;
        self.next += 1;
        Ok(number)
    }

    fn expression(&mut self) -> Result<Expr<'a>> {
        self.infix(0)
    }

    /// An expression whose operators are all of `level` or tighter.
    fn infix(&mut self, level: usize) -> Result<Expr<'a>> {
        let mut left = self.prefix()?;
        while let Some(own) = (level..LEVELS.len()).find(|&own| LEVELS[own].contains(&self.peek().text)) {
            let Token { at, text, .. } = self.take(Class::Symbol, "an operator")?;
            let right = self.infix(own + 1)?;
            let form = match text {
                "&&" => Form::If([left, right, Expr::new(at, Form::Boolean(false))].into()),
                "||" => Form::If([left, Expr::new(at, Form::Boolean(true)), right].into()),
                _ => Form::Call(if text == "mod" { "%" } else { text }, vec![left, right]),
            };
            left = self.node(at, form)?;
        }
        Ok(left)
    }

    /// What starts with a keyword takes as much as it can to its right.
    fn prefix(&mut self) -> Result<Expr<'a>> {
        let Token { at, text, .. } = self.peek();
        self.nested(|this| {
            let form = match text {
                "-" | "!" if this.eat(text) => match this.prefix()? {
                    Expr { form: Form::Number(digits), .. } if text == "-" && !digits.starts_with('-') => {
                        Form::Number(format!("-{digits}"))
                    }
                    operand => Form::Call(text, vec![operand]),
                },
                "if" => Form::If([this.after("if")?, this.after("then")?, this.after("else")?].into()),
                "let" => Form::Let(this.bindings()?, this.expression()?.into()),
                "map" => {
                    let (index, bound) = this.range("map")?;
                    Form::Map(Nest { index, bound, body: this.expression()? }.into())
                }
                "reduce" => this.reduction(text, Form::Reduce)?,
                "scan" if this.starts_range() => this.reduction(text, Form::Scan)?,
                "update" if this.starts_range() => this.update()?,
                _ => return this.postfix(true),
            };
            this.node(at, form)
        })
    }

    /// The bindings of a run of `let`s, which count as one level of nesting.
    fn bindings(&mut self) -> Result<Vec<Binding<'a>>> {
        let mut bindings = Vec::new();
        while self.eat("let") {
            loop {
                let names = self.one_or_tuple(|this| Ok(this.take(Class::Name, "a name")?.text))?;
                bindings.push(Binding { names, value: self.after("=")? });
                if !self.eat(";") || self.peek().text == "in" {
                    break;
                }
            }
            self.expect("in")?;
        }
        Ok(bindings)
    }

    fn range(&mut self, keyword: &str) -> Result<(&'a str, Expr<'a>)> {
        self.expect(keyword)?;
        let index = self.take(Class::Name, "the name of an index")?.text;
        self.expect("<")?;
        Ok((index, self.postfix(false)?))
    }

    /// Whether an index and `<` follow the next word. Elsewhere `scan` and `update` are names like any other.
    fn starts_range(&self) -> bool {
        matches!(
            self.tokens[self.next + 1..],
            [Token { class: Class::Name, .. }, Token { text: "<", .. }, ..]
        )
    }

    fn reduction(
        &mut self,
        keyword: &str,
        form: fn(Box<Nest<'a>>, Combiner<'a>) -> Form<'a>,
    ) -> Result<Form<'a>> {
        let (index, bound) = self.range(keyword)?;
        self.expect("(")?;
        let function = self.combining_function()?;
        let neutral = self.eat(",").then(|| self.expression().map(Box::new)).transpose()?;
        Ok(form(Nest { index, bound, body: self.after(")")? }.into(), Combiner { function, neutral }))
    }

    fn update(&mut self) -> Result<Form<'a>> {
        let (index, bound) = self.range("update")?;
        let array = self.after("(")?;
        let function = self.eat(",").then(|| self.combining_function()).transpose()?;
        Ok(Form::Update(Nest { index, bound, body: self.after(")")? }.into(), array.into(), function))
    }

    fn combining_function(&mut self) -> Result<&'a str> {
        let Token { class, text, .. } = self.peek();
        if class != Class::Name && !["+", "*", "&&", "||", "&", "|", "^"].contains(&text) {
            return Err(self.unexpected("a function or a commutative operator"));
        }
        self.next += 1;
        Ok(text)
    }

    /// An atom with its selections. Unless `loose`, a bracket after a space starts the next expression.
    fn postfix(&mut self, loose: bool) -> Result<Expr<'a>> {
        let opens = |this: &Self, bracket| this.peek().text == bracket && (loose || !this.peek().spaced);
        let Token { class, text, at, .. } = self.peek();
        let form = match (class, text) {
            (Class::Number, _) => Form::Number(self.take(class, "a number")?.text.to_owned()),
            (Class::Name, _) if self.eat(text) && opens(self, "(") => {
                Form::Call(text, self.list("(", ")", Self::expression)?)
            }
            (Class::Name, _) => Form::Name(text),
            (_, "true" | "false") if self.eat(text) => Form::Boolean(text == "true"),
            (_, "[") => Form::Array(self.list("[", "]", Self::expression)?),
            (_, "(") => Form::Tuple(self.one_or_tuple(Self::expression)?),
            _ => return Err(self.unexpected("an expression")),
        };
        let mut value = match form {
            Form::Tuple(mut parts) if parts.len() == 1 => parts.remove(0),
            _ => self.node(at, form)?,
        };
        while opens(self, "[") {
            let at = self.peek().at;
            let mut operands = self.list("[", "]", Self::expression)?;
            operands.push(value);
            value = self.node(at, Form::Call("[]", operands))?;
        }
        Ok(value)
    }

    fn after(&mut self, symbol: &str) -> Result<Expr<'a>> {
        self.expect(symbol)?;
        self.expression()
    }

    fn one_or_tuple<T>(&mut self, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let at = self.peek().at;
        let items = if self.peek().text == "(" { self.list("(", ")", item)? } else { vec![item(self)?] };
        if items.is_empty() {
            Err(self.error(at, "expected something between these brackets"))
        } else {
            Ok(items)
        }
    }

    fn list<T>(&mut self, open: &str, close: &str, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.eat(close) {
            if !items.is_empty() && !self.eat(",") {
                return Err(self.unexpected(format_args!("',' or '{close}'")));
            }
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.depth += 1;
        self.check_depth(self.peek().at, self.depth)?;
        let parsed = crate::deeper(|| parse(self));
        self.depth -= 1;
        parsed
    }

    fn node(&self, at: Place, form: Form<'a>) -> Result<Expr<'a>> {
        let node = Expr::new(at, form);
        self.check_depth(at, node.depth).map(|()| node)
    }

    fn check_depth(&self, at: Place, depth: usize) -> Result {
        let too_deep =
            || self.error(at, format_args!("expressions nest deeper than the limit of {MAX_NESTING}"));
        if depth > MAX_NESTING { Err(too_deep()) } else { Ok(()) }
    }

    fn peek(&self) -> Token<'a> {
        self.tokens[self.next]
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.peek().text == text;
        self.next += usize::from(found);
        found
    }

    fn expect(&mut self, text: &str) -> Result {
        if self.eat(text) { Ok(()) } else { Err(self.unexpected(format_args!("'{text}'"))) }
    }

    fn take(&mut self, class: Class, expected: &str) -> Result<Token<'a>> {
        let token = Some(self.peek())
            .filter(|token| token.class == class)
            .ok_or_else(|| self.unexpected(expected))?;
        self.next += 1;
        Ok(token)
    }

    fn unexpected(&self, expected: impl Display) -> Error {
        let Token { class, text, at, .. } = self.peek();
        let got = if class == Class::End { "the end of the file".to_owned() } else { format!("'{text}'") };
        self.error(at, format_args!("expected {expected}, but got {got}"))
    }

    fn error(&self, at: Place, message: impl Display) -> Error {
        Error::new(at.in_file(self.file), message)
    }
}
