//! `--arr-defer-index-wraps` takes the [`Wrap`] of a negative index off the hot path.
//!
//! ```mlir
//! %i = arith.select %is_negative, %from_end, %x     // and a check that %i is below %n, become
//! %j = scf.if %x_is_outside -> index { the check; scf.yield %i } else { scf.yield %x }
//! ```
//!
//! An index in range is not negative, so the one branch that the check costs anyway now serves for both, and LLVM sinks
//! the wrap into the rare arm. So it is where an index out of range is dropped or clamped. The price is a mispredicted branch where the signs are random.

use arr_analysis::{Range, Wrap};
use arr_dialect::Check;
use arr_dialect::attribute::RARE;
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::If;
use arr_ir::{Attr, Builder, Element, Op, Opcode, Predicate, Type, Value};

use crate::scalar_ops;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-defer-index-wraps",
    summary: "Wrap a negative index only once it is found to be out of range",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    for check in scalar_ops(pass.module, |op| op.is(Check::OPCODE)).into_iter().filter_map(Check::of) {
        if let Some([index, extent]) = position(check.condition()) {
            defer(Builder::after(*check), [index, index, extent], |b| b.take(*check));
        }
    }
    for test in scalar_ops(pass.module, |op| op.is(Opcode::CmpI)) {
        let is_guard = test.result(0).users().iter().any(|user| user.is(Opcode::If));
        if let Some([index, extent]) = position(test.result(0)).filter(|_| is_guard) {
            defer(Builder::before(test), [index, index, extent], |_| ());
        }
    }
    for clamp in scalar_ops(pass.module, |op| op.is(Opcode::MaxSI) && op.operand(1).as_int() == Some(0)) {
        let below = clamp.operand(0).defined_by(Opcode::MinSI);
        if let Some(below) = below.filter(|it| {
            it.result(0).ty().element() == Some(Element::Index) && !it.result(0).ty().is_shaped()
        }) {
            let b = Builder::after(clamp);
            defer(b, [clamp.result(0), below.operand(0), b.addi(below.operand(1), b.index(1))], |_| ());
        }
    }
    Ok(())
}

/// From here on, `index` is what `wrapped` was given wherever that is below `extent`. Elsewhere `cold` runs.
fn defer(b: Builder, [index, wrapped, extent]: [Value; 3], cold: impl FnOnce(Builder)) {
    let Some(wrap) = Wrap::of(wrapped, Range::of(extent)) else { return };
    let given = b.resize(wrap.given, Element::Index);
    let outside = |b: Builder| {
        cold(b);
        vec![index]
    };
    let branch = If::build(b, b.cmpi(Predicate::Uge, given, extent), outside, |_| vec![given]);
    branch.set_attr(RARE, Attr::unit(b.context()));
    let follows = |user: Op| user.ancestor_in(branch.block()).is_some_and(|user| branch.is_before(user));
    index.replace_where(branch.result(0), follows);
}

/// The index and the extent, if `condition` is that one is below the other.
fn position(condition: Value) -> Option<[Value; 2]> {
    let below = condition.def().filter(|&op| Predicate::of(op) == Some(Predicate::Ult))?;
    (below.operand(0).ty() == Type::scalar(below.context(), Element::Index))
        .then(|| [0, 1].map(|i| below.operand(i)))
}
