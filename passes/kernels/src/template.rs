//! Copies of the functions that vector code may reach, from which their instances are written.
//!
//! Their callers have the lanes and the threads. So they are made before anything is blocked or cut into chunks, which
//! would store arrays whose extents may differ from lane to lane.

use std::collections::BTreeMap;

use arr_analysis::CallGraph;
use arr_analysis::legality::has_lanes;
use arr_dialect::Nest;
use arr_ir::func::{Call, Func};
use arr_ir::{Attr, Builder, Mapping, Op};

const MARK: &str = "arr.template";

/// By the name of the function, which its template shares until it is erased.
pub type Templates = BTreeMap<&'static str, Func>;

pub fn make_all(functions: &[Func], calls: &CallGraph) -> Templates {
    let mut callers: Vec<Op> =
        functions.iter().flat_map(|func| func.descendants()).filter(|&op| has_lanes(op)).collect();
    let mut templates = Templates::new();
    while let Some(caller) = callers.pop() {
        for callee in caller.find_all(|op| calls.callee(Call::of(op)?)) {
            templates.entry(callee.symbol()).or_insert_with(|| {
                callers.push(*callee);
                make(callee)
            });
        }
    }
    templates
}

fn make(func: Func) -> Func {
    let copy = Mapping::default().clone_op(Builder::after(*func), *func);
    copy.set_attr(MARK, Attr::unit(copy.context()));
    for nest in copy.find_all(Nest::of) {
        nest.set_lanes(None);
        nest.set_jam(None);
    }
    Func::of(copy).expect("a copy of a function")
}

pub fn is_template(op: Op) -> bool {
    op.attr(MARK).is_some()
}
