//! Turns a polyhedral guard in a fold into its bounds.
//!
//! Along the fold's one axis each convex part is an interval. The intervals are put in order and made disjoint,
//! and each gets a fold of its own. Between them the terms do not vary, and are repeated. If a comparison is
//! not known to be free of wrapping, that is tested at run time, and a failed test runs the fold as it was.

mod masked;
mod survey;
mod weights;
mod worth;

pub use self::masked::skip_masked_terms;
use self::survey::{Line, Support, Survey};
pub use self::survey::{forms, is_affine_comparison};
use self::worth::{is_nearly_all, is_padding};

use arr_analysis::{effects, is_loop};
use arr_dialect::{Fold, Settings};
use arr_ir::scf::If;
use arr_ir::{Builder, Mapping, Op, Opcode, Predicate, Value};
use arr_symmetry::Literal;

use crate::symmetry::repeat::repeat;
use crate::symmetry::sample::copy;

/// Whether the body of `fold` compares affine forms of one of its indices.
pub fn compares_index(fold: Fold, axis: usize) -> bool {
    let comparisons: Vec<_> =
        fold.body().ops().into_iter().filter(|&op| Predicate::of(op).is_some()).collect();
    !comparisons.is_empty() && {
        let forms = forms(fold.nest(), |other| other == axis);
        comparisons.into_iter().any(|op| is_affine_comparison(op, &forms))
    }
}

/// The results of a fold along one axis, if it need visit only a polyhedron.
pub fn narrow(fold: Fold, settings: &Settings) -> Option<Vec<Value>> {
    let survey = Survey::of(fold, settings)?;
    let (terms, support) = survey.all_outside(&fold.body().yielded())?;
    let results = within(fold, &survey, &support?, &repeating(fold, &terms, settings))?;
    settings.remark(*fold, "the reduction visits only the polyhedron in which its terms vary");
    Some(results)
}

/// Whether `op`, with all within it, has no loop and no check, so that it may be run again elsewhere.
fn is_simple(op: Op) -> bool {
    op.descendants().into_iter().chain([op]).all(|op| !is_loop(op) && !effects::will_check(op))
}

/// Takes sums through the terms from a start up to an end, which lie outside the polyhedron.
type Gap<'a> = dyn Fn(Builder, [Value; 2], &[Value]) -> Option<Vec<Value>> + 'a;

/// The gaps of a `fold` whose `terms` there are all alike.
fn repeating<'a>(fold: Fold, terms: &'a [Value], settings: &'a Settings) -> Box<Gap<'a>> {
    Box::new(move |b, [start, end], sums| repeat(b, fold, sums, terms, b.subi(end, start), settings))
}

/// The results of `fold` from its parts within `support`, if that is worth it.
fn within(fold: Fold, survey: &Survey, support: &Support, gap: &Gap) -> Option<Vec<Value>> {
    if is_padding(&support.region, survey.count) || is_nearly_all(&support.region, survey.count) {
        return None;
    }
    let mut narrowed = None;
    let within_region = |b: Builder| {
        narrowed = by_intervals(b, fold, survey.count, support, gap);
        narrowed.clone().unwrap_or_else(|| fold.inits())
    };
    let whole = |b: Builder| Mapping::default().clone_op(b, *fold).results();
    let results = If::build(Builder::before(*fold), survey.exact, within_region, whole).results();
    narrowed.and(Some(results))
}

fn by_intervals(b: Builder, fold: Fold, count: Value, support: &Support, gap: &Gap) -> Option<Vec<Value>> {
    let intervals: Vec<_> =
        support.region.convex_parts().iter().map(|part| interval(b, part, count)).collect();
    let [starts, ends] =
        [0, 1].map(|end| sorted(b, intervals.iter().map(|interval| interval[end]).collect()));
    let (mut sums, mut reached) = (fold.inits(), b.index(0));
    let known = support.guard.map(|(condition, outcome)| (condition, b.bool(outcome)));
    for (start, end) in starts.into_iter().zip(ends) {
        let start = b.maxsi(start, reached);
        sums = gap(b, [reached, start], &sums)?;
        sums = part(b, fold, [start, end], &sums, known);
        reached = end;
    }
    gap(b, [reached, count], &sums)
}

/// A copy of `fold` from `start` up to `end`, where one value of its body may be `known` to be another.
fn part(
    b: Builder,
    fold: Fold,
    [start, end]: [Value; 2],
    inits: &[Value],
    known: Option<(Value, Value)>,
) -> Vec<Value> {
    let body = |b: Builder, at: &[Value]| {
        let mut mapping = Mapping::of(&fold.body().args(), &[b.addi(at[0], start)]);
        for op in fold.body().body_ops() {
            match known.filter(|(old, _)| op.results() == [*old]) {
                Some((old, new)) => mapping.bind(&[old], &[new]),
                None => copy(b, &mut mapping, op),
            }
        }
        mapping.get_all(&fold.body().yielded())
    };
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| fold.combine(b, sums, terms);
    Fold::build(b, fold.kind(), &[b.subi(end, start).into()], inits, body, combine).results()
}

/// The start and the end of the indices below `count` that are in a convex part.
fn interval(b: Builder, part: &[Literal<Line>], count: Value) -> [Value; 2] {
    let (zero, one) = (b.index(0), b.index(1));
    let (mut start, mut end) = (zero, count);
    for side in part {
        let [offset, step] = side.half_space;
        let [offset, step] =
            if side.negated { [b.subi(b.index(-1), offset), b.subi(zero, step)] } else { [offset, step] };
        let stride = b.binary(Opcode::MaxUI, b.maxsi(step, b.subi(zero, step)), one);
        let steps_over = |distance| b.ceildivui(b.maxsi(distance, zero), stride);
        let (rises, falls) = (b.cmpi(Predicate::Sgt, step, zero), b.cmpi(Predicate::Slt, step, zero));
        let level = b.select(b.ori(b.cmpi(Predicate::Sge, offset, zero), rises), count, zero);
        start = b.maxsi(start, b.select(rises, steps_over(b.subi(zero, offset)), zero));
        end = b.minsi(end, b.select(falls, steps_over(b.addi(offset, one)), level));
    }
    let start = b.minsi(start, count);
    [start, b.maxsi(end, start)]
}

/// `values` in ascending order. Sorting the starts and the ends of intervals apart keeps their union.
fn sorted(b: Builder, mut values: Vec<Value>) -> Vec<Value> {
    for position in (1..values.len()).flat_map(|last| (0..last).rev()) {
        let (x, y) = (values[position], values[position + 1]);
        (values[position], values[position + 1]) = (b.minsi(x, y), b.maxsi(x, y));
    }
    values
}
