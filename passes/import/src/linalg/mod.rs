//! `--arr-convert-linalg` turns `linalg`, `tensor` and `tm_tensor` ops, and `arith` and `math` ops on tensors, into `arr`.
//!
//! ```mlir
//! %y = linalg.matvec ins(%a, %x : tensor<2x3xi32>, tensor<3xi32>) outs(%zeros : tensor<2xi32>) -> tensor<2xi32>
//! // becomes
//! %rows = arr.orient %x [0, 1] to [2] : tensor<3xi32> -> tensor<2x3xi32>
//! %products = arr.map (%p = %a : tensor<2x3xi32>, %q = %rows : tensor<2x3xi32>) -> tensor<2x3xi32> {...}
//! %y = arr.reduce commutative [0, 1] (%t = %products : tensor<2x3xi32>) from (%sum = %zero : i32) ...
//! ```
//!
//! It assumes only a verified module, which may hold `arr` ops too. It leaves no `linalg` or `tensor` op, and no
//! `arith` or `math` op that takes a tensor. Values keep their types, but for signs, and ops their locations.
//!
//! It makes skeletons wherever they can say the same, and index-space ops or loops for the rest. Skeletons take the
//! smaller of two extents where `linalg` demands equal ones, so an `arr.check` precedes them. Scalar `affine`,
//! `index`, `cf` and `ub` ops, and the rarer `scf` ops, become `arith`, `arr.check` and `scf.if`, in whichever
//! function they stand. Other dialects are left alone, as is a module with nothing to import.
//!
//! It refuses a `linalg` or `tensor` op on anything but ranked tensors of our element types, and an array op that
//! stands above the definition of an operand. `docs/importing.md` lists the ops.

pub mod control;
mod elementwise;
mod globals;
mod parallel;
mod scalar;
mod softmax;
mod structured;
mod tensor;
mod tm_tensor;

use std::collections::HashSet;

use arr_dialect::Settings;
use arr_dialect::facts::{Typed, has_facts};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::types_of;
use arr_ir::{Block, Builder, Dialect, Op, Opcode, Result, Type, Value};

use crate::shapes::Shapes;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-convert-linalg",
    summary: "Turn linalg and tensor ops into skeletons",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    expect_definitions_first(pass.module)?;
    let changed = globals::forward(pass.module)?
        | crate::elements::erase_signs(pass.module)
        | parallel::rewrite(pass.module);
    let mut importer = Importer { settings: Settings::of(pass.module)?, shapes: Shapes::default(), changed };
    importer.block(pass.module.body())?;
    if !importer.changed {
        return Ok(());
    }
    let is_ours = |op: Op| matches!(op.dialect(), Dialect::Arr | Dialect::Tosa);
    let holds_ours = |op: Op| is_ours(op) || op.descendants().into_iter().any(is_ours);
    arr_transform::apart_from_host(pass.module, holds_ours, || {
        erase_unused(pass.module);
        // Each op has made its own constants and index arrays.
        pass.run_nested("cse")
    })
}

struct Importer {
    settings: Settings,
    shapes: Shapes,
    changed: bool,
}

impl Importer {
    /// Imports in program order and from the inside out, so an op meets imported operands and bodies.
    fn block(&mut self, block: Block) -> Result {
        let scope = self.shapes.enter();
        for op in block.ops() {
            if is_array_op(op) {
                expect_importable_types(op)?;
            }
            op.blocks().into_iter().try_for_each(|inner| self.block(inner))?;
            if let Some(values) = self.import(op)? {
                let b = Builder::before(op);
                let typed = values.into_iter().zip(op.result_types());
                let values: Vec<_> = typed.map(|(value, ty)| self.shapes.cast(b, value, ty)).collect();
                values.iter().try_for_each(|&value| expect_derived_symmetry(op, value))?;
                op.replace_with(&values);
                self.changed = true;
            }
        }
        self.shapes.leave(scope);
        Ok(())
    }

