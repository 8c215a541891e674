//! A body that runs at each point of some loops, and the arrays of its values.

use std::collections::{HashMap, HashSet};

use arr_analysis::effects;
use arr_dialect::{Affine, Extent, Extract, Map};
use arr_ir::{AffineExpr, Block, Builder, Dialect, Element, Location, Mapping, Op, Opcode, Value};

use super::Operand;
use crate::linalg::scalar::evaluate;
use crate::linear::{Linear, Number};
use crate::shapes::Shapes;
use crate::space;

/// A value of the body whose array takes no map.
enum Leaf {
    /// The index of a loop.
    Index(usize),
    /// An element of an outside array at linear indices.
    Read { source: Value, indices: Vec<Linear>, location: Location },
    /// An element of an operand whose indexing map divides.
    Gather { source: Value, map: Vec<AffineExpr> },
}

/// The body of a structured op, `tensor.generate` or `tensor.pad`.
pub struct Body {
    op: Op,
    block: Block,
    loops: Vec<Extent>,
    leaves: HashMap<Value, Leaf>,
}

/// What some values of a body need.
pub struct Slice {
    /// The ops that compute them, in order.
    pub ops: Vec<Op>,
    /// The values of the body that those start from, in order of first use.
    pub inputs: Vec<Value>,
}

impl Body {
    /// The body of `op`, whose arguments include the `indices` of `loops` and the elements of `operands`.
    /// What is the same at every point moves out of it.
    pub fn new(op: Op, loops: &[Extent], indices: &[Value], operands: &[&Operand]) -> Self {
        let leaves = indices.iter().enumerate().map(|(axis, &index)| (index, Leaf::Index(axis))).collect();
        let mut body = Self { op, block: op.body(), loops: loops.to_vec(), leaves };
        for operand in operands {
            body.bind(operand);
        }
        body.hoist_invariants();
        body.find_linear_reads(indices);
        body
    }

    /// The ops that are there for their effect, such as checks.
    pub fn effects(&self) -> Vec<Op> {
        let is_effect =
            |op: &Op| !op.results().into_iter().any(Value::is_used) && !op.is_memory_effect_free();
        self.block.body_ops().into_iter().filter(is_effect).collect()
    }

    /// `values`, and all that is computed from them.
    pub fn dependents(&self, values: &[Value]) -> HashSet<Value> {
        let mut found: HashSet<_> = values.iter().copied().collect();
        for op in self.block.body_ops() {
            if op.inputs_and_captures().iter().any(|input| found.contains(input)) {
                found.extend(op.results());
            }
        }
        found
    }

    /// What `values` and `effects` need, going back as far as the arguments and what `is_given` accepts.
    pub fn slice(&self, values: &[Value], effects: &[Op], is_given: impl Fn(Value) -> bool) -> Slice {
        let effects: HashSet<_> = effects.iter().collect();
        let mut needed: HashSet<_> = values.iter().copied().collect();
        let mut ops = Vec::new();
        for op in self.block.body_ops().into_iter().rev() {
            let is_wanted = |result| needed.contains(&result) && !is_given(result);
            if effects.contains(&op) || op.results().into_iter().any(is_wanted) {
                needed.extend(op.inputs_and_captures());
                ops.push(op);
            }
        }
        ops.reverse();
        let mut seen: HashSet<_> = ops.iter().flat_map(|op| op.results()).collect();
        let used = ops.iter().flat_map(|op| op.inputs_and_captures()).chain(values.iter().copied());
        let inputs = used.filter(|&value| self.defines(value) && seen.insert(value)).collect();
        Slice { ops, inputs }
    }

    /// The array of each of `values`, with an axis for each loop in `order`. Making them runs `effects`.
    pub fn arrays(
        &self,
        shapes: &mut Shapes,
        order: &[usize],
        values: &[Value],
        effects: &[Op],
    ) -> Vec<Value> {
        let b = Builder::before(self.op);
        let space: Vec<_> = order.iter().map(|&position| self.loops[position]).collect();
        let is_leaf = |value| self.leaves.contains_key(&value);
        let is_computed = |&value: &Value| !effects.is_empty() || self.defines(value) && !is_leaf(value);
        let computed: Vec<_> = values.iter().copied().filter(is_computed).collect();

        let mut arrays = HashMap::new();
        if !computed.is_empty() {
            let slice = self.slice(&computed, effects, is_leaf);
            let mut inputs: Vec<_> =
                slice.inputs.iter().map(|&leaf| self.given_array(shapes, order, &space, leaf)).collect();
            if inputs.is_empty() {
                inputs.push(space::fill(shapes, b, b.bool(false), &space));
            }
            let map = Map::build(b, &inputs, |b, elements| {
                slice.copy(b, Mapping::of(&slice.inputs, &elements[..slice.inputs.len()]), &computed)
            });
            arrays.extend(computed.iter().copied().zip(map.results()));
        }
        let array = |&value: &Value| match arrays.get(&value) {
            Some(&array) => shapes.shaped(b, array, &space),
            None => self.given_array(shapes, order, &space, value),
        };
        values.iter().map(array).collect()
    }

