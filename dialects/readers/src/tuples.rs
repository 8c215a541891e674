//! A tuple is its members, and a token has none.

use std::collections::HashMap;

use arr_ir::func::Func;
use arr_ir::scf::types_of;
use arr_ir::{Block, Builder, Op, Opcode, Type, Value};

use crate::is_stablehlo;

/// Replaces each tuple and token by its members, in the functions of a module that has StableHLO.
pub fn flatten_tuples(module: Op) {
    let ops = module.descendants();
    let has_tuple = |op: &Op| op.defined().into_iter().any(|value| members(value.ty()).is_some());
    if !ops.iter().copied().any(is_stablehlo) || !ops.iter().any(has_tuple) {
        return;
    }
    for func in Func::all(module).into_iter().filter(|&func| can_flatten(func)) {
        let (parameters, results) = func.signature();
        for (types, attributes) in [(&parameters, "arg_attrs"), (&results, "res_attrs")] {
            if flat(types) != *types {
                func.remove_attr(attributes);
            }
        }
        func.set_signature(&flat(&parameters), &flat(&results));
        Flattener::default().block(func.body());
    }
}

fn members(ty: Type) -> Option<Vec<Type>> {
    ty.tuple_members()
        .or_else(|| (ty.data_type().is_none() && ty.to_string() == "!stablehlo.token").then(Vec::new))
}

fn flat(types: &[Type]) -> Vec<Type> {
    types.iter().flat_map(|&ty| members(ty).map_or(vec![ty], |members| flat(&members))).collect()
}

/// Whether only ops that pass tuples on have any, each below its definition.
fn can_flatten(func: Func) -> bool {
    let fits = |op: Op| {
        let has_tuple =
            op.operands().into_iter().chain(op.defined()).any(|value| members(value.ty()).is_some());
        let is_known = is_stablehlo(op) || matches!(op.opcode(), Opcode::Call | Opcode::Return);
        op.blocks().len() == op.regions().len() && (is_known || !has_tuple) && op.follows_its_operands()
    };
    func.blocks().len() == 1 && func.descendants().into_iter().all(fits)
}

#[derive(Default)]
struct Flattener {
    parts: HashMap<Value, Vec<Value>>,
}

impl Flattener {
    fn block(&mut self, block: Block) {
        let mut old = block.args();
        old.drain(..old.iter().position(|argument| members(argument.ty()).is_some()).unwrap_or(old.len()));
        for &argument in &old {
            let parts = flat(&[argument.ty()]).into_iter().map(|ty| block.add_arg(ty, argument.location()));
            self.bind(argument, parts.collect());
        }
        let replaced: Vec<_> = block.ops().into_iter().filter(|&op| self.op(op)).collect();
        replaced.into_iter().rev().for_each(Op::erase);
        old.into_iter().rev().for_each(|argument| block.erase_arg(argument));
    }

    fn bind(&mut self, value: Value, parts: Vec<Value>) {
        match members(value.ty()) {
            Some(_) => drop(self.parts.insert(value, parts)),
            None => value.replace_with(parts[0]),
        }
    }

    /// Says whether `op` has been replaced.
    fn op(&mut self, op: Op) -> bool {
        op.blocks().into_iter().for_each(|block| self.block(block));
        let spread = |value| self.parts.get(&value).cloned().unwrap_or(vec![value]);
        let operands: Vec<_> = op.operands().into_iter().flat_map(spread).collect();
        let types = flat(&op.result_types());
        let passed_on = match op.name() {
            "stablehlo.tuple" | "stablehlo.after_all" | "stablehlo.create_token" => Some(&operands[..]),
            "stablehlo.get_tuple_element" => {
                member_start(op).and_then(|start| operands.get(start..start + types.len()))
            }
            _ => None,
        };
        let results = match passed_on.filter(|values| types_of(values) == types) {
            Some(values) => values.to_vec(),
            None if types == op.result_types() => {
                op.set_operands(&operands);
                return false;
            }
            None => {
                let spec =
                    Builder::before(op).op_named(op.name()).operands(&operands).results(&types).attrs_of(op);
                // An unregistered op does not list its properties.
                let spec = ["call_target_name", "decomposition"].into_iter().fold(spec, |spec, name| {
                    spec.attr(name, op.attr(name).filter(|_| op.attrs().iter().all(|it| it.0 != name)))
                });
                (0..op.regions().len())
                    .fold(spec, |spec, region| spec.region(op.take_region(region)))
                    .build()
                    .results()
            }
        };
        let mut results = results.into_iter();
        for result in op.results() {
            self.bind(result, results.by_ref().take(flat(&[result.ty()]).len()).collect());
        }
        true
    }
}

/// Where the member that `op` takes starts, in the flattened tuple.
fn member_start(op: Op) -> Option<usize> {
    let index = usize::try_from(op.attr("index")?.as_int()?).ok()?;
    Some(flat(members(op.operands().first()?.ty())?.get(..index)?).len())
}
