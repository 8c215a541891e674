//! The access type of every axis that has no symmetry.
//!
//! What the user has bound flows forward, by the signatures. Every other axis is free, and gets the most
//! senior type that its uses allow. A free axis stays `any` where it meets a bound one, whose placement it is
//! to share, and where no type would do, so that a plain program is never rejected.

use std::collections::HashMap;

use arr_analysis::flow::is_control_flow;
use arr_dialect::Map;
use arr_dialect::facts::{Rule, Typed, access_signature, explain};
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::{Op, Opcode, Result, Value};
use arr_symmetry::mask::pick;
use arr_symmetry::signature::{Origin, Port, Signature};
use arr_symmetry::{Access, Axis, AxisAccess, Facts, Symmetry};

use crate::inference::flow::{Flows, is_array, ops_of};

/// One axis of one array.
struct Node {
    symmetric: bool,
    /// What the user has bound it to, or what follows from that.
    bound: Option<AxisAccess>,
    /// The most senior type that its uses allow.
    demand: Access,
    /// Whether it is juxtaposed with another, as a collector cannot be.
    needs_order: bool,
    stays_any: bool,
    /// The edges that read it, and those that lead to it.
    readers: Vec<usize>,
    writers: Vec<usize>,
}

/// A node that takes its type from others. The origin's ports are positions in `from`.
struct Edge {
    origin: Origin,
    from: Vec<usize>,
    to: usize,
}

struct Graph<'a> {
    flows: &'a Flows,
    symmetries: &'a HashMap<Value, Symmetry>,
    /// The node of each array's first axis.
    first: HashMap<Value, usize>,
    nodes: Vec<Node>,
    edges: Vec<Edge>,
    /// Nodes that must be placed together.
    meetings: Vec<Vec<usize>>,
}

/// The facts of every array.
pub fn infer(
    module: Op,
    flows: &Flows,
    symmetries: &HashMap<Value, Symmetry>,
) -> Result<HashMap<Value, Facts>> {
    let (first, nodes, edges, meetings) = Default::default();
    let mut graph = Graph { flows, symmetries, first, nodes, edges, meetings };
    let arrays = arrays(module, flows);
    let mut spaces = HashMap::new();
    for &(array, written) in &arrays {
        graph.add_array(array, written, &mut spaces)?;
    }
    let symmetry = |index| Some(symmetries.get(&index).cloned().unwrap_or(Symmetry::scalar(None)));
    let typed =
        ops_of(module).into_iter().filter(|op| op.operands().into_iter().chain(op.results()).all(is_typed));
    let signatures: Vec<_> = typed.filter_map(|op| Some((op, access_signature(op, symmetry)?))).collect();
    signatures.iter().for_each(|(op, signature)| graph.add_op(*op, signature));
    graph.add_flows();
    graph.spread_bindings();
    for (op, signature) in &signatures {
        let of = |port| graph.nodes[graph.port(*op, port)].given();
        signature.apply(of).map_err(|violation| explain(*op, &violation))?;
    }
    graph.spread_demands();
    Ok(arrays.into_iter().map(|(array, written)| (array, graph.facts(array, written))).collect())
}

/// Whether `value` is a scalar, or an array that can have facts.
fn is_typed(value: Value) -> bool {
    is_array(value) || !value.ty().is_tensor()
}

/// Every array, and whether its access types are as they are written.
fn arrays(module: Op, flows: &Flows) -> Vec<(Value, bool)> {
    let symbols = Symbols::of(module);
    let is_open = |func: Option<Func>| func.is_some_and(|func| !flows.fixed.contains(&func));
    let mut arrays = Vec::new();
    for op in Func::all(module).into_iter().map(|func| *func).chain(ops_of(module)) {
        let inferred = is_control_flow(op)
            || op.is(Opcode::Update)
            || is_open(Call::of(op).and_then(|call| symbols.function(call.callee())))
            || Rule::of(op, |operand| Symmetry::general(operand.ty().rank())).is_some();
        arrays.extend(op.results().into_iter().map(|result| (result, !inferred)));
        for (position, block) in op.blocks().into_iter().enumerate() {
            let inferred = is_control_flow(op) || position == 0 && is_open(Func::of(op));
            arrays.extend(block.args().into_iter().map(|arg| (arg, !inferred)));
        }
    }
    arrays.retain(|&(value, _)| is_array(value));
    arrays
}

