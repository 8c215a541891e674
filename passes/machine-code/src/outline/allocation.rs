//! Destination passing: the caller allocates a kernel's results. So a small one can still go in the caller's frame, and
//! the caller sees whether an update can be in place.

use arr_dialect::{Build, Kernel};
use arr_ir::{Builder, Op, Opcode};

/// Turns a kernel that ends in an `arr.build` inside out, and gives the kernel that is left.
pub fn hoist(kernel: Kernel) -> Kernel {
    for dim in kernel.find_all(|op| op.is(Opcode::Dim).then_some(op)) {
        // The kernel need not hold an array for its extents' sake, which would keep an update from being in place.
        if !dim.operand(0).is_defined_in(*kernel) {
            dim.move_before(*kernel);
        }
    }
    let mut earlier = kernel.body().body_ops();
    let Some(build) = earlier.pop().and_then(Build::of).filter(|&build| can_hoist(kernel, build, &earlier))
    else {
        return kernel;
    };
    build.move_before(*kernel);
    let (end, results) = (build.body().terminator(), kernel.body().yielded());
    let fill = Builder::before(end).located(kernel.location());
    let body = fill.region(&[], Opcode::ArrYield, |b, _| {
        earlier.into_iter().chain(build.body().body_ops()).for_each(|op| b.take(op));
        Vec::new()
    });
    let inner = fill.op(Kernel::OPCODE).region(body).build();
    kernel.replace_with(&results);
    Kernel::of(inner).expect("just built")
}

/// Within the body of `build`, the `earlier` ops could own no array from outside, and would see its source change.
fn can_hoist(kernel: Kernel, build: Build, earlier: &[Op]) -> bool {
    let only_borrows = |op: Op| {
        let mut arrays =
            op.operands().into_iter().filter(|it| it.ty().is_tensor() && !it.is_defined_in(*kernel));
        arrays.all(|array| op.is(Opcode::Load) && Some(array) != build.source())
    };
    kernel.body().yielded().into_iter().all(|result| result.def() == Some(*build))
        && build.operands().into_iter().all(|operand| !operand.is_defined_in(*kernel))
        && earlier.iter().all(|&op| only_borrows(op) && op.descendants().into_iter().all(only_borrows))
}
