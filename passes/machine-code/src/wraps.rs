//! `--arr-defer-index-wraps` takes the [`Wrap`] of a negative index off the hot path.
//!
//! ```mlir
//! %i = arith.select %is_negative, %from_end, %x     // and a check that %i is below %n, become
//! %j = scf.if %x_is_outside -> index { the check; scf.yield %i } else { scf.yield %x }
//! ```
//!
//! An index in range is not negative, so the one branch that the check costs anyway now serves for both, and LLVM sinks
//! the wrap into the rare arm. So it is where an index out of range is dropped. The price is a mispredicted branch where the signs are random.

use arr_analysis::{Range, Wrap};
use arr_dialect::attribute::RARE;
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::If;
use arr_ir::{Attr, Builder, Element, Mapping, Op, Opcode, Predicate, Type, Value};

use crate::scalar_ops;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-defer-index-wraps",
    summary: "Wrap a negative index only once it is found to be out of range",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    for op in scalar_ops(pass.module, |op| matches!(op.opcode(), Opcode::Check | Opcode::If)) {
        let Some([index, extent]) = position(op.operand(0)) else { continue };
        let is_small =
            op.results().is_empty() && op.descendants().iter().all(|inner| inner.blocks().is_empty());
        let Some(wrap) = Wrap::of(index, Range::of(extent)).filter(|_| is_small) else { continue };
        let b = Builder::after(op);
        let given = b.resize(wrap.given, Element::Index);
        let cold = |b: Builder| {
            b.take(op);
            vec![index]
        };
        let hot = |b: Builder| {
            let arm = If::of(op).and_then(|guard| guard.arm(true));
            arm.into_iter().for_each(|arm| _ = Mapping::of(&[index], &[given]).clone_body(b, arm, &[]));
            vec![given]
        };
        let branch = If::build(b, b.cmpi(Predicate::Uge, given, extent), cold, hot);
        branch.set_attr(RARE, Attr::unit(b.context()));
        let follows = |user: Op| user.ancestor_in(branch.block()).is_some_and(|user| branch.is_before(user));
        index.replace_where(branch.result(0), follows);
    }
    Ok(())
}

/// The index and the extent, if `condition` is that one is below the other.
fn position(condition: Value) -> Option<[Value; 2]> {
    let below = condition.def().filter(|&op| Predicate::of(op) == Some(Predicate::Ult))?;
    (below.operand(0).ty() == Type::scalar(below.context(), Element::Index))
        .then(|| [0, 1].map(|i| below.operand(i)))
}
