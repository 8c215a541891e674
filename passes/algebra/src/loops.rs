//! `--arr-simplify-loops` lets the analyses see what the index of a counted loop is used for.
//!
//! A second counter, as JAX's `scan` has, becomes a function of the index, and what nothing needs is no longer carried.
//! Where subscripts are clamped or wrapped, the trips in which they need not be become a loop of their own (*index-set
//! splitting*), and ranges then remove those ops.
//!
//! ```mlir
//! scf.for %i = %c0 to %n { %a[min(%i + 1, 99)] }                    // becomes
//! scf.for %i = %c0 to min(%n, 99) { %a[%i + 1] }
//! scf.for %i = %c99 to %n { %a[99] }
//! ```

use arr_analysis::{CallGraph, Linear, Range, Wrap};
use arr_dialect::shape::{pick, weave};
use arr_dialect::{Scheduled, Stage};
use arr_ir::pass::Pass;
use arr_ir::scf::For;
use arr_ir::{Builder, Element, Mapping, Op, Opcode, Value};
use arr_transform::simplify;

/// A larger loop is not copied.
const MOST_SPLIT_OPS: usize = 400;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-simplify-loops",
    summary: "Derive a loop's counters from its index, and split off the trips that clamp a subscript",
    options: &[],
    run: |pass| crate::in_functions(pass.module, Some(Stage::Fuse), |func, calls, _| run(*func, calls)),
};

fn run(func: Op, calls: &CallGraph) {
    let is_plain =
        |it: &For| it.bounds()[2].as_int() == Some(1) && !it.is_unsigned() && !it.states_schedule();
    // Inner loops first, since an outer one is copied.
    let loops = || func.find_all(|op| For::of(op).filter(is_plain)).into_iter().rev();
    if loops().filter(|&repeat| derive_counters(repeat)).count() > 0 {
        simplify(func, calls);
        loops().for_each(drop_unneeded);
    }
    if loops().filter_map(split).count() > 0 {
        simplify(func, calls);
    }
}

/// Says whether there was a counter.
fn derive_counters(repeat: For) -> bool {
    let (b, index) = (Builder::at_start(repeat.body(), repeat.location()), repeat.induction());
    let bits = |value: Value| {
        value.ty().element().filter(|it| !it.is_float() && !value.ty().is_shaped()).map(Element::bits)
    };
    let carried = repeat.carried().into_iter().zip(repeat.body().yielded()).zip(repeat.inits());
    let counters =
        carried.filter(|((it, _), _)| bits(*it).is_some_and(|own| own > 1 && Some(own) <= bits(index)));
    let counters: Vec<_> = counters
        .filter_map(|((counter, next), init)| {
            Some((counter, init, (Linear::of(next) - Linear::atom(counter)).as_constant()?))
        })
        .collect();
    for &(counter, init, step) in &counters {
        let trips = b.resize(b.subi(index, repeat.bounds()[0]), counter.ty().element().expect("an integer"));
        counter.replace_with(b.addi(init, b.muli(trips, b.int(counter.ty(), step))));
    }
    !counters.is_empty()
}

fn drop_unneeded(repeat: For) {
    let needs = |(carried, result): (Value, Value)| carried.is_used() || result.is_used();
    let kept: Vec<_> = repeat.carried().into_iter().zip(repeat.results()).map(needs).collect();
    if !kept.contains(&false) {
        return;
    }
    let dropped = pick(&repeat.inits(), &kept, false);
    let lean = For::build(
        Builder::before(*repeat),
        repeat.bounds(),
        &pick(&repeat.inits(), &kept, true),
        |b, index, own| {
            pick(
                &b.take_body(repeat.body(), &[vec![index], weave(&kept, own, &dropped)].concat()),
                &kept,
                true,
            )
        },
    );
    repeat.replace_with(&weave(&kept, &lean.results(), &dropped));
}

/// The indices of `repeat` at which `op` changes nothing, if it clamps a subscript that steps with the index.
fn unclamped(repeat: For, op: Op) -> Option<Range> {
    let limit = op.is(Opcode::MinSI).then(|| op.operand(1).as_int()).flatten()?;
    let given = Wrap::of(op.operand(0), Range::exactly(0)).map_or(op.operand(0), |wrap| wrap.given);
    let (form, reach) = (Linear::of(given), Range { low: 0, high: i32::MAX.into() });
    let &[(atom, factor @ (1 | -1))] = form.terms() else { return None };
    (atom == repeat.induction() && op.result(0).ty().element() == Some(Element::Index)).then_some(())?;
    let [first, last] =
        [0, limit].map(|end| (i128::from(end) - i128::from(form.constant)) * i128::from(factor));
    reach.admits(limit.into()).then(|| Range { low: first.min(last), high: first.max(last) })
}

fn split(repeat: For) -> Option<()> {
    let ops = Some(repeat.descendants()).filter(|ops| ops.len() <= MOST_SPLIT_OPS)?;
    let meet =
        |this: Range, that: Range| Range { low: this.low.max(that.low), high: this.high.min(that.high) };
    let interior = ops.into_iter().filter_map(|op| unclamped(repeat, op)).reduce(meet)?;
    let (all, [lower, upper, step]) = (Range::of(repeat.induction()), repeat.bounds());
    let is_inside =
        interior.within(Range::full(Element::I32)) && lower.ty().element() == Some(Element::Index);
    (is_inside && meet(all, interior).low < meet(all, interior).high && !all.within(interior))
        .then_some(())?;

    let b = Builder::before(*repeat);
    let [start, end] = [interior.low, interior.high + 1].map(|it| b.index(it as i64));
    let pieces = [
        (all.low < interior.low).then(|| [lower, b.minsi(upper, start)]),
        Some([b.maxsi(lower, start), b.minsi(upper, end)]),
        (all.high > interior.high).then(|| [b.maxsi(lower, end), upper]),
    ];
    let run = |state: Vec<Value>, [lower, upper]: [Value; 2]| {
        let trip = |b: Builder, index, state: &[Value]| {
            Mapping::default().clone_body(b, repeat.body(), &[&[index], state].concat())
        };
        For::build(b, [lower, upper, step], &state, trip).results()
    };
    repeat.replace_with(&pieces.into_iter().flatten().fold(repeat.inits(), run));
    Some(())
}
