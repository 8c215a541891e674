//! Where an array is passed on as it is, and where something wants one layout of it.

use std::collections::{HashMap, HashSet};

use arr_analysis::{CallGraph, Stencil, flow};
use arr_dialect::facts::Typed;
use arr_dialect::{Layout, Nest, Relayout, Scheduled};
use arr_ir::func::{Call, Func};
use arr_ir::{Builder, Op, Opcode, Use, Value};

/// Whether we may change the layouts in the signature of `func`.
pub fn has_free_signature(func: Func) -> bool {
    let (inputs, results) = func.signature();
    !func.is_public()
        && func.blocks().len() == 1
        && inputs.iter().chain(&results).all(|ty| ty.layout().is_none())
}

pub struct Flows<'a> {
    calls: &'a CallGraph,
    callers: HashMap<Func, Vec<Call>>,
    /// The functions that the body of a nest can reach.
    called_from_nests: HashSet<Func>,
    /// The arrays of the stencils whose overlapped tiles are stated.
    tiled: HashSet<Value>,
}

impl<'a> Flows<'a> {
    pub fn new(module: Op, calls: &'a CallGraph) -> Self {
        let stencils = module.find_all(|op| Stencil::ending_in(Some(op).filter(Op::is_overlapped)?));
        let tiled = stencils.into_iter().flat_map(|stencil| stencil.state).collect();
        let mut flows = Self { calls, callers: HashMap::new(), called_from_nests: HashSet::new(), tiled };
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
    pub fn receivers(&self, used: Use) -> Option<Vec<Value>> {
        let (Use { user, position }, parent) = (used, used.user.parent()?);
        Some(match (user.opcode(), parent.opcode()) {
            (Opcode::Extract | Opcode::Dim | Opcode::Relayout, _) | (Opcode::ArrYield, Opcode::Generate) => {
                Vec::new()
            }
            (Opcode::Cast | Opcode::Update, _) => user.results(),
            (Opcode::Call, _) => vec![self.free_callee(user)?.body().arg(position)],
            (Opcode::Return, _) => {
                let func = Func::of(parent).filter(|&func| has_free_signature(func))?;
                self.callers.get(&func).into_iter().flatten().map(|call| call.result(position)).collect()
            }
            _ => flow::targets(used)?,
        })
    }

    /// Whether whatever defines `array` can give any layout.
    fn has_free_source(&self, array: Value) -> bool {
        let Some(op) = array.def().or(array.binder()) else { return false };
        array.ty().layout().is_none()
            && array.ty().plain().encoding().is_none()
            && match op.opcode() {
                Opcode::Generate | Opcode::Update | Opcode::Cast | Opcode::Relayout => true,
                Opcode::Func => Func::of(op).is_some_and(has_free_signature),
                _ => flow::is_control_flow(op) || self.free_callee(op).is_some(),
            }
    }

    pub fn fixed_layout(&self, array: Value) -> Option<Layout> {
        let is_free = self.has_free_source(array)
            && !self.tiled.contains(&array)
            && array.uses().into_iter().all(|used| self.receivers(used).is_some());
        (!is_free).then(|| array.ty().layout().unwrap_or(Layout::RowMajor))
    }

    pub fn is_inner(&self, array: Value) -> bool {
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
        for Use { user, position } in uses.into_iter().filter(|used| !used.user.is(Opcode::Dim)) {
            let convert = |b: Builder| Relayout::build(b, array, ty).result(0);
            let copy = match converted {
                true => *shared.get_or_insert_with(|| convert(Builder::after_value(array))),
                false => convert(Builder::before(user.ancestor_in(array.block()).unwrap_or(user))),
            };
            user.set_operand(position, copy);
        }
    }
}

/// Puts an `arr.relayout` wherever an array may have to change its layout.
pub fn allow_conversions(module: Op, calls: &CallGraph) {
    let (flows, ours) = (Flows::new(module, calls), calls.ours());
    let ops = ours.iter().rev().flat_map(|func| std::iter::once(**func).chain(func.descendants()));
    let arrays: Vec<_> = ops.flat_map(Op::defined).filter(|value| value.ty().is_tensor()).collect();
    arrays.into_iter().for_each(|array| flows.allow_conversions(array));
}

pub fn is_in_nest(op: Op) -> bool {
    op.ancestors().any(|around| Nest::of(around).is_some())
}
