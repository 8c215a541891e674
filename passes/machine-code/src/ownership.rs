//! Who holds a reference to each array, and until when.
//!
//! A block owns the arrays that it defines or takes, and releases each after its last use. An op that keeps an
//! array (a yield, a call, a loop's start, an update) takes over that reference if this is the last use, and
//! otherwise gets a new one. So an update finds its source unshared, and works in place, just when nothing else
//! needs it. Asking for an extent is no use.

use std::collections::{HashMap, HashSet};

use arr_ir::{Block, Op, Opcode, Value};

use crate::function::Emitter;

/// The last use of each array that a block owns.
pub struct Lifetimes {
    ending: HashMap<Op, Vec<Value>>,
    used: HashSet<Value>,
}

fn real_users(array: Value) -> impl Iterator<Item = Op> {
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

impl Emitter<'_> {
    /// The block of `array`, unless it is known to have none.
    fn counted(&self, array: Value) -> Option<Value> {
        self.arrays
            .get(&array)
            .map(|parts| parts.block)
            .filter(|block| block.defined_by(Opcode::LlvmZero).is_none())
    }

    pub fn release(&mut self, arrays: &[Value]) {
        for block in arrays.iter().filter_map(|&array| self.counted(array)).collect::<Vec<_>>() {
            self.linkage.call(self.b, "arr_release", &[self.context, block], &[]);
        }
    }

    /// What stands for `values`, each array with a reference that `op` may keep.
    pub fn hand_over(&mut self, op: Op, values: &[Value], dying: &mut Vec<Value>) -> Vec<Value> {
        for &value in values {
            let is_read_within = || real_users(value).any(|user| user != op && op.contains(user));
            if let Some(position) =
                dying.iter().position(|&array| array == value).filter(|_| !is_read_within())
            {
                dying.remove(position);
            } else if let Some(block) = self.counted(value) {
                self.linkage.call(self.b, "arr_retain", &[block], &[]);
            }
        }
        self.lowered(values)
    }
}
