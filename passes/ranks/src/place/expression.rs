//! The body of a nest as an expression of the placement notes' language.
//!
//! An op with regions is one function, whose operands include the reads within it.

use std::collections::HashMap;

use crate::footprint::Site;
use arr_analysis::{CallGraph, cost, effects};
use arr_dialect::{Extract, Filter, Nest, Update};
use arr_ir::{Op, Opcode, Value};
use arr_placement::{Expression, Kind, Reference};

use crate::place::program::Description;

/// What it costs a nest to store or to combine each value.
const ROOT_WORK: f64 = 1.0;

struct Builder<'a> {
    site: &'a Site,
    description: &'a Description<'a>,
    /// Whether a subexpression may be computed before the nest.
    can_split: bool,
    /// Whether the body may run a second time, to list the subscripts of a read.
    can_list: bool,
    expression: Expression,
    /// The op of each node.
    ops: Vec<Option<Op>>,
    nodes: HashMap<Op, usize>,
}

/// The expression of `site`, and the op of each of its nodes.
pub fn of(site: &Site, description: &Description, calls: &CallGraph) -> (Expression, Vec<Option<Op>>) {
    let body = Nest::of(site.op).map(|nest| nest.body());
    // What follows a check may rely on it.
    let checks: Vec<_> =
        body.iter().flat_map(|body| body.body_ops()).filter(|op| op.results().is_empty()).collect();
    let can_split = site.obstacle(calls).is_none()
        && checks.is_empty()
        && !effects::may_check(site.op)
        && site.is_forall();
    let mut builder = Builder {
        site,
        description,
        can_split,
        can_list: effects::is_pure(site.op, calls),
        expression: Expression::default(),
        ops: Vec::new(),
        nodes: HashMap::new(),
    };
    let mut children = match (Update::assigning(site.op), body) {
        (Some(update), _) => vec![builder.target(update), builder.value(update.value())],
        (_, Some(body)) => body.yielded().into_iter().map(|value| builder.value(value)).collect(),
        _ => vec![builder.op(site.op)],
    };
    children.extend(checks.into_iter().map(|check| builder.op(check)));
    children.extend(Filter::of(site.op).map(|filter| builder.mask(filter)));
    let name = if site.op.is(Opcode::Fold) { "fold" } else { "=" };
    builder.expression.finish(name, children, site.indices.len()).work = ROOT_WORK * site.density();
    builder.ops.push(None);
    (builder.expression, builder.ops)
}

fn function_name(op: Op) -> &'static str {
    match op.opcode() {
        Opcode::AddI | Opcode::AddF => "+",
        Opcode::SubI | Opcode::SubF => "-",
        Opcode::MulI | Opcode::MulF => "*",
        Opcode::DivSI | Opcode::DivUI | Opcode::DivF => "/",
        _ => op.mnemonic(),
    }
}

fn scalar_name(value: Value) -> String {
    let constant = value
        .as_int()
        .map(|number| number.to_string())
        .or(value.as_float().map(|number| format!("{number:?}")));
    value.location().name().map(str::to_owned).or(constant).unwrap_or_else(|| "scalar".to_owned())
}

impl Builder<'_> {
    fn push(&mut self, name: impl Into<String>, kind: Kind, children: Vec<usize>, op: Option<Op>) -> usize {
        let node = self.expression.push(name, kind, children);
        if let Some(op) = op {
            let size = |result: Value| {
                result.ty().element().filter(|_| !result.ty().is_shaped()).map(|it| it.bytes())
            };
            let is_outermost = op.parent() == Some(self.site.op);
            node.bytes = op
                .results()
                .into_iter()
                .map(size)
                .sum::<Option<_>>()
                .filter(|_| self.can_split && is_outermost);
            node.work = cost::of_tree(op) * self.site.density();
            node.inner_indices = Nest::of(op).map_or(0, |nest| nest.indices().len());
        }
        self.ops.push(op);
        self.expression.last()
    }

    fn value(&mut self, value: Value) -> usize {
        if let Some(index) = self.site.indices.iter().position(|&index| index == value) {
            return self.push("", Kind::Index(index), Vec::new(), None);
        }
        match value.def().filter(|_| value.is_defined_in(self.site.op)) {
            Some(op) => self.op(op),
            None => self.push(scalar_name(value), Kind::Scalar, Vec::new(), None),
        }
    }

    fn values(&mut self, values: &[Value]) -> Vec<usize> {
        values.iter().map(|&value| self.value(value)).collect()
    }

    fn op(&mut self, op: Op) -> usize {
        if let Some(&known) = self.nodes.get(&op) {
            return known;
        }
        let node = if let Some(read) = self.site.as_read(op) {
            let subscripts = self.values(&read.indices());
            self.read(read, subscripts)
        } else {
            let mut inputs = op.inputs_and_captures();
            inputs.retain(|value| {
                value.is_defined_in(self.site.op) || op.blocks().is_empty() && !value.ty().is_tensor()
            });
            let mut children = self.values(&inputs);
            for read in op.find_all(|inner| self.site.as_read(inner)) {
                children.push(self.read(read, Vec::new()));
            }
            self.push(function_name(op), Kind::Function, children, Some(op))
        };
        self.nodes.insert(op, node);
        node
    }

    fn reference(&self, array: Value, position: &[Value], listed: Option<f64>) -> (String, Reference) {
        let (access, number) = (self.site.access(array, position), self.description.arrays[&array]);
        let frequency = self.site.frequency(&access, self.description.scope);
        let name = self.description.program.arrays[number].name.clone();
        let listed = listed.filter(|_| access.subscripts.iter().any(|it| it.span.is_none() && !it.is_scaled));
        (
            name,
            Reference { array: number, variable: number, subscripts: access.subscripts, frequency, listed },
        )
    }

    fn read(&mut self, read: Extract, children: Vec<usize>) -> usize {
        let listed = self.site.listed(read).filter(|_| self.can_list && !self.site.indices.is_empty());
        let (name, reference) = self.reference(read.source(), &read.indices(), listed);
        self.push(name, Kind::Read(reference), children, Some(*read))
    }

    fn target(&mut self, update: Update) -> usize {
        let children = self.values(&update.position());
        let (name, reference) = self.reference(update.result(0), &update.position(), None);
        let variable = self.description.arrays[&update.source()];
        self.push(name, Kind::Write(Reference { variable, ..reference }), children, None)
    }

    fn mask(&mut self, filter: Filter) -> usize {
        let (name, reference) = self.reference(filter.mask(), &self.site.indices, None);
        self.push(name, Kind::Read(reference), Vec::new(), None)
    }
}
