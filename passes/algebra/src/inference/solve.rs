//! The most symmetric type of every array, in every instance of every function.
//!
//! A value has no type until one reaches it, so a loop or a recursion keeps whatever symmetry it does not
//! destroy. An op runs again only when an operand's type changes, and the lattices are low.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use arr_analysis::flow::{is_control_flow, targets};
use arr_analysis::{CallGraph, effects};
use arr_dialect::Extract;
use arr_dialect::facts::{Rule, Typed, arrays_read};
use arr_ir::func::{Call, Func};
use arr_ir::{Attr, Op, Opcode, Type, Value};
use arr_symmetry::Symmetry;

use crate::inference::flow::{array_uses, is_array};

/// A function has at most this many instances. The last takes all further calls.
const MOST_INSTANCES: usize = 8;
/// A range is given up when the type that holds it has grown this often.
const MOST_GROWTH: usize = 3;

/// A function, for arguments of one symmetry.
pub struct Instance {
    pub func: Func,
    /// Whether the signature stays as it is written.
    pub fixed: bool,
    pub values: HashMap<Value, Symmetry>,
    /// The instance that each call calls.
    pub callees: HashMap<Op, usize>,
    /// The symmetry of the arguments that it was made for, ranges aside.
    key: Vec<Symmetry>,
    merged: HashMap<Value, Merged>,
    results: Vec<Merged>,
    callers: BTreeSet<Task>,
}

/// An instance, the newest first, and the number of an op in it.
type Task = (Reverse<usize>, usize);

/// The join of the types that have reached one place.
#[derive(Clone, Default)]
struct Merged {
    symmetry: Option<Symmetry>,
    growth: usize,
}

impl Merged {
    /// Joins in `incoming`, and gives the result if that is new. A range that keeps growing jumps to the
    /// `written` type's, or to none.
    fn add(&mut self, incoming: &Symmetry, written: Type) -> Option<Symmetry> {
        let mut joined = self.symmetry.as_ref().map_or(incoming.clone(), |known| known.join(incoming));
        if self.symmetry.as_ref() == Some(&joined) {
            return None;
        }
        self.growth += 1;
        if self.growth > MOST_GROWTH {
            let range =
                written.symmetry().range().filter(|&wide| joined.range().is_some_and(|r| r.is_within(wide)));
            joined = Symmetry::new(joined.axes().to_vec(), joined.parts().cloned(), range);
        }
        self.symmetry = Some(joined);
        self.symmetry.clone()
    }
}

struct Solver {
    calls: CallGraph,
    ops: HashMap<Func, Vec<Op>>,
    numbers: HashMap<Op, usize>,
    instances: Vec<Instance>,
    instances_of: HashMap<Func, Vec<usize>>,
    tasks: BTreeSet<Task>,
    /// How many instances are known to have a type for each result.
    solved: usize,
}

/// The instances of the functions of `module`. Some may be left over from types that later grew.
pub fn solve(module: Op) -> Vec<Instance> {
    let funcs = Func::all(module);
    let ops: HashMap<_, _> = funcs.iter().map(|&func| (func, func.descendants())).collect();
    let numbers = ops.values().flat_map(|ops| ops.iter().copied().zip(0..)).collect();
    let mut solver = Solver {
        calls: CallGraph::of(module),
        ops,
        numbers,
        instances: Vec::new(),
        instances_of: HashMap::new(),
        tasks: BTreeSet::new(),
        solved: 0,
    };
    let references = module.descendants().into_iter().filter(|op| op.is(Opcode::FuncConstant));
    let escaped: BTreeSet<_> = references.filter_map(|op| op.attr("value").and_then(Attr::as_str)).collect();
    for &func in funcs.iter().filter(|func| func.is_public() || escaped.contains(func.symbol())) {
        solver.instantiate(func, None);
    }
    solver.run();
    for func in funcs {
        if !solver.instances_of.contains_key(&func) {
            solver.instantiate(func, None);
            solver.run();
        }
    }
    solver.instances
}

impl Solver {
    /// Adds an instance for the arguments `key`, or with the written signature.
    fn instantiate(&mut self, func: Func, key: Option<Vec<Symmetry>>) -> usize {
        let (id, fixed, ops) = (self.instances.len(), key.is_none(), &self.ops[&func]);
        let opaque = ops.iter().filter(|&&op| !is_control_flow(op)).flat_map(|op| op.blocks());
        let bound = opaque.chain(func.blocks().split_off(usize::from(!fixed))).flat_map(|block| block.args());
        self.instances.push(Instance {
            func,
            fixed,
            values: bound.filter(|&arg| is_array(arg)).map(|arg| (arg, arg.ty().symmetry())).collect(),
            callees: HashMap::new(),
            key: key.unwrap_or_default(),
            merged: HashMap::new(),
            results: vec![Merged::default(); func.signature().1.len()],
            callers: BTreeSet::new(),
        });
        self.tasks.extend((0..ops.len()).map(|number| (Reverse(id), number)));
        self.instances_of.entry(func).or_default().push(id);
        id
    }

