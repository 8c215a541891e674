//! Loops, branches and calls.

use std::iter::once;

use arr_array::Scalar;
use arr_dialect::Kernel;
use arr_dialect::fault::STEP_NOT_POSITIVE;
use arr_ir::func::Call;
use arr_ir::scf::{For, If, While};

use super::{Decoded, action};
use crate::decode::Site;
use crate::fault::require;
use crate::value::{Number, Values, element_of, integer};

pub fn for_loop(site: &mut Site, op: For) -> Decoded {
    let (bounds, inits) = (op.bounds().map(|bound| site.slot(bound)), site.handover(&op.inits()));
    let (element, body) = (element_of(op.induction().ty()), site.repeated(op.body())?);
    // Counting in a wider type ends the loop where the induction variable would wrap.
    let widen: fn(Scalar) -> i128 =
        if op.is_unsigned() { |bound| bound.unsigned().into() } else { |bound| bound.signed().into() };
    action(move |frame| {
        let [mut at, upper, step] = bounds.map(|bound| widen(frame[bound].scalar()));
        require(step > 0, STEP_NOT_POSITIVE, &[step as i64])?;
        let mut carried = frame.hand_over(&inits);
        while at < upper {
            carried = frame.run(&body, once(integer(element, at as i64).into()).chain(carried))?;
            at += step;
        }
        Ok(carried)
    })
}

pub fn while_loop(site: &mut Site, op: While) -> Decoded {
    let inits = site.handover(&op.operands());
    let (before, after) = (site.repeated(op.before())?, site.repeated(op.after())?);
    action(move |frame| {
        let mut carried = frame.hand_over(&inits);
        loop {
            let mut forwarded = frame.run(&before, carried)?;
            if !forwarded.remove(0).scalar().is_true() {
                return Ok(forwarded);
            }
            carried = frame.run(&after, forwarded)?;
        }
    })
}

pub fn branch(site: &mut Site, op: If) -> Decoded {
    let condition = site.slot(op.condition());
    let mut arm = |taken| op.arm(taken).map(|block| site.branch(block)).transpose();
    let (then, otherwise) = (arm(true)?, arm(false)?);
    action(move |frame| match if frame[condition].scalar().is_true() { &then } else { &otherwise } {
        Some(arm) => frame.run(arm, []),
        None => Ok(Values::new()),
    })
}

pub fn kernel(site: &mut Site, op: Kernel) -> Decoded {
    let body = site.branch(op.body())?;
    action(move |frame| frame.run(&body, []))
}

pub fn call(site: &mut Site, op: Call) -> Decoded {
    let (callee, arguments) = (site.function(op.callee())?, site.handover(&op.operands()));
    action(move |frame| {
        let arguments = frame.hand_over(&arguments);
        frame.call(callee, arguments)
    })
}
