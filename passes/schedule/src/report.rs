//! The remarks.

use arr_dialect::facts::Typed;
use arr_dialect::{Generate, Layout, Settings};
use arr_ir::func::Func;
use arr_ir::{Op, Value};

use crate::arrays::Arrays;
use crate::choose::Decision;

/// Says what was chosen, except in the `dropped` functions. The types are set, and conversions are not yet nests.
pub fn explain(settings: &Settings, arrays: &Arrays, decisions: &[Decision], dropped: &[Func]) {
    if !settings.remarks {
        return;
    }
    let remark = |op: Op, message: String| {
        if Func::enclosing(op).is_none_or(|func| !dropped.contains(&func)) {
            settings.remark(op, message);
        }
    };
    let layout = |array: Value| array.ty().layout().unwrap_or(Layout::RowMajor);
    for class in arrays.classes.iter().filter(|class| !class.is_inner) {
        for (&array, nest) in
            class.members.iter().filter_map(|array| Some((array, Generate::defining(*array)?)))
        {
            remark(*nest, format!("result #{} has {}", array.position(), layout(array)));
        }
    }
    for conversion in &arrays.conversions {
        let [from, to] = [conversion.operand(0), conversion.result(0)].map(layout);
        if from != to {
            remark(**conversion, format!("converted from {from} to {to}"));
        }
    }
    for decision in decisions {
        let runner_up =
            decision.runner_up.as_ref().map(|(what, time)| format!("; {what} would cost {time:.0}"));
        let message = match &decision.outcome {
            Ok(choice) => {
                format!("{choice}, at a cost of {:.0}{}", decision.time, runner_up.unwrap_or_default())
            }
            Err(reason) => format!("left scalar: {reason}"),
        };
        remark(*decision.nest, message);
    }
}
