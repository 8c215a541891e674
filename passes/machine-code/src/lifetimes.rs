//! Where each array is last needed.

use std::collections::{HashMap, HashSet};

use arr_ir::{Block, Op, Opcode, Value};

/// The last use of each array that a block owns.
pub struct Lifetimes {
    ending: HashMap<Op, Vec<Value>>,
    used: HashSet<Value>,
}

pub fn real_users(array: Value) -> impl Iterator<Item = Op> {
    array.users().into_iter().filter(|user| !user.is(Opcode::Dim))
}

impl Lifetimes {
    pub fn of(block: Block, owned: &[Value]) -> Self {
        let mut lifetimes = Self { ending: HashMap::new(), used: HashSet::new() };
        let defined = block.ops().into_iter().flat_map(Op::results);
        for array in owned.iter().copied().chain(defined).filter(|value| value.ty().is_tensor()) {
            let users = real_users(array).filter_map(|user| user.ancestor_in(block));
            if let Some(last) = users.reduce(|this, that| if this.is_before(that) { that } else { this }) {
                lifetimes.ending.entry(last).or_default().push(array);
                lifetimes.used.insert(array);
            }
        }
        lifetimes
    }

    pub fn ending_at(&mut self, op: Op) -> Vec<Value> {
        self.ending.remove(&op).unwrap_or_default()
    }

    /// The arrays among `values` that the block never uses.
    pub fn unused(&self, values: &[Value]) -> Vec<Value> {
        values.iter().copied().filter(|value| value.ty().is_tensor() && !self.used.contains(value)).collect()
    }
}
