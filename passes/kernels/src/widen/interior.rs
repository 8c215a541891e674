//! Finds the part of a lane loop in which its guards and range checks all go their likely way, no index is
//! clamped and none wraps round, and makes a copy of the loop that is simplified for it.
//!
//! Each of those is an inequality that is linear in the lane index, with the rest fixed outside the loop, and so
//! changes its outcome at one point.

use std::collections::HashSet;

use arr_analysis::{CallGraph, Linear, Range};
use arr_dialect::Fold;
use arr_dialect::attribute::LIKELY;
use arr_ir::{Builder, Mapping, Op, Opcode, Predicate, Value};
use arr_transform::simplify;

/// Bounds are computed in 64 bits, from forms that stay well within them.
pub const SAFE: Range = Range { low: -(1 << 61), high: 1 << 61 };
/// A value of the loop's own that has so few values, such as the index of a window, is taken at its worst.
const NARROW: i128 = 64;
/// Resolving a clamp can make the check that follows it linear.
const ROUNDS: usize = 3;

pub struct Interior {
    /// The copy, which stands before the loop until its user erases it.
    pub fold: Fold,
    index: Value,
    /// The interior is where none of these is negative,
    bounds: Vec<Linear>,
    /// if these conditions from outside hold: those on other axes that go with a guard on this one.
    guards: Vec<Value>,
}

fn likely(op: Op) -> Option<i64> {
    op.attr(LIKELY)?.as_int()
}

impl Interior {
    pub fn of(original: Fold, axis: usize, calls: &CallGraph) -> Self {
        let fold =
            Fold::of(Mapping::default().clone_op(Builder::before(*original), *original)).expect("a copy");
        let mut interior =
            Self { fold, index: fold.nest().indices()[axis], bounds: Vec::new(), guards: Vec::new() };
        for _ in 0..ROUNDS {
            let (mut assumed, before) = (HashSet::new(), interior.bounds.len());
            for op in fold.body().descendants() {
                if let Some(value) = interior.resolve(op, &assumed) {
                    assumed.insert(value);
                    op.replace_with(&[value]);
                }
            }
            if interior.bounds.len() == before {
                break;
            }
            simplify(*fold, calls);
        }
        interior
    }

    /// What `op` is within the interior, once that has been narrowed for it. `assumed` are the outcomes so far.
    fn resolve(&mut self, op: Op, assumed: &HashSet<Value>) -> Option<Value> {
        let b = Builder::before(op);
        match op.opcode() {
            Opcode::CmpI => self.comparison(op, likely(op)?).map(|outcome| b.bool(outcome)),
            Opcode::MinSI | Opcode::MaxSI => {
                let sides = self.sides(op)?;
                let moving = sides.iter().position(|side| side.coefficient(self.index) != 0)?;
                let room = sides[1 - moving].clone() - sides[moving].clone();
                self.require(if op.is(Opcode::MinSI) { room } else { -room });
                Some(op.operand(moving))
            }
            Opcode::RemUI | Opcode::RemSI => {
                let (quotient, [dividend, divisor]) = (likely(op)?, self.sides(op)?);
                let rest = dividend - divisor.clone() * quotient;
                self.require(rest.clone());
                self.require(divisor - rest - 1);
                Some(b.subi(op.operand(0), b.muli(op.operand(1), b.int(op.result(0).ty(), quotient))))
            }
            Opcode::IndexCast | Opcode::ExtSI
                if Linear::of(op.result(0)).as_atom() == Some(op.operand(0)) =>
            {
                let form = self.number(op.operand(0)).filter(|form| form.coefficient(self.index) != 0)?;
                let is_new = form.as_atom().is_none();
                is_new.then(|| b.resize(form.build(b), op.result(0).ty().element().expect("an integer")))
            }
            Opcode::AndI => {
                let is_assumed = |value: Value| assumed.contains(&value) && value.as_bool() == Some(true);
                let is_flag = op.result(0).ty().element() == Some(arr_ir::Element::I1);
                let known = (0..2).find(|&i| is_flag && is_assumed(op.operand(i)))?;
                let other = op.operand(1 - known);
                let is_guard = !other.is_defined_in(*self.fold) && arr_analysis::cost::is_on_indices(other);
                self.guards.extend(is_guard.then_some(other));
                (is_guard || is_assumed(other)).then(|| op.operand(known))
            }
            _ => None,
        }
    }

    fn sides(&mut self, op: Op) -> Option<[Linear; 2]> {
        Some([self.number(op.operand(0))?, self.number(op.operand(1))?])
    }

