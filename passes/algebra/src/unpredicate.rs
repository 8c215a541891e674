//! `--arr-unpredicate-updates` turns a nest that leaves an array as it was, but for a box, into an update of that box.
//!
//! ```mlir
//! arr.generate (%i < 99) { %i > %k ? f(%a[%i]) : %a[%i] }                 // becomes
//! arr.update %a (%j < 98 - %k) { f(%a[%k + 1 + %j]) at [%k + 1 + %j] }
//! ```
//!
//! JAX has no slices of varying size, so that is how it says a step of a factorisation. It is done only where the old array
//! is not needed afterwards, and where the update is small or reads nothing that it overwrites.

use arr_analysis::{
    CallGraph, Estimates, Linear, effects, inequalities, is_in_place, known_extent, same_extent,
    written_share,
};
use arr_dialect::{Extent, Extract, Generate, Nest, Scheduled, Stage, Update};
use arr_ir::pass::Pass;
use arr_ir::scf::If;
use arr_ir::{Builder, Mapping, Op, Opcode, Predicate, Value};
use arr_transform::simplify;

use crate::expand::replace;

/// The share of an array up to which an update pays even if it must stage its new elements.
const SMALL_SHARE: f64 = 0.25;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-unpredicate-updates",
    summary: "Turn a nest that changes only a box of an array into an update",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, Some(Stage::Fuse), |func, calls, settings| {
            let mut has_changed = false;
            for nest in func.find_all(|op| Generate::of(op).filter(|_| arr_dialect::is_outermost(op))) {
                if let Some(update) = Choice::of(nest).and_then(|it| it.as_update(calls)) {
                    settings.remark(*nest, "only a box changes, so the nest is an update");
                    replace(*nest, &update.results());
                    has_changed = true;
                }
            }
            if has_changed {
                simplify(*func, calls);
            }
        })
    },
};

/// The first index of a box on one axis, or the one after its last.
struct Edge {
    axis: usize,
    is_end: bool,
    at: Linear,
}

/// A nest whose element is that of `old`, unless its condition has the `outcome`.
struct Choice {
    nest: Generate,
    choice: Op,
    outcome: bool,
    old: Value,
    edges: Vec<Edge>,
}

impl Choice {
    fn of(nest: Generate) -> Option<Self> {
        let &[element] = &nest.body().yielded()[..] else { return None };
        let choice = element.def().filter(|op| matches!(op.opcode(), Opcode::If | Opcode::Select))?;
        let is_in_loop = nest.ancestors().any(|op| matches!(op.opcode(), Opcode::For | Opcode::While));
        (is_in_loop && choice.block() == nest.body() && !nest.states_schedule()).then_some(())?;
        [true, false].into_iter().find_map(|outcome| {
            let kept = match If::of(choice) {
                Some(branch) => branch.arm(!outcome)?.yielded()[element.position()],
                None => choice.operand(1 + usize::from(outcome)),
            };
            let old =
                Extract::defining(kept).filter(|read| read.indices() == nest.nest().indices())?.source();
            let has_shape =
                |(axis, extent)| known_extent(old, axis).is_ok_and(|own| same_extent(own, extent));
            let is_earlier = |user: Op| user.ancestor_in(nest.block()).is_some_and(|it| !nest.is_before(it));
            let fits = old.block() == nest.block()
                && old.users().into_iter().all(is_earlier)
                && nest.extents().into_iter().enumerate().all(has_shape);
            let edges = fits.then(|| edges(nest, choice.operand(0), outcome)).flatten()?;
            Some(Self { nest, choice, outcome, old, edges })
        })
    }

    fn as_update(&self, calls: &CallGraph) -> Option<Update> {
        let (b, whole) = (Builder::before(*self.nest), self.nest.extents());
        effects::is_pure(*self.nest, calls).then_some(())?;
        let mut bounds: Vec<_> = whole.iter().map(|extent| [b.index(0), extent.value(b)]).collect();
        for Edge { axis, is_end, at } in &self.edges {
            let (bound, at) = (&mut bounds[*axis][usize::from(*is_end)], at.build(b));
            *bound = if *is_end { b.minsi(*bound, at) } else { b.maxsi(*bound, at) };
        }
        let space: Vec<Extent> =
            bounds.iter().map(|&[start, end]| b.maxsi(b.subi(end, start), b.index(0)).into()).collect();
        let update = Update::build(b, self.old, &space, |b, at| {
            let position: Vec<_> =
                at.iter().zip(&bounds).map(|(&at, bounds)| b.addi(bounds[0], at)).collect();
            let mut mapping = Mapping::of(&self.nest.body().args(), &position);
            for op in self.nest.body().body_ops() {
                if op == self.choice {
                    mapping.bind(&op.operands()[..1], &[b.bool(self.outcome)]);
                }
                mapping.clone_op(b, op);
            }
            (mapping.get(self.nest.body().yielded()[0]), position)
        });
        simplify(*update, calls);
        let is_fixed = self.edges.iter().all(|edge| edge.at.terms().is_empty());
        let is_small = written_share(update, &whole) <= SMALL_SHARE && Estimates::LARGE.points(&whole) > 1.0;
        // A loop of one nest gains more from running all its steps on a part at a time.
        let is_alone = self.nest.block().ops().into_iter().filter(|&op| Nest::of(op).is_some()).count() <= 2;
        if is_fixed && is_small || is_in_place(update) && !(is_fixed && is_alone) {
            return Some(update);
        }
        update.erase();
        None
    }
}

/// The box within which `condition` has the `outcome`.
fn edges(nest: Generate, condition: Value, outcome: bool) -> Option<Vec<Edge>> {
    let op = condition.def()?;
    if op.is(if outcome { Opcode::AndI } else { Opcode::OrI }) {
        let [first, second] = [0, 1].map(|part| edges(nest, op.operand(part), outcome));
        return Some(first?.into_iter().chain(second?).collect());
    }
    let predicate = Predicate::of(op).map(|it| if outcome { it } else { it.negated() })?;
    let [left, right] = [0, 1].map(|side| Some(Linear::exact(op.operand(side))).filter(Linear::is_moderate));
    // Each is not negative within the box.
    let forms = Some(inequalities(predicate, &left?, &right?)).filter(|forms| !forms.is_empty())?;
    let edge = |form: Linear| {
        let indices = nest.nest().indices();
        let axis = indices.iter().position(|&index| form.coefficient(index).abs() == 1)?;
        let (is_end, rest) = (form.coefficient(indices[axis]) < 0, form.without(indices[axis]));
        let is_outside = rest.terms().iter().all(|term| !term.0.is_defined_in(*nest));
        let cannot_wrap = rest.range().within(arr_analysis::Range { low: -(1 << 60), high: 1 << 60 });
        (is_outside && cannot_wrap).then(|| Edge { axis, is_end, at: if is_end { rest + 1 } else { -rest } })
    };
    forms.into_iter().map(edge).collect()
}
