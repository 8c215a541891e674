//! `--arr-import-stablehlo` turns StableHLO and CHLO into `arr`, and into `arith`, `math`, `complex` and `scf` on scalars.
//!
//! ```mlir
//! %sums = "stablehlo.reduce_window"(%a, %zero) <{window_dimensions = array<i64: 8>, padding = dense<[[7, 0]]>}> ...
//! // becomes
//! %sums = arr.scan commutative along 0 (%x = %a : tensor<8xf32>) from (%sum = %zero : f32) ...
//! ```
//!
//! It knows ops by name and attributes by their text, so it needs no definition of either, and checks each op itself. It
//! leaves the elements to `--arr-legalize-elements`, but for their signs. `docs/importing.md` says what it refuses.

mod arithmetic;
mod contraction;
mod control;
mod custom;
mod elementwise;
mod hlo;
mod indexing;
mod lapack;
mod movement;
mod normalise;
mod random;
mod reduce;
mod routines;
mod scalars;
mod special;
mod windows;

use std::collections::HashMap;

use arr_dialect::{Cast, ENTRY, Extent, FloatMode, Settings};
use arr_ir::func::{Call, Func};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Attr, Block, Builder, Op, Result, Value};
use arr_readers::{flatten_tuples, is_stablehlo};

use self::hlo::{DataTypes, Hlo};
use crate::shapes::Shapes;
use crate::space;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-import-stablehlo",
    summary: "Turn StableHLO and CHLO ops into skeletons",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let module = pass.module;
    let holds_some = |op: Op| op.descendants().into_iter().any(is_stablehlo);
    if !holds_some(module) {
        return Ok(());
    }
    flatten_tuples(module);
    for op in module.descendants().into_iter().filter(|&op| is_stablehlo(op)) {
        hlo::expect_well_formed(op)?;
        if op.name() == "stablehlo.composite" {
            decompose(op)?;
        }
    }
    // JAX wraps many a word in a function, which would hide constants and extents.
    let users: Vec<_> = Func::all(module)
        .into_iter()
        .filter(|func| holds_some(**func) && func.attr(ENTRY).is_none())
        .collect();
    users.iter().for_each(|func| func.set_attr(ENTRY, Attr::unit(module.context())));
    arr_transform::inline_calls(module);

    let types = module.find_all(|op| is_stablehlo(op).then(|| (op, DataTypes::of(op)))).into_iter().collect();
    crate::elements::erase_signs(module);
    let is_strict = Settings::of(module)?.fp == FloatMode::Strict;
    Importer { is_strict, shapes: Shapes::default(), types }.block(module.body())?;
    let is_imported = |op: Op| op.attr(ENTRY).is_some();
    arr_transform::apart_from_host(module, is_imported, || {
        crate::linalg::erase_unused(module);
        pass.run_nested("cse")
    })
}

/// Replaces a composite by a call of what it stands for.
fn decompose(op: Op) -> Result {
    let module = op.ancestors().last().expect("a module");
    let callee = op.attr("decomposition").and_then(Attr::as_str);
    let signature = (arr_ir::scf::types_of(&op.operands()), op.result_types());
    let callee = Func::all(module)
        .into_iter()
        .find(|func| Some(func.symbol()) == callee && func.signature() == signature);
    let callee = callee
        .ok_or_else(|| hlo::refusal(op, "expected a 'decomposition' that names a function of its type"))?;
    op.replace_with(
        &Call::build(Builder::before(op), callee.symbol(), &op.operands(), &signature.1).results(),
    );
    Ok(())
}

struct Importer {
    is_strict: bool,
    shapes: Shapes,
    /// The types that each op had, with their signs.
    types: HashMap<Op, DataTypes>,
}

impl Importer {
    /// Imports in program order, so an op meets imported operands. It imports its own regions.
    fn block(&mut self, block: Block) -> Result {
        let scope = self.shapes.enter();
        for op in block.ops() {
            match self.types.remove(&op) {
                Some(_) if op.name() == "stablehlo.return" && op.parent().is_some_and(is_stablehlo) => {}
                Some(types) => self.replace(&Hlo::new(op, types))?,
                None => op.blocks().into_iter().try_for_each(|inner| self.block(inner))?,
            }
        }
        self.shapes.leave(scope);
        Ok(())
    }

