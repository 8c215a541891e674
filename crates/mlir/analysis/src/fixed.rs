//! What is the same in every call: constants, the arguments that are marked `arr.fixed`, and what is computed from those.

use arr_dialect::facts::Typed;
use arr_dialect::{Extent, Extract, Fold, Generate, is_fixed_argument};
use arr_ir::{Dialect, Op, Opcode, Value};

use crate::effects;

/// How many definitions one query may visit, and how many of them one with regions counts for.
const BUDGET: u32 = 256;
const NEST: u32 = 6;
/// What is kept from call to call has at most this many times the elements of the arrays that it comes from.
const MOST_GROWTH: i64 = 2;

/// Whether `value` is the same in every call, and costs nothing after the first if it is an array.
pub fn is_fixed(value: Value) -> bool {
    // Nearest first, as an argument that is not fixed is seldom far away.
    let (mut values, mut next, mut budget) = (vec![value], 0, BUDGET);
    while let Some(&value) = values.get(next) {
        next += 1;
        let Some(op) = value.def() else {
            match is_fixed_argument(value) {
                true => continue,
                false => return false,
            }
        };
        if op.is(Opcode::Constant) {
            continue;
        }
        let cost = if op.regions().is_empty() { 1 } else { NEST };
        let Some((rest, inputs)) = budget.checked_sub(cost).and_then(|rest| Some((rest, fixed_inputs(op)?)))
        else {
            return false;
        };
        budget = rest;
        for input in inputs {
            values.extend((!values.contains(&input)).then_some(input));
        }
    }
    let is_ours = |op: Op| {
        let is_known = matches!(op.dialect(), Dialect::Arr | Dialect::Scf | Dialect::Vector)
            || effects::is_primitive(op);
        is_known && !arr_dialect::is_collective(op)
    };
    values.into_iter().filter_map(Value::def).all(|op| op.descendants().into_iter().all(is_ours))
}

/// What `op` uses, if its results are fixed whenever those are.
fn fixed_inputs(op: Op) -> Option<Vec<Value>> {
    match op.opcode() {
        Opcode::Generate | Opcode::Kernel => {
            let size = |values: &[Value]| {
                let arrays = values.iter().map(|it| it.ty()).filter(|ty| ty.is_tensor());
                arrays.map(|ty| ty.static_size()).try_fold(0i64, |sum, size| sum.checked_add(size?))
            };
            let made = size(&op.results()).filter(|_| op.results().iter().all(|it| it.ty().is_tensor()))?;
            let inputs = arr_dialect::is_outermost(op).then(|| op.inputs_and_captures())?;
            size(&inputs).is_some_and(|read| made / MOST_GROWTH <= read && read > 0).then_some(inputs)
        }
        Opcode::Extract | Opcode::Load | Opcode::Dim | Opcode::Cast | Opcode::ExecuteRegion => {
            Some(op.inputs_and_captures())
        }
        _ => effects::is_primitive(op).then(|| op.operands()),
    }
}

/// A read by a fold within a generate, whose subscripts follow from their indices alone, of an array that is fixed or that a
/// loop leaves alone. What lanes of the generate take of it can be laid out beforehand, in the order in which they do.
pub struct FixedRead {
    /// That loop, unless the array is fixed.
    pub within: Option<Op>,
    /// The generate.
    pub nest: Generate,
    /// The indices that it depends on, outermost first, with their extents.
    pub axes: Vec<(Value, i64)>,
    /// The ops that compute its subscripts, each after its operands.
    pub slice: Vec<Op>,
}

impl FixedRead {
    /// What `read` is, if it is one.
    pub fn of(read: Extract) -> Option<Self> {
        let fold = read.parent().and_then(Fold::of)?;
        let (nest, ty) = (fold.parent().and_then(Generate::of)?, read.source().ty());
        (read.in_bounds() && ty.layout().is_none()).then_some(())?;
        let leaves_alone =
            |op: &Op| matches!(op.opcode(), Opcode::For | Opcode::While) && !read.source().is_defined_in(*op);
        let within = match is_fixed(read.source()) {
            true => None,
            false => Some(nest.parent().filter(leaves_alone).filter(|_| arr_dialect::is_outermost(*nest))?),
        };

        let (mut slice, mut used) = (Vec::new(), Vec::new());
        read.indices().into_iter().try_for_each(|at| gather(at, &mut slice, &mut used))?;
        let all =
            [nest.nest(), fold.nest()].into_iter().flat_map(|it| it.indices().into_iter().zip(it.extents()));
        let axis = |(index, extent): (Value, Extent)| Some((index, extent.as_static()?));
        let axes: Vec<_> = all.filter(|(index, _)| used.contains(index)).map(axis).collect::<Option<_>>()?;
        let size = axes.iter().try_fold(1i64, |size, axis| size.checked_mul(axis.1))?;
        let walks = axes.last().is_some_and(|axis| axis.0.binder() == Some(*fold));
        // It is read whether or not the nest runs.
        let runs = crate::Prover::unguarded(*read).proves_in_bounds(read);
        (axes.len() == used.len() && walks && size > 0 && runs && size <= ty.static_size()?).then_some(Self {
            within,
            nest,
            axes,
            slice,
        })
    }
}

/// Adds the ops that compute `value` from indices and constants, and those indices.
fn gather(value: Value, slice: &mut Vec<Op>, indices: &mut Vec<Value>) -> Option<()> {
    match value.def() {
        None if !indices.contains(&value) => indices.push(value),
        Some(op) if !slice.contains(&op) => {
            (effects::is_primitive(op) && effects::is_speculatable(op) && slice.len() < BUDGET as usize)
                .then_some(())?;
            op.operands().into_iter().try_for_each(|operand| gather(operand, slice, indices))?;
            slice.push(op);
        }
        _ => {}
    }
    Some(())
}