impl Node {
    /// The type that it has whatever its uses are.
    fn given(&self) -> Option<AxisAccess> {
        if self.symmetric { Some(Access::Replicator.into()) } else { self.bound.clone() }
    }
}

impl Graph<'_> {
    fn node(&self, array: Value, axis: usize) -> usize {
        self.first[&self.flows.leader(array)] + axis
    }

    fn port(&self, op: Op, port: Port) -> usize {
        self.node(op.operand(port.operand), port.axis)
    }

    /// Adds the axes of `array`. `spaces` has the access type of each axis of an alignment space so far.
    fn add_array(&mut self, array: Value, written: bool, spaces: &mut HashMap<String, Access>) -> Result {
        if self.flows.leader(array) != array {
            return Ok(());
        }
        self.first.insert(array, self.nodes.len());
        for (&axis, stated) in self.symmetries[&array].axes().iter().zip(array.ty().facts().access()) {
            let symmetric = axis != Axis::General;
            let bound = stated.clone().filter(|_| written && !symmetric);
            if let Some(AxisAccess { access, alignment: Some(space) }) = &bound {
                let earlier = *spaces.entry(space.clone()).or_insert(*access);
                if earlier != *access {
                    let message =
                        format!("expected '{space}' to be a {earlier} as before, but got a {access}");
                    return Err(array.location().error(message));
                }
            }
            let (demand, readers, writers) = (Access::Locator, Vec::new(), Vec::new());
            self.nodes.push(Node {
                symmetric,
                bound,
                demand,
                needs_order: false,
                stays_any: false,
                readers,
                writers,
            });
        }
        Ok(())
    }

    fn add_op(&mut self, op: Op, signature: &Signature) {
        let nodes =
            |graph: &Self, ports: &[Port]| ports.iter().map(|&port| graph.port(op, port)).collect::<Vec<_>>();
        for (ports, needed) in &signature.needs {
            let needing = nodes(self, ports);
            needing.iter().for_each(|&node| self.nodes[node].demand = self.nodes[node].demand.min(*needed));
            self.add_meeting(needing, true);
        }
        for (axis, origin) in signature.results.iter().enumerate() {
            let (from, joined) = (nodes(self, origin.ports()), matches!(origin, Origin::Joined(_)));
            op.results()
                .iter()
                .for_each(|&result| self.add_edge(from.clone(), self.node(result, axis), joined));
            self.add_meeting(from, !joined);
        }
        // An oriented map's function needs of its inputs what its body needs of their subarrays.
        if let Some(map) = Map::of(op).filter(|map| map.is_oriented()) {
            let axes = pick(&(0..map.mask().len()).collect::<Vec<_>>(), &map.mask(), true);
            for (input, subarray) in
                op.operands().into_iter().zip(op.body().args()).filter(|pair| is_array(pair.0))
            {
                for (inner, &outer) in axes.iter().enumerate() {
                    self.add_edge(vec![self.node(input, outer)], self.node(subarray, inner), false);
                }
            }
        }
    }

    fn add_flows(&mut self) {
        for &(used, target) in &self.flows.merges {
            for axis in 0..target.ty().rank() {
                let source = self.node(used.user.operand(used.position), axis);
                self.add_edge(vec![source], self.node(target, axis), false);
            }
        }
        for &(used, ty) in &self.flows.required {
            for (axis, needed) in ty.facts().access().iter().enumerate() {
                let Some(needed) = needed else { continue };
                let source = self.node(used.user.operand(used.position), axis);
                let source = &mut self.nodes[source];
                source.demand = source.demand.min(needed.access);
                source.stays_any |= needed.alignment.is_some();
            }
        }
    }

    fn add_meeting(&mut self, mut nodes: Vec<usize>, juxtaposed: bool) {
        nodes.retain(|&node| !self.nodes[node].symmetric);
        nodes.iter().for_each(|&node| self.nodes[node].needs_order |= juxtaposed && nodes.len() > 1);
        self.meetings.push(nodes);
    }

    fn add_edge(&mut self, from: Vec<usize>, to: usize, joined: bool) {
        if self.nodes[to].symmetric {
            return;
        }
        from.iter().for_each(|&node| self.nodes[node].readers.push(self.edges.len()));
        self.nodes[to].writers.push(self.edges.len());
        self.meetings.push([&from[..], &[to]].concat());
        let ports = (0..from.len()).map(|operand| Port { operand, axis: 0 }).collect();
        let origin = if joined { Origin::Joined(ports) } else { Origin::Juxtaposed(ports) };
        self.edges.push(Edge { origin, from, to });
    }

    fn spread_bindings(&mut self) {
        let mut pending: Vec<_> =
            (0..self.nodes.len()).rev().filter(|&node| self.nodes[node].bound.is_some()).collect();
        while let Some(node) = pending.pop() {
            for edge in self.nodes[node].readers.clone() {
                let Edge { origin, from, to } = &self.edges[edge];
                let free = matches!(origin, Origin::Juxtaposed(_)).then(|| Access::Replicator.into());
                let of = |port: Port| self.nodes[from[port.operand]].given().or(free.clone());
                let Ok(Some(derived)) = origin.apply(&of) else { continue };
                let bound = &mut self.nodes[*to].bound;
                if bound.as_ref().is_none_or(|bound| !derived.is_subtype_of(bound)) {
                    *bound = Some(bound.as_ref().map_or(derived.clone(), |bound| bound.join(&derived)));
                    pending.push(*to);
                }
            }
        }
        for meeting in &self.meetings {
            if meeting.iter().any(|&node| self.nodes[node].bound.is_some()) {
                meeting.iter().for_each(|&node| self.nodes[node].stays_any = true);
            }
        }
    }

    fn spread_demands(&mut self) {
        let mut pending: Vec<_> = (0..self.nodes.len()).collect();
        while let Some(position) = pending.pop() {
            let node = &mut self.nodes[position];
            if node.needs_order && node.demand == Access::Collector {
                node.demand = Access::Sequencer;
            }
            let demand = node.bound.as_ref().map_or(node.demand, |bound| bound.access);
            let mut demands = Vec::new();
            for edge in node.writers.iter().map(|&edge| &self.edges[edge]) {
                let floor =
                    if let Origin::Joined(_) = edge.origin { Access::Sequencer } else { Access::Replicator };
                node.stays_any |= demand < floor;
                demands.extend(edge.from.iter().map(|&from| (from, demand.max(floor))));
            }
            // No operand of a concatenation may be senior to the first.
            for edge in node.readers.iter().map(|&edge| &self.edges[edge]) {
                if matches!(edge.origin, Origin::Joined(_)) && edge.from[0] == position {
                    let first = if node.symmetric { Access::Replicator } else { demand };
                    demands.extend(edge.from.iter().map(|&from| (from, first.max(Access::Sequencer))));
                }
            }
            for (other, demand) in demands {
                if demand < self.nodes[other].demand {
                    self.nodes[other].demand = demand;
                    pending.push(other);
                }
            }
        }
    }

    fn facts(&self, array: Value, written: bool) -> Facts {
        let symmetry = self.symmetries[&array].clone();
        let is_parameter = array.binder().and_then(Func::of).is_some_and(|func| func.body() == array.block());
        if written && !is_parameter {
            let refined = array.defined_by(Opcode::Downgrade).is_some();
            return if refined {
                Facts::new(symmetry, array.ty().facts().access())
            } else {
                array.ty().facts()
            };
        }
        let nodes = &self.nodes[self.node(array, 0)..][..array.ty().rank()];
        // A locator promises nothing, so an array that needs no more stays plain.
        let is_silent =
            |node: &Node| node.symmetric || node.bound.is_none() && node.demand == Access::Locator;
        let access = |node: &Node| node.bound.clone().or((!node.stays_any).then(|| node.demand.into()));
        match nodes.iter().all(is_silent) {
            true => symmetry.into(),
            false => Facts::new(symmetry, &nodes.iter().map(access).collect::<Vec<_>>()),
        }
    }
}
