//! Which values differ from lane to lane when one index runs in vector lanes.
//!
//! These are the values of layout △. Within a branch or a loop only the lanes that take part count, so a
//! counter in a loop that lanes leave at different times is still uniform, though the loop's results are not.

use std::collections::HashSet;

use arr_dialect::shape::pick;
use arr_dialect::{Fold, Nest, Typing, Variability, buffers_of};
use arr_ir::func::{Call, Func};
use arr_ir::scf::For;
use arr_ir::{Op, Opcode, Use, Value};

use crate::Linear;

/// The varying values within one op.
pub struct Variance {
    scope: Op,
    seeds: Vec<Value>,
    shared: HashSet<Value>,
    varying: HashSet<Value>,
    /// The ops that hold a write which builds on the last, to a buffer from outside.
    cumulative: HashSet<Op>,
    pending: Vec<Value>,
}

impl Variance {
    /// What varies within `scope` when its block arguments `seeds` do.
    pub fn of(scope: Op, seeds: &[Value]) -> Self {
        Self::except(scope, seeds, HashSet::new())
    }

    /// What varies when one axis of `nest` runs in lanes.
    pub fn along(nest: Nest, axis: usize) -> Self {
        let mut seeds = vec![nest.indices()[axis]];
        seeds.extend(Fold::of(*nest).into_iter().flat_map(|fold| fold.combiner().args()));
        seeds.extend(nest.combining_ops().into_iter().flat_map(Op::defined));
        Self::of(*nest, &seeds)
    }

    /// What varies within `func` when it is called as `typing` says.
    pub fn of_instance(func: Func, typing: &Typing) -> Self {
        let varying: Vec<_> = typing.arguments.iter().map(|&lanes| lanes != Variability::Uniform).collect();
        Self::of(*func, &pick(&func.body().args(), &varying, true))
    }

    /// Adds that each vector starts where `index` is a multiple of `width`. So its lanes agree on the quotient of
    /// the index by such a multiple, which picks the block in a layout.
    #[must_use]
    pub fn in_vectors(self, index: Value, width: usize) -> Self {
        let is_shared = |op: &Op| {
            op.is(Opcode::DivUI)
                && op.operand(1).as_int().is_some_and(|divisor| divisor > 0 && divisor % width as i64 == 0)
                && self.is_aligned(op.operand(0), index, width)
        };
        let shared: HashSet<_> =
            self.scope.descendants().into_iter().filter(is_shared).map(|op| op.result(0)).collect();
        if shared.is_empty() { self } else { Self::except(self.scope, &self.seeds, shared) }
    }

    fn except(scope: Op, seeds: &[Value], shared: HashSet<Value>) -> Self {
        let (varying, cumulative, pending) = Default::default();
        let mut variance = Self { scope, seeds: seeds.to_vec(), shared, varying, cumulative, pending };
        variance.mark(seeds.iter().copied());
        for op in scope.find_all(|op| matches!(op.opcode(), Opcode::Modify | Opcode::Append).then_some(op)) {
            if !buffers_of(op)[0].is_defined_in(scope) {
                variance.mark(op.defined());
                variance.cumulative.extend(op.ancestors().take_while(|&around| around != scope).chain([op]));
            }
        }
        while let Some(value) = variance.pending.pop() {
            for used in value.uses() {
                variance.spread(value, used);
            }
        }
        variance
    }

    /// The op within which this tells what varies.
    pub fn scope(&self) -> Op {
        self.scope
    }

    /// Whether `value` is a quotient that [`Self::in_vectors`] found, which is the same as in the first lane.
    pub fn is_shared(&self, value: Value) -> bool {
        self.shared.contains(&value)
    }

    /// Whether `value` has layout idx(k): it is `index`, plus a uniform multiple of `width`.
    pub fn is_aligned(&self, value: Value, index: Value, width: usize) -> bool {
        if value.ty() != index.ty() {
            return false;
        }
        let form = Linear::of(value);
        self.stride(&form, index) == Some(1)
            && form.without(index).split(width as i64).1.as_constant() == Some(0)
    }