    fn run(&mut self) {
        loop {
            while let Some((Reverse(id), number)) = self.tasks.pop_first() {
                self.visit(id, self.ops[&self.instances[id].func][number]);
            }
            // A function that never returns has no result yet, and what follows its calls has not been seen.
            let Some(instance) = self.instances.get(self.solved) else { return };
            for (position, ty) in instance.func.signature().1.into_iter().enumerate() {
                if ty.is_tensor() && self.instances[self.solved].results[position].symmetry.is_none() {
                    self.add_result(self.solved, position, &Symmetry::general(ty.rank()), ty);
                }
            }
            self.solved += 1;
        }
    }

    fn visit(&mut self, id: usize, op: Op) {
        let mut ready = true;
        for (used, operand) in array_uses(op) {
            let Some(symmetry) = self.instances[id].values.get(&operand).cloned() else {
                ready = false;
                continue;
            };
            if op.is(Opcode::Return) {
                self.add_result(id, used.position, &symmetry, operand.ty());
            }
            targets(used).into_iter().flatten().for_each(|target| self.merge(id, target, &symmetry));
        }
        let is_typed = |array: &Value| !is_array(*array) || self.instances[id].values.contains_key(array);
        if !ready || is_control_flow(op) || !arrays_read(op).iter().all(is_typed) {
            return;
        }
        let callee = Call::of(op).and_then(|call| self.calls.callee(call));
        let symmetries = match callee.and_then(|callee| self.call(id, op, callee)) {
            Some(callee) => {
                self.instances[callee].results.iter().map(|result| result.symmetry.clone()).collect()
            }
            None => derive(op, &self.instances[id].values, &self.calls),
        };
        for (result, symmetry) in op.results().into_iter().zip(symmetries) {
            if let Some(symmetry) = symmetry.filter(|_| is_array(result)) {
                self.set(id, result, symmetry);
            }
        }
    }

    /// Hands the arguments of `call` to an instance of `func`, and gives that unless its signature is fixed.
    fn call(&mut self, id: usize, call: Op, func: Func) -> Option<usize> {
        let known = self.instances_of.get(&func).cloned().unwrap_or_default();
        if let Some(&fixed) = known.iter().find(|&&other| self.instances[other].fixed) {
            self.instances[id].callees.insert(call, fixed);
            return None;
        }
        let passed = |(used, operand): (arr_ir::Use, _)| {
            (func.body().arg(used.position), self.instances[id].values[&operand].clone())
        };
        let arguments: Vec<_> = array_uses(call).map(passed).collect();
        let used = arguments.iter().filter(|(parameter, _)| parameter.is_used());
        let key: Vec<_> = used.map(|(_, argument)| argument.without_range()).collect();
        let same = known.iter().find(|&&other| self.instances[other].key == key);
        let callee = same.or(known.get(MOST_INSTANCES - 1)).copied();
        let callee = callee.unwrap_or_else(|| self.instantiate(func, Some(key)));
        self.instances[id].callees.insert(call, callee);
        self.instances[callee].callers.insert((Reverse(id), self.numbers[&call]));
        arguments.iter().for_each(|(parameter, argument)| self.merge(callee, *parameter, argument));
        Some(callee)
    }

    fn add_result(&mut self, id: usize, position: usize, symmetry: &Symmetry, written: Type) {
        let instance = &mut self.instances[id];
        if instance.results[position].add(symmetry, written).is_some() {
            self.tasks.extend(&instance.callers);
        }
    }

    fn merge(&mut self, id: usize, value: Value, incoming: &Symmetry) {
        if let Some(joined) = self.instances[id].merged.entry(value).or_default().add(incoming, value.ty()) {
            self.set(id, value, joined);
        }
    }

    fn set(&mut self, id: usize, value: Value, symmetry: Symmetry) {
        if self.instances[id].values.insert(value, symmetry.clone()) != Some(symmetry) {
            // The rule of a body depends on the arrays that it reads.
            let readers = value.users().into_iter().filter_map(Extract::of).filter_map(|read| read.parent());
            let affected = value.users().into_iter().chain(readers.filter(|&op| Func::of(op).is_none()));
            self.tasks.extend(affected.map(|op| (Reverse(id), self.numbers[&op])));
        }
    }
}

/// The symmetry of each result of `op`. What is written stays where there is no rule, and breaks a tie.
fn derive(op: Op, known: &HashMap<Value, Symmetry>, calls: &CallGraph) -> Vec<Option<Symmetry>> {
    let of = |value: Value| known.get(&value).cloned().unwrap_or_else(|| value.ty().symmetry());
    // A body that calls a function with effects must run at every index.
    let mut rule = Rule::of(op, of).filter(|_| effects::is_pure(op, calls));
    let result = |(position, ty): (usize, Type)| {
        let written = ty.symmetry();
        let least = match &mut rule {
            // An array whose layout the user has chosen is stored whole.
            _ if ty.layout().is_some() => return Some(written),
            Some(rule) => rule.least(position),
            None if op.is(Opcode::Downgrade) => of(op.operand(0)),
            None => return Some(written),
        };
        let better = least.is_subtype_of(&written)
            || rule.as_mut().is_some_and(|rule| !rule.admits(position, &written));
        Some(if better { least } else { written })
    };
    op.result_types().into_iter().enumerate().map(result).collect()
}
