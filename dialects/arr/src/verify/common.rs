//! Verifiers of the ops that every level uses.

use arr_ir::Result;

use super::Expect;
use crate::facts::Typed;
use crate::{Array, Cast, Check, Dim, Relayout};

pub fn dim(op: Dim) -> Result {
    op.expect_axis(op.axis(), op.source().ty().rank())
}

pub fn cast(op: Cast) -> Result {
    let (from, to) = (op.source().ty(), op.result(0).ty());
    op.expect("result rank", from.rank(), to.rank())?;
    let agreed: Vec<_> = from.shape().into_iter().zip(to.shape()).map(|(from, to)| from.or(to)).collect();
    op.expect_results(&agreed, &[from])
}

pub fn relayout(op: Relayout) -> Result {
    let [from, to] = [op.operand(0), op.result(0)].map(|array| array.ty().plain());
    op.expect("a result, facts aside, of type", from, to)
}

pub fn array(op: Array) -> Result {
    let ty = op.result(0).ty();
    let Some(size) = ty.static_size() else {
        return Err(op.error(format_args!("expected a static shape, but got {ty}")));
    };
    op.expect_count("element|elements", size as usize, op.operands().len())?;
    op.operands().iter().try_for_each(|element| op.expect("element type", ty.element_type(), element.ty()))
}

pub fn check(op: Check) -> Result {
    let count = op.values().len();
    if count > Check::MOST_VALUES {
        return Err(op.error(format_args!("expected at most {} values, but got {count}", Check::MOST_VALUES)));
    }
    op.expect_count("value|values, one for each {}", op.message().matches("{}").count(), count)
}

/// `arr.decode` and `arr.encode`.
pub fn conversion(op: impl Expect) -> Result {
    let [from, to] = [op.op().operand(0), op.op().result(0)].map(|value| value.ty().lanes().unwrap_or(0));
    op.expect_count("lane in the result|lanes in the result", from, to)
}
