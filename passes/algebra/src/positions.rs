//! `--arr-compress-positions` finds the compression in a scan that feeds a scatter, which is how JAX says `nonzero`.
//!
//! The running count of a mask is at most `k` just before its element number `k`. So the running sum of the histogram of
//! those counts is the position of that element, or the length of the mask if it has none.
//!
//! ```mlir
//! %counts = sweep (%i) { running (%mask[%i]) }
//! %bins = update %zeros (%i) { combine drop 1 at [%counts[%i]] }
//! sweep (%k) { running (%bins[%k]) }                                  // becomes
//!
//! %positions = filter %mask (%i) { %i }
//! generate (%k) { %k < dim %positions ? %positions[%k] : %n }
//! ```

use arr_analysis::combiner::operators;
use arr_analysis::{Linear, Range, effects, same_extent, uncast};
use arr_dialect::{Dim, Extract, Filter, Generate, Running, Scheduled, Stage, Sweep, Update};
use arr_ir::pass::Pass;
use arr_ir::scf::If;
use arr_ir::{Block, Builder, Element, Mapping, Opcode, Predicate, Value};

use crate::expand::replace;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-compress-positions",
    summary: "Turn the running sum of a histogram of running counts into a compression",
    options: &[],
    run: |pass| {
        crate::in_functions(pass.module, Some(Stage::Fuse), |func, calls, settings| {
            let mut has_changed = false;
            for sums in func.find_all(|op| Sum::of(Sweep::of(op)?)) {
                if let Some(counts) = sums.counts().filter(|it| effects::is_pure(*it.sweep, calls)) {
                    settings.remark(
                        *sums.sweep,
                        "the scan gives the positions of a mask, so it is a compression",
                    );
                    sums.compress(&counts);
                    has_changed = true;
                }
            }
            if has_changed {
                arr_transform::simplify(*func, calls);
            }
        })
    },
};

/// An inclusive running sum of integers from zero, along one axis.
struct Sum {
    sweep: Sweep,
    running: Running,
}

fn adds(combiner: Block) -> bool {
    operators(combiner).is_some_and(|all| matches!(all[..], [op] if op.is(Opcode::AddI)))
}

/// The array whose element at `index` is the number `value`.
fn array_at(value: Value, index: Value) -> Option<Value> {
    let read = Extract::defining(Linear::exact(value).as_atom()?)?;
    (read.in_bounds() && read.indices() == [index]).then(|| uncast(read.source()))
}

impl Sum {
    fn of(sweep: Sweep) -> Option<Self> {
        let [running] = sweep.runnings()[..] else { return None };
        let is_plain = sweep.extents().len() == 1
            && !sweep.is_reversed()
            && !sweep.states_schedule()
            && !running.is_exclusive()
            && adds(running.body())
            && running.inits()[0].as_int() == Some(0)
            && sweep.body().yielded() == running.results();
        is_plain.then_some(Self { sweep, running })
    }

    /// The running counts of a mask, if this sums their histogram.
    fn counts(&self) -> Option<Self> {
        let bins = Update::defining(array_at(self.running.terms()[0], self.sweep.body().arg(0))?)?;
        let (&[position], &[index]) = (&bins.position()[..], &bins.nest().indices()[..]) else { return None };
        let counts = Self::of(Sweep::defining(array_at(position, index)?)?)?;
        let (length, zeros) = (counts.sweep.extents()[0], Generate::defining(uncast(bins.source()))?);
        let holds =
            |ty: Value| ty.ty().element().is_some_and(|it| Range::of_extent(length).within(Range::full(it)));
        let fits = bins.combine().is_some_and(|it| it.drops() && adds(it.body()))
            && bins.value().as_int() == Some(1)
            && zeros.body().yielded()[uncast(bins.source()).position()].as_int() == Some(0)
            && same_extent(bins.extents()[0], length)
            && Range::of(counts.running.terms()[0]).within(Range { low: 0, high: 1 })
            && [counts.running.result(0), bins.value(), self.running.result(0)].into_iter().all(holds);
        fits.then_some(counts)
    }

    fn compress(&self, counts: &Self) {
        let (b, length) = (Builder::before(*self.sweep), counts.sweep.extents()[0]);
        let mask = Generate::build(b, &[length], |b, at| {
            let mut mapping = Mapping::of(&counts.sweep.nest().indices(), at);
            let earlier = counts.sweep.body().ops().into_iter().take_while(|&op| op != *counts.running);
            earlier.for_each(|op| _ = mapping.clone_op(b, op));
            let term = mapping.get(counts.running.terms()[0]);
            let flag = term.defined_by(Opcode::ExtUI).map_or(term, |it| it.operand(0));
            vec![b.resize(flag, Element::I1)]
        });
        let element = self.running.result(0).ty().element().expect("an integer");
        let stored =
            if Range::of_extent(length).within(Range::full(Element::I32)) { Element::I32 } else { element };
        let positions =
            Filter::build(b, mask.result(0), length, |b, index| vec![b.resize(index, stored)]).result(0);
        let (found, beyond) = (Dim::all(b, positions)[0].value(b), b.resize(length.value(b), stored));
        let all = Generate::build(b, &self.sweep.extents(), |b, at| {
            let read = |b: Builder| vec![Extract::build(b, positions, at, true)];
            let position = If::build(b, b.cmpi(Predicate::Slt, at[0], found), read, |_| vec![beyond]);
            vec![b.resize(position.result(0), element)]
        });
        replace(*self.sweep, &all.results());
    }
}
