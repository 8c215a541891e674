//! `--arr-legalize-elements` leaves only the elements in which arrays are stored, so that no later pass needs to know of
//! any other.
//!
//! | Element | Becomes |
//! |---|---|
//! | Unsigned | Signless ([`signs`]) |
//! | `f16`, `bf16` | Its bits, with each op done in `f32` ([`half`]) |
//! | Complex | Two values, of which the callers of a public function see one, with a last axis of 2 ([`complex`]) |
//!
//! It expects no `linalg` or `tensor` op. A public function keeps its old types in `arr.data_types`. The host's functions
//! and ops keep theirs, with a conversion where they meet ours.

mod complex;
mod half;
mod signs;
mod sums;

use std::collections::HashSet;

use arr_analysis::CallGraph;
use arr_dialect::{FloatMode, Settings, data_types};
use arr_ir::func::{Call, Func};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{DataType, Dialect, Op};

pub use self::signs::erase_signs;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-legalize-elements",
    summary: "Store 16-bit floats, complex numbers and unsigned integers as other elements",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let (module, is_strict) = (pass.module, Settings::of(pass.module)?.fp == FloatMode::Strict);
    erase_signs(module);
    let calls = CallGraph::of(module);
    let (ours, mut types) = (calls.ours(), HashSet::new());
    for op in ours.iter().flat_map(|func| func.descendants().into_iter().chain([**func])) {
        types.extend(op.defined().into_iter().map(|value| value.ty().element_type()));
    }
    let has = |wanted: fn(DataType) -> bool| types.iter().filter_map(|ty| ty.data_type()).any(wanted);
    let (has_halves, has_complex) = (has(|it| it.as_half().is_some()), has(DataType::is_complex));
    ours.iter().copied().for_each(data_types::record);
    if has_halves {
        ours.iter().for_each(|&func| half::legalize(func, &calls, is_strict));
    }
    if has_complex {
        let is_ours = |op: Op| Func::of(op).is_some_and(|func| ours.contains(&func));
        arr_transform::apart_from_host(module, is_ours, || pass.run_nested("convert-complex-to-standard"))?;
        complex::legalize(&ours, &calls)?;
    }
    Ok(())
}

/// Whether `op` only passes its values on, or is arithmetic, so that their types are ours to change.
fn is_ours(op: Op, calls: &CallGraph) -> bool {
    match op.dialect() {
        Dialect::Func => Call::of(op).is_none_or(|call| calls.callee(call).is_some()),
        Dialect::Arith | Dialect::Math => {
            op.operands().iter().chain(&op.results()).all(|it| it.ty().lanes().is_none())
        }
        dialect => matches!(dialect, Dialect::Arr | Dialect::Scf),
    }
}
