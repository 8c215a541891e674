//! Leaves stated layouts only on signatures, on constants and on the results of `arr.relayout`, from where they
//! go only into another `arr.relayout`, a call or a return. All other ops then see plain types.
//!
//! ```mlir
//! %a = arr.generate ... -> !blocked                          // becomes
//! %plain = arr.generate ... -> tensor<?x3xf32>
//! %pinned = arr.relayout %plain : tensor<?x3xf32> -> !blocked
//! %a = arr.relayout %pinned : !blocked -> tensor<?x3xf32>
//! ```

use arr_dialect::Relayout;
use arr_dialect::facts::Typed;
use arr_ir::func::Func;
use arr_ir::{Builder, Op, Opcode, Type, Use, Value};

pub fn pin(module: Op) {
    let defined = module.descendants().into_iter().flat_map(Op::defined);
    for array in defined.filter(|value| value.ty().layout().is_some()).collect::<Vec<_>>() {
        isolate(array);
    }
}

fn isolate(array: Value) {
    let (stated, b) = (array.ty(), Builder::after_value(array));
    let is_parameter = array.binder().and_then(Func::of).is_some_and(|func| func.body() == array.block());
    let keeps_type = is_parameter
        || array
            .def()
            .is_some_and(|op| matches!(op.opcode(), Opcode::Call | Opcode::Relayout | Opcode::Constant));
    let mut uses = array.uses();
    let mut pinned = array;
    if !keeps_type {
        array.set_type(stated.with_layout(None));
        pinned = convert(b, array, stated);
    }
    for Use { user, position } in uses.extract_if(.., |used| takes_layout(used.user)) {
        user.set_operand(position, pinned);
    }
    if !uses.is_empty() {
        let plain = convert(b, pinned, stated.with_layout(None));
        uses.into_iter().for_each(|Use { user, position }| user.set_operand(position, plain));
    }
}

fn takes_layout(user: Op) -> bool {
    matches!(user.opcode(), Opcode::Call | Opcode::Relayout | Opcode::Return)
}

fn convert(b: Builder, array: Value, ty: Type) -> Value {
    Relayout::build(b, array, ty).result(0)
}
