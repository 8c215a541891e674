//! `--arr-infer-symmetry` gives every array its most symmetric type, and the most senior access types that its
//! uses allow. `arr-inference` does the work.
//!
//! ```mlir
//! %m = arr.orient %v [0, 1] to [8] : tensor<3xf32> -> tensor<8x3xf32>
//! return %m : tensor<8x3xf32>
//! // becomes
//! %m = arr.orient %v [0, 1] to [8] : tensor<3xf32> -> tensor<8x3xf32, #arr.facts<symmetry = [ts, ns]>>
//! %r = arr.upgrade %m : tensor<8x3xf32, #arr.facts<symmetry = [ts, ns]>> -> tensor<8x3xf32>
//! return %r : tensor<8x3xf32>
//! ```
//!
//! Public signatures and `arr.downgrade` are binding, and it is an error if they cannot be met. Other dialects'
//! ops, `scf` and `func` aside, keep the types that they have. With `symmetry` disabled nothing changes.
//!
//! No value changes. The pass gives a plain type to what an op with effects makes, to a polyhedron of too many parts, and
//! to an array whose layout is stated; and it drops a range that keeps growing round a loop. `docs/types.md` has the rules.

use arr_dialect::Settings;
use arr_ir::pass::{Invocation, Outcome, Pass};

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-infer-symmetry",
    summary: "Infer the symmetry and access types of arrays, and insert coercions",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    Ok(crate::inference::infer(pass.module, &Settings::of(pass.module)?)?)
}
