//! `--arr-apply-float-mode` moves the freedom that `fp` grants onto each op, as the `fastmath` flags that LLVM gets.
//!
//! ```mlir
//! %s = arith.addf %x, %y : f32                        // with fp = "contract", becomes
//! %s = arith.addf %x, %y fastmath<contract> : f32
//! ```
//!
//! With `arcp` or `afn` LLVM would estimate reciprocals in a way that turns infinities into NaN, so it gets neither,
//! and `arcp` is spent here, on [`reciprocal`]. An op that is marked exact or shared is denied the flags that would change its
//! rounding. The module is then strict: what later passes write must keep every rounding.

use arr_analysis::effects;
use arr_dialect::attribute::{EXACT, SHARED};
use arr_dialect::{FloatMode, Settings};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Attr, FastMath};

use crate::{reciprocal, scalar_ops};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-apply-float-mode",
    summary: "Give each op the fastmath flags that the mode allows, and estimate reciprocal roots",
    options: &[],
    run,
};

const FLAGS: [FastMath; 5] =
    [FastMath::Reassoc, FastMath::NNan, FastMath::NInf, FastMath::Nsz, FastMath::Contract];

fn run(pass: &Invocation) -> Outcome {
    let (mut settings, target) = (Settings::of(pass.module)?, arr_dialect::target::of(pass.module)?);
    for op in scalar_ops(pass.module, |op| effects::is_primitive(op) && op.attr("fastmath").is_some()) {
        if let Some(estimate) = reciprocal::estimate(op, &settings, &target) {
            op.replace_with(&[estimate]);
        } else {
            let (is_exact, is_shared) = (op.attr(EXACT).is_some(), op.attr(SHARED).is_some());
            let is_denied = |flag: FastMath| match flag {
                FastMath::Reassoc => is_exact,
                FastMath::Contract => is_exact || is_shared,
                _ => false,
            };
            let flags = FLAGS.into_iter().filter(|&flag| settings.allows(op, flag) && !is_denied(flag));
            [EXACT, SHARED].into_iter().for_each(|name| op.remove_attr(name));
            op.set_attr("fastmath", Attr::fastmath(op.context(), flags));
        }
    }
    settings.fp = FloatMode::Strict;
    settings.attach(pass.module);
    Ok(())
}
