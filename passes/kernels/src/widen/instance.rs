//! Instances of functions for calls from vector code: one for each typing.
//!
//! An instance takes an index as its value in the first lane, and a mask last. All its results vary.

use std::collections::HashMap;

use arr_analysis::{Linear, Variance};
use arr_dialect::{Typing, Variability};
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::scf::types_of;
use arr_ir::{Builder, Element, Op, Opcode, Type, Value};

use super::{Mask, Surroundings, Widener, wide_type};
use crate::template::Templates;

type Key = (&'static str, Typing);

pub struct Instances {
    symbols: Symbols,
    templates: Templates,
    names: HashMap<Key, String>,
    pending: Vec<Key>,
}

impl Instances {
    pub fn new(module: Op, templates: Templates) -> Self {
        Self { symbols: Symbols::of(module), templates, names: HashMap::new(), pending: Vec::new() }
    }

    /// The name and the typing of the instance that serves a call.
    fn serving(&mut self, callee: &'static str, actual: Typing) -> (String, Typing) {
        let typing = actual.served_by(&Typing::all(*self.templates[callee]).unwrap_or_default());
        let fresh = || {
            self.pending.push((callee, typing.clone()));
            self.symbols.fresh(&format!("{callee}_x{}", typing.width))
        };
        (self.names.entry((callee, typing.clone())).or_insert_with(fresh).clone(), typing)
    }

    /// Writes the instances that calls have asked for, and those that they ask for in turn.
    pub(super) fn finish(mut self, surroundings: Surroundings) -> Vec<Func> {
        let mut written = Vec::new();
        while let Some(key) = self.pending.pop() {
            let name = self.names[&key].clone();
            written.push(self.write(self.templates[key.0], &name, &key.1, surroundings));
        }
        self.templates.into_values().for_each(|template| template.erase());
        written
    }

    fn write(&mut self, template: Func, name: &str, typing: &Typing, surroundings: Surroundings) -> Func {
        let (b, body, width) = (Builder::before(*template), template.body(), typing.width);
        let mut variance = Variance::of_instance(template, typing);
        if let Some(position) = typing.index() {
            variance = variance.in_vectors(body.arg(position), width);
        }
        let parameter = |(argument, &lanes): (Value, &Variability)| match lanes {
            Variability::Stacked => wide_type(argument.ty(), width),
            Variability::Uniform | Variability::Index => argument.ty(),
        };
        let mut parameters: Vec<_> = body.args().into_iter().zip(&typing.arguments).map(parameter).collect();
        parameters.push(Type::vector(width, b.ty(Element::I1)));
        let block = b.region(&parameters, Opcode::Return, |b, arguments| {
            let (mask, arguments) = arguments.split_last().expect("the mask is a parameter");
            let mut widener = Widener::new(&variance, self, surroundings, width);
            widener.values.bind(&body.args(), arguments);
            if let Some(position) = typing.index() {
                widener.start_index(b, body.arg(position), arguments[position]);
            }
            widener.block(b, body, Some(*mask));
            body.yielded().into_iter().map(|result| widener.wide(b, result)).collect()
        });
        Func::build_private(b, name, block, &types_of(&block.yielded()))
    }
}

impl Widener<'_> {
    pub(super) fn call(&mut self, b: Builder, call: Call, mask: Mask) -> Vec<Value> {
        let actual = self.variance.typing(call, self.index.map(|index| index.0), self.width);
        let (name, typing) = self.instances.serving(call.callee(), actual);
        let argument = |(operand, lanes): (Value, Variability)| match lanes {
            Variability::Uniform => self.values.get(operand),
            Variability::Index => self.first(b, &Linear::of(operand)),
            Variability::Stacked => self.wide(b, operand),
        };
        let mut arguments: Vec<_> = call.operands().into_iter().zip(typing.arguments).map(argument).collect();
        arguments.push(mask.unwrap_or_else(|| b.splat(b.bool(true), self.width)));
        let types: Vec<_> = call.result_types().into_iter().map(|ty| wide_type(ty, self.width)).collect();
        Call::build(b, &name, &arguments, &types).results()
    }
}
