//! The forms that scalar `arith` and `math` ops take.

use arr_array::{Element, Scalar};
use arr_ir::{Dialect, Op, Opcode};

use super::{Decoded, action, float, integer};
use crate::decode::{Site, unsupported, unsupported_because};
use crate::fault::Result;
use crate::value::Value;

/// An op that is being decoded, whose operands are scalars.
pub struct Form<'a, 'b>(&'a mut Site<'b>);

pub fn decode(site: &mut Site) -> Decoded {
    let op = site.op;
    if !matches!(op.dialect(), Dialect::Arith | Dialect::Math)
        && !matches!(op.opcode(), Opcode::Decode | Opcode::Encode | Opcode::DotPairs)
    {
        return Err(unsupported(op));
    }
    if let Some(array) = op.operands().into_iter().find(|operand| operand.ty().is_tensor()) {
        return Err(unsupported_because(op, format_args!("expected scalars, but got {}", array.ty())));
    }
    integer::decode(Form(site)).or_else(|| float::decode(Form(site))).unwrap_or_else(|| Err(unsupported(op)))
}

impl Form<'_, '_> {
    pub fn op(&self) -> Op {
        self.0.op
    }

    /// The type of the first result.
    pub fn element(&self) -> Element {
        self.0.elements()[0]
    }

    /// An op with `N` operands and `M` results, which may fault.
    pub fn partial<const N: usize, const M: usize>(
        self,
        compute: impl Fn([Scalar; N]) -> Result<[Scalar; M]> + 'static,
    ) -> Decoded {
        let operands: [_; N] = std::array::from_fn(|i| self.0.slot(self.0.op.operand(i)));
        action(move |frame| {
            let results = compute(operands.map(|operand| frame[operand].scalar()))?;
            Ok(results.into_iter().map(Value::Scalar).collect())
        })
    }

    /// An op with `N` operands and one result.
    pub fn total<const N: usize>(self, compute: impl Fn([Scalar; N]) -> Scalar + 'static) -> Decoded {
        self.partial(move |operands| Ok([compute(operands)]))
    }
}
