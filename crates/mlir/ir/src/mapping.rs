//! Copying IR under a substitution.

use std::collections::HashMap;

use crate::handle::ffi;
use crate::{Block, Builder, Op, Value};

/// A substitution of values. What it does not mention stands for itself.
#[derive(Clone, Default)]
pub struct Mapping(HashMap<Value, Value>);

impl Mapping {
    /// The substitution of `new` for `old`, pairwise.
    pub fn of(old: &[Value], new: &[Value]) -> Self {
        let mut mapping = Self::default();
        mapping.bind(old, new);
        mapping
    }

    /// Substitutes `new` for `old`, pairwise.
    pub fn bind(&mut self, old: &[Value], new: &[Value]) {
        assert_eq!(old.len(), new.len());
        self.0.extend(old.iter().copied().zip(new.iter().copied()));
    }

    /// What stands for `value`.
    pub fn get(&self, value: Value) -> Value {
        self.0.get(&value).copied().unwrap_or(value)
    }

    /// What stands for each of `values`.
    pub fn get_all(&self, values: &[Value]) -> Vec<Value> {
        values.iter().map(|&value| self.get(value)).collect()
    }

    /// Inserts a deep copy of `op`, and substitutes the copy's results for the original's.
    pub fn clone_op(&mut self, b: Builder, op: Op) -> Op {
        let copy = b.insert(ffi!(Op::from_raw(mlir_sys::mlirOperationClone(op.raw()))));
        for user in std::iter::once(copy).chain(copy.descendants()) {
            for (position, operand) in user.operands().into_iter().enumerate() {
                if let Some(&new) = self.0.get(&operand) {
                    user.set_operand(position, new);
                }
            }
        }
        self.bind(&op.results(), &copy.results());
        copy
    }

    /// Inserts a copy of `block` with its arguments bound to `arguments`, and returns what the copy yields.
    pub fn clone_body(&mut self, b: Builder, block: Block, arguments: &[Value]) -> Vec<Value> {
        self.bind(&block.args(), arguments);
        for op in block.body_ops() {
            self.clone_op(b, op);
        }
        self.get_all(&block.yielded())
    }
}

impl Builder {
    /// [`Mapping::clone_body`] with no other substitution.
    pub fn inline(self, block: Block, arguments: &[Value]) -> Vec<Value> {
        Mapping::default().clone_body(self, block, arguments)
    }
}
