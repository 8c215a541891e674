//! The entry point of a public function, as [`arr_runtime::abi::Entry`] describes it.

use arr_ir::func::Func;
use arr_ir::{Element, Opcode, Type};
use arr_machine::Target;
use arr_runtime::abi::entry_symbol;

use crate::function::{Emitter, lowered_types};
use crate::linkage::Linkage;
use crate::memory::{read, slot_addresses, write_slots};

pub fn emit(func: Func, target: &Target, linkage: &mut Linkage) {
    let (parameters, results) = func.signature();
    let (pointer, status) = (Type::pointer(func.context()), Type::scalar(func.context(), Element::I8));
    let callee = linkage.lowered(func.symbol()).expect("every function of ours is renamed");
    let mut emitter = Emitter::new(
        linkage,
        target,
        &entry_symbol(func.symbol()),
        &[pointer, pointer],
        status,
        &[],
        func.location(),
    );
    let (b, index) = (emitter.b, Type::scalar(func.context(), Element::Index));

    // The caller keeps its arrays, so they have no block. The slot of one of rank 0 is its storage.
    let slots = parameters.iter().map(|ty| 1 + ty.rank()).sum();
    let mut addresses = slot_addresses(b, emitter.entry.arg(1), &vec![index; slots]).into_iter();
    let mut arguments = Vec::new();
    for ty in parameters {
        let first = addresses.next().expect("a slot for each parameter");
        match ty.rank() {
            _ if !ty.is_tensor() => arguments.push(read(b, ty, first)),
            0 => arguments.extend([emitter.null(), first]),
            _ => arguments.extend([emitter.null(), read(b, pointer, first)]),
        }
        arguments.extend(addresses.by_ref().take(ty.rank()).map(|extent| read(b, index, extent)));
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
    b.op(Opcode::Return).operands(&[b.zero(status)]).build();
}
