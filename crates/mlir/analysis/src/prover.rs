//! Proofs of inequalities between indices and extents.
//!
//! A goal `form ≥ 0` holds if its numeric range says so, or if it does after a known inequality is subtracted
//! from it. The search is bounded, and an unknown answer means no.

use std::cell::RefCell;
use std::rc::Rc;

use arr_dialect::attribute::SPECULATABLE;
use arr_dialect::{Dim, Extent, Extract, Nest};
use arr_ir::scf::{For, If};
use arr_ir::{Op, Opcode, Predicate, Value};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Linear, Range, known_extent};

const STEPS: u32 = 64;
const DEPTH: u32 = 6;
/// Every nest of a function may use one extent, so looking for checks among all its uses would take quadratic time.
const MOST_USES: usize = 512;

/// What is known where an op stands.
pub struct Prover {
    place: Op,
    /// Forms that the enclosing branches show not to be negative.
    guards: Vec<Linear>,
    /// A search meets the same atoms at every step, and to look into one visits hundreds of ops.
    ranges: Memo<Range>,
    leads: Memo<Rc<Leads>>,
}

/// The ways to rid a goal of an atom.
struct Leads {
    bounds: Vec<Linear>,
    cases: Option<[Linear; 2]>,
    /// How many ops lie around its definition.
    nesting: usize,
    is_extent: bool,
}

/// What has been found for each atom so far.
struct Memo<T>(RefCell<FxHashMap<Value, T>>);

impl<T: Clone> Memo<T> {
    fn new() -> Self {
        Self(RefCell::default())
    }

    fn get(&self, atom: Value, find: impl FnOnce(Value) -> T) -> T {
        self.0.borrow_mut().entry(atom).or_insert_with(|| find(atom)).clone()
    }
}

impl Prover {
    /// What holds whenever `op` runs.
    pub fn at(op: Op) -> Self {
        let mut prover = Self::unguarded(op);
        prover.advance(op);
        prover
    }

    /// Goes on to `op`, and keeps what has been found on the way. The same checks must precede it, and no op that precedes the
    /// last place may have been erased.
    pub fn advance(&mut self, op: Op) -> &Self {
        self.place = op;
        self.guards.clear();
        for inner in std::iter::once(op).chain(op.ancestors()) {
            // What may run whatever the condition must not come to rely on it.
            if let Some(branch) = inner.parent().and_then(If::of).filter(|it| it.attr(SPECULATABLE).is_none())
            {
                self.assume(branch.condition(), branch.arm(true) == Some(inner.block()), DEPTH);
            }
        }
        self
    }

    /// What would hold even if the branches around `op` ran both their arms.
    pub fn unguarded(op: Op) -> Self {
        Self { place: op, guards: Vec::new(), ranges: Memo::new(), leads: Memo::new() }
    }

    /// The forms that the branches around show not to be negative.
    pub fn guards(&self) -> &[Linear] {
        &self.guards
    }

    /// Whether `form` is surely not negative.
    pub fn proves(&self, form: &Linear) -> bool {
        self.search(form, DEPTH, &mut { STEPS })
    }

    /// Whether `0 ≤ index < extent` surely holds.
    pub fn proves_within(&self, index: &Linear, extent: &Linear) -> bool {
        index.is_moderate() && self.proves(index) && self.proves(&(extent.clone() - index.clone() - 1))
    }

    /// Whether `extract` surely reads within its array.
    pub fn proves_in_bounds(&self, extract: Extract) -> bool {
        extract.indices().into_iter().enumerate().all(|(axis, index)| {
            let extents = match known_extent(extract.source(), axis) {
                Ok(extent) => vec![extent],
                Err(array) => {
                    let dims = array.users().into_iter().filter_map(Dim::of).filter(|dim| dim.axis() == axis);
                    dims.map(|dim| Extent::Dynamic(dim.result(0))).collect()
                }
            };
            extents
                .into_iter()
                .any(|extent| self.proves_within(&Linear::of(index), &Linear::of_extent(extent)))
        })
    }

