//! Instances of functions for calls from vector code.

use std::collections::HashMap;

use arr_analysis::{CallGraph, Variance};
use arr_dialect::shape::pick;
use arr_dialect::{Fold, Settings};
use arr_ir::func::{Call, Func, RETURN, Symbols};
use arr_ir::{Builder, Element, Mapping, Op, Type, Value};

use super::{Mask, Widener, make_sequential, wide_type};

/// A function, which of its arguments vary, and the width. The instance takes a mask last, and all its results
/// vary.
type Key = (&'static str, Vec<bool>, usize);

pub struct Instances<'c> {
    calls: &'c CallGraph,
    symbols: Symbols,
    /// Scalar copies of the functions that vector code may reach, with no lanes of their own.
    templates: HashMap<&'static str, Func>,
    names: HashMap<Key, String>,
    pending: Vec<Key>,
}

impl<'c> Instances<'c> {
    pub fn new(module: Op, calls: &'c CallGraph) -> Self {
        Self {
            calls,
            symbols: Symbols::of(module),
            templates: HashMap::new(),
            names: HashMap::new(),
            pending: Vec::new(),
        }
    }

    pub fn copy_callees(&mut self, loops: &[Fold]) {
        let mut pending: Vec<Op> = loops.iter().map(|fold| **fold).collect();
        while let Some(caller) = pending.pop() {
            for callee in caller
                .descendants()
                .into_iter()
                .filter_map(Call::of)
                .filter_map(|call| self.calls.callee(call))
            {
                self.templates.entry(callee.symbol()).or_insert_with(|| {
                    let copy = Mapping::default().clone_op(Builder::after(*callee), *callee);
                    make_sequential(copy);
                    pending.push(copy);
                    Func::of(copy).expect("a copy of a function")
                });
            }
        }
    }

    fn name(&mut self, key: Key) -> String {
        let fresh = || {
            self.pending.push(key.clone());
            self.symbols.fresh(&format!("{}_x{}", key.0, key.2))
        };
        self.names.entry(key.clone()).or_insert_with(fresh).clone()
    }

    /// Writes the instances that calls have asked for, and those that they ask for in turn.
    pub fn finish(mut self, settings: &Settings) -> Vec<Func> {
        let mut written = Vec::new();
        while let Some(key) = self.pending.pop() {
            let (template, name, (_, pattern, width)) =
                (self.templates[key.0], self.names[&key].clone(), key);
            let (b, body) = (Builder::before(*template), template.body());
            let variance = Variance::of(*template, &pick(&body.args(), &pattern, true));
            let parameter = |argument: Value| {
                if variance.varies(argument) { wide_type(argument.ty(), width) } else { argument.ty() }
            };
            let parameters: Vec<_> = body
                .args()
                .into_iter()
                .map(parameter)
                .chain([Type::vector(width, b.ty(Element::I1))])
                .collect();
            let block = b.region(&parameters, RETURN, |b, arguments| {
                let (mask, arguments) = arguments.split_last().expect("the mask is a parameter");
                let values = Mapping::of(&body.args(), arguments);
                let mut widener = Widener {
                    variance: &variance,
                    instances: &mut self,
                    settings,
                    width,
                    values,
                    index: None,
                    assumed: HashMap::new(),
                };
                widener.block(b, body, Some(*mask));
                body.yielded().into_iter().map(|result| widener.wide(b, result)).collect()
            });
            written.push(Func::build_private(b, &name, block, &arr_ir::scf::types_of(&block.yielded())));
        }
        self.templates.into_values().for_each(|template| template.erase());
        written
    }
}

impl Widener<'_, '_> {
    pub(super) fn call(&mut self, b: Builder, call: Call, mask: Mask) -> Vec<Value> {
        let pattern = call.operands().into_iter().map(|operand| self.variance.varies(operand)).collect();
        let name = self.instances.name((call.callee(), pattern, self.width));
        let mut arguments = self.values.get_all(&call.operands());
        arguments.push(mask.unwrap_or_else(|| b.splat(b.bool(true), self.width)));
        let types: Vec<_> = call.result_types().into_iter().map(|ty| wide_type(ty, self.width)).collect();
        Call::build(b, &name, &arguments, &types).results()
    }
}
