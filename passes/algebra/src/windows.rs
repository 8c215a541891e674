//! `--arr-scan-windows` turns a reduction over a window that grows with an index, which is how front ends write a
//! cumulative sum, into a scan.
//!
//! ```mlir
//! arr.generate (%i < %n) { arr.fold (%k < %i + 1) { %a[%k] } }          // becomes
//! arr.sweep (%k < %n) { arr.running (%a[%k]) }
//! ```
//!
//! The windows must all start at one term or, if the fold is commutative, all end at one. It expects the bounds that
//! `--arr-bound-folds` finds.

use arr_analysis::{CallGraph, Linear, Summary, effects};
use arr_dialect::{Extent, Extract, Fold, Generate, Kind, Running, Scheduled, Stage, Sweep};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::If;
use arr_ir::{Builder, Element, Mapping, Op, Opcode, Predicate, Value};

use crate::fuse::scalarize::is_short;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-scan-windows",
    summary: "Turn a reduction over a growing window into a scan",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let target = arr_dialect::target::of(pass.module)?;
    crate::in_functions(pass.module, Some(Stage::Symmetry), |func, calls, settings| {
        let mut has_changed = false;
        // Inner folds first, since the body of an outer one is copied.
        for fold in func.find_all(Fold::of).into_iter().rev() {
            if let Some(window) = Window::of(fold, calls) {
                settings.remark(*fold, "the window grows with an index, so the reduction is a scan");
                window.scan();
                has_changed = true;
            }
        }
        if has_changed && settings.enables(Stage::Fuse) {
            arr_transform::simplify(*func, calls);
            crate::fuse::walk(func, Some(&target), calls, settings);
        }
    })
}

struct Window {
    nest: Generate,
    fold: Fold,
    /// The axis of the nest along which the window changes.
    axis: usize,
    grows: bool,
    /// Whether all windows end at one term, and not start at one.
    shares_end: bool,
}

impl Window {
    fn of(fold: Fold, calls: &CallGraph) -> Option<Self> {
        let (nest, [extent]): (_, [Extent; 1]) =
            (Generate::of(fold.parent()?)?, fold.extents().try_into().ok()?);
        let (length, indices): (_, Vec<_>) = (Linear::of_extent(extent), nest.nest().indices());
        let axis = indices.iter().position(|&index| length.coefficient(index).abs() == 1)?;
        let (index, whole) = (indices[axis], Linear::of_extent(nest.extents()[axis]));
        let grows = length.coefficient(index) == 1;
        // The widest window is no longer than the axis, so the scan takes no more room than the results.
        let excess = length.without(index) - if grows { Linear::from(1) } else { whole };
        let mut fixed =
            fold.inits().into_iter().chain(fold.combiner().descendants().into_iter().flat_map(Op::operands));
        let is_plain = excess.as_constant().is_some_and(|excess| (i32::MIN.into()..=0).contains(&excess))
            && !fold.inits().is_empty()
            && fold.combiner().args().iter().all(|value| !value.ty().is_tensor())
            && fixed.all(|value| !value.is_defined_in(*nest) || value.is_defined_in(*fold))
            && [*nest, *fold].iter().all(|op| !op.states_schedule())
            && (indices.len() > 1 || !is_short(nest.nest()))
            && effects::is_pure(*nest, calls);
        let summary = is_plain.then(|| Summary::of(*nest))?;
        let mut windows =
            [false, true].map(|shares_end| Self { nest, fold, axis, grows, shares_end }).into_iter();
        windows.find(|it| {
            (!it.shares_end || !grows && fold.kind() == Kind::Commutative) && it.has_shared_terms(&summary)
        })
    }

    /// Whether a term depends on the nest's index only as its place in the widest window does.
    fn has_shared_terms(&self, summary: &Summary) -> bool {
        let (index, term) = (self.nest.body().arg(self.axis), self.fold.body().arg(0));
        let is_index = |value: Value| !value.ty().is_shaped() && value.ty().element() == Some(Element::Index);
        let is_sum = |op: Op| {
            matches!(op.opcode(), Opcode::AddI | Opcode::SubI | Opcode::MulI) && is_index(op.result(0))
        };
        let moving = summary.any_varies(&[index, if self.shares_end { term } else { index }]);
        // An op of the fold that is no sum answers for its own operands.
        let is_steady = |value: Value| {
            value.is_defined_in(*self.fold) && !value.def().is_some_and(is_sum)
                || !summary.varies(value).meets(moving)
        };
        let is_shared = |value: Value| {
            let form = if is_index(value) { Linear::of(value) } else { Linear::atom(value) };
            form.coefficient(index) == if self.shares_end { form.coefficient(term) } else { 0 }
                && form.without(index).terms().iter().all(|&(atom, _)| is_steady(atom))
        };
        let ops = self.fold.body().descendants().into_iter();
        ops.filter(|&op| !is_sum(op)).flat_map(Op::operands).all(is_shared)
    }

    fn scan(&self) {
        let Self { nest, fold, axis, .. } = *self;
        let (b, index, length) = (Builder::before(*nest), nest.body().arg(axis), fold.extents()[0]);
        let (mut space, zero) = (nest.extents(), b.index(0));
        let widest = if self.grows { b.subi(space[axis].value(b), b.index(1)) } else { zero };
        let longest =
            Linear::of_extent(length).build_with(b, |atom| if atom == index { widest } else { atom });
        if !arr_analysis::same_extent(longest.into(), space[axis]) {
            space[axis] = b.maxsi(longest, zero).into();
        }
        let running = Sweep::along(b, &space, (axis, self.shares_end), fold.inits().len(), |b, at| {
            let mut mapping =
                Mapping::of(&nest.nest().indices(), &[&at[..axis], &[widest], &at[axis + 1..]].concat());
            nest.body()
                .ops()
                .into_iter()
                .take_while(|&op| op != *fold)
                .for_each(|op| _ = mapping.clone_op(b, op));
            let terms = mapping.clone_body(b, fold.body(), &[at[axis]]);
            Running::build(b, fold.kind(), false, &terms, &fold.inits(), |b, sums, terms| {
                fold.combine(b, sums, terms)
            })
            .results()
        });

        let (b, mut at) = (Builder::before(*fold), nest.nest().indices());
        if !self.shares_end {
            at[axis] = (Linear::of_extent(length) - 1).build(b);
        }
        let read = |b: Builder| Extract::each(b, &running, &at);
        fold.replace_with(
            &If::build(b, b.cmpi(Predicate::Sgt, length.value(b), zero), read, |_| fold.inits()).results(),
        );
    }
}