    /// A form that equals `value`, if that follows nothing much but the index. In the interior it does not overflow.
    fn number(&mut self, value: Value) -> Option<Linear> {
        let is_steady = |&(atom, _): &(Value, i64)| {
            let Range { low, high } = Range::of(atom);
            atom == self.index
                || !atom.is_defined_in(*self.fold)
                || atom.def().is_none() && high - low <= NARROW
        };
        let is_usable = |side: &Linear| {
            side.is_moderate() && side.range().within(SAFE) && side.terms().iter().all(is_steady)
        };
        let full = Range::full(value.ty().element().filter(|_| !value.ty().is_shaped())?);
        let (exact, wrapping) = (Linear::exact(value), Linear::of(value));
        if is_usable(&exact) {
            return Some(exact);
        }
        (is_usable(&wrapping) && wrapping.coefficient(self.index) != 0 && full.within(SAFE)).then(|| {
            self.require(wrapping.clone() - full.low as i64);
            self.require(-wrapping.clone() + full.high as i64);
            wrapping
        })
    }

    fn comparison(&mut self, op: Op, side: i64) -> Option<bool> {
        let ([lhs, rhs], (predicate, unsigned)) = (self.sides(op)?, Predicate::of(op)?.as_signed());
        let excess = lhs.clone() - rhs.clone();
        let (is_greater, is_strict) = (
            matches!(predicate, Predicate::Sgt | Predicate::Sge),
            matches!(predicate, Predicate::Sgt | Predicate::Slt),
        );
        // Each case gives a form that is not negative on the side that we assume.
        let (bound, outcome) = match predicate {
            Predicate::Eq | Predicate::Ne => {
                ((if side > 0 { excess } else { -excess }) - 1, predicate == Predicate::Ne)
            }
            _ => {
                let holds = (if is_greater { excess } else { -excess }) - i64::from(is_strict);
                if side == 0 || (side > 0) == is_greater { (holds, true) } else { (-holds - 1, false) }
            }
        };
        self.require(bound);
        [lhs, rhs]
            .into_iter()
            .filter(|side| unsigned && side.range().low < 0)
            .for_each(|side| self.require(side));
        Some(outcome)
    }

    /// Narrows the interior to where `form` is not negative, whatever the loop's other values are.
    fn require(&mut self, form: Linear) {
        let mut bound = form.clone();
        for &(atom, factor) in form.terms() {
            if atom != self.index && atom.is_defined_in(*self.fold) {
                bound = bound.without(atom) + (Linear::atom(atom) * factor).range().low as i64;
            }
        }
        self.bounds.push(bound);
    }

    /// Whether it may leave out some of the axis.
    pub fn is_bounded(&self) -> bool {
        !self.bounds.is_empty()
    }

    /// The part `[begin, end)` of `[0, extent)` that vectors of `width` cover, all within the interior. It begins at a
    /// multiple of `alignment`. If the last vector `may_overlap` the one before, it need not be a whole number of them.
    pub fn vectors(
        &self,
        b: Builder,
        extent: Value,
        [width, alignment]: [usize; 2],
        may_overlap: bool,
    ) -> [Value; 2] {
        let zero = b.index(0);
        let round_down = |value: Value, unit: usize| b.andi(value, b.index(-(unit as i64)));
        let (mut begin, mut end) = (zero, extent);
        for bound in &self.bounds {
            let (slope, rest) = (bound.coefficient(self.index), bound.without(self.index).build(b));
            let quotient = || b.binary(Opcode::FloorDivSI, rest, b.index(slope.abs()));
            match slope.signum() {
                1 => begin = b.maxsi(begin, b.subi(zero, quotient())),
                -1 => end = b.minsi(end, b.addi(quotient(), b.index(1))),
                _ => end = b.select(b.cmpi(Predicate::Sge, rest, zero), end, zero),
            }
        }
        for &guard in &self.guards {
            end = b.select(guard, end, zero);
        }
        let whole = round_down(b.maxsi(extent, zero), alignment);
        let begin = round_down(b.addi(begin, b.index(alignment as i64 - 1)), alignment);
        let begin = if begin.as_int() == Some(0) { begin } else { b.minsi(begin, whole) };
        let length = b.subi(b.maxsi(end, begin), begin);
        let length = match may_overlap {
            true => b.select(b.cmpi(Predicate::Slt, length, b.index(width as i64)), zero, length),
            false => round_down(length, width),
        };
        [begin, b.addi(begin, length)]
    }
}
