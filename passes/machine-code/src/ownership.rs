//! Who holds a reference to each array, and until when.
//!
//! A block owns the arrays that it defines or takes, and releases each after its last use. An op that keeps an
//! array (a yield, a call, a loop's start, an update) takes over that reference if this is the last use, and
//! otherwise gets a new one. So an update finds its source unshared, and works in place, just when nothing else
//! needs it. Asking for an extent is no use.
//!
//! An array that a loop updates is unshared before the loop. A flag in the frame then says whether a second reference has
//! been made since. Where none can be, LLVM drops the flag, and an update of one element is a store.

use arr_analysis::flow;
use arr_dialect::{Build, Cast};
use arr_ir::{Element, Op, Opcode, Use, Value};

use crate::emitter::{Emitter, lowered_types};
use crate::lifetimes::real_users;
use crate::memory::{read, write};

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

    /// What stands for the `inits` of `repeat`. Those that it updates are unshared, unless a loop around it has done so.
    pub fn enter_loop(&mut self, repeat: Op, inits: &[Value], dying: &mut Vec<Value>) -> Vec<Value> {
        let source =
            |array| Build::defining(array).map_or(Cast::defining(array).map(Cast::source), Build::source);
        let (mut old, mut parts) = (self.hand_over(repeat, inits, dying).into_iter(), Vec::new());
        for (position, init) in (repeat.operands().len() - inits.len()..).zip(inits) {
            let old: Vec<_> = old.by_ref().take(lowered_types(&[init.ty()]).len()).collect();
            let circuit = flow::circuit(Use { user: repeat, position }, source).unwrap_or_default();
            match circuit.iter().find(|&it| Build::defining(*it).is_some() && !self.retained.contains_key(it))
            {
                Some(_) => {
                    let flag = self.spill(&[self.b.bool(false)]);
                    parts.extend(self.acquire("arr_unshare", circuit[0], &old[2..], &old[..2]));
                    self.retained.extend(circuit.into_iter().map(|array| (array, flag)));
                }
                None => parts.extend(old),
            }
        }
        parts
    }

    /// The parts of `array`, which starts as one with the parts `old`, in memory that nothing else refers to.
    pub fn unshare(&mut self, array: Value, old: &[Value]) -> Vec<Value> {
        let Some(&flag) = self.retained.get(&array) else {
            return self.acquire("arr_unshare", array, &old[2..], &old[..2]);
        };
        let (test, join) = (self.new_block(&[]), self.new_block(&[array.ty()]));
        self.fork(read(self.b, self.b.ty(Element::I1), flag), (test, &[]), (join, old));
        self.resume(test);
        let parts = self.acquire("arr_unshare", array, &old[2..], &old[..2]);
        self.jump(join, &parts);
        self.resume(join);
        join.args()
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
                if let Some(&flag) = self.retained.get(&value) {
                    write(self.b, self.b.bool(true), flag);
                }
            }
        }
        self.lowered(values)
    }
}
