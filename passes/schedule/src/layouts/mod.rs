//! Layout inference.
//!
//! [`arrays`] finds the arrays that must share a layout, and [`search`] varies those layouts. Then [`convert`] writes the
//! types and the conversions, and [`instances`] leaves a function for each signature.

mod arrays;
mod convert;
mod flows;
mod instances;
mod search;

use arr_analysis::CallGraph;
use arr_dialect::facts::Typed;
use arr_dialect::{Generate, Layout, Settings};
use arr_ir::func::Func;
use arr_ir::{Op, Value};
use arr_machine::Search;

use self::arrays::Arrays;
use self::instances::Instances;

/// Gives each array its layout, and returns the blocked ones that the user stated. Only if `varies` is any chosen.
pub fn choose(module: Op, search: Search, varies: bool, settings: &Settings) -> Vec<Layout> {
    let instances = if varies { Instances::for_each_call(module) } else { Instances::default() };
    let calls = CallGraph::of(module);
    flows::allow_conversions(module, &calls);
    let arrays = Arrays::of(module, &calls);
    convert::set_types(&arrays, &search::cheapest(search, &arrays, &calls, varies), &calls);
    let dropped = instances.redundant(&calls);
    if settings.explains() {
        explain(settings, &arrays, &dropped);
    }
    convert::write_conversions(&arrays);
    dropped.into_iter().for_each(|func| func.erase());
    arrays
        .classes
        .iter()
        .filter_map(|class| class.fixed)
        .filter(|&layout| layout != Layout::RowMajor)
        .collect()
}

/// Says what was chosen, except in the `dropped` functions.
fn explain(settings: &Settings, arrays: &Arrays, dropped: &[Func]) {
    let remark = |op: Op, message: String| {
        if Func::enclosing(op).is_none_or(|func| !dropped.contains(&func)) {
            settings.remark(op, message);
        }
    };
    let layout = |array: Value| array.ty().layout().unwrap_or(Layout::RowMajor);
    for &array in arrays.classes.iter().filter(|class| !class.is_inner).flat_map(|class| &class.members) {
        if let Some(nest) = Generate::defining(array) {
            remark(*nest, format!("result #{} has {}", array.position(), layout(array)));
        }
    }
    for conversion in &arrays.conversions {
        let [from, to] = [conversion.operand(0), conversion.result(0)].map(layout);
        if from != to {
            remark(**conversion, format!("converted from {from} to {to}"));
        }
    }
}
