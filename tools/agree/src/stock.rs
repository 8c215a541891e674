//! A second oracle for imported programs: upstream's own lowering of `linalg` and `tensor`, run by upstream's JIT.
//!
//! It checks nothing at run time, so it may only be given inputs on which the interpreter has not faulted.

use arr::{Array, ArrayType, Error, Position, Program, Result, Scalar, Signature};
use arr_ir::{Attr, Dialect, Op, Opcode};
use melior::ExecutionEngine;

use crate::compare::index_of;

/// Leaves few calls, and each structured op as a `linalg.generic`, with its body folded.
const PREPARATION: &str = "\
    inline{default-pipeline=cse},symbol-dce,func.func(linalg-generalize-named-ops,convert-elementwise-to-linalg)";

/// Bufferisation always copies, since its analysis writes in place over an array that an `scf.index_switch` still needs.
/// `arith-expand` is left out, since its maximum takes -0 and +0 to be equal.
const LOWERING: &str = "\
    one-shot-bufferize{bufferize-function-boundaries allow-return-allocs-from-loops copy-before-write \
                       function-boundary-type-conversion=identity-layout-map},\
    convert-bufferization-to-memref,convert-linalg-to-loops,scf-forall-to-for,expand-strided-metadata,\
    lower-affine,convert-math-to-funcs,convert-scf-to-cf,convert-math-to-llvm,convert-math-to-libm,convert-index-to-llvm,\
    finalize-memref-to-llvm,convert-arith-to-llvm,convert-cf-to-llvm,convert-ub-to-llvm,convert-func-to-llvm,\
    reconcile-unrealized-casts";

/// It has `memrefCopy`. MLIR reads the path up to a NUL, which `melior` does not add.
const SUPPORT: &str = concat!(env!("MLIR_SYS_220_PREFIX"), "/lib/libmlir_c_runner_utils.so\0");

/// A program as stock MLIR compiles it.
pub struct Stock {
    engine: ExecutionEngine,
    /// Whether each parameter and each result of each public function is an array, even one of rank 0.
    signatures: Vec<(Signature, [Vec<bool>; 2])>,
}

impl Stock {
    /// Compiles `program`, which must be as it was parsed.
    pub fn compile(mut program: Program) -> Result<Self> {
        let mut signatures = Vec::new();
        for function in crate::public_functions(&program) {
            let arrays = <[_; 2]>::from(function.signature())
                .map(|types| types.iter().map(|ty| ty.is_tensor()).collect());
            signatures.push((program.signature(function.symbol())?.clone(), arrays));
        }
        let start = &signatures[0].0.position;
        // Upstream negates its dividend, which overflows for the least index. So does the folder, which any pass may call.
        refuse(&program, start, |op| op.is(Opcode::IndexCeilDivS))?;
        lower(&mut program, PREPARATION)?;
        refuse(&program, start, is_mishandled)?;
        lower(&mut program, LOWERING)?;
        refuse(&program, start, |op| op.dialect() != Dialect::Llvm)?;
        let engine =
            ExecutionEngine::new(program.module(), 0, &[&SUPPORT[..SUPPORT.len() - 1]], false, false);
        Ok(Self { engine, signatures })
    }

    /// Calls the public function `entry`. What it allocates is never freed.
    pub(crate) fn run(&self, entry: &str, inputs: &[Array]) -> Result<Vec<Array>> {
        let (signature, [takes_array, gives_array]) = self
            .signatures
            .iter()
            .find(|known| known.0.name == entry)
            .expect("every public function is listed");
        let failure = |problem: &dyn std::fmt::Display| Error::new(signature.position.clone(), problem);
        let copy = |input: &Array| Array::from_bytes(input.element(), input.shape(), input.bytes());
        let mut inputs: Vec<_> =
            inputs.iter().map(copy).collect::<std::result::Result<_, _>>().map_err(|e| failure(&e))?;
        let mut words: Vec<_> =
            inputs.iter_mut().zip(takes_array).flat_map(|(input, &array)| pack(input, array)).collect();
        let mut returned = vec![0u64; signature.results.iter().map(|ty| 3 + 2 * ty.shape.len()).sum()];
        let mut pointers: Vec<*mut ()> =
            words.iter_mut().map(|word| std::ptr::from_mut(word).cast()).collect();
        pointers.push(returned.as_mut_ptr().cast());
        // The engine wraps each function in one that takes a list of pointers.
        let address = self.engine.lookup(&format!("_mlir_{entry}"));
        if address.is_null() {
            return Err(failure(&"stock MLIR cannot link this"));
        }
        // SAFETY: there is a pointer to each word of each argument, and one to room for the results.
        unsafe {
            std::mem::transmute::<*mut (), extern "C" fn(*mut *mut ())>(address)(pointers.as_mut_ptr())
        };

        let bytes: Vec<_> = returned.iter().flat_map(|word| word.to_le_bytes()).collect();
        let mut fields = Fields { bytes: &bytes, offset: 0 };
        let results = signature.results.iter().zip(gives_array);
        // SAFETY: the function has returned values of these types.
        results
            .map(|(ty, &array)| unsafe { fields.unpack(ty, array) }.map_err(|error| failure(&error)))
            .collect()
    }
}

