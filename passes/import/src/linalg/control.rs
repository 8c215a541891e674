//! The `scf` ops that `scf.if` or straight-line code can stand for.

use arr_ir::scf::If;
use arr_ir::{Block, Builder, Op, Opcode, Predicate, Value};

pub fn import(op: Op) -> Option<Vec<Value>> {
    let b = Builder::before(op);
    match op.opcode() {
        Opcode::ExecuteRegion | Opcode::IndexSwitch if op.blocks().len() == 1 => {
            op.body().terminator().is(Opcode::ScfYield).then(|| b.take_body(op.body(), &[]))
        }
        Opcode::IndexSwitch => {
            // The default is region 0, and the cases follow it.
            let chosen = (1..).zip(op.ints("cases")).fold(b.index(0), |otherwise, (region, case)| {
                b.select(b.cmpi(Predicate::Eq, op.operand(0), b.index(case)), b.index(region), otherwise)
            });
            let arms: Vec<_> = (0..op.regions().len()).map(|region| op.take_region(region)).collect();
            Some(branch(b, chosen, 0, &arms))
        }
        _ => None,
    }
}

/// Runs the `chosen` one of two or more `arms`, numbered from `first`. Halving keeps the nesting shallow.
pub fn branch(b: Builder, chosen: Value, first: usize, arms: &[Block]) -> Vec<Value> {
    let half = |first, arms: &[Block]| match arms {
        [only] => *only,
        _ => b.region(&[], Opcode::ScfYield, |b, _| branch(b, chosen, first, arms)),
    };
    let (low, high) = arms.split_at(arms.len() / 2);
    let middle = first + low.len();
    let is_low = b.cmpi(Predicate::Ult, chosen, b.index(middle as i64));
    If::from_arms(b, is_low, half(first, low), half(middle, high)).results()
}
