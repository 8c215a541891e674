//! The entry point of a public function, as [`arr_runtime::abi::Entry`] describes it.

use std::collections::{HashMap, HashSet};

use arr_analysis::CallGraph;
use arr_ir::func::{Call, Func};
use arr_ir::{Attr, Element, Opcode, Type};
use arr_machine::Target;
use arr_runtime::abi::entry_symbol;

use crate::emitter::{Emitter, lowered_types};
use crate::linkage::Linkage;
use crate::memory::{read, slot_addresses, write_slots};

/// An ordinary stack has room for this many frames that are full of arrays, each with its tasks', twice over.
const ORDINARY_DEPTH: usize = 8;

/// The functions whose calls recurse, or nest too far for an ordinary stack.
pub fn needing_deep_stack(calls: &CallGraph) -> HashSet<Func> {
    let mut depths = HashMap::<Func, usize>::new();
    for &func in calls.callees_first() {
        let callees = func.find_all(Call::of).into_iter().filter_map(|call| calls.callee(call));
        // A callee that has no depth yet is in a cycle with its caller.
        let deepest = callees.map(|callee| depths.get(&callee).copied().unwrap_or(ORDINARY_DEPTH)).max();
        depths.insert(func, 1 + deepest.unwrap_or(0));
    }
    depths.into_iter().filter_map(|(func, depth)| (depth > ORDINARY_DEPTH).then_some(func)).collect()
}

pub fn emit(func: Func, needs_deep_stack: bool, target: &Target, linkage: &mut Linkage) {
    let symbol = entry_symbol(func.symbol());
    if !needs_deep_stack {
        return pass_slots(func, start(func, &symbol, target, linkage));
    }
    let inner = linkage.fresh("arr.deep");
    pass_slots(func, start(func, &inner, target, linkage));
    let Emitter { b, entry, linkage, .. } = start(func, &symbol, target, linkage);
    let (context, status) = (func.context(), b.ty(Element::I8));
    let ty = Type::function(context, &[Type::pointer(context); 3], &[status]);
    let inner = b.op(Opcode::FuncConstant).attr("value", Attr::symbol(context, &inner)).value(ty);
    let failed =
        linkage.call(b, "arr_on_deep_stack", &[entry.arg(0), inner, entry.arg(1), entry.arg(2)], &[status]);
    b.op(Opcode::Return).operands(&failed).build();
}

/// Starts a function with the type of an entry point.
fn start<'a>(func: Func, name: &str, target: &'a Target, linkage: &'a mut Linkage) -> Emitter<'a> {
    let (pointer, status) = (Type::pointer(func.context()), Type::scalar(func.context(), Element::I8));
    Emitter::new(linkage, target, name, &[pointer, pointer], status, &[], func.location())
}

/// Calls `func` on the slots of its arguments, and fills those of its results.
fn pass_slots(func: Func, mut emitter: Emitter) {
    let (parameters, results) = func.signature();
    let callee = emitter.linkage.lowered(func.symbol()).expect("every function of ours is renamed");
    let (b, index) = (emitter.b, Type::scalar(func.context(), Element::Index));

    // The slot of an array of rank 0 is its storage.
    let slots = parameters.iter().map(|ty| if ty.rank() == 0 { 1 } else { 2 + ty.rank() }).sum();
    let mut addresses = slot_addresses(b, emitter.entry.arg(1), &vec![index; slots]).into_iter();
    let mut arguments = Vec::new();
    for ty in parameters {
        match ty.rank() {
            0 if ty.is_tensor() => arguments.extend([emitter.null()].into_iter().chain(addresses.next())),
            _ => arguments
                .extend(lowered_types(&[ty]).into_iter().zip(&mut addresses).map(|(ty, at)| read(b, ty, at))),
        }
    }

    let returned = emitter.call_lowered(&callee, &arguments, &results);
    let (b, mut rest, mut words) = (emitter.b, &returned[..], Vec::new());
    for ty in results {
        match rest.split_off(..lowered_types(&[ty]).len()).expect("a value for each part") {
            &[block, data] => {
                words.push(read(b, ty.element_type(), data));
                emitter.linkage.call(b, "arr_release", &[emitter.context, block], &[]);
            }
            parts => words.extend(parts),
        }
    }
    write_slots(b, emitter.entry.arg(2), &words);
    b.op(Opcode::Return).operands(&[b.zero(b.ty(Element::I8))]).build();
}
