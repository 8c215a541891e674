//! `--arr-bufferize` writes each function anew as a control-flow graph on pointers, in which
//!
//! - an array is a block of the run-time library, an address and its extents, counted as
//!   [`ownership`](crate::ownership) says;
//! - a fault is recorded in the context, and returns `true` through every caller;
//! - the body of an `arr.parallel` is a function that the run-time library shares among threads.
//!
//! ```mlir
//! func.func @f(%a: tensor<?xf32>) -> f32                        // becomes
//! func.func private @arr.f(%context: !llvm.ptr, %block: !llvm.ptr, %data: !llvm.ptr, %extent: index) -> (i1, f32)
//! ```
//!
//! These are one step because each early exit cuts across the structured loops that lifetimes are read from. It expects
//! memory ops and structured control flow, and leaves no `arr` op. A public function gains an [`entry`] point.

use arr_analysis::{CallGraph, Range};
use arr_dialect::Settings;
use arr_ir::func::Func;
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Dialect, Op, Opcode, Result};

use crate::linkage::Linkage;
use crate::{entry, function, libraries, messages};

const _: () = assert!(Range::LONGEST_AXIS == arr_runtime::abi::LONGEST_AXIS);

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-bufferize",
    summary: "Give arrays reference-counted buffers, tasks their functions, and faults a way out",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let target = arr_dialect::target::of(pass.module)?;
    arr_dialect::data_types::expect_legal(pass.module)?;
    let calls = CallGraph::of(pass.module);
    let ours = calls.ours();
    ours.iter().try_for_each(|&func| check_input(func))?;
    let mut linkage = Linkage::new(pass.module, &ours)?;
    let deep = entry::needing_deep_stack(&calls);
    for &func in &ours {
        function::lower(func, calls.is_recursive(func), &target, &mut linkage);
        if func.is_public() {
            entry::emit(func, deep.contains(&func), &target, &mut linkage);
        }
    }
    ours.into_iter().for_each(|func| func.erase());
    libraries::restore_names(pass.module);
    Settings::detach(pass.module);
    Ok(())
}

fn check_input(func: Func) -> Result {
    if func.blocks().len() > 1 {
        return Err(func
            .error(format_args!("expected one block of structured code, but got {}", func.blocks().len())));
    }
    let (parameters, results) = func.signature();
    let is_plain = |ty: &arr_ir::Type| ty.element().is_some() && (ty.is_tensor() || !ty.is_shaped());
    if let Some(other) =
        parameters.iter().chain(&results).find(|ty| (func.is_public() || ty.is_tensor()) && !is_plain(ty))
    {
        return Err(func.error(format_args!(
            "expected scalars and arrays of i1 to i64, index, f32 or f64, but got {other}"
        )));
    }
    func.descendants().into_iter().try_for_each(check_op)
}

fn check_op(op: Op) -> Result {
    let has_array = op.operands().into_iter().chain(op.results()).any(|value| value.ty().is_tensor());
    match op.opcode() {
        Opcode::Build
        | Opcode::Cast
        | Opcode::Check
        | Opcode::Dim
        | Opcode::Load
        | Opcode::Parallel
        | Opcode::Profile
        | Opcode::Reload
        | Opcode::Routine
        | Opcode::SortKeys
        | Opcode::Store => Ok(()),
        Opcode::For
        | Opcode::If
        | Opcode::While
        | Opcode::ScfYield
        | Opcode::Condition
        | Opcode::ArrYield
        | Opcode::Return => Ok(()),
        Opcode::Call => Ok(()),
        Opcode::ExecuteRegion if crate::once::is_once(op) => Ok(()),
        Opcode::Kernel => Err(op.error("cannot be lowered: run --arr-outline-kernels first")),
        _ if messages::is_on_grid(op) => Ok(()),
        Opcode::Constant if has_array => match op.attr("value").and_then(|value| value.element_bytes()) {
            Some(_) => Ok(()),
            None => Err(op.error("expected dense elements of i1 to i64, index, f32 or f64, with their data")),
        },
        _ if op.dialect() == Dialect::Arr => {
            Err(op.error("cannot be lowered: run --arr-fuse and --arr-vectorize first"))
        }
        _ if has_array || !op.regions().is_empty() => Err(op.error("cannot be compiled")),
        _ => Ok(()),
    }
}
