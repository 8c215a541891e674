//! `--arr-copy-callees` copies the functions that vector code may reach. Their instances are written from these
//! *templates*, which have no schedule.
//!
//! The callers have the lanes and the threads. So the copies are made before anything is blocked or cut into chunks, which
//! would store arrays whose extents may differ from lane to lane.

use std::collections::{BTreeMap, HashSet};

use arr_analysis::CallGraph;
use arr_analysis::legality::has_lanes;
use arr_dialect::attribute::TEMPLATE;
use arr_dialect::{Schedule, Scheduled};
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Attr, Builder, Mapping, Op};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-copy-callees",
    summary: "Keep a copy with no schedule of each function that vector code calls",
    options: &[],
    run,
};

/// By the name of the function that each is a copy of.
pub type Templates = BTreeMap<&'static str, Func>;

/// The templates among `functions`.
pub fn templates(functions: &[Func]) -> Templates {
    functions.iter().filter_map(|&func| Some((func.attr(TEMPLATE)?.as_str()?, func))).collect()
}

fn run(pass: &Invocation) -> Outcome {
    let (calls, mut symbols) = (CallGraph::of(pass.module), Symbols::of(pass.module));
    let ours = calls.ours();
    let mut callers: Vec<Op> =
        ours.iter().flat_map(|func| func.descendants()).filter(|&op| has_lanes(op)).collect();
    let mut copied: HashSet<_> = templates(&ours).into_keys().collect();
    while let Some(caller) = callers.pop() {
        for callee in caller.find_all(|op| calls.callee(Call::of(op)?)) {
            if copied.insert(callee.symbol()) {
                callers.push(*callee);
                copy(callee, &symbols.fresh(&format!("{}_template", callee.symbol())));
            }
        }
    }
    Ok(())
}

fn copy(func: Func, name: &str) {
    let copy = Mapping::default().clone_op(Builder::after(*func), *func);
    for (key, text) in [("sym_name", name), ("sym_visibility", "private"), (TEMPLATE, func.symbol())] {
        copy.set_attr(key, Attr::string(copy.context(), text));
    }
    // Short folds are worth unrolling in lanes too.
    for op in copy.descendants().into_iter().filter(Op::states_schedule) {
        op.set_schedule(&Schedule { unroll: op.schedule().unroll, ..Schedule::default() });
    }
}
