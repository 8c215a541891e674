//! Recognises the reductions that may be reordered.

use arr_dialect::{FloatMode, Settings};
use arr_ir::{Attr, Builder, Op, Predicate, Value};

/// The operators that are associative and commutative as they are.
const EXACT: [&str; 13] = [
    "arith.addi",
    "arith.muli",
    "arith.andi",
    "arith.ori",
    "arith.xori",
    "arith.minsi",
    "arith.maxsi",
    "arith.minui",
    "arith.maxui",
    "arith.minimumf",
    "arith.maximumf",
    "arith.minnumf",
    "arith.maxnumf",
];

/// The operators that are so but for rounding.
const ROUNDED: [&str; 2] = ["arith.addf", "arith.mulf"];

/// Whether a sum or product by `op` may be taken in any order.
pub fn may_reorder_floats(settings: &Settings, op: Op) -> bool {
    settings.fp != FloatMode::Strict || settings.allows(op, "reassoc")
}

/// An associative and commutative operator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Operator {
    name: &'static str,
    fastmath: Option<Attr>,
}

impl Operator {
    pub fn apply(self, b: Builder, lhs: Value, rhs: Value) -> Value {
        b.op(self.name).operands(&[lhs, rhs]).attr("fastmath", self.fastmath).value(lhs.ty())
    }
}

/// One application of an operator to the running value.
struct Step {
    operator: Operator,
    running: Value,
    term: Value,
    subtracts: bool,
}

/// An accumulator's next value, as `accumulator ⊕ term ⊕ term ...`.
pub struct Combiner(Vec<Step>);

impl Combiner {
    /// How `next` comes from `accumulator`, if by one operator and terms that nothing `is_running` in.
    pub fn recognise(
        settings: &Settings,
        accumulator: Value,
        mut next: Value,
        is_running: impl Fn(Value) -> bool,
    ) -> Option<Self> {
        let mut steps = Vec::new();
        while next != accumulator {
            let step = Step::of(settings, next.def()?, &is_running)?;
            next = step.running;
            steps.push(step);
        }
        steps.reverse();
        let operator = steps.first()?.operator;
        steps.iter().all(|step| step.operator == operator).then_some(Self(steps))
    }

    pub fn operator(&self) -> Operator {
        self.0[0].operator
    }

    /// Inserts all the terms as one.
    pub fn term(&self, b: Builder) -> Value {
        let signed = |&Step { term, subtracts, .. }: &Step| match subtracts {
            false => term,
            true if term.ty().is_float() => b.op("arith.negf").operands(&[term]).value(term.ty()),
            true => b.op("arith.subi").operands(&[b.zero(term.ty()), term]).value(term.ty()),
        };
        let terms = self.0.iter().map(signed);
        terms.reduce(|lhs, rhs| self.operator().apply(b, lhs, rhs)).expect("a combiner has a step")
    }
}

impl Step {
    fn of(settings: &Settings, op: Op, is_running: impl Fn(Value) -> bool) -> Option<Self> {
        let (name, subtracts) = match op.name() {
            "arith.subi" => ("arith.addi", true),
            "arith.subf" => ("arith.addf", true),
            "arith.select" => (extremum(op)?, false),
            name => (name, false),
        };
        if !(EXACT.contains(&name) || ROUNDED.contains(&name) && may_reorder_floats(settings, op)) {
            return None;
        }
        let &[lhs, rhs] = op.operands().last_chunk()?;
        let (running, term) = match (is_running(lhs), is_running(rhs)) {
            (true, false) => (lhs, rhs),
            (false, true) if !subtracts => (rhs, lhs),
            _ => return None,
        };
        Some(Self { operator: Operator { name, fastmath: op.attr("fastmath") }, running, term, subtracts })
    }
}

/// The integer minimum or maximum that `select` spells out.
fn extremum(select: Op) -> Option<&'static str> {
    let compare = select.operand(0).def()?;
    let (first, second) = match Predicate::of(compare)? {
        Predicate::Slt | Predicate::Sle => ("arith.minsi", "arith.maxsi"),
        Predicate::Sgt | Predicate::Sge => ("arith.maxsi", "arith.minsi"),
        Predicate::Ult | Predicate::Ule => ("arith.minui", "arith.maxui"),
        Predicate::Ugt | Predicate::Uge => ("arith.maxui", "arith.minui"),
        Predicate::Eq | Predicate::Ne => return None,
    };
    let (lhs, rhs) = (compare.operand(0), compare.operand(1));
    let arms = (select.operand(1), select.operand(2));
    (arms == (lhs, rhs)).then_some(first).or((arms == (rhs, lhs)).then_some(second))
}
