//! Recognises the reductions that may be reordered.

use arr_dialect::{FloatMode, Settings};
use arr_ir::{Attr, Builder, FastMath, Op, Opcode, Predicate, Value};

/// The operators that are associative and commutative as they are.
const EXACT: [Opcode; 13] = [
    Opcode::AddI,
    Opcode::MulI,
    Opcode::AndI,
    Opcode::OrI,
    Opcode::XOrI,
    Opcode::MinSI,
    Opcode::MaxSI,
    Opcode::MinUI,
    Opcode::MaxUI,
    Opcode::MinimumF,
    Opcode::MaximumF,
    Opcode::MinNumF,
    Opcode::MaxNumF,
];

/// The operators that are so but for rounding.
const ROUNDED: [Opcode; 4] = [Opcode::AddF, Opcode::MulF, Opcode::ComplexAdd, Opcode::ComplexMul];

/// Whether a sum or product by `op` may be taken in any order.
pub fn may_reorder_floats(settings: &Settings, op: Op) -> bool {
    settings.fp != FloatMode::Strict || settings.allows(op, FastMath::Reassoc)
}

/// An associative and commutative operator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Operator {
    opcode: Opcode,
    fastmath: Option<Attr>,
}

impl Operator {
    pub fn apply(self, b: Builder, lhs: Value, rhs: Value) -> Value {
        b.op(self.opcode).operands(&[lhs, rhs]).attr("fastmath", self.fastmath).value(lhs.ty())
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
            true if term.ty().is_real() => b.op(Opcode::NegF).operands(&[term]).value(term.ty()),
            true => b.op(Opcode::SubI).operands(&[b.zero(term.ty()), term]).value(term.ty()),
        };
        let terms = self.0.iter().map(signed);
        terms.reduce(|lhs, rhs| self.operator().apply(b, lhs, rhs)).expect("a combiner has a step")
    }
}

impl Step {
    fn of(settings: &Settings, op: Op, is_running: impl Fn(Value) -> bool) -> Option<Self> {
        let (opcode, subtracts) = match op.opcode() {
            Opcode::SubI => (Opcode::AddI, true),
            Opcode::SubF => (Opcode::AddF, true),
            Opcode::Select => (extremum(op)?, false),
            opcode => (opcode, false),
        };
        if !(EXACT.contains(&opcode) || ROUNDED.contains(&opcode) && may_reorder_floats(settings, op)) {
            return None;
        }
        let &[lhs, rhs] = op.operands().last_chunk()?;
        let (running, term) = match (is_running(lhs), is_running(rhs)) {
            (true, false) => (lhs, rhs),
            (false, true) if !subtracts => (rhs, lhs),
            _ => return None,
        };
        Some(Self { operator: Operator { opcode, fastmath: op.attr("fastmath") }, running, term, subtracts })
    }
}

/// The integer minimum or maximum that `select` spells out.
fn extremum(select: Op) -> Option<Opcode> {
    let compare = select.operand(0).def()?;
    let (first, second) = match Predicate::of(compare)? {
        Predicate::Slt | Predicate::Sle => (Opcode::MinSI, Opcode::MaxSI),
        Predicate::Sgt | Predicate::Sge => (Opcode::MaxSI, Opcode::MinSI),
        Predicate::Ult | Predicate::Ule => (Opcode::MinUI, Opcode::MaxUI),
        Predicate::Ugt | Predicate::Uge => (Opcode::MaxUI, Opcode::MinUI),
        Predicate::Eq | Predicate::Ne => return None,
    };
    let (lhs, rhs) = (compare.operand(0), compare.operand(1));
    let arms = (select.operand(1), select.operand(2));
    (arms == (lhs, rhs)).then_some(first).or((arms == (rhs, lhs)).then_some(second))
}
