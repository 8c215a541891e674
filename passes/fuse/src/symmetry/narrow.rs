//! Turns a polyhedral guard in a fold into its bounds.
//!
//! Along the fold's one axis each convex part is an interval. The intervals are put in order and made disjoint,
//! and each gets a fold of its own. Between them the terms do not vary, and are repeated. If a comparison is
//! not known to be free of wrapping, that is tested at run time, and a failed test runs the fold as it was.

use std::collections::HashMap;

use arr_analysis::{Linear, cost, effects};
use arr_dialect::facts::boolean::{comparison, connective, is_boolean};
use arr_dialect::facts::{Forms, LARGEST_SIDE};
use arr_dialect::{Fold, Nest, Settings};
use arr_ir::scf::If;
use arr_ir::{Builder, Element, Mapping, Op, Predicate, Value};
use arr_symmetry::{Degree, Form, Literal, Polyhedron};

use super::hyperplanes::widen;
use super::repeat::repeat;
use super::sample::{coefficients, copy, dependent, slice};

/// A longer fold is narrowed even if its guard seems to cut nothing off.
const LONGEST_WINDOW: i64 = 256;

/// `offset + step * index`, as two `index` values.
type Line = [Value; 2];

/// How the values of the body of `nest` depend on the indices that `chosen` accepts.
pub fn forms(nest: Nest, chosen: impl Fn(usize) -> bool) -> Forms {
    let indices = nest.extents().into_iter().enumerate();
    Forms::of(
        nest.body(),
        indices.map(|(axis, extent)| Form::index(chosen(axis), extent.as_static())).collect(),
    )
}

/// Whether `op` compares affine forms, which may wrap, of which one varies.
pub fn is_affine_comparison(op: Op, forms: &Forms) -> bool {
    Predicate::of(op).is_some()
        && is_boolean(op.result(0))
        && !is_boolean(op.operand(0))
        && op.operands().into_iter().map(|side| forms.degree(side)).max() == Some(Degree::Linear)
}

/// Whether the body of `fold` compares affine forms of one of its indices.
pub fn compares_index(fold: Fold, axis: usize) -> bool {
    let comparisons: Vec<_> =
        fold.body().ops().into_iter().filter(|&op| Predicate::of(op).is_some()).collect();
    !comparisons.is_empty() && {
        let forms = forms(fold.nest(), |other| other == axis);
        comparisons.into_iter().any(|op| is_affine_comparison(op, &forms))
    }
}

/// Where a value of the body varies.
#[derive(Clone)]
struct Support {
    region: Polyhedron<Line>,
    /// A condition that has a known outcome throughout the region.
    guard: Option<(Value, bool)>,
}

impl Support {
    fn union(self, other: Self) -> Option<Self> {
        if self.guard.is_some() && self.guard == other.guard {
            return Some(self);
        }
        Some(Self { region: self.region.or(&other.region)?, guard: None })
    }
}

/// One walk over the body. What it builds stands before the fold, and is dead code if nothing comes of it.
struct Survey<'a> {
    b: Builder,
    fold: Fold,
    count: Value,
    settings: &'a Settings,
    forms: Forms,
    /// What each value is outside its support, or everywhere if it does not vary.
    outside: HashMap<Value, (Value, Option<Support>)>,
    /// Where each polyhedral Boolean is true.
    regions: HashMap<Value, Polyhedron<Line>>,
    /// Whether no comparison wraps.
    exact: Value,
}

/// The results of a fold along one axis, if it need visit only a polyhedron.
pub fn narrow(fold: Fold, settings: &Settings) -> Option<Vec<Value>> {
    let (b, body) = (Builder::before(*fold), fold.body());
    if dependent(&body.body_ops(), &body.args()).iter().any(|op| op.results().is_empty()) {
        return None;
    }
    let count = b.maxsi(fold.extents()[0].value(b), b.index(0));
    let (forms, outside, regions) = (forms(fold.nest(), |_| true), HashMap::new(), HashMap::new());
    let mut survey = Survey { b, fold, count, settings, forms, outside, regions, exact: b.bool(true) };
    body.body_ops().into_iter().for_each(|op| survey.visit(op));
    let (terms, support) = survey.all_outside(&body.yielded())?;
    let support = support
        .filter(|support| !is_padding(&support.region, count) && !is_nearly_all(&support.region, count))?;

    let mut narrowed = None;
    let within_region = |b: Builder| {
        narrowed = by_intervals(b, fold, count, &support, &terms, settings);
        narrowed.clone().unwrap_or_else(|| fold.inits())
    };
    let whole = |b: Builder| Mapping::default().clone_op(b, *fold).results();
    let results = If::build(b, survey.exact, within_region, whole).results();
    narrowed?;
    settings.remark(*fold, "the reduction visits only the polyhedron in which its terms vary");
    Some(results)
}

