//! A development build catches the use of an erased op's handles.

#![cfg(debug_assertions)]

use std::panic::{AssertUnwindSafe, catch_unwind};

use arr_ir::Op;
use melior::Context;
use melior::ir::Module;

#[test]
fn handles_into_an_erased_op_are_refused() {
    let context = Context::new();
    context.set_allow_unregistered_dialects(true);
    let text =
        r#""test.outer"() ({ %x = "test.inner"() : () -> i32 }) : () -> ()  "test.other"() : () -> ()"#;
    let module = Module::parse(&context, text).unwrap();
    let [outer, other] = Op::of_module(&module).body().ops()[..] else { panic!("two ops") };
    let (block, inner) = (outer.body(), outer.body().terminator());
    let value = inner.result(0);
    outer.erase();

    let refusal =
        |ask: &dyn Fn()| *catch_unwind(AssertUnwindSafe(ask)).unwrap_err().downcast::<&str>().unwrap();
    assert_eq!(refusal(&|| _ = outer.opcode()), "this Op has been erased");
    assert_eq!(refusal(&|| _ = inner.parent()), "this Op has been erased");
    assert_eq!(refusal(&|| _ = block.args()), "this Block has been erased");
    assert_eq!(refusal(&|| _ = value.ty()), "this Value has been erased");
    assert_eq!(Op::of_module(&module).body().ops(), [other]);
}
