//! `--arr-outline-kernels` makes each `arr.kernel` a function with explicit operands.
//!
//! ```mlir
//! %r = arr.kernel -> tensor<8xf32> with () {                    // becomes
//!   %b = arr.build -> tensor<8xf32> with (%out: memref<?xf32>) { ... %a ... }
//!   arr.yield %b : tensor<8xf32>
//! }
//! %r = arr.build -> tensor<8xf32> with (%out: memref<?xf32>) { func.call @main.kernel_12(%a, %out) ... }
//! func.func private @main.kernel_12(%a: tensor<8xf32>, %out: memref<?xf32>) attributes {arr.kernel} { ... }
//! ```
//!
//! It comes after vectorisation so that no pass of that stage loses a fact about an operand. The caller allocates the results where it
//! can ([`allocation`]), and the function repeats the index arithmetic that it needs ([`operands`]). Its name has its
//! kernel's line.

mod allocation;
mod operands;

use arr_dialect::Kernel;
use arr_dialect::attribute::KERNEL;
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Attr, Builder, Opcode, Value};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-outline-kernels",
    summary: "Make each kernel a function with explicit operands",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let mut symbols = Symbols::of(pass.module);
    for caller in Func::all(pass.module) {
        for kernel in caller.find_all(Kernel::of) {
            // A value of another dialect's type may mean something else to a function of ours.
            let is_ours = |value: Value| value.ty().element().is_some() && !value.ty().is_buffer();
            if !kernel.captures().into_iter().all(is_ours) {
                kernel.dissolve();
                continue;
            }
            let kernel = allocation::hoist(kernel);
            let operands = operands::isolate(kernel);
            let callee = define(kernel, caller, &mut symbols);
            let call =
                Call::build(Builder::before(*kernel), callee.symbol(), &operands, &kernel.result_types());
            kernel.replace_with(&call.results());
        }
    }
    Ok(())
}

/// A function that takes over the body of the isolated `kernel`.
fn define(kernel: Kernel, caller: Func, symbols: &mut Symbols) -> Func {
    let line = kernel.location().position().map_or(0, |position| position.line);
    let name = symbols.fresh(&format!("{}.kernel_{line}", caller.symbol()));
    let body = kernel.take_region(0);
    let end = body.terminator();
    Builder::before(end).op(Opcode::Return).operands(&end.operands()).build();
    end.erase();
    let b = Builder::before(*caller).located(kernel.location());
    let func = Func::build_private(b, &name, body, &kernel.result_types());
    func.set_attr(KERNEL, Attr::unit(func.context()));
    func
}