/// The results of `fold`, whose terms are `outside` at those of its `count` indices that are not in `support`.
fn by_intervals(
    b: Builder,
    fold: Fold,
    count: Value,
    support: &Support,
    outside: &[Value],
    settings: &Settings,
) -> Option<Vec<Value>> {
    let intervals: Vec<_> =
        support.region.convex_parts().iter().map(|part| interval(b, part, count)).collect();
    let [starts, ends] =
        [0, 1].map(|end| sorted(b, intervals.iter().map(|interval| interval[end]).collect()));
    let (mut sums, mut reached) = (fold.inits(), b.index(0));
    for (start, end) in starts.into_iter().zip(ends) {
        let start = b.maxsi(start, reached);
        sums = repeat(b, fold, &sums, outside, b.subi(start, reached), settings)?;
        sums = part(b, fold, [start, end], &sums, support.guard);
        reached = end;
    }
    repeat(b, fold, &sums, outside, b.subi(count, reached), settings)
}

/// Whether a short axis likely lies all within `region`, as a window does but at the edges of a padded array.
/// Bounds that varied would then save little, and would cost the loops around the fold their unmasked interior.
fn is_padding(region: &Polyhedron<Line>, count: Value) -> bool {
    let Some(count) = count.as_int().filter(|&count| count <= LONGEST_WINDOW) else { return false };
    let holds_throughout = |side: &Literal<Line>| {
        let [offset, step] = side.half_space.map(|value| cost::likely(&Linear::of(value)));
        [offset, offset + step * (count - 1) as f64].iter().all(|&end| (end >= 0.0) != side.negated)
    };
    region.convex_parts().iter().any(|part| part.iter().all(holds_throughout))
}

/// Whether `region` likely leaves out only a sliver of a long axis, such as the diagonal of a sum over pairs. One masked
/// pass is then quicker than two with bounds that vary.
fn is_nearly_all(region: &Polyhedron<Line>, count: Value) -> bool {
    const SAMPLES: [f64; 8] = [0.03, 0.17, 0.31, 0.43, 0.59, 0.71, 0.83, 0.97];
    let count = cost::likely(&Linear::of(count));
    let holds = |side: &Literal<Line>, index: f64| {
        let [offset, step] = side.half_space.map(Linear::of);
        // What a run-time coefficient leaves out is anyone's guess.
        let is_known = step.terms().is_empty() && follows_indices(&offset, 4);
        is_known && (cost::likely(&offset) + step.constant as f64 * index >= 0.0) != side.negated
    };
    let is_inside = |share: &f64| {
        region.convex_parts().iter().any(|part| part.iter().all(|side| holds(side, share * count)))
    };
    count > LONGEST_WINDOW as f64 && SAMPLES.iter().all(is_inside)
}

/// Whether `form` is made of the indices of nests, clamped or not.
fn follows_indices(form: &Linear, depth: u32) -> bool {
    form.terms().iter().all(|&(atom, _)| match atom.def() {
        None => atom.binder().and_then(Nest::of).is_some(),
        Some(op) => {
            let is_clamp = depth > 0 && matches!(op.name(), "arith.minsi" | "arith.maxsi");
            is_clamp && op.operands().into_iter().all(|side| follows_indices(&Linear::of(side), depth - 1))
        }
    })
}

