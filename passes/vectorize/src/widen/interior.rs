//! Finds the stretch of a lane loop in which its guards and range checks all go one way, so that it can run with
//! no masks and no checks.
//!
//! A comparison that is linear in the lane index, with the rest fixed outside the loop, changes its outcome at
//! one point. We assume the outcome that it likely has in the middle of the loop.

use std::collections::HashMap;

use arr_analysis::{Linear, Range, Variance, cost};
use arr_dialect::{Check, Fold};
use arr_ir::scf::If;
use arr_ir::{Builder, Op, Predicate, Value};

/// Bounds are computed in 64 bits, from forms that stay well within them.
const SAFE: Range = Range { low: -(1 << 61), high: 1 << 61 };

pub struct Interior {
    index: Value,
    /// The outcome of each comparison within the interior.
    pub assumed: HashMap<Value, bool>,
    /// The interior is where none of these is negative.
    bounds: Vec<Linear>,
}

impl Interior {
    pub fn of(fold: Fold, index: Value, variance: &Variance) -> Self {
        let mut interior = Self { index, assumed: HashMap::new(), bounds: Vec::new() };
        for op in
            fold.descendants().into_iter().filter(|op| op.is("arith.cmpi") && variance.varies(op.result(0)))
        {
            let sides = [0, 1].map(|i| Linear::exact(op.operand(i)));
            let is_fixed = |&(atom, _): &(Value, i64)| atom == index || !atom.is_defined_in(*fold);
            let is_usable = |side: &Linear| {
                side.is_moderate() && side.range().within(SAFE) && side.terms().iter().all(is_fixed)
            };
            if let Some(checked) = role(op, 12).filter(|_| sides.iter().all(is_usable)) {
                interior.assume(op, sides, checked);
            }
        }
        interior
    }

    fn assume(&mut self, comparison: Op, [lhs, rhs]: [Linear; 2], checked: bool) {
        let (predicate, unsigned) = Predicate::of(comparison).expect("an arith.cmpi").as_signed();
        let excess = lhs.clone() - rhs.clone();
        let above = cost::likely(&excess) >= 0.0;
        // Each case gives a form that is not negative on the side that we assume.
        let (bound, outcome) = match predicate {
            Predicate::Eq | Predicate::Ne => {
                (if above { excess - 1 } else { -excess - 1 }, predicate == Predicate::Ne)
            }
            _ => {
                let holds = match predicate {
                    Predicate::Sge => excess,
                    Predicate::Sgt => excess - 1,
                    Predicate::Sle => -excess,
                    _ => -excess - 1,
                };
                if checked || cost::likely(&holds) >= -1.0 { (holds, true) } else { (-holds - 1, false) }
            }
        };
        self.bounds.push(bound);
        self.bounds.extend([lhs, rhs].into_iter().filter(|side| unsigned && side.range().low < 0));
        self.assumed.insert(comparison.result(0), outcome);
    }

    /// The part `[begin, end)` of `[0, extent)` that is whole vectors of `width`, all within the interior.
    pub fn whole_vectors(&self, b: Builder, extent: Value, width: usize) -> [Value; 2] {
        let (zero, vectors) = (b.index(0), b.index(-(width as i64)));
        let (mut begin, mut end) = (zero, extent);
        for bound in &self.bounds {
            let (slope, rest) = (bound.coefficient(self.index), bound.without(self.index).build(b));
            let quotient = || b.binary("arith.floordivsi", rest, b.index(slope.abs()));
            match slope.signum() {
                1 => begin = b.maxsi(begin, b.subi(zero, quotient())),
                -1 => end = b.minsi(end, b.addi(quotient(), b.index(1))),
                _ => end = b.select(b.cmpi(Predicate::Sge, rest, zero), end, zero),
            }
        }
        let whole = b.andi(b.maxsi(extent, zero), vectors);
        let begin = b.minsi(b.andi(b.addi(begin, b.index(width as i64 - 1)), vectors), whole);
        [begin, b.maxsi(b.andi(end, vectors), begin)]
    }
}

/// Whether `op` goes into a check (`true`) or only into a choice (`false`), through Boolean ops.
fn role(op: Op, depth: u32) -> Option<bool> {
    let of_user = |used: arr_ir::Use| match used.user.name() {
        Check::NAME => Some(true),
        If::NAME | "arith.select" if used.position == 0 => Some(false),
        "arith.andi" | "arith.ori" | "arith.xori" if depth > 0 => role(used.user, depth - 1).map(|_| false),
        _ => None,
    };
    op.result(0).uses().into_iter().filter_map(of_user).max()
}
