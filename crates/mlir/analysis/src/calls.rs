//! The call graph.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use arr_dialect::attribute;
use arr_ir::func::{Call, Func};
use arr_ir::{Dialect, Op};
use petgraph::algo::tarjan_scc;
use petgraph::graph::DiGraph;
use petgraph::unionfind::UnionFind;

use crate::effects;

/// The functions of a module, and what follows from who calls whom.
pub struct CallGraph {
    by_name: HashMap<&'static str, Func>,
    callees_first: Vec<Func>,
    /// For each recursive function, all that can both call it and be called by it.
    cycles: HashMap<Func, Rc<[Func]>>,
    /// The functions that reach no effect of another dialect.
    pure: HashSet<Func>,
    /// One number for all the functions that calls connect, in either direction.
    groups: HashMap<Func, usize>,
}

impl CallGraph {
    /// The graph of `module` as it is now.
    pub fn of(module: Op) -> Self {
        let mut graph = DiGraph::<Func, ()>::new();
        let nodes: HashMap<_, _> =
            Func::all(module).into_iter().map(|func| (func.symbol(), graph.add_node(func))).collect();
        let mut connected = UnionFind::new(graph.node_count());
        for caller in graph.node_indices() {
            for call in graph[caller].find_all(Call::of) {
                if let Some(&callee) = nodes.get(call.callee()) {
                    graph.add_edge(caller, callee, ());
                    connected.union(caller.index(), callee.index());
                }
            }
        }
        let by_name = nodes.iter().map(|(&name, &node)| (name, graph[node])).collect();
        let groups = graph.node_indices().map(|node| (graph[node], connected.find(node.index()))).collect();
        let mut calls =
            Self { by_name, groups, callees_first: Vec::new(), cycles: HashMap::new(), pure: HashSet::new() };
        for component in tarjan_scc(&graph) {
            let members: Vec<_> = component.iter().map(|&node| graph[node]).collect();
            if members.len() > 1 || graph.contains_edge(component[0], component[0]) {
                let cycle: Rc<[Func]> = members.clone().into();
                calls.cycles.extend(members.iter().map(|&func| (func, cycle.clone())));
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
        self.cycles.contains_key(&func)
    }

    /// `func`, with the functions that are mutually recursive with it.
    pub fn cycle(&self, func: Func) -> Vec<Func> {
        self.cycles.get(&func).map_or(vec![func], |cycle| cycle.to_vec())
    }

    /// Whether `call` does nothing but compute its results, or fault.
    pub fn is_pure(&self, call: Call) -> bool {
        self.callee(call).is_some_and(|func| self.pure.contains(&func))
    }

    /// The functions that our passes compile: those with our ops, with arrays in plain code, or marked as
    /// entries, and all that calls connect them with. The rest belong to the host, and are left alone.
    pub fn ours(&self) -> Vec<Func> {
        let is_seed = |func: Func| {
            let ops = func.descendants();
            let is_plain = |op: &Op| {
                matches!(
                    op.dialect(),
                    Dialect::Arith | Dialect::Math | Dialect::Complex | Dialect::Scf | Dialect::Func
                )
            };
            let has_array = |op: &Op| op.operands().iter().any(|operand| operand.ty().is_tensor());
            let takes_array = func.signature().0.iter().any(|ty| ty.is_tensor());
            [attribute::ENTRY, attribute::KERNEL, attribute::TEMPLATE]
                .iter()
                .any(|mark| func.attr(mark).is_some())
                || ops.iter().any(|op| op.dialect() == Dialect::Arr)
                || ops.iter().all(is_plain) && (takes_array || ops.iter().any(has_array))
        };
        let seeds = self.callees_first.iter().filter(|&&func| is_seed(func));
        let groups: HashSet<_> = seeds.map(|func| self.groups[func]).collect();
        self.callees_first.iter().copied().filter(|func| groups.contains(&self.groups[func])).collect()
    }
}
