//! `--arr-lower-to-llvm` gives arrays their buffers and tasks their threads, and ends in the LLVM dialect.
//!
//! It expects what `--arr-vectorize` leaves. [`arithmetic`] and [`maths`] first settle what each scalar and
//! vector op means, [`prefetch`] finds the streams, and [`wraps`] takes negative indices off the usual path.
//! [`function`] then writes every function anew as a control-flow graph in which
//!
//! - an array is a block of the run-time library, an address and its extents, counted as [`ownership`] says;
//! - a fault is recorded in the context, and returns `true` through every caller;
//! - the body of an `arr.parallel` is a function that the run-time library deals out ([`tasks`]).
//!
//! Upstream's conversions do the rest. Each public function is reached through an [`entry`] point. The host's
//! functions stay as they are, unless a symbol links them with ours.

mod arithmetic;
mod control;
mod division;
mod entry;
mod function;
mod linkage;
mod maths;
mod memory;
mod messages;
mod ownership;
mod prefetch;
mod reciprocal;
mod tasks;
mod wraps;
mod x86;

use std::collections::HashSet;

use arr_analysis::{CallGraph, Range};
use arr_dialect::Settings;
use arr_ir::func::Func;
use arr_ir::pass::{Invocation, Outcome, Pass, Step};
use arr_ir::{Dialect, Op, Opcode, Result};

use crate::linkage::Linkage;

const _: () = assert!(Range::LONGEST_AXIS == arr_runtime::abi::LONGEST_AXIS);

/// The steps of this stage, in order.
pub static STEPS: &[Step] = &[Step::Pass(&PASS)];

static PASS: Pass = Pass {
    name: "arr-lower-to-llvm",
    summary: "Assign buffers and threads, and convert to the LLVM dialect",
    options: &[],
    run,
};

const CONVERSIONS: &str = "convert-scf-to-cf,convert-vector-to-llvm,convert-math-to-llvm,convert-arith-to-llvm,\
                           convert-cf-to-llvm,convert-ub-to-llvm,convert-func-to-llvm,reconcile-unrealized-casts";

fn run(pass: &Invocation) -> Outcome {
    let (settings, target) = (Settings::of(pass.module)?, arr_dialect::target::of(pass.module)?);
    let calls = CallGraph::of(pass.module);
    let ours = calls.ours();
    ours.iter().try_for_each(|&func| check_input(func))?;
    let mut hosts: HashSet<_> = pass.module.body().ops().into_iter().collect();
    hosts.retain(|&op| !Func::of(op).is_some_and(|func| ours.contains(&func)));
    let mut linkage = Linkage::new(pass.module, &ours)?;
    for &func in &ours {
        arithmetic::settle(*func, &settings, &target);
        maths::expand(*func, &target, &mut linkage);
        prefetch::mark_streams(*func, &target);
        wraps::defer(*func);
        function::lower(func, calls.is_recursive(func), &target, &mut linkage);
        if func.is_public() {
            entry::emit(func, &target, &mut linkage);
        }
    }
    ours.into_iter().for_each(|func| func.erase());
    linkage.finish();
    Settings::detach(pass.module);
    arr_transform::apart_from_host(pass.module, |op| !hosts.contains(&op), || pass.run_nested(CONVERSIONS))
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
        | Opcode::Store => Ok(()),
        Opcode::For
        | Opcode::If
        | Opcode::While
        | Opcode::ScfYield
        | Opcode::Condition
        | Opcode::ArrYield
        | Opcode::Return => Ok(()),
        Opcode::Call => Ok(()),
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
