//! The definition of the language: an interpreter that shares no code with code generation.
//!
//! It runs the skeletons, the index-space ops and the common ops of `arr`, scalar `arith` and `math`, array
//! constants, `scf.for`, `if` and `while`, and calls. Encodings, `lanes`, `jam`, flags and settings change no
//! value: every check is made, every rounding is kept, and every reduction runs in row-major order. Every array is
//! checked to have the symmetry that its type states.
//!
//! `decode` turns each op into a closure once, `machine` runs the closures, and `ops` says what they do.

mod decode;
mod fault;
mod machine;
mod ops;
mod symmetry;
mod tensor;
mod value;

use arr_array::Array;
use arr_ir::func::Func;

use crate::value::{Value, Values};

/// How deep calls may nest.
const MAX_CALL_DEPTH: usize = 100_000;

/// How the error starts when an `arr.extract` that is marked `in_bounds` is not.
pub const BROKEN_PROMISE: &str = "the promise 'in_bounds' is broken";

/// Calls `entry`, a function of a verified module. A scalar is passed and returned as an array of rank 0.
///
/// The caller checks that `inputs` have the parameters' types. An op that cannot be interpreted is an error
/// even where the run would not reach it.
pub fn interpret(entry: Func, inputs: &[Array]) -> arr_ir::Result<Vec<Array>> {
    let functions = decode::reachable_from(entry)?;
    let parameters = entry.signature().0;
    let arguments = parameters.iter().zip(inputs).map(|(&ty, input)| Value::from_host(ty, input));
    let results = arguments
        .collect::<fault::Result<Values>>()
        .and_then(|arguments| machine::start(&functions, arguments))
        .map_err(|fault| fault.into_error(entry.location()))?;
    let exit = entry.body().terminator().location();
    results.into_iter().map(|result| result.into_host().map_err(|fault| fault.into_error(exit))).collect()
}

/// Runs `work` with room on the stack for one more level of calls or regions.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    const RESERVE: usize = 256 << 10;
    const SEGMENT: usize = 8 << 20;
    stacker::maybe_grow(RESERVE, SEGMENT, work)
}
