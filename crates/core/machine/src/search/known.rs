//! The plans that have been found. The layers of a network repeat, and so do the questions that passes ask.

use std::cell::RefCell;
use std::collections::HashMap;

use super::{Freedom, Plan};
use crate::Kernel;

/// What may be chosen, the points of a kernel, and its numbers of loops and arrays.
type Key = (Freedom, [usize; 3]);

/// The best plans of kernels, for one processor.
#[derive(Default)]
pub struct Known(RefCell<HashMap<Key, Vec<(Kernel, Plan)>>>);

impl Known {
    pub(super) fn get(&self, kernel: &Kernel, freedom: Freedom, find: impl FnOnce() -> Plan) -> Plan {
        let sizes = [kernel.root.points() as usize, kernel.root.numbers.len(), kernel.arrays.len()];
        let mut known = self.0.borrow_mut();
        let alike = known.entry((freedom, sizes)).or_default();
        let place = alike.iter().position(|it| it.0 == *kernel).unwrap_or_else(|| {
            alike.push((kernel.clone(), find()));
            alike.len() - 1
        });
        alike[place].1.clone()
    }
}