    fn replace(&mut self, op: &Hlo) -> Result {
        let (b, types) = (op.b, op.op.result_types());
        let is_empty = !types.is_empty() && types.iter().all(|ty| ty.static_size() == Some(0));
        let values = if is_empty {
            let extents =
                |ty: &arr_ir::Type| ty.shape().into_iter().flatten().map(Extent::Static).collect::<Vec<_>>();
            types
                .iter()
                .map(|ty| space::fill(&mut self.shapes, b, b.zero(ty.element_type()), &extents(ty)))
                .collect()
        } else {
            self.import(op)?
        };
        op.expect(values.len() == types.len(), format_args!("{} results", values.len()), types.len())?;
        let mut results = Vec::new();
        for (value, ty) in values.into_iter().map(|value| scalars::wrap(b, value)).zip(types) {
            let own = value.ty();
            let fits =
                own.element_type() == ty.element_type() && own.rank() == ty.rank() && Cast::can_join(own, ty);
            op.expect(fits, format_args!("a result of type {own}"), ty)?;
            results.push(self.shapes.cast(b, value, ty));
        }
        op.op.replace_with(&results);
        Ok(())
    }

    /// What replaces the results of `op`. A scalar stands for an array of rank 0.
    fn import(&mut self, op: &Hlo) -> Result<Vec<Value>> {
        let one = |value: Result<Value>| value.map(|value| vec![value]);
        match op.mnemonic() {
            "constant" => one(self.constant(op)),
            "iota" | "dynamic_iota" => one(self.iota(op)),
            "broadcast" | "broadcast_in_dim" | "dynamic_broadcast_in_dim" => one(self.broadcast(op)),
            "transpose" => one(self.transpose(op)),
            "reverse" => one(self.reverse(op)),
            "reshape" | "dynamic_reshape" => one(self.reshape(op)),
            "slice" | "real_dynamic_slice" => one(self.slice(op)),
            "concatenate" => one(self.concatenate(op)),
            "pad" | "dynamic_pad" => one(self.pad(op)),
            "get_dimension_size" => one(self.dimension_size(op)),
            "bitcast_convert" => one(self.bitcast(op)),
            "dynamic_slice" => one(self.dynamic_slice(op)),
            "dynamic_update_slice" => one(self.dynamic_update_slice(op)),
            "gather" | "dynamic_gather" => one(self.gather(op)),
            "scatter" => self.scatter(op),
            "dot" | "dot_general" => one(self.dot(op)),
            "convolution" | "dynamic_conv" => one(self.convolution(op)),
            "fft" => one(self.fft(op)),
            "cholesky" => one(self.cholesky(op, op.flag("lower")).map(|results| results[0])),
            "triangular_solve" => one(self.triangular_solve(op, routines::Triangular::of(op)?)),
            "reduce" => self.reduce(op),
            "reduce_window" => self.reduce_window(op),
            "select_and_scatter" => one(self.select_and_scatter(op)),
            "sort" => self.sort(op),
            "top_k" => self.top_k(op, op.b.index(op.number("k")?)),
            "map" => self.map_region(op),
            "while" => self.repeat(op),
            "case" | "if" => self.branch(op),
            "rng_bit_generator" => self.random_bits(op, None),
            "custom_call" => self.custom_call(op),
            "optimization_barrier" | "sharding_constraint" | "reshard" | "mesh" => Ok(op.operands.clone()),
            "replica_id" | "partition_id" => Ok(vec![op.b.zero(op.result()?.element_type())]),
            "batch_norm_inference" | "batch_norm_training" | "batch_norm_grad" => self.batch_norm(op),
            "constant_like" => one(self.constant_like(op)),
            name if let Some(function) = name.strip_prefix("broadcast_") => {
                one(self.broadcasting(op, function))
            }
            name => one(self.elementwise(op, name)),
        }
    }
}
