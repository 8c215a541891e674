//! Which arrays must share a layout, and where one may be converted.
//!
//! Loops, branches, updates and private calls pass an array on as it is, which joins their values into a *class*.
//! A nest reads and writes any layout. Wherever else an array comes from or goes to, it has the layout that its type
//! states, or else is row-major; an `arr.relayout` is put in there, to be dropped again if both sides agree.

use std::collections::HashMap;

use arr_analysis::CallGraph;
use arr_dialect::facts::Typed;
use arr_dialect::{Layout, Relayout};
use arr_ir::func::Func;
use arr_ir::{Op, Value};
use petgraph::unionfind::UnionFind;

use super::flows::Flows;
use crate::nests::frequencies;

/// Arrays with one layout.
pub struct Class {
    /// In program order.
    pub members: Vec<Value>,
    /// The layout that it must have.
    pub fixed: Option<Layout>,
    /// Whether a member lives within a nest, where the model does not follow it.
    pub is_inner: bool,
}

pub struct Arrays {
    pub classes: Vec<Class>,
    pub conversions: Vec<Relayout>,
    /// The functions that we compile, each after its callers, with how often each is taken to run.
    pub functions: Vec<(Func, f64)>,
    class_of: HashMap<Value, usize>,
}

impl Arrays {
    /// Finds the classes of a module whose layouts are pinned, and which has its conversions.
    pub fn of(module: Op, calls: &CallGraph) -> Self {
        let flows = Flows::new(module, calls);
        let functions = frequencies(calls);
        let ops = || functions.iter().flat_map(|(func, _)| std::iter::once(**func).chain(func.descendants()));
        let arrays: Vec<_> = ops().flat_map(Op::defined).filter(|value| value.ty().is_tensor()).collect();
        let numbers: HashMap<_, _> = arrays.iter().copied().zip(0..).collect();
        let mut sets = UnionFind::<usize>::new(arrays.len());
        for &array in &arrays {
            for receiver in array.uses().into_iter().filter_map(|used| flows.receivers(used)).flatten() {
                sets.union(numbers[&array], numbers[&receiver]);
            }
        }
        let (mut classes, mut class_of, mut of_set) = (Vec::new(), HashMap::new(), HashMap::new());
        for (number, &array) in arrays.iter().enumerate() {
            let class = *of_set.entry(sets.find_mut(number)).or_insert_with(|| {
                classes.push(Class { members: Vec::new(), fixed: None, is_inner: false });
                classes.len() - 1
            });
            class_of.insert(array, class);
            let class = &mut classes[class];
            class.members.push(array);
            class.fixed = class.fixed.or_else(|| flows.fixed_layout(array));
            class.is_inner |= flows.is_inner(array);
        }
        let conversions = ops().filter_map(Relayout::of).collect();
        let mut found = Self { classes, conversions, functions, class_of };
        found.spread_stated_layouts();
        found
    }

    pub fn class_of(&self, array: Value) -> usize {
        self.class_of[&array]
    }

    /// The classes of a conversion's source and result.
    pub fn ends(&self, conversion: Relayout) -> [usize; 2] {
        [conversion.operand(0), conversion.result(0)].map(|array| self.class_of(array))
    }

    /// The nests that make and read a pinned array take its layout, unless they have another.
    fn spread_stated_layouts(&mut self) {
        for (from, to) in [(0, 1), (1, 0)] {
            for &conversion in &self.conversions {
                let stated = [conversion.operand(0), conversion.result(0)][from].ty().layout();
                let class = self.ends(conversion)[to];
                self.classes[class].fixed = self.classes[class].fixed.or(stated);
            }
        }
    }
}