    /// The layout signature of `call`, where `index` runs in `width` lanes.
    pub fn typing(&self, call: Call, index: Option<Value>, width: usize) -> Typing {
        let operands = call.operands();
        let aligned = index.and_then(|index| operands.iter().position(|&x| self.is_aligned(x, index, width)));
        let lanes = |(position, &operand)| match self.varies(operand) {
            true if Some(position) == aligned => Variability::Index,
            true => Variability::Stacked,
            false => Variability::Uniform,
        };
        Typing { arguments: operands.iter().enumerate().map(lanes).collect(), width }
    }

    /// Whether `value` varies.
    pub fn varies(&self, value: Value) -> bool {
        self.varying.contains(&value)
    }

    /// Whether running `op` once would not do for all lanes.
    pub fn runs_in_each_lane(&self, op: Op) -> bool {
        self.cumulative.contains(&op) || op.inputs_and_captures().into_iter().any(|value| self.varies(value))
    }

    /// How far `form` moves from one lane to the next, if `index` is its only varying atom.
    pub fn stride(&self, form: &Linear, index: Value) -> Option<i64> {
        form.terms()
            .iter()
            .all(|&(atom, _)| atom == index || !self.varies(atom))
            .then(|| form.coefficient(index))
    }

    /// Whether lanes may disagree on how often the blocks of `op` run.
    pub fn diverges(&self, op: Op) -> bool {
        let controls = match op.opcode() {
            Opcode::If => vec![op.operand(0)],
            Opcode::For => op.operands()[..3].to_vec(),
            Opcode::While => vec![op.body().terminator().operand(0)],
            _ => Nest::of(op).map(|nest| arr_dialect::Extent::dynamic(&nest.extents())).unwrap_or_default(),
        };
        controls.into_iter().any(|value| self.varies(value))
    }

    fn mark(&mut self, values: impl IntoIterator<Item = Value>) {
        let values = values.into_iter().filter(|value| !self.shared.contains(value));
        self.pending.extend(values.filter(|&value| self.varying.insert(value)));
    }

    /// Marks one of the values that `op` carries round its loop, wherever it appears.
    fn mark_carried(&mut self, op: Op, position: usize) {
        match For::of(op) {
            Some(op) => self.mark([op.carried()[position], op.result(position)]),
            None => self.mark([op.body().arg(position)]),
        }
    }

    fn spread(&mut self, value: Value, Use { user, position }: Use) {
        // An array, or a fold, varies as a whole if anything that goes into it does.
        let scope = self.scope;
        let around = user.ancestors().take_while(|&op| op != scope && !value.is_defined_in(op));
        for op in std::iter::once(user).chain(around) {
            match op.opcode() {
                Opcode::Generate | Opcode::Update | Opcode::Sweep | Opcode::Filter => self.mark(op.results()),
                Opcode::Running | Opcode::Combine | Opcode::Modify => self.mark(op.defined()),
                Opcode::Build => self.mark([op.results(), op.body().args()].concat()),
                Opcode::Fold => self.mark([op.results(), op.blocks()[1].args()].concat()),
                _ => {}
            }
        }
        let parent = user.parent().filter(|&parent| parent != scope);
        match (user.opcode(), parent) {
            (Opcode::Dim, _) => {}
            (Opcode::For, _) if position < 3 => {
                (0..user.results().len()).for_each(|carried| self.mark_carried(user, carried));
                self.mark((position != 1).then(|| user.body().arg(0)));
            }
            (Opcode::For, _) => self.mark_carried(user, position - 3),
            (Opcode::While, _) => self.mark_carried(user, position),
            (Opcode::ScfYield, Some(parent)) if matches!(parent.opcode(), Opcode::For | Opcode::While) => {
                self.mark_carried(parent, position)
            }
            (Opcode::ScfYield, Some(parent)) => self.mark([parent.result(position)]),
            (Opcode::Condition, Some(parent)) if position == 0 => self.mark(parent.results()),
            (Opcode::Condition, Some(parent)) => {
                self.mark([parent.result(position - 1), parent.blocks()[1].arg(position - 1)])
            }
            _ => self.mark(user.results()),
        }
    }
}