    /// The outcome of a comparison of scalar integers, if it is certain.
    pub fn decides(&self, predicate: Predicate, lhs: Value, rhs: Value) -> Option<bool> {
        let (lhs, rhs) = (Linear::exact(lhs), Linear::exact(rhs));
        if !lhs.is_moderate() || !rhs.is_moderate() {
            return None;
        }
        let (signed, unsigned) = predicate.as_signed();
        if unsigned && !(self.proves(&lhs) && self.proves(&rhs)) {
            return None;
        }
        let all = |forms: Vec<Linear>| !forms.is_empty() && forms.iter().all(|form| self.proves(form));
        let holds = |predicate| match predicate {
            Predicate::Ne => {
                [Predicate::Slt, Predicate::Sgt].into_iter().any(|side| all(inequalities(side, &lhs, &rhs)))
            }
            _ => all(inequalities(predicate, &lhs, &rhs)),
        };
        [(signed, true), (signed.negated(), false)].into_iter().find(|case| holds(case.0)).map(|case| case.1)
    }

    /// Which of two scalar integers is surely not the greater.
    pub fn least(&self, pair: [Value; 2]) -> Option<usize> {
        let forms = Some(pair.map(Linear::exact)).filter(|forms| forms.iter().all(Linear::is_moderate))?;
        (0..2).find(|&side| self.proves(&(forms[1 - side].clone() - forms[side].clone())))
    }

    fn assume(&mut self, condition: Value, holds: bool, depth: u32) {
        let Some(op) = condition.def().filter(|_| depth > 0) else { return };
        match (op.opcode(), holds) {
            (Opcode::AndI, true) | (Opcode::OrI, false) => {
                op.operands().into_iter().for_each(|part| self.assume(part, holds, depth - 1));
            }
            _ => self.guards.extend(comparison_facts(op, holds)),
        }
    }

    fn search(&self, goal: &Linear, depth: u32, steps: &mut u32) -> bool {
        let range = goal.range_with(|atom| self.ranges.get(atom, Range::of));
        if range.low >= 0 || range.high < 0 || depth == 0 || *steps == 0 || !goal.is_moderate() {
            return range.low >= 0;
        }
        *steps -= 1;
        // Inner definitions first: their bounds are in terms of outer ones.
        let mut terms: SmallVec<[_; 4]> =
            goal.terms().iter().map(|&(atom, factor)| (atom, factor, self.leads(atom))).collect();
        terms.sort_by_key(|(.., leads)| (std::cmp::Reverse(leads.nesting), leads.is_extent));
        terms.into_iter().any(|(atom, factor, leads)| {
            let by_a_bound = self.guards.iter().chain(&leads.bounds).any(|fact| {
                let scale = fact.coefficient(atom);
                let cancels = scale != 0 && factor % scale == 0 && factor / scale > 0;
                let rest = || scaled(fact, factor / scale).map(|fact| goal.clone() - fact);
                cancels && rest().is_some_and(|rest| self.search(&rest, depth - 1, steps))
            });
            let in_case = |case: &Linear, steps: &mut u32| {
                scaled(case, factor)
                    .is_some_and(|term| self.search(&(goal.without(atom) + term), depth - 1, steps))
            };
            // `g - x / c` is not negative just when `c · g + c - 1 - x` is not.
            let undivided = || {
                let division = atom
                    .defined_by(Opcode::DivUI)
                    .filter(|it| factor == -1 && Range::of(it.operand(0)).low >= 0)?;
                let divisor = division.operand(1).as_int().filter(|&it| it > 0)?;
                Some(scaled(&(goal.without(atom) + 1), divisor)? - 1 - Linear::exact(division.operand(0)))
            };
            by_a_bound
                || undivided().is_some_and(|goal| self.search(&goal, depth - 1, steps))
                || leads.cases.as_ref().is_some_and(|cases| cases.iter().all(|case| in_case(case, steps)))
        })
    }

    fn leads(&self, atom: Value) -> Rc<Leads> {
        self.leads.get(atom, |atom| {
            Rc::new(Leads {
                bounds: self.bounds(atom),
                cases: cases(atom),
                nesting: atom.block().parent().map_or(0, |parent| parent.ancestors().count()),
                is_extent: atom.defined_by(Opcode::Dim).is_some(),
            })
        })
    }