    /// What replaces the results of `op`, unless it stays.
    fn import(&mut self, op: Op) -> Result<Option<Vec<Value>>> {
        let shapes = &mut self.shapes;
        Ok(match op.opcode() {
            // These go with the op that holds them.
            Opcode::Index | Opcode::LinalgYield | Opcode::TensorYield => None,
            Opcode::Constant => tensor::constant(op)?.map(|value| vec![value]),
            Opcode::AllocTensor => Some(vec![tensor::import(shapes, op)?]),
            Opcode::Softmax => Some(vec![softmax::import(shapes, &self.settings, op)?]),
            _ if matches!(op.dialect(), Dialect::Linalg | Dialect::Tensor) => match op.indexing_maps() {
                Some(maps) => Some(structured::import(shapes, &self.settings, op, maps)),
                None => Some(vec![tensor::import(shapes, op)?]),
            },
            _ if op.dialect() == Dialect::TmTensor => tm_tensor::import(shapes, &self.settings, op)?,
            _ if is_array_op(op) => Some(elementwise::import(shapes, op)),
            _ if op.dialect() == Dialect::Scf => control::import(op),
            _ => scalar::import(op),
        })
    }
}

/// Whether `op` must not outlive the pass.
fn is_array_op(op: Op) -> bool {
    let is_tensor = |ty: Type| ty.is_tensor() || ty.is_unranked_tensor();
    match op.dialect() {
        Dialect::Linalg | Dialect::Tensor | Dialect::TmTensor => true,
        Dialect::Arith | Dialect::Math => types_of(&op.operands()).into_iter().any(is_tensor),
        _ => op.is(Opcode::AllocTensor),
    }
}

/// Whether `ty` is one of our element types.
fn is_scalar(ty: Type) -> bool {
    !ty.is_shaped() && ty.data_type().is_some()
}

/// Whether `ty` is one of our array types.
fn is_array(ty: Type) -> bool {
    ty.is_tensor() && ty.data_type().is_some() && (ty.encoding().is_none() || has_facts(ty))
}

/// Whether our ops can take and give values of type `ty`.
fn is_importable(ty: Type) -> bool {
    is_scalar(ty) || is_array(ty)
}

/// MLIR lets a value depend on itself in a graph region or an unreachable block, where following its definitions
/// would never end.
fn expect_definitions_first(module: Op) -> Result {
    let ops = module.descendants();
    let mut ahead: HashSet<_> = ops.iter().copied().collect();
    for op in ops {
        let is_ahead = |operand: &Value| operand.def().is_some_and(|def| ahead.contains(&def));
        if (is_array_op(op) || op.dialect() == Dialect::Arr)
            && let Some(position) = op.operands().iter().position(is_ahead)
        {
            return Err(op.error(format_args!("expected operand #{position} to be defined above its use")));
        }
        ahead.remove(&op);
    }
    Ok(())
}

pub fn expect_importable_types(op: Op) -> Result {
    let types = [types_of(&op.operands()), op.result_types()].concat();
    let Some(ty) = types.into_iter().find(|&ty| !is_importable(ty)) else { return Ok(()) };
    let expected = match ty.data_type() {
        None => "elements that are i1, integers of 8 to 64 bits, index, floats of 16 to 64 bits, or complex",
        Some(_) if ty.is_tensor() => "a tensor with no encoding",
        Some(_) => "a ranked tensor",
    };
    Err(op.error(format_args!("cannot be imported: expected {expected}, but got {ty}")))
}

/// What replaces `op` is made of plain arrays, so its `result` has a symmetry only if an operand passes through.
fn expect_derived_symmetry(op: Op, result: Value) -> Result {
    if result.ty().symmetry().is_general() || result.def().is_none_or(arr_dialect::has_derived_symmetry) {
        return Ok(());
    }
    Err(op.error(format_args!(
        "cannot be imported: expected a result type with no symmetry, but got <{}>; leave it to inference, or write \
         'arr.downgrade' after the op",
        result.ty().symmetry()
    )))
}

/// Drops what importing left unused, such as the `outs` that only gave a shape, and TOSA's shapes.
pub fn erase_unused(module: Op) {
    for op in module.descendants().into_iter().rev() {
        let results = op.results();
        let unused = !results.is_empty() && !results.into_iter().any(Value::is_used);
        if unused
            && matches!(
                op.dialect(),
                Dialect::Arr | Dialect::Arith | Dialect::Math | Dialect::Complex | Dialect::Tosa
            )
            && op.is_memory_effect_free()
        {
            op.erase();
        }
    }
}