    /// The array of a leaf, or of a value from outside.
    fn given_array(&self, shapes: &mut Shapes, order: &[usize], space: &[Extent], value: Value) -> Value {
        let b = Builder::before(self.op);
        let axis_of = |wanted| order.iter().position(|&position| position == wanted).expect("a loop");
        match self.leaves.get(&value) {
            None => space::fill(shapes, b, value, space),
            Some(Leaf::Index(position)) => {
                shapes.shaped(b, Affine::iota(b, axis_of(*position), space), space)
            }
            Some(Leaf::Read { source, indices, location }) => {
                let indices: Vec<_> = indices.iter().map(|index| index.along(order)).collect();
                space::read(shapes, b.located(*location), *source, &indices, space)
            }
            Some(Leaf::Gather { source, map }) => space::gather(shapes, b, *source, space, |b, indices| {
                let indices: Vec<_> = (0..order.len()).map(|position| indices[axis_of(position)]).collect();
                map.iter().map(|expr| evaluate(b, expr, &indices)).collect()
            }),
        }
    }

    fn defines(&self, value: Value) -> bool {
        value.block() == self.block
    }

    fn bind(&mut self, &Operand { value: source, ref map, element }: &Operand) {
        let b = Builder::before(self.op);
        let is_in_range = map.iter().all(|expr| expr.as_input().is_some());
        if !source.ty().is_tensor() {
            element.replace_with(source);
        } else if is_in_range && let Some(scalar) = space::fill_value(source) {
            element.replace_with(scalar);
        } else {
            let leaf = match map.iter().map(|expr| Linear::of(b, expr, self.loops.len())).collect() {
                Some(indices) => Leaf::Read { source, indices, location: b.location() },
                None => Leaf::Gather { source, map: map.clone() },
            };
            self.leaves.insert(element, leaf);
        }
    }

    fn hoist_invariants(&self) {
        for op in self.block.body_ops() {
            if cannot_fault(op) && !op.operands().into_iter().any(|operand| self.defines(operand)) {
                op.move_before(self.op);
            }
        }
    }

    /// Makes a leaf of each unconditional read of an outside array at indices that are linear in the loops'.
    fn find_linear_reads(&mut self, indices: &[Value]) {
        let (b, rank) = (Builder::before(self.op), indices.len());
        let mut forms: HashMap<_, _> =
            indices.iter().enumerate().map(|(axis, &index)| (index, Linear::axis(axis, rank))).collect();
        // A narrower integer wraps where an index does not.
        let is_wide = |value: Value| matches!(value.ty().element(), Some(Element::Index | Element::I64));
        for op in self.block.body_ops() {
            let form = |value| match self.defines(value) {
                true => forms.get(&value).cloned(),
                false => {
                    is_wide(value).then(|| Linear::constant(b.resize(value, Element::Index).into(), rank))
                }
            };
            if let Some(extract) = Extract::of(op).filter(|extract| !self.defines(extract.source())) {
                if let Some(indices) = extract.indices().into_iter().map(form).collect() {
                    let leaf = Leaf::Read { source: extract.source(), indices, location: op.location() };
                    self.leaves.insert(op.result(0), leaf);
                }
            } else if let Some(linear) = linear_result(b, op, form).filter(|_| is_wide(op.result(0))) {
                forms.insert(op.result(0), linear);
            }
        }
    }
}

impl Slice {
    /// Inserts a copy of the ops, and gives what stands for `values` in it.
    pub fn copy(&self, b: Builder, mut mapping: Mapping, values: &[Value]) -> Vec<Value> {
        for &op in &self.ops {
            mapping.clone_op(b, op);
        }
        mapping.get_all(values)
    }
}

/// The result of `op` as a linear form, given the `form` of its operands.
fn linear_result(b: Builder, op: Op, form: impl Fn(Value) -> Option<Linear>) -> Option<Linear> {
    let operand = |position| form(op.operand(position));
    match op.opcode() {
        Opcode::IndexCast | Opcode::IndexCastUI => operand(0),
        Opcode::AddI => Some(operand(0)?.plus(b, &operand(1)?)),
        Opcode::SubI => Some(operand(0)?.plus(b, &operand(1)?.scaled(b, Number::Static(-1)))),
        Opcode::MulI => operand(0)?.times(b, &operand(1)?),
        _ => None,
    }
}

/// Whether `op` may run where the program would not have run it.
pub fn cannot_fault(op: Op) -> bool {
    let divides_integers = effects::is_division(op) || op.is(Opcode::IPowI);
    op.is(Opcode::Dim) || matches!(op.dialect(), Dialect::Arith | Dialect::Math) && !divides_integers
}