    /// The inequalities that come with an atom's definition, and from checks of it that have passed.
    fn bounds(&self, atom: Value) -> Vec<Linear> {
        let form = Linear::atom(atom);
        let below = |limit: Linear| limit - form.clone() - 1;
        let mut facts = Vec::new();
        if let Some(nest) = atom.binder().and_then(Nest::of).filter(|nest| nest.body() == atom.block()) {
            // An axis that has an index is not empty.
            let extent = Linear::of_extent(nest.extents()[atom.position()]);
            facts.extend([below(extent.clone()), form.clone()]);
            facts.extend(extent.as_constant().is_none().then(|| form.clone() + extent - 1));
        }
        if let Some(op) =
            atom.binder().and_then(For::of).filter(|op| op.induction() == atom && !op.is_unsigned())
        {
            let [lower, upper, _] = op.bounds();
            facts.extend([below(Linear::exact(upper)), form.clone() - Linear::exact(lower)]);
        }
        if let Some(op) = atom.def() {
            let operands = || op.operands().into_iter().map(Linear::exact);
            match op.opcode() {
                Opcode::MinSI => facts.extend(operands().map(|operand| operand - form.clone())),
                Opcode::MaxSI => facts.extend(operands().map(|operand| form.clone() - operand)),
                Opcode::RemUI if Range::of(op.operand(1)).low >= 0 => {
                    facts.push(below(Linear::exact(op.operand(1))))
                }
                _ => {}
            }
        }
        if atom.binder().and_then(Nest::of).is_none() {
            let users = atom.first_uses(MOST_USES).into_iter().map(|used| used.user);
            for comparison in users.filter(|user| user.is(Opcode::CmpI)) {
                let precedes = |check: &Op| {
                    self.place.ancestor_in(check.block()).is_some_and(|place| check.is_before(place))
                };
                if comparison.result(0).users().iter().any(|user| user.is(Opcode::Check) && precedes(user)) {
                    facts.extend(comparison_facts(comparison, true));
                }
            }
        }
        facts
    }
}

/// The two values of which `atom` is one.
fn cases(atom: Value) -> Option<[Linear; 2]> {
    let op = atom.def()?;
    let positions = match op.opcode() {
        Opcode::MinSI | Opcode::MaxSI => [0, 1],
        Opcode::Select => [1, 2],
        _ => return None,
    };
    Some(positions.map(|position| Linear::exact(op.operand(position))))
}

fn scaled(form: &Linear, factor: i64) -> Option<Linear> {
    let fits =
        |number: i64| number.checked_mul(factor).is_some_and(|product| product.unsigned_abs() < 1 << 60);
    (fits(form.constant) && form.terms().iter().all(|term| fits(term.1))).then(|| form.clone() * factor)
}

/// The forms that are all non-negative just when a signed comparison holds; none for `≠`.
pub fn inequalities(predicate: Predicate, lhs: &Linear, rhs: &Linear) -> Vec<Linear> {
    let excess = lhs.clone() - rhs.clone();
    match predicate {
        Predicate::Eq => vec![excess.clone(), -excess],
        Predicate::Sge => vec![excess],
        Predicate::Sgt => vec![excess - 1],
        Predicate::Sle => vec![-excess],
        Predicate::Slt => vec![-excess - 1],
        _ => Vec::new(),
    }
}

/// What follows from the outcome of `op`, if it is an `arith.cmpi`.
fn comparison_facts(op: Op, holds: bool) -> Vec<Linear> {
    let Some(predicate) = Predicate::of(op) else { return Vec::new() };
    let (signed, unsigned) = if holds { predicate } else { predicate.negated() }.as_signed();
    let (lhs, rhs) = (Linear::exact(op.operand(0)), Linear::exact(op.operand(1)));
    let (smaller, larger) =
        if matches!(signed, Predicate::Slt | Predicate::Sle) { (&lhs, &rhs) } else { (&rhs, &lhs) };
    if !lhs.is_moderate() || !rhs.is_moderate() || unsigned && larger.range().low < 0 {
        return Vec::new();
    }
    let mut facts = inequalities(signed, &lhs, &rhs);
    facts.extend(unsigned.then(|| smaller.clone()));
    facts
}
