//! Inlining, so that rewriting and fusion see through calls.

use std::collections::{HashMap, HashSet};

use arr_analysis::CallGraph;
use arr_ir::func::{Call, Func};
use arr_ir::{Builder, Op};

/// A function of more ops than this is copied only to its one caller.
const SMALL: usize = 200;
/// A function stops taking copies at this many ops, so that a tree of calls cannot blow up.
const LARGE: usize = 20_000;

/// Inlines calls of functions that are not recursive, and erases the private ones that this leaves unused.
pub fn inline_calls(module: Op) {
    let calls = CallGraph::of(module);
    let mut callers = count_references(module);
    let mut inlined = HashSet::new();
    let mut sizes = HashMap::new();
    for func in calls.ours() {
        let ops = func.descendants();
        let mut size = ops.len();
        for call in ops.into_iter().filter_map(Call::of) {
            let Some(callee) = calls.callee(call).filter(|&callee| !calls.is_recursive(callee)) else {
                continue;
            };
            let only_caller = callers[callee.symbol()] == 1 && !callee.is_public();
            let fits = only_caller || sizes[&callee] <= SMALL && size < LARGE;
            if fits
                && callee.blocks().len() == 1
                && callee.attr("no_inline").or(call.attr("no_inline")).is_none()
            {
                inline(call, callee);
                size += sizes[&callee];
                inlined.insert(callee);
            }
        }
        sizes.insert(func, size);
    }
    callers = count_references(module);
    for &func in calls.callees_first().iter().rev() {
        if inlined.contains(&func)
            && !func.is_public()
            && callers.get(func.symbol()).is_none_or(|&count| count == 0)
        {
            for (name, count) in count_references(*func) {
                *callers.entry(name).or_insert(count) -= count;
            }
            func.erase();
        }
    }
}

/// Replaces `call`. JAX gives the ops of a function that it shares no place in a file, so those take the call's.
fn inline(call: Call, callee: Func) {
    let before = call.previous();
    let results = Builder::before(*call).inline(callee.body(), &call.operands());
    let copies =
        std::iter::successors(call.previous(), |op| op.previous()).take_while(|&op| Some(op) != before);
    for op in copies.flat_map(|op| op.descendants().into_iter().chain([op])) {
        if op.location().position().is_none() {
            op.set_location(call.location());
        }
    }
    call.replace_with(&results);
}

/// How often the ops within `root` name each symbol.
fn count_references(root: Op) -> HashMap<&'static str, usize> {
    let mut counts = HashMap::new();
    for op in root.descendants().into_iter().filter(|op| Func::of(*op).is_none()) {
        for name in op.attrs().into_iter().filter_map(|(_, value)| value.as_str()) {
            *counts.entry(name).or_default() += 1;
        }
    }
    counts
}
