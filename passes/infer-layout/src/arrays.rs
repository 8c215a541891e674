//! Which arrays must share a layout, and where one may be converted.
//!
//! Loops, branches, updates and private calls pass an array on as it is, which joins their values into a *class*.
//! A nest reads and writes any layout. Wherever else an array comes from or goes to, it has the layout that its type
//! states, or else is row-major; an `arr.relayout` is put in there, to be dropped again if both sides agree.

use std::collections::{HashMap, HashSet};

use arr_analysis::{CallGraph, cost};
use arr_dialect::facts::Typed;
use arr_dialect::{Cast, Dim, Extract, Generate, Layout, Nest, Relayout, Update};
use arr_ir::func::{Call, Func, RETURN};
use arr_ir::scf::{For, If, While, YIELD};
use arr_ir::{Builder, Op, Use, Value};
use petgraph::unionfind::UnionFind;

/// How much more often a recursive function is taken to run than it is called.
const RECURSION: f64 = 32.0;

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
    /// Finds the classes of a module whose layouts are pinned.
    pub fn of(module: Op, calls: &CallGraph) -> Self {
        let flows = Flows::new(module, calls);
        let functions = frequencies(calls);
        let ops = || functions.iter().flat_map(|(func, _)| std::iter::once(**func).chain(func.descendants()));
        let arrays =
            || ops().flat_map(Op::defined).filter(|value| value.ty().is_tensor()).collect::<Vec<_>>();
        arrays().into_iter().for_each(|array| flows.allow_conversions(array));

        let arrays = arrays();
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

/// How often `op` runs each time that its function does.
pub fn repeats(op: Op) -> f64 {
    op.ancestors().map(cost::trips).product()
}

fn frequencies(calls: &CallGraph) -> Vec<(Func, f64)> {
    let mut called = HashMap::<Func, f64>::new();
    let frequency = |func: Func| {
        let own = called.get(&func).copied().unwrap_or(0.0).max(1.0);
        let own = if calls.is_recursive(func) { own * RECURSION } else { own };
        let cycle = calls.cycle(func);
        for call in func.find_all(Call::of) {
            if let Some(callee) = calls.callee(call).filter(|callee| !cycle.contains(callee)) {
                *called.entry(callee).or_default() += own * repeats(*call);
            }
        }
        (func, own)
    };
    calls.ours().into_iter().rev().map(frequency).collect()
}

/// Whether we may change the layouts in the signature of `func`.
pub fn has_free_signature(func: Func) -> bool {
    let (inputs, results) = func.signature();
    !func.is_public()
        && func.blocks().len() == 1
        && inputs.iter().chain(&results).all(|ty| ty.layout().is_none())
}

struct Flows<'a> {
    calls: &'a CallGraph,
    callers: HashMap<Func, Vec<Call>>,
    /// The functions that the body of a nest can reach.
    called_from_nests: HashSet<Func>,
}

impl<'a> Flows<'a> {
    fn new(module: Op, calls: &'a CallGraph) -> Self {
        let mut flows = Self { calls, callers: HashMap::new(), called_from_nests: HashSet::new() };
        let mut pending = Vec::new();
        for (call, callee) in module.find_all(|op| Call::of(op).and_then(|op| Some((op, calls.callee(op)?))))
        {
            flows.callers.entry(callee).or_default().push(call);
            pending.extend(is_in_nest(*call).then_some(callee));
        }
        while let Some(func) = pending.pop() {
            if flows.called_from_nests.insert(func) {
                pending.extend(func.find_all(|op| calls.callee(Call::of(op)?)));
            }
        }
        flows
    }

    fn free_callee(&self, op: Op) -> Option<Func> {
        self.calls.callee(Call::of(op)?).filter(|&callee| has_free_signature(callee))
    }

    /// The values that an operand becomes, or `None` if its user wants one layout.
    fn receivers(&self, Use { user, position }: Use) -> Option<Vec<Value>> {
        let parent = user.parent()?;
        let carried = |op: For, position: usize| vec![op.carried()[position], op.result(position)];
        Some(match (user.name(), parent.name()) {
            (Extract::NAME | Dim::NAME | Relayout::NAME, _) | (arr_dialect::YIELD, Generate::NAME) => {
                Vec::new()
            }
            (Cast::NAME | Update::NAME, _) => user.results(),
            (For::NAME, _) => carried(For::of(user)?, position - 3),
            (While::NAME, _) => vec![user.body().arg(position)],
            (YIELD, For::NAME) => carried(For::of(parent)?, position),
            (YIELD, While::NAME) => vec![parent.body().arg(position)],
            (YIELD, If::NAME) => vec![parent.result(position)],
            ("scf.condition", _) => vec![parent.result(position - 1), parent.blocks()[1].arg(position - 1)],
            (Call::NAME, _) => vec![self.free_callee(user)?.body().arg(position)],
            (RETURN, _) => {
                let func = Func::of(parent).filter(|&func| has_free_signature(func))?;
                self.callers.get(&func).into_iter().flatten().map(|call| call.result(position)).collect()
            }
            _ => return None,
        })
    }

    /// Whether whatever defines `array` can give any layout.
    fn has_free_source(&self, array: Value) -> bool {
        let Some(op) = array.def().or(array.binder()) else { return false };
        array.ty().layout().is_none()
            && array.ty().plain().encoding().is_none()
            && match op.name() {
                Generate::NAME | Update::NAME | Cast::NAME | Relayout::NAME => true,
                For::NAME | If::NAME | While::NAME => true,
                Func::NAME => Func::of(op).is_some_and(has_free_signature),
                _ => self.free_callee(op).is_some(),
            }
    }

    fn fixed_layout(&self, array: Value) -> Option<Layout> {
        let is_free = self.has_free_source(array)
            && array.uses().into_iter().all(|used| self.receivers(used).is_some());
        (!is_free).then(|| array.ty().layout().unwrap_or(Layout::RowMajor))
    }

    fn is_inner(&self, array: Value) -> bool {
        let place = array.block().terminator();
        is_in_nest(place) || Func::enclosing(place).is_some_and(|func| self.called_from_nests.contains(&func))
    }

    /// Puts a conversion between `array` and its source, or its users, where these want one layout.
    fn allow_conversions(&self, array: Value) {
        let ty = array.ty();
        if ty.rank() < 2 || ty.element().is_none() || ty.encoding().is_some() || self.is_inner(array) {
            return;
        }
        let (free, fixed): (Vec<_>, Vec<_>) =
            array.uses().into_iter().partition(|&used| self.receivers(used).is_some());
        let (converted, uses) = if self.has_free_source(array) { (false, fixed) } else { (true, free) };
        let mut shared = None;
        for Use { user, position } in uses.into_iter().filter(|used| !used.user.is(Dim::NAME)) {
            let convert = |b: Builder| Relayout::build(b, array, ty).result(0);
            let copy = match converted {
                true => *shared.get_or_insert_with(|| convert(Builder::after_value(array))),
                false => convert(Builder::before(user.ancestor_in(array.block()).unwrap_or(user))),
            };
            user.set_operand(position, copy);
        }
    }
}

pub fn is_in_nest(op: Op) -> bool {
    op.ancestors().any(|around| Nest::of(around).is_some())
}