/// A copy of `fold` from `start` up to `end`.
fn part(
    b: Builder,
    fold: Fold,
    [start, end]: [Value; 2],
    inits: &[Value],
    guard: Option<(Value, bool)>,
) -> Vec<Value> {
    let body = |b: Builder, at: &[Value]| {
        let mut mapping = Mapping::of(&fold.body().args(), &[b.addi(at[0], start)]);
        for op in fold.body().body_ops() {
            match guard.filter(|(condition, _)| condition.def() == Some(op)) {
                Some((condition, outcome)) => mapping.bind(&[condition], &[b.bool(outcome)]),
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
        let stride = b.binary("arith.maxui", b.maxsi(step, b.subi(zero, step)), one);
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

impl Survey<'_> {
    fn visit(&mut self, op: Op) {
        let region = self.comparison(op).or_else(|| connective(op, |operand| self.region(operand)));
        if let Some(region) = region.filter(|_| self.forms.degree(op.result(0)) != Degree::Constant) {
            let condition = op.result(0);
            let support = Support { region: region.clone(), guard: Some((condition, true)) };
            self.outside.insert(condition, (self.b.bool(false), Some(support)));
            self.regions.insert(condition, region);
        } else if let Some((values, support)) =
            self.choice(op).or_else(|| self.product(op)).or_else(|| self.function(op))
        {
            self.outside.extend(
                op.results().into_iter().zip(values.into_iter().map(|value| (value, support.clone()))),
            );
        }
    }

    fn outside(&self, value: Value) -> Option<(Value, Option<Support>)> {
        if !value.is_defined_in(*self.fold) {
            return Some((value, None));
        }
        let constant = value.constant().map(|constant| (self.b.constant(value.ty(), constant), None));
        constant.or_else(|| self.outside.get(&value).cloned())
    }

    /// What `values` are outside the union of their supports.
    fn all_outside(&self, values: &[Value]) -> Option<(Vec<Value>, Option<Support>)> {
        let each = values.iter().map(|&value| self.outside(value)).collect::<Option<Vec<_>>>()?;
        let mut supports = each.iter().filter_map(|(_, support)| support.clone());
        let union = match supports.next() {
            Some(first) => Some(supports.try_fold(first, Support::union)?),
            None => None,
        };
        Some((each.into_iter().map(|(value, _)| value).collect(), union))
    }

    fn region(&self, boolean: Value) -> Option<Polyhedron<Line>> {
        let b = self.b;
        match self.outside(boolean)? {
            (invariant, None) => {
                Some(Polyhedron::half_space([b.select(invariant, b.index(0), b.index(-1)), b.index(0)]))
            }
            _ => self.regions.get(&boolean).cloned(),
        }
    }

    /// An op that may run before the fold, on what its operands are outside their supports.
    fn function(&self, op: Op) -> Option<(Vec<Value>, Option<Support>)> {
        let (operands, support) = self.all_outside(&op.operands())?;
        let is_safe = effects::is_speculatable(op) || support.is_none() && effects::is_safe_unguarded(op);
        if !is_safe || !op.regions().is_empty() {
            return None;
        }
        let mut mapping = Mapping::of(&op.operands(), &operands);
        copy(self.b, &mut mapping, op);
        Some((mapping.get_all(&op.results()), support))
    }

    /// A product or a conjunction, which is zero wherever one factor is.
    fn product(&self, op: Op) -> Option<(Vec<Value>, Option<Support>)> {
        let ignores_specials = || ["nnan", "nsz"].iter().all(|flag| self.settings.allows(op, flag));
        if !(matches!(op.name(), "arith.muli" | "arith.andi") || op.is("arith.mulf") && ignores_specials()) {
            return None;
        }
        let mut factors = op.operands().into_iter().filter_map(|factor| self.outside(factor));
        let (zero, support) =
            factors.find(|(value, _)| value.as_int() == Some(0) || value.as_float() == Some(0.0))?;
        Some((vec![zero], support))
    }

    /// A choice on a polyhedron, on one side of which nothing varies but within another.
    fn choice(&self, op: Op) -> Option<(Vec<Value>, Option<Support>)> {
        let condition = matches!(op.name(), "arith.select" | If::NAME).then(|| op.operand(0))?;
        let inside = self.regions.get(&condition)?;
        [true, false].into_iter().find_map(|outcome| {
            let other = match If::of(op) {
                Some(branch) => branch.arm(!outcome)?.yielded(),
                None => vec![op.operand(if outcome { 2 } else { 1 })],
            };
            let (values, beyond) = self.all_outside(&other)?;
            let region = if outcome { inside.clone() } else { inside.not()? };
            let own = Support { region, guard: Some((condition, outcome)) };
            Some((values, Some(beyond.into_iter().try_fold(own, Support::union)?)))
        })
    }

    fn comparison(&mut self, op: Op) -> Option<Polyhedron<Line>> {
        let predicate = Predicate::of(op).filter(|_| is_affine_comparison(op, &self.forms))?;
        let (b, body, unsigned) = (self.b, self.fold.body(), predicate.as_signed().1);
        let ops = slice(body, &op.operands(), &[]);
        if !ops.iter().all(|&op| op.regions().is_empty() && effects::is_safe_unguarded(op)) {
            return None;
        }
        let sides = coefficients(b, &ops, Mapping::default(), &body.args(), &op.operands());
        let [lhs, rhs] = [0, 1].map(|position| {
            let (side, varies) =
                (&sides[position], self.forms.degree(op.operand(position)) == Degree::Linear);
            let line = [widen(b, side[0], unsigned, varies), b.resize(side[1], Element::Index)];
            if varies && !self.forms.is_exact_comparison(op) {
                let bits = side[0].ty().element().map_or(64, Element::bits);
                self.exact = b.andi(self.stays_small(line, bits, unsigned), self.exact);
            }
            line
        });
        comparison(predicate, lhs, rhs, |x, y| [b.subi(x[0], y[0]), b.subi(x[1], y[1])])
    }

    /// Whether a line stays far from the ends of `bits` bits along the whole axis, and natural if `unsigned`.
    fn stays_small(&self, [offset, step]: Line, bits: u32, unsigned: bool) -> Value {
        let (b, zero) = (self.b, self.b.index(0));
        let limit = b.index(((1 << (bits - 2)) - 1).min(LARGEST_SIDE / 2));
        let within = |value, limit| b.cmpi(Predicate::Ule, b.addi(value, limit), b.addi(limit, limit));
        let small =
            b.andi(within(offset, limit), within(step, b.divui(limit, b.maxsi(self.count, b.index(1)))));
        let last = b.addi(offset, b.muli(step, b.subi(self.count, b.index(1))));
        if unsigned { b.andi(small, b.cmpi(Predicate::Sge, b.minsi(offset, last), zero)) } else { small }
    }
}
