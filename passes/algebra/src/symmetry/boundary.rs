//! Passes symmetric arrays through loops, branches and private calls as their extents and coefficients.

use arr_analysis::uncast;
use arr_dialect::facts::Typed;
use arr_dialect::{Downgrade, Generate};
use arr_ir::func::{Call, Func, Symbols};
use arr_ir::scf::types_of;
use arr_ir::{Block, Builder, Dialect, Op, Opcode, Result, Type, Value};

use super::compact::Compact;
use super::{Compaction, is_symmetric, shrink};
use crate::expand::{element, extents};

/// Puts a downgrade after each value whose symmetry no verifier has checked, such as a public parameter.
pub fn check_claims(module: Op) -> Result {
    let symbols = Symbols::of(module);
    for op in module.descendants().into_iter().filter(|&op| op.dialect() != Dialect::Arr) {
        let is_checked = |value: &Value| match Func::of(op) {
            Some(func) => !func.is_public() && func.body() == value.block(),
            None => passes_compactly(op, &symbols),
        };
        for value in op.defined().into_iter().filter(|value| is_symmetric(*value) && !is_checked(value)) {
            let claimed = value.ty();
            if claimed.symmetry().parts().is_some() {
                return Err(value.location().error(format_args!(
                    "expected a polyhedron to be made by this module's own skeletons, but got {claimed} from '{}'",
                    op.name()
                )));
            }
            value.set_type(claimed.plain());
            let checked = Downgrade::build(Builder::after_value(value), value, claimed);
            value.replace_where(checked, |user| Some(user) != checked.def());
        }
    }
    Ok(())
}

/// Whether the operands, results and block arguments of `op` may each become several.
fn passes_compactly(op: Op, symbols: &Symbols) -> bool {
    let is_private = |func: Option<Func>| func.is_some_and(|func| !func.is_public());
    match op.opcode() {
        Opcode::For | Opcode::If | Opcode::While => true,
        Opcode::ScfYield | Opcode::Condition => {
            op.parent().is_some_and(|parent| passes_compactly(parent, symbols))
        }
        Opcode::Return => is_private(Func::enclosing(op)),
        _ => is_private(Call::of(op).and_then(|call| symbols.function(call.callee()))),
    }
}

fn compact_types(types: &[Type]) -> Vec<Type> {
    types.iter().flat_map(|&ty| Compact::types(ty)).collect()
}

/// Attributes of arguments and results go by position, and positions change.
fn drop_positional_attributes(op: Op) {
    op.remove_attr("arg_attrs");
    op.remove_attr("res_attrs");
}

impl Compaction {
    pub(super) fn function(&mut self, func: Func) -> Result {
        let (inputs, results) = func.signature();
        if !func.is_public() && inputs.iter().chain(&results).any(|ty| !ty.symmetry().is_general()) {
            self.split_arguments(func.body());
            func.set_signature(&compact_types(&inputs), &compact_types(&results));
            drop_positional_attributes(*func);
        }
        func.blocks().into_iter().try_for_each(|block| self.block(block))
    }

    pub(super) fn is_boundary(&self, op: Op) -> bool {
        passes_compactly(op, &self.symbols) && op.operands().into_iter().chain(op.defined()).any(is_symmetric)
    }

    /// Replaces a boundary op by one that takes and gives compact arrays.
    pub(super) fn cross(&mut self, op: Op) -> Result {
        let b = Builder::before(op);
        let operands =
            op.operands().into_iter().map(|operand| self.split(b, operand)).collect::<Result<Vec<_>>>()?;
        for block in op.blocks() {
            self.split_arguments(block);
            self.block(block)?;
        }
        drop_positional_attributes(op);
        let spec = b.op_named(op.name()).attrs_of(op).operands(&operands.concat());
        let regions = op
            .regions()
            .into_iter()
            .enumerate()
            .map(|(position, block)| block.map(|_| op.take_region(position)));
        let new = regions
            .fold(spec, |spec, block| spec.region(block))
            .results(&compact_types(&op.result_types()))
            .build();
        self.rejoin(b, &op.results(), &new.results());
        op.erase();
        Ok(())
    }

    fn split_arguments(&mut self, block: Block) {
        let (old, location) = (block.args(), block.terminator().location());
        let new: Vec<_> =
            compact_types(&types_of(&old)).into_iter().map(|ty| block.add_arg(ty, location)).collect();
        self.rejoin(Builder::at_start(block, location), &old, &new);
        old.into_iter().rev().for_each(|argument| block.erase_arg(argument));
    }

    /// Replaces each of `old` by what the next few of `new` stand for.
    fn rejoin(&mut self, b: Builder, old: &[Value], mut new: &[Value]) {
        for &value in old {
            let own = new.split_off(..Compact::types(value.ty()).len()).expect("the types were split alike");
            let whole =
                is_symmetric(value).then(|| self.view(b, Compact::from_values(b, value.ty(), own), value));
            value.replace_with(whole.unwrap_or(own[0]));
        }
    }

    /// The values that stand for `value`.
    fn split(&mut self, b: Builder, value: Value) -> Result<Vec<Value>> {
        let (ty, symmetry) = (value.ty(), value.ty().symmetry().without_range());
        if symmetry.is_general() {
            return Ok(vec![value]);
        }
        if let Some(same) =
            self.views.get(&uncast(value)).filter(|known| known.symmetry.without_range() == symmetry)
        {
            return Ok(same.to_values(b, ty));
        }
        let upgraded = Generate::build(b, &extents(b, value), |b, at| vec![element(b, value, at)]);
        upgraded.result(0).set_type(upgraded.result(0).ty().with_facts(&ty.facts()));
        self.block(upgraded.body())?;
        Ok(shrink::results(upgraded)?[0].1.to_values(b, ty))
    }
}
