//! Which values differ from lane to lane when one index runs in vector lanes.
//!
//! These are the values of layout △. Within a branch or a loop only the lanes that take part count, so a
//! counter in a loop that lanes leave at different times is still uniform, though the loop's results are not.

use std::collections::HashSet;
use std::fmt;

use arr_dialect::{Build, Dim, Fold, Generate, Kind, Nest, Update};
use arr_ir::func::{Call, Func};
use arr_ir::scf::{For, If, While};
use arr_ir::{Op, Use, Value};

use crate::{CallGraph, Linear, effects, reuse};

/// The varying values within one op.
pub struct Variance {
    scope: Op,
    varying: HashSet<Value>,
    pending: Vec<Value>,
}

/// Why code cannot run in lanes.
#[derive(Clone, Copy, Debug)]
pub struct Obstacle {
    /// The op at fault.
    pub op: Op,
    reason: &'static str,
}

impl fmt::Display for Obstacle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "'{}'", self.op.name())?;
        if let Some(position) = self.op.location().position() {
            write!(f, " at line {}", position.line)?;
        }
        write!(f, " {}", self.reason)
    }
}

impl Variance {
    /// What varies within `scope` when its block arguments `seeds` do.
    pub fn of(scope: Op, seeds: &[Value]) -> Self {
        let mut variance = Self { scope, varying: HashSet::new(), pending: Vec::new() };
        variance.mark(seeds.iter().copied());
        while let Some(value) = variance.pending.pop() {
            for used in value.uses() {
                variance.spread(value, used);
            }
        }
        variance
    }

    /// What varies when one axis of `nest` runs in lanes.
    pub fn along(nest: Nest, axis: usize) -> Self {
        let mut seeds = vec![nest.indices()[axis]];
        seeds.extend(Fold::of(*nest).into_iter().flat_map(|fold| fold.combiner().args()));
        Self::of(*nest, &seeds)
    }

    /// Whether `value` varies.
    pub fn varies(&self, value: Value) -> bool {
        self.varying.contains(&value)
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
        let controls = match op.name() {
            If::NAME => vec![op.operand(0)],
            For::NAME => op.operands()[..3].to_vec(),
            While::NAME => vec![op.body().terminator().operand(0)],
            _ => Nest::of(op).map(|nest| arr_dialect::Extent::dynamic(&nest.extents())).unwrap_or_default(),
        };
        controls.into_iter().any(|value| self.varies(value))
    }

    /// [`Self::along`], or the first thing in the nest, or in a function that it calls, that forbids it.
    pub fn checked(nest: Nest, axis: usize, calls: &CallGraph) -> Result<Self, Obstacle> {
        let in_order = |fold: Fold| fold.kind() != Kind::Commutative;
        let of_arrays = |fold: Fold| fold.result_types().iter().any(|ty| ty.is_tensor());
        let collides = |update: Update| axis + 1 < nest.indices().len() && !reuse::is_injective(update);
        let own = [
            (Fold::of(*nest).is_some_and(in_order), "must combine its terms in order"),
            (Fold::of(*nest).is_some_and(of_arrays), "combines whole arrays"),
            (Update::of(*nest).is_some_and(collides), "may assign one position twice"),
        ];
        if let Some((_, reason)) = own.into_iter().find(|case| case.0) {
            return Err(Obstacle { op: *nest, reason });
        }
        let variance = Self::along(nest, axis);
        variance.obstacle(calls).map_or(Ok(variance), Err)
    }

    fn obstacle(&self, calls: &CallGraph) -> Option<Obstacle> {
        let mut pending = Vec::new();
        let mut seen = HashSet::new();
        let mut found = self.local_obstacle(calls, &mut pending);
        while let (None, Some((func, pattern))) = (found, pending.pop()) {
            if seen.insert((func, pattern.clone())) {
                let seeds = arr_dialect::shape::pick(&func.body().args(), &pattern, true);
                found = Self::of(*func, &seeds).local_obstacle(calls, &mut pending);
            }
        }
        found
    }

    fn local_obstacle(&self, calls: &CallGraph, callees: &mut Vec<(Func, Vec<bool>)>) -> Option<Obstacle> {
        self.scope.descendants().into_iter().find_map(|op| {
            let pattern: Vec<_> = op.operands().into_iter().map(|value| self.varies(value)).collect();
            let has_arrays =
                || op.results().into_iter().chain(op.operands()).any(|value| value.ty().is_tensor());
            let known = effects::is_primitive(op)
                || op.dialect() == "arr"
                || matches!(
                    op.name(),
                    If::NAME | For::NAME | While::NAME | "scf.yield" | "scf.condition" | "func.return"
                );
            let reason = if let Some(call) = Call::of(op) {
                let callee =
                    calls.callee(call).filter(|func| calls.is_pure(call) && func.blocks().len() == 1);
                callees.extend(callee.filter(|_| pattern.contains(&true)).map(|func| (func, pattern)));
                callee.is_none().then_some("calls a function that cannot run in lanes")
            } else if !known || op.results().iter().any(|result| result.ty().lanes().is_some()) {
                Some("has no vector form")
            } else if self.diverges(op) && has_arrays() || op.is(Generate::NAME) && pattern.contains(&true) {
                Some("gives arrays that may differ in shape from lane to lane")
            } else {
                None
            };
            reason.map(|reason| Obstacle { op, reason })
        })
    }

    fn mark(&mut self, values: impl IntoIterator<Item = Value>) {
        self.pending.extend(values.into_iter().filter(|&value| self.varying.insert(value)));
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
            match op.name() {
                Generate::NAME | Update::NAME => self.mark(op.results()),
                Build::NAME => self.mark([op.results(), op.body().args()].concat()),
                Fold::NAME => self.mark([op.results(), op.blocks()[1].args()].concat()),
                _ => {}
            }
        }
        let parent = user.parent().filter(|&parent| parent != scope);
        match (user.name(), parent) {
            (Dim::NAME, _) => {}
            (For::NAME, _) if position < 3 => {
                (0..user.results().len()).for_each(|carried| self.mark_carried(user, carried));
                self.mark((position != 1).then(|| user.body().arg(0)));
            }
            (For::NAME, _) => self.mark_carried(user, position - 3),
            (While::NAME, _) => self.mark_carried(user, position),
            ("scf.yield", Some(parent)) if matches!(parent.name(), For::NAME | While::NAME) => {
                self.mark_carried(parent, position)
            }
            ("scf.yield", Some(parent)) => self.mark([parent.result(position)]),
            ("scf.condition", Some(parent)) if position == 0 => self.mark(parent.results()),
            ("scf.condition", Some(parent)) => {
                self.mark([parent.result(position - 1), parent.blocks()[1].arg(position - 1)])
            }
            _ => self.mark(user.results()),
        }
    }
}
