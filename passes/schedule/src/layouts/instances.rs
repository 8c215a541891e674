//! One instance of a function for each layout signature that it is called with. Every call first gets a copy of
//! its own, and the copies that come out with one signature are joined again.

use std::collections::{HashMap, HashSet};

use arr_analysis::CallGraph;
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::{Attr, Builder, Mapping, Op};

use super::flows::{has_free_signature, is_in_nest};

/// Further calls share the original, which keeps a tree of calls from blowing up.
const MOST_COPIES: usize = 8;

/// Each copy, with its original.
#[derive(Default)]
pub struct Instances(Vec<(Func, Func)>);

fn retarget(call: Call, callee: Func) {
    call.set_attr("callee", Attr::symbol(call.context(), callee.symbol()));
}

impl Instances {
    pub fn for_each_call(module: Op) -> Self {
        let (calls, mut symbols) = (CallGraph::of(module), Symbols::of(module));
        let (mut instances, mut callers) = (Self::default(), HashMap::<Func, Vec<Call>>::new());
        let mut done = HashSet::new();
        for func in calls.ours().into_iter().rev().filter(|&func| done.insert(calls.cycle(func)[0])) {
            let cycle = calls.cycle(func);
            let entries: Vec<_> = cycle.iter().filter_map(|func| callers.remove(func)).flatten().collect();
            let mut bodies = cycle.clone();
            if cycle.iter().all(|&func| has_free_signature(func))
                && cycle.iter().any(|&func| passes_matrix(func))
            {
                for &call in entries.iter().skip(1).take(MOST_COPIES) {
                    bodies.extend(instances.copy(&cycle, call, &calls, &mut symbols));
                }
            }
            for call in
                bodies.iter().flat_map(|func| func.find_all(Call::of)).filter(|&call| !is_in_nest(*call))
            {
                if let Some(callee) = calls.callee(call).filter(|callee| !cycle.contains(callee)) {
                    callers.entry(callee).or_default().push(call);
                }
            }
        }
        instances
    }

    /// Copies mutually recursive functions for the sake of one call into them.
    fn copy(&mut self, cycle: &[Func], entry: Call, calls: &CallGraph, symbols: &mut Symbols) -> Vec<Func> {
        let copy = |func: &Func| {
            let copy = Mapping::default().clone_op(Builder::after(**func), **func);
            copy.set_attr("sym_name", Attr::string(copy.context(), &symbols.fresh(func.symbol())));
            Func::of(copy).expect("a copy of a function")
        };
        let copies: Vec<_> = cycle.iter().map(copy).collect();
        for call in copies.iter().flat_map(|copy| copy.find_all(Call::of)).chain([entry]) {
            if let Some(position) = cycle.iter().position(|&func| calls.callee(call) == Some(func)) {
                retarget(call, copies[position]);
            }
        }
        self.0.extend(copies.iter().copied().zip(cycle.iter().copied()));
        copies
    }

    /// Redirects the calls of each copy whose signature another instance has, and gives the copies left unused.
    pub fn redundant(&self, calls: &CallGraph) -> Vec<Func> {
        let mut kept: HashMap<_, _> =
            self.0.iter().map(|&(_, func)| ((func, func.signature()), func)).collect();
        let twin = |&(copy, original): &(Func, Func)| {
            (copy, *kept.entry((original, copy.signature())).or_insert(copy))
        };
        let twins: HashMap<_, _> = self.0.iter().map(twin).collect();
        let mut pending: Vec<_> = calls.ours().into_iter().filter(|func| !twins.contains_key(func)).collect();
        let mut used = HashSet::new();
        while let Some(func) = pending.pop() {
            for call in func.find_all(Call::of) {
                if let Some(&twin) = calls.callee(call).and_then(|callee| twins.get(&callee)) {
                    retarget(call, twin);
                    pending.extend((twins.contains_key(&twin) && used.insert(twin)).then_some(twin));
                }
            }
        }
        self.0.iter().map(|pair| pair.0).filter(|copy| !used.contains(copy)).collect()
    }
}

/// Whether the signature has an array with more than one layout to choose from.
fn passes_matrix(func: Func) -> bool {
    let (inputs, results) = func.signature();
    inputs.iter().chain(&results).any(|ty| ty.rank() > 1)
}
