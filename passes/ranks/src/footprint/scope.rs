//! The code that all processes run together, and how often each part of it runs.

use std::collections::{HashMap, HashSet};

use arr_analysis::flow::is_control_flow;
use arr_analysis::{CallGraph, Linear};
use arr_ir::func::{Call, Func};
use arr_ir::scf::For;
use arr_ir::{Block, Op, Opcode, Value};

use crate::footprint::extent::likely;

/// The trips of a loop that has no bounds, and the depth of a recursion.
const TYPICAL_TRIPS: f64 = 1000.0;

/// The collective functions of a module. One that a nest calls is not among them, and takes whole arrays.
pub struct Scope {
    functions: Vec<Func>,
    frequencies: HashMap<Func, f64>,
}

/// The ops of `block` and of its loops and branches, each before those within it.
pub fn collective_ops(block: Block) -> Vec<Op> {
    let with_inner = |op: Op| {
        let inner = if is_control_flow(op) { op.blocks() } else { Vec::new() };
        std::iter::once(op).chain(inner.into_iter().flat_map(collective_ops))
    };
    block.ops().into_iter().flat_map(with_inner).collect()
}

fn trips(op: Op) -> f64 {
    let Some([lower, upper, step]) =
        For::of(op).map(|op| op.bounds().map(|bound| likely(&Linear::of(bound))))
    else {
        return if op.is(Opcode::While) { TYPICAL_TRIPS } else { 1.0 };
    };
    let guess = Some(((upper - lower) / step).ceil()).filter(|&guess| guess > 1.0).unwrap_or(TYPICAL_TRIPS);
    For::of(op).and_then(For::static_trips).map_or(guess, |trips| trips as f64)
}

impl Scope {
    /// The scope of the module that has these `calls`.
    pub fn of(calls: &CallGraph) -> Self {
        let mut functions = calls.ours();
        let mut pending: Vec<_> = functions.iter().copied().filter(|func| func.blocks().len() > 1).collect();
        for call in functions.iter().flat_map(|func| func.find_all(Call::of)) {
            if !call.ancestors().take_while(|&op| Func::of(op).is_none()).all(is_control_flow) {
                pending.extend(calls.callee(call));
            }
        }
        let mut local = HashSet::new();
        while let Some(func) = pending.pop() {
            if local.insert(func) {
                pending.extend(func.find_all(Call::of).into_iter().filter_map(|call| calls.callee(call)));
            }
        }
        functions.retain(|func| !local.contains(func));

        let frequencies =
            functions.iter().map(|&func| (func, f64::from(u8::from(func.is_public())))).collect();
        let mut scope = Self { functions, frequencies };
        for func in scope.functions.clone().into_iter().rev() {
            if calls.is_recursive(func) {
                scope.frequencies.entry(func).and_modify(|times| *times = times.max(1.0) * TYPICAL_TRIPS);
            }
            for call in func.find_all(Call::of) {
                let is_cycle = |callee: &Func| calls.is_recursive(func) && calls.is_recursive(*callee);
                if let Some(callee) = calls.callee(call).filter(|callee| !is_cycle(callee)) {
                    let more = scope.frequency(*call);
                    scope.frequencies.entry(callee).and_modify(|times| *times += more);
                }
            }
        }
        scope
    }

    /// The collective functions, each after those that it calls.
    pub fn functions(&self) -> &[Func] {
        &self.functions
    }

    /// Whether `func` is collective.
    pub fn contains(&self, func: Func) -> bool {
        self.frequencies.contains_key(&func)
    }

    /// How often the collective `op` is likely to run, if each public function is called once.
    pub fn frequency(&self, op: Op) -> f64 {
        let calls = Func::enclosing(op).and_then(|func| self.frequencies.get(&func)).copied().unwrap_or(1.0);
        calls * op.ancestors().map(trips).product::<f64>()
    }

    /// The outermost op before which a fetch of `needs` can stand in for one before `op`.
    pub fn hoisted(mut op: Op, needs: &[Value]) -> Op {
        let is_loop = |parent: &Op| matches!(parent.opcode(), Opcode::For | Opcode::While);
        while let Some(parent) = op.parent().filter(is_loop) {
            if needs.iter().any(|value| value.is_defined_in(parent)) {
                break;
            }
            op = parent;
        }
        op
    }
}
