//! `--arr-defer-index-wraps` takes the [`Wrap`] of a negative index off the hot path.
//!
//! ```mlir
//! %i = arith.select %is_negative, %from_end, %x     // and a check that %i is below %n, become
//! %j = scf.if %x_is_outside -> index { the check; scf.yield %i } else { scf.yield %x }
//! ```
//!
//! An index in range is not negative, so the one branch that the check costs anyway now serves for both, and LLVM sinks
//! the wrap into the rare arm. The price is a mispredicted branch where the signs are random.

use arr_analysis::{Range, Wrap};
use arr_dialect::Check;
use arr_dialect::attribute::RARE;
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::If;
use arr_ir::{Attr, Builder, Element, Op, Predicate, Value};

use crate::scalar_ops;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-defer-index-wraps",
    summary: "Wrap a negative index only after its bounds check has failed",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    for check in scalar_ops(pass.module, |op| op.is(Check::OPCODE)).into_iter().filter_map(Check::of) {
        let Some([index, extent]) = checked_position(check) else { continue };
        let Some(wrap) = Wrap::of(index, Range::of(extent)) else { continue };
        let b = Builder::after(*check);
        let given = b.resize(wrap.given, Element::Index);
        let cold = |b: Builder| {
            b.take(*check);
            vec![index]
        };
        let branch = If::build(b, b.cmpi(Predicate::Uge, given, extent), cold, |_| vec![given]);
        branch.set_attr(RARE, Attr::unit(b.context()));
        let follows = |user: Op| user.ancestor_in(branch.block()).is_some_and(|user| branch.is_before(user));
        index.replace_where(branch.result(0), follows);
    }
    Ok(())
}

/// The index and the extent, if `check` is that one is below the other.
fn checked_position(check: Check) -> Option<[Value; 2]> {
    let below = check.condition().def().filter(|&op| Predicate::of(op) == Some(Predicate::Ult))?;
    (below.operand(0).ty().element() == Some(Element::Index)).then(|| [0, 1].map(|i| below.operand(i)))
}
