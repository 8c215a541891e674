//! Comparisons of indices. An index has 64 bits, but the lanes are so close together that their numbers can
//! be compared in a narrow type, with a bound that is worked out once, in scalar code.

use arr_analysis::{Linear, Range};
use arr_ir::{Builder, Element, Op, Opcode, Predicate, Value};

use super::Widener;
use super::interior::SAFE;

impl Widener<'_> {
    /// The mask of an `arith.cmpi` whose sides are linear in the lane index.
    pub(super) fn compare_index(&self, b: Builder, op: Op) -> Option<Value> {
        let ((predicate, is_unsigned), (index, _)) = (Predicate::of(op)?.as_signed(), self.index?);
        let [lhs, rhs] = [0, 1].map(|i| Linear::exact(op.operand(i)));
        let is_usable = |side: &Linear| {
            side.is_moderate() && side.range().within(SAFE) && self.variance.stride(side, index).is_some()
        };
        let is_index = op.operand(0).ty().element()?.bits() >= 32;
        if !is_index || !is_usable(&lhs) || !is_usable(&rhs) || is_unsigned && rhs.range().low < 0 {
            return None;
        }
        let mask = self.compare_with_zero(b, predicate, &(lhs.clone() - rhs))?;
        // Read as unsigned, a negative number is above any other.
        Some(match predicate {
            _ if !is_unsigned || lhs.range().low >= 0 => mask,
            Predicate::Slt | Predicate::Sle => b.andi(mask, self.compare_with_zero(b, Predicate::Sge, &lhs)?),
            _ => b.ori(mask, self.compare_with_zero(b, Predicate::Slt, &lhs)?),
        })
    }

    /// The mask of a range check of 32-bit positions that were widened to indices, as a gather has.
    pub(super) fn compare_position(&self, b: Builder, op: Op) -> Option<Value> {
        let (index, extent) = match Predicate::of(op)? {
            Predicate::Ult => (op.operand(0), op.operand(1)),
            Predicate::Ugt => (op.operand(1), op.operand(0)),
            _ => return None,
        };
        let position = index.defined_by(Opcode::IndexCast)?.operand(0);
        let is_narrow = position.ty().element() == Some(Element::I32) && self.variance.varies(position);
        (is_narrow && !self.variance.varies(extent) && Range::of(extent).low >= 0).then(|| {
            // Read as unsigned, a negative position is at least 2^31.
            let limit = b.resize(b.minsi(self.values.get(extent), b.index(1 << 31)), Element::I32);
            b.cmpi(Predicate::Ult, self.values.get(position), b.splat(limit, self.width))
        })
    }

    fn compare_with_zero(&self, b: Builder, predicate: Predicate, form: &Linear) -> Option<Value> {
        let step = form.coefficient(self.index?.0);
        let bound = b.subi(b.index(0), self.first(b, form));
        (step.abs() < 1 << 20).then(|| self.compare_lanes(b, predicate, step, bound))
    }

    /// Compares `step` times the number of each lane with the index `bound`.
    pub(super) fn compare_lanes(&self, b: Builder, predicate: Predicate, step: i64, bound: Value) -> Value {
        let (reach, target) = (step.abs() * self.width as i64 + 1, self.surroundings.target);
        // A narrower type than fills a register would only have to be widened to be a mask.
        let fits =
            |element: &Element| reach < 1 << (element.bits() - 1) && self.width >= target.lanes(*element);
        let element = [Element::I8, Element::I16].into_iter().find(fits).unwrap_or(Element::I32);
        let clamped = b.resize(b.maxsi(b.minsi(bound, b.index(reach)), b.index(-reach)), element);
        b.cmpi(predicate, b.iota(element, self.width, step), b.splat(clamped, self.width))
    }
}
