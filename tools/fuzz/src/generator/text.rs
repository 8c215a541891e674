//! Writing ops, regions and functions.

use std::collections::HashSet;

use arr_array::Element;

use super::extents::points;
use super::types::{Extent, ROUNDS, Sizes, Type, Value, list, operands, parameters, types};
use super::{Generator, mix};

/// A block that is being written.
pub struct Block {
    pub text: String,
    /// What later ops may use again.
    pub values: Vec<Value>,
    /// Its loop indices, each with its bound.
    pub indices: Vec<(Value, Extent)>,
    /// How often it runs.
    pub trips: Sizes,
    /// Whether it runs once for each element of an array.
    pub per_element: bool,
}

impl Block {
    pub fn new(trips: Sizes, per_element: bool) -> Self {
        Self { text: String::new(), values: Vec::new(), indices: Vec::new(), trips, per_element }
    }
}

fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}

/// The SSA names in `text`, in order.
fn names(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !"%_".contains(c)).filter(|word| word.starts_with('%'))
}

impl Generator<'_> {
    /// A name for a block's argument or an op's result.
    pub fn fresh(&mut self, ty: &Type) -> Value {
        self.node.made += 1;
        let name = format!("%v{}", self.named.len());
        let value = Value { name, ty: ty.clone(), id: mix(self.node.seed, !self.node.made) };
        self.named.push(value.clone());
        value
    }

    pub fn line(&mut self, text: String) {
        self.block_mut().text += &format!("{text}\n");
    }

    /// Writes an op with one result.
    pub fn op(&mut self, ty: &Type, text: String) -> Value {
        self.ops(std::slice::from_ref(ty), text).remove(0)
    }

    /// Writes an op. Its results after the first are there for later ops to find.
    pub fn ops(&mut self, results: &[Type], text: String) -> Vec<Value> {
        let results: Vec<_> = results.iter().map(|ty| self.fresh(ty)).collect();
        self.line(format!("{} = {text}", list(&results)));
        self.count_work(self.block().trips, &results[0].ty);
        self.block_mut().values.extend_from_slice(&results[1..]);
        results
    }

    /// Notes that a value of type `ty` is made `trips` times.
    fn count_work(&mut self, trips: Sizes, ty: &Type) {
        self.work = points(trips, ty.extents()).into_iter().fold(self.work, i64::saturating_add);
    }

    /// A binary op of `arith`.
    pub fn arith(&mut self, mnemonic: &str, lhs: &Value, rhs: &Value) -> Value {
        self.op(&lhs.ty, format!("arith.{mnemonic} {lhs}, {}", rhs.typed()))
    }

    pub fn compare(&mut self, predicate: &str, lhs: &Value, rhs: &Value) -> Value {
        let op = if lhs.ty.element.is_float() { "cmpf" } else { "cmpi" };
        self.op(&lhs.ty.with_element(Element::I1), format!("arith.{op} {predicate}, {lhs}, {}", rhs.typed()))
    }

    pub fn select(&mut self, condition: &Value, then: &Value, otherwise: &Value) -> Value {
        let shaped = if condition.ty.is_array() { format!("{}, ", condition.ty) } else { String::new() };
        self.op(&then.ty, format!("arith.select {condition}, {then}, {otherwise} : {shaped}{}", then.ty))
    }

    /// A scalar constant, defined once at the top of the function.
    pub fn literal(&mut self, element: Element, literal: &str) -> Value {
        let definition = format!("arith.constant {literal} : {element}");
        if let Some((value, _)) = self.constants.iter().find(|constant| constant.1 == definition) {
            return value.clone();
        }
        let name = format!("%c{}_{element}", literal.replace('-', "m").replace('.', "_"));
        self.constants.push((Value { name, ty: element.into(), id: 0 }, definition));
        self.literal(element, literal)
    }

    pub fn index(&mut self, number: i64) -> Value {
        self.literal(Element::Index, &number.to_string())
    }

    /// A new argument of the public function.
    pub fn argument(&mut self, ty: &Type) -> Value {
        let value = self.fresh(ty);
        self.count_work([1; ROUNDS], ty);
        let mut attributes = Vec::new();
        if ty.static_size().is_none() {
            let shape =
                |round: usize| format!("[{}]", list(ty.extents().iter().map(|axis| axis.sizes[round])));
            attributes.push(format!("test.extents = [{}]", list((0..ROUNDS).map(shape))));
        }
        if mix(value.id, 0).is_multiple_of(4) {
            attributes.push("test.special".to_owned());
        }
        let attributes =
            if attributes.is_empty() { String::new() } else { format!(" {{{}}}", list(attributes)) };
        self.arguments.push(format!("{value}: {ty}{attributes}"));
        self.blocks[0].values.push(value.clone());
        value
    }

    /// Indices for a loop over `space`.
    pub fn indices(&mut self, space: &[Extent]) -> Vec<Value> {
        space.iter().map(|_| self.fresh(&Element::Index.into())).collect()
    }

    /// Says that `indices`, of the current block, run over `space`.
    pub fn bind_indices(&mut self, indices: &[Value], space: &[Extent]) {
        self.block_mut().indices.extend(indices.iter().cloned().zip(space.iter().copied()));
        self.block_mut().values.extend_from_slice(indices);
    }

    /// `{ ... }` that runs at each point of `space` and sees `arguments`. `fill` gives its terminator.
    pub fn region(
        &mut self,
        space: &[Extent],
        arguments: &[Value],
        fill: impl FnOnce(&mut Self) -> String,
    ) -> String {
        let mut block = Block::new(points(self.block().trips, space), self.block().per_element);
        block.values = arguments.to_vec();
        self.blocks.push(block);
        let terminator = fill(self);
        self.line(terminator);
        format!("{{\n{}}}", indented(&self.blocks.pop().expect("pushed above").text))
    }

    /// As [`Self::region`], for the body of an op on arrays.
    pub fn body(
        &mut self,
        space: &[Extent],
        arguments: &[Value],
        fill: impl FnOnce(&mut Self) -> String,
    ) -> String {
        self.region(space, arguments, |g| {
            g.block_mut().per_element = true;
            fill(g)
        })
    }

    /// Whether the current block has used `value` so far.
    pub fn has_used(&self, value: &Value) -> bool {
        names(&self.block().text).any(|name| name == value.name)
    }

    /// Makes a private function of what `fill` writes, and calls it on each list of arguments. What it uses from outside
    /// becomes further arguments. `fill` takes the function's name, for which [`Self::call`] does the same.
    pub fn outline(
        &mut self,
        calls: &[Vec<Value>],
        attributes: &str,
        fill: impl FnOnce(&mut Self, &str, &[Value]) -> Value,
    ) -> Vec<Value> {
        let (name, mut result) = (format!("f{}", self.named.len()), Type::from(Element::I1));
        let first = self.fresh(&result);
        let own: Vec<_> = calls[0].iter().map(|argument| self.fresh(&argument.ty)).collect();
        let body = self.region(&[], &own, |g| {
            let value = fill(g, &name, &own);
            result = value.ty.clone();
            format!("return {}", value.typed())
        });
        let definitions = body.lines().filter_map(|line| line.split_once(" = "));
        let mut known: HashSet<_> = definitions.flat_map(|(results, _)| names(results)).collect();
        let is_local = |value: &Value| self.is_bound_since(&first, value);
        let used = names(&body).filter(|name| known.insert(name));
        let outside = used.filter_map(|name| self.named.get(name.strip_prefix("%v")?.parse::<usize>().ok()?));
        let captures: Vec<_> = outside.filter(|value| !is_local(value)).cloned().collect();

        let complete = |text: &str| {
            let more = |items: String| if items.is_empty() { items } else { format!(", {items}") };
            let text = text.replace(&format!("<{name} values>"), &more(list(&captures)));
            text.replace(&format!("<{name} types>"), &more(types(&captures)))
        };
        let signature = parameters(&[own, captures.clone()].concat());
        let body = self.with_constants(&complete(&body));
        self.functions +=
            &format!("\nfunc.func private @{name}({signature}) -> {result}{attributes} {body}\n");
        calls
            .iter()
            .map(|arguments| self.op(&result, complete(&Self::call(&name, arguments, &result))))
            .collect()
    }

    /// A call, with at least one argument, of a function that is being outlined.
    pub fn call(name: &str, arguments: &[Value], result: &Type) -> String {
        let (values, types) = (list(arguments), types(arguments));
        format!("func.call @{name}({values}<{name} values>) : ({types}<{name} types>) -> {result}")
    }

    /// Whether `value` was named after `first`, and not defined in a block that is still open.
    fn is_bound_since(&self, first: &Value, value: &Value) -> bool {
        let number = |value: &Value| value.name[2..].parse::<usize>().ok();
        let mut open = self.blocks.iter().map(|block| &block.text).chain(&self.arguments);
        number(value) > number(first) && !open.any(|text| names(text).any(|name| name == value.name))
    }

    /// The region `body`, with the constants that it uses at its top.
    fn with_constants(&self, body: &str) -> String {
        let used: HashSet<_> = names(body).collect();
        let constants = self.constants.iter().filter(|(value, _)| used.contains(value.name.as_str()));
        let definitions: String = constants.map(|(value, text)| format!("  {value} = {text}\n")).collect();
        body.replacen('\n', &format!("\n{definitions}"), 1)
    }

    /// The whole program, whose public function returns `results`.
    pub fn finish(&mut self, results: &[Value]) -> String {
        self.line(format!("return {}", operands(results)));
        let body = self.with_constants(&format!("{{\n{}}}", indented(&self.block().text)));
        let arguments: Vec<_> = self.arguments.iter().map(|argument| format!("\n    {argument}")).collect();
        format!("func.func @main({}) -> ({}) {body}\n{}", arguments.join(","), types(results), self.functions)
    }
}
