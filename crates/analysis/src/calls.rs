//! The call graph.

use std::collections::{HashMap, HashSet};

use arr_ir::Op;
use arr_ir::func::{Call, Func};
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;

use crate::effects;

/// The functions of a module, and what follows from who calls whom.
pub struct CallGraph {
    by_name: HashMap<&'static str, Func>,
    callees_first: Vec<Func>,
    recursive: HashSet<Func>,
    /// The functions that reach no effect of another dialect.
    pure: HashSet<Func>,
}

impl CallGraph {
    /// The graph of `module` as it is now.
    pub fn of(module: Op) -> Self {
        let mut graph = DiGraph::<Func, ()>::new();
        let nodes: HashMap<_, _> =
            Func::all(module).into_iter().map(|func| (func.symbol(), graph.add_node(func))).collect();
        for caller in graph.node_indices() {
            for call in graph[caller].descendants().into_iter().filter_map(Call::of) {
                if let Some(&callee) = nodes.get(call.callee()) {
                    graph.add_edge(caller, callee, ());
                }
            }
        }
        let by_name = nodes.iter().map(|(&name, &node)| (name, graph[node])).collect();
        let mut calls =
            Self { by_name, callees_first: Vec::new(), recursive: HashSet::new(), pure: HashSet::new() };
        for component in tarjan_scc(&graph) {
            let members: Vec<_> = component.iter().map(|&node| graph[node]).collect();
            if members.len() > 1 || graph.contains_edge(component[0], component[0]) {
                calls.recursive.extend(&members);
            }
            calls.pure.extend(&members);
            if members
                .iter()
                .any(|func| func.descendants().into_iter().any(|op| effects::is_foreign_effect(op, &calls)))
            {
                for func in &members {
                    calls.pure.remove(func);
                }
            }
            calls.callees_first.extend(members);
        }
        calls
    }

    /// The functions that have a body, each after those that it calls, recursion aside.
    pub fn callees_first(&self) -> &[Func] {
        &self.callees_first
    }

    /// The function that `call` reaches, if it has a body.
    pub fn callee(&self, call: Call) -> Option<Func> {
        self.by_name.get(call.callee()).copied()
    }

    /// Whether `func` can call itself, directly or not.
    pub fn is_recursive(&self, func: Func) -> bool {
        self.recursive.contains(&func)
    }

    /// Whether `call` does nothing but compute its results, or fault.
    pub fn is_pure(&self, call: Call) -> bool {
        self.callee(call).is_some_and(|func| self.pure.contains(&func))
    }

    /// The functions that hold our ops, and those that they call: what our optimisations may change.
    pub fn ours(&self) -> Vec<Func> {
        let is_ours = |op: &Op| op.dialect() == "arr";
        let callees = |func: Func| {
            func.descendants().into_iter().filter_map(Call::of).filter_map(|call| self.callee(call))
        };
        let mut pending: Vec<_> = self
            .callees_first
            .iter()
            .copied()
            .filter(|func| func.descendants().iter().any(is_ours))
            .collect();
        let mut ours = HashSet::new();
        while let Some(func) = pending.pop() {
            if ours.insert(func) {
                pending.extend(callees(func));
            }
        }
        self.callees_first.iter().copied().filter(|func| ours.contains(func)).collect()
    }
}
