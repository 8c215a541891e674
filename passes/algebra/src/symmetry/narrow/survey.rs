//! Finds the polyhedron outside which the terms of a fold do not vary, and what they are there.

use std::collections::HashMap;

use arr_analysis::effects;
use arr_dialect::Nest;
use arr_dialect::facts::boolean::is_boolean;
use arr_dialect::facts::boolean::{comparison, connective};
use arr_dialect::facts::{Forms, LARGEST_SIDE};
use arr_dialect::{Dim, Extract, Fold, Settings};
use arr_ir::scf::If;
use arr_ir::{Builder, Element, FastMath, Mapping, Op, Opcode, Predicate, Value};
use arr_symmetry::Form;
use arr_symmetry::{Degree, Polyhedron};

use crate::symmetry::hyperplanes::widen;
use crate::symmetry::sample::{coefficients, copy, slice};

/// `offset + step * index`, as two `index` values.
pub type Line = [Value; 2];

/// Where a value of the body varies.
#[derive(Clone)]
pub struct Support {
    pub region: Polyhedron<Line>,
    /// A condition that has a known outcome throughout the region.
    pub guard: Option<(Value, bool)>,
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
pub struct Survey<'a> {
    b: Builder,
    fold: Fold,
    /// How many indices the fold has.
    pub count: Value,
    settings: &'a Settings,
    forms: Forms,
    /// What each value is outside its support, or everywhere if it does not vary.
    outside: HashMap<Value, (Value, Option<Support>)>,
    /// Where each polyhedral Boolean is true.
    regions: HashMap<Value, Polyhedron<Line>>,
    /// Whether no comparison wraps, and each read outside its support is in range.
    pub exact: Value,
}

impl<'a> Survey<'a> {
    /// Surveys a `fold` along one axis, unless its body checks something.
    pub fn of(fold: Fold, settings: &'a Settings) -> Option<Self> {
        if fold.body().body_ops().iter().any(|op| op.results().is_empty()) {
            return None;
        }
        let (b, forms) = (Builder::before(*fold), forms(fold.nest(), |_| true));
        let count = b.maxsi(fold.extents()[0].value(b), b.index(0));
        let (outside, regions) = (HashMap::new(), HashMap::new());
        let mut survey = Self { b, fold, count, settings, forms, outside, regions, exact: b.bool(true) };
        fold.body().body_ops().into_iter().for_each(|op| survey.visit(op));
        Some(survey)
    }

    fn visit(&mut self, op: Op) {
        let region = self.comparison(op).or_else(|| connective(op, |operand| self.region(operand)));
        if let Some(region) = region.filter(|_| self.forms.degree(op.result(0)) != Degree::Constant) {
            let condition = op.result(0);
            let support = Support { region: region.clone(), guard: Some((condition, true)) };
            self.outside.insert(condition, (self.b.bool(false), Some(support)));
            self.regions.insert(condition, region);
        } else if let Some((values, support)) = self
            .choice(op)
            .or_else(|| self.product(op))
            .or_else(|| self.function(op))
            .or_else(|| self.read(op))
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
    pub fn all_outside(&self, values: &[Value]) -> Option<(Vec<Value>, Option<Support>)> {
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

    /// A read at a choice of positions, as the choice of what is there.
    fn read(&mut self, op: Op) -> Option<(Vec<Value>, Option<Support>)> {
        let (b, read) = (self.b, Extract::of(op).filter(|read| !read.source().is_defined_in(*self.fold))?);
        let (position, support) = self.all_outside(&read.indices())?;
        let tests = position
            .iter()
            .zip(Dim::all(b, read.source()))
            .map(|(&at, it)| b.cmpi(Predicate::Ult, at, it.value(b)));
        let is_in_range = tests.fold(b.bool(true), |all, test| b.andi(all, test));
        self.exact = b.andi(self.exact, is_in_range);
        let element = |b: Builder| vec![Extract::build(b, read.source(), &position, true)];
        Some((If::build(b, is_in_range, element, |b| vec![b.zero(op.result(0).ty())]).results(), support))
    }

    /// A product or a conjunction, which is zero wherever one factor is.
    fn product(&self, op: Op) -> Option<(Vec<Value>, Option<Support>)> {
        let ignores_specials =
            || [FastMath::NNan, FastMath::Nsz].iter().all(|&flag| self.settings.allows(op, flag));
        if !(matches!(op.opcode(), Opcode::MulI | Opcode::AndI) || op.is(Opcode::MulF) && ignores_specials())
        {
            return None;
        }
        let mut factors = op.operands().into_iter().filter_map(|factor| self.outside(factor));
        let (zero, support) =
            factors.find(|(value, _)| value.as_int() == Some(0) || value.as_float() == Some(0.0))?;
        Some((vec![zero], support))
    }

    /// A choice on a polyhedron, on one side of which nothing varies but within another.
    fn choice(&self, op: Op) -> Option<(Vec<Value>, Option<Support>)> {
        let condition = matches!(op.opcode(), Opcode::Select | Opcode::If).then(|| op.operand(0))?;
        let inside = self.regions.get(&condition)?;
        [true, false].into_iter().find_map(|outcome| {
            let other = match If::of(op) {
                Some(branch) => branch
                    .arm(!outcome)
                    .filter(|arm| !arm.ops().into_iter().any(effects::may_check))?
                    .yielded(),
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