/// Whether upstream's bufferisation, when it always copies, goes wrong on `op`.
fn is_mishandled(op: Op) -> bool {
    if op.is(Opcode::Call) {
        // It reads stray memory, and may hang.
        return [op.operands(), op.results()].concat().iter().any(|value| value.ty().is_tensor());
    }
    let Some(maps) = op.is(Opcode::Generic).then(|| op.indexing_maps()).flatten() else { return false };
    let loops = op.attr("iterator_types").and_then(Attr::as_list).map_or(0, |kinds| kinds.len());
    let outputs = op.results().into_iter().rev().zip(op.body().args().into_iter().rev());
    outputs.zip(maps.iter().rev()).any(|((output, old), map)| {
        let is_sum = |axis: usize| map[axis].as_input().is_none();
        // It takes a dynamic extent that is written at `i + j` to be the sum of theirs.
        let is_too_long = (0..map.len()).any(|axis| is_sum(axis) && output.ty().shape()[axis].is_none());
        // It drops start values that the body does not read, though an empty reduction leaves them.
        let loses_start = !old.is_used() && map.len() < loops;
        is_too_long || loses_start
    })
}

fn lower(program: &mut Program, passes: &str) -> Result<()> {
    program.run_passes(passes).map_err(|error| {
        let cause = error.cause();
        Error::new(cause.position.clone(), format_args!("stock MLIR cannot lower this: {}", cause.message))
    })
}

/// Fails at the first op that is `unwanted`, or at `start` if that op has no position.
fn refuse(program: &Program, start: &Position, unwanted: impl Fn(Op) -> bool) -> Result<()> {
    let left = Op::of_module(program.module()).descendants().into_iter().find(|&op| unwanted(op));
    left.map_or(Ok(()), |op| {
        let position = op.location().position().unwrap_or_else(|| start.clone());
        Err(Error::new(position, format_args!("stock MLIR cannot lower '{}'", op.name())))
    })
}

/// A scalar, or the fields of a memref: two pointers, an offset, the extents and the strides.
fn pack(input: &mut Array, is_array: bool) -> Vec<u64> {
    if !is_array {
        return vec![input.get(0).to_bits()];
    }
    let (data, shape) = (input.bytes_mut().as_mut_ptr() as usize, input.shape());
    let strides = (1..=shape.len()).map(|next| shape[next..].iter().product());
    [data, data, 0].into_iter().chain(shape.iter().copied()).chain(strides).map(|word| word as u64).collect()
}

/// A C struct, read field by field.
struct Fields<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl Fields<'_> {
    fn next(&mut self, size: usize) -> u64 {
        let (start, mut word) = (self.offset.next_multiple_of(size), [0; 8]);
        self.offset = start + size;
        word[..size].copy_from_slice(&self.bytes[start..self.offset]);
        u64::from_le_bytes(word)
    }

    /// # Safety
    ///
    /// If `is_array`, the next fields must be those of a live memref of type `ty`.
    unsafe fn unpack(
        &mut self,
        ty: &ArrayType,
        is_array: bool,
    ) -> std::result::Result<Array, arr_array::ArrayError> {
        let size = ty.element.bytes();
        if !is_array {
            return Array::from_scalar(Scalar::from_bits(ty.element, self.next(size)));
        }
        let words: Vec<_> = (0..3 + 2 * ty.shape.len()).map(|_| self.next(8) as usize).collect();
        let (shape, strides) = words[3..].split_at(ty.shape.len());
        let mut array = Array::zeroed(ty.element, shape)?;
        for position in 0..array.len() {
            let steps = index_of(position, shape).into_iter().zip(strides).map(|(at, stride)| at * stride);
            let address = words[1] + (words[2] + steps.sum::<usize>()) * size;
            // SAFETY: the caller's promise.
            let bytes = unsafe { std::slice::from_raw_parts(address as *const u8, size) };
            array.set(position, Scalar::from_bits(ty.element, Fields { bytes, offset: 0 }.next(size)));
        }
        Ok(array)
    }
}
