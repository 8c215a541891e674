//! The shapes of the arrays that a body gives, which the op around it needs before it runs.

use arr_analysis::known_extent;
use arr_dialect::{Dim, Extent};
use arr_ir::func::Call;
use arr_ir::scf::If;
use arr_ir::{self as ir, Block, Dialect, Mapping, Opcode, Predicate};

use super::Builder;
use super::array::offset;
use super::body::Body;
use crate::Result;

/// Each level of nesting may double the code, so the copying must end somewhere.
const MOST_COPIED: usize = 1 << 18;
/// How many definitions are followed for one body, through recursive calls too.
const MOST_STEPS: usize = 200;

impl Builder {
    /// The extents of each result of `body`, over the space `extents`.
    ///
    /// Where they cannot be computed outside, a copy of the body runs at the first index to find them. If there is
    /// none, they are zero.
    pub(super) fn cell_extents(&self, extents: &[Extent], body: &Body) -> Result<Vec<Vec<Extent>>> {
        let (b, mut hoister) = (self.here()?, Hoister::new(self, body)?);
        let cell =
            |array: ir::Value| (0..array.ty().rank()).map(|axis| hoister.extent(array, axis)).collect();
        let hoisted: Vec<Vec<Option<Extent>>> = body.results().into_iter().map(cell).collect();
        let unknown: Vec<_> = (0..hoisted.len())
            .flat_map(|result| (0..hoisted[result].len()).map(move |axis| (result, axis)))
            .filter(|&(result, axis)| hoisted[result][axis].is_none())
            .collect();
        let mut measured = Vec::new().into_iter();
        if !unknown.is_empty() {
            self.copied.set(self.copied.get() + body.0.descendants().len());
            if self.copied.get() > MOST_COPIED {
                return Err(
                    self.error("too many nested arrays have a shape that is known only from their elements")
                );
            }
            let measure = |b: ir::Builder| {
                let first = b.inline(body.0, &vec![b.index(0); extents.len()]);
                unknown.iter().map(|&(result, axis)| Dim::build(b, first[result], axis).value(b)).collect()
            };
            let branch = If::build(b, has_points(b, extents), measure, |b| vec![b.index(0); unknown.len()]);
            measured = branch.results().into_iter();
        }
        let mut extent = |known: Option<Extent>| known.or_else(|| measured.next().map(Extent::Dynamic));
        Ok(hoisted.into_iter().map(|cell| cell.into_iter().filter_map(&mut extent).collect()).collect())
    }
}

/// Whether an index space is not empty.
pub fn has_points(b: ir::Builder, extents: &[Extent]) -> ir::Value {
    let positive = extents.iter().map(|extent| b.cmpi(Predicate::Sgt, extent.value(b), b.index(0)));
    positive.fold(b.bool(true), |all, one| b.andi(all, one))
}

/// Computes, ahead of a body, values that do not depend on its parameters and cannot fault.
pub struct Hoister<'a> {
    builder: &'a Builder,
    b: ir::Builder,
    body: Block,
    /// The calls that lead from the body to the value in hand.
    calls: Vec<Call>,
    steps: usize,
}

impl<'a> Hoister<'a> {
    pub fn new(builder: &'a Builder, body: &Body) -> Result<Self> {
        Ok(Self { builder, b: builder.here()?, body: body.0, calls: Vec::new(), steps: 0 })
    }

    fn extent(&mut self, array: ir::Value, axis: usize) -> Option<Extent> {
        match known_extent(array, axis) {
            Ok(Extent::Dynamic(extent)) => self.value(extent).map(Extent::Dynamic),
            Ok(fixed) => Some(fixed),
            Err(array) if self.is_outside(array) => Some(Dim::build(self.b, array, axis)),
            Err(array) => self.across_call(array, |this, array| this.extent(array, axis)),
        }
    }

    pub fn value(&mut self, value: ir::Value) -> Option<ir::Value> {
        if self.is_outside(value) {
            return Some(value);
        }
        let Some(op) = value.def().filter(|op| !op.is(Opcode::Call)) else {
            return self.across_call(value, Self::value);
        };
        self.take_step()?;
        if let Some(dim) = Dim::of(op) {
            return Some(self.extent(dim.source(), dim.axis())?.value(self.b));
        }
        let is_total = match op.opcode() {
            Opcode::DivSI | Opcode::RemSI => op.operand(1).as_int().is_some_and(|divisor| divisor > 0),
            Opcode::Extract => offset(op.operand(0), &op.operands()[1..]).is_some(),
            opcode => opcode == Opcode::Array || op.dialect() == Dialect::Arith,
        };
        if !is_total {
            return None;
        }
        let operands: Option<Vec<_>> = op.operands().into_iter().map(|operand| self.value(operand)).collect();
        Some(Mapping::of(&op.operands(), &operands?).clone_op(self.b, op).result(0))
    }

    fn is_outside(&self, value: ir::Value) -> bool {
        self.calls.is_empty() && value.block() != self.body
    }

    /// Follows a call's result to what the function returns, or a parameter to its argument.
    fn across_call<T>(
        &mut self,
        value: ir::Value,
        go_on: impl FnOnce(&mut Self, ir::Value) -> Option<T>,
    ) -> Option<T> {
        self.take_step()?;
        let outer = self.calls.clone();
        let other_side = if value.def().is_some() {
            let call = Call::defining(value)?;
            let callee = *self.builder.functions.borrow().get(call.callee())?;
            // The verifier has yet to compare the call with the function.
            let fits = callee.signature() == (ir::scf::types_of(&call.operands()), call.result_types());
            if !fits || callee.region(0).is_none() {
                return None;
            }
            self.calls.push(call);
            callee.body().yielded()[value.position()]
        } else {
            self.calls.pop()?.operand(value.position())
        };
        let found = go_on(self, other_side);
        self.calls = outer;
        found
    }

    fn take_step(&mut self) -> Option<()> {
        self.steps += 1;
        (self.steps <= MOST_STEPS).then_some(())
    }
}
