//! Local simplifications. Each erases the op, and inserts what replaces it just before.

use arr_analysis::{Linear, Prover, Range, effects, known_extent, uncast};
use arr_dialect::{Array, Cast, Dim, Extract, Nest};
use arr_ir::scf::If;
use arr_ir::{Attr, Builder, Dialect, Element, Op, Opcode, Predicate, Type, Value};

use crate::quotients::{row_or_column, undivided};

/// Whether `op` was replaced. It may also be changed in place. `prover` must be able to advance to it.
pub fn rewrite(op: Op, prover: &mut Prover) -> bool {
    let b = Builder::before(op);
    let one = |value: Option<Value>| value.map(|value| vec![value]);
    if let Some(nest) = Nest::of(op) {
        nest.fold_extents();
    }
    let replacement = match op.opcode() {
        Opcode::Dim => one(Dim::of(op).and_then(|dim| extent(b, dim))),
        Opcode::Extract => one(Extract::of(op).and_then(|extract| element(b, extract, prover))),
        Opcode::Cast => {
            let source = uncast(op.operand(0));
            if Cast::can_join(source.ty(), op.result(0).ty()) {
                op.set_operand(0, source);
            }
            (op.operand(0).ty() == op.result(0).ty()).then(|| op.operands())
        }
        Opcode::Check => (op.operand(0).as_bool() == Some(true)).then(Vec::new),
        Opcode::If => If::of(op).and_then(|branch| straightened(b, branch)),
        Opcode::Constant => None,
        _ if effects::is_primitive(op) || op.dialect() == Dialect::Vector => {
            let folded = op.fold().filter(|folded| *folded != op.results());
            folded.or_else(|| one(integer(b, op, prover)))
        }
        _ => None,
    };
    replacement.map(|values| op.replace_with(&values)).is_some()
}

/// The arm that is surely taken; or a choice, where the arms only yield positions that are there already.
fn straightened(b: Builder, branch: If) -> Option<Vec<Value>> {
    if let Some(taken) = branch.condition().as_bool() {
        return Some(branch.arm(taken).map(|arm| b.take_body(arm, &[])).unwrap_or_default());
    }
    let [then, otherwise] =
        [true, false].map(|taken| branch.arm(taken).filter(|arm| arm.body_ops().is_empty()));
    let is_position = |ty: &Type| {
        !ty.is_shaped()
            && matches!(ty.element(), Some(Element::Index | Element::I1 | Element::I32 | Element::I64))
    };
    let pairs = then?.yielded().into_iter().zip(otherwise?.yielded());
    let choose = |(then, otherwise)| b.choice(branch.condition(), then, otherwise);
    branch.result_types().iter().all(is_position).then(|| pairs.map(choose).collect())
}

fn extent(b: Builder, dim: Dim) -> Option<Value> {
    match known_extent(dim.source(), dim.axis()) {
        Ok(extent) => Some(extent.value(b)),
        Err(array) => {
            dim.set_operand(0, array);
            None
        }
    }
}

fn element(b: Builder, extract: Extract, prover: &mut Prover) -> Option<Value> {
    let source = uncast(extract.source());
    extract.set_operand(0, source);
    if let Some(array) = Array::defining(source) {
        let mut axes = extract.indices().into_iter().zip(source.ty().shape());
        let offset = axes.try_fold(0, |offset, (index, extent)| {
            let (index, extent) = (index.as_int()?, extent?);
            (0..extent).contains(&index).then(|| offset * extent + index)
        });
        if let Some(offset) = offset {
            return Some(array.operand(offset as usize));
        }
    }
    if !extract.in_bounds() && prover.advance(*extract).proves_in_bounds(extract) {
        extract.set_attr("in_bounds", Attr::unit(b.context()));
    }
    let splat = source.constant()?.as_splat().filter(|_| extract.in_bounds())?;
    Some(b.constant(extract.result(0).ty(), splat))
}

/// Which of two integers is never the greater.
fn least_by_ranges(operands: &[Value]) -> Option<usize> {
    let ranges = [0, 1].map(|side| Range::of(operands[side]));
    [0, 1].into_iter().find(|&side| ranges[side].high <= ranges[1 - side].low)
}

/// What the ranges of the indices say of an op on scalar integers.
fn integer(b: Builder, op: Op, prover: &mut Prover) -> Option<Value> {
    let operands = op.operands();
    let result = op.result(0);
    if operands.iter().any(|operand| operand.ty().is_float() || operand.ty().is_shaped()) {
        return None;
    }
    match op.opcode() {
        Opcode::CmpI => {
            let predicate = Predicate::of(op)?;
            let outcome = prover.advance(op).decides(predicate, operands[0], operands[1]);
            outcome.map(|outcome| b.bool(outcome)).or_else(|| undivided(b, op, predicate)).or_else(|| {
                let [lhs, rhs] =
                    [0, 1].map(|side| Some(operands[side].defined_by(Opcode::ExtSI)?.operand(0)));
                lhs.zip(rhs)
                    .filter(|(lhs, rhs)| lhs.ty() == rhs.ty())
                    .map(|(lhs, rhs)| b.cmpi(predicate, lhs, rhs))
            })
        }
        Opcode::RemSI if result.ty().element() != Some(Element::Index) => {
            let divisor = i128::from(operands[1].as_int()?);
            Range::of(operands[0]).within(Range { low: 0, high: 2 * divisor - 1 }).then(|| {
                let is_below = b.cmpi(Predicate::Slt, operands[0], operands[1]);
                b.select(is_below, operands[0], b.subi(operands[0], operands[1]))
            })
        }
        Opcode::MinSI | Opcode::MaxSI => {
            let is_index = result.ty().element() == Some(Element::Index);
            let least = least_by_ranges(&operands)
                .or_else(|| is_index.then(|| prover.advance(op).least([operands[0], operands[1]]))?)?;
            Some(operands[if op.is(Opcode::MinSI) { least } else { 1 - least }])
        }
        _ if result.ty().element() != Some(Element::Index) => None,
        Opcode::DivSI | Opcode::FloorDivSI | Opcode::RemSI => {
            let facts = prover.advance(op);
            let unsigned = if op.is(Opcode::RemSI) { Opcode::RemUI } else { Opcode::DivUI };
            let natural = operands.iter().all(|&operand| facts.proves(&Linear::exact(operand)));
            natural.then(|| b.binary(unsigned, operands[0], operands[1])).or_else(|| row_or_column(b, op))
        }
        Opcode::DivUI | Opcode::RemUI if operands[1].as_int().is_none() => row_or_column(b, op),
        Opcode::DivUI | Opcode::RemUI => {
            let (dividend, divisor) =
                (Linear::exact(operands[0]), operands[1].as_int().filter(|&divisor| divisor > 0)?);
            let ((quotient, rest), facts) = (dividend.split(divisor), prover.advance(op));
            // The rest's constant may belong on either side of zero.
            let splits = [0, 1].map(|borrow| (quotient.clone() + borrow, rest.clone() - borrow * divisor));
            let (quotient, rest) =
                splits.into_iter().find(|(_, rest)| facts.proves_within(rest, &divisor.into()))?;
            facts.proves(&quotient).then(|| if op.is(Opcode::DivUI) { quotient } else { rest }.build(b))
        }
        _ => {
            let form = Linear::of(result);
            let same = form.as_atom().filter(|&atom| atom != result && atom.ty() == result.ty());
            same.or_else(|| form.as_constant().map(|constant| b.index(constant)))
        }
    }
}
