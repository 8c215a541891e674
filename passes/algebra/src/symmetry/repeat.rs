//! Combines one term many times in few steps.

use arr_analysis::combiner::{float_identity, integer_identity, operators};
use arr_dialect::{Fold, Kind, Settings};
use arr_ir::scf::{If, While};
use arr_ir::{Builder, Element, FastMath, Op, Opcode, Predicate, Value};

/// The accumulators after `terms` have been combined into them `count` times, which is not negative. `None` if
/// that must take `count` steps.
pub fn repeat(
    b: Builder,
    fold: Fold,
    accumulators: &[Value],
    terms: &[Value],
    count: Value,
    settings: &Settings,
) -> Option<Vec<Value>> {
    if count.as_int() == Some(0) {
        return Some(accumulators.to_vec());
    }
    let closed = operators(fold.combiner()).and_then(|operators| {
        let each = operators.into_iter().zip(accumulators.iter().zip(terms));
        each.map(|(operator, (&accumulator, &term))| {
            let may_scale = fold.kind() != Kind::Ordered && settings.allows(operator, FastMath::Reassoc);
            closed_form(b, operator, [accumulator, term], count, may_scale)
        })
        .collect()
    });
    closed.or_else(|| (fold.kind() != Kind::Ordered).then(|| doubling(b, fold, accumulators, terms, count)))
}

/// [`repeat`] in a few ops. A float sum becomes a product only if `may_scale`.
fn closed_form(
    b: Builder,
    operator: Op,
    [accumulator, term]: [Value; 2],
    count: Value,
    may_scale: bool,
) -> Option<Value> {
    let element = term.ty().element()?;
    let is_identity = match term.as_float() {
        Some(term) => float_identity(operator).is_some_and(|identity| identity.to_bits() == term.to_bits()),
        None => term.as_int().is_some() && term.as_int() == integer_identity(operator, element),
    };
    let once_if =
        |condition, term| b.select(condition, b.binary(operator.opcode(), accumulator, term), accumulator);
    let once = |term| once_if(b.cmpi(Predicate::Sgt, count, b.index(0)), term);
    Some(match operator.opcode() {
        _ if is_identity => accumulator,
        Opcode::AndI | Opcode::OrI | Opcode::MinSI | Opcode::MaxSI | Opcode::MinUI | Opcode::MaxUI => {
            once(term)
        }
        Opcode::MinimumF | Opcode::MaximumF | Opcode::MinNumF | Opcode::MaxNumF => once(term),
        Opcode::AddI => b.addi(accumulator, b.muli(term, b.resize(count, element))),
        Opcode::XOrI => once_if(is_odd(b, count), term),
        // Adding +0 turns -0 into +0, and so must still happen once.
        Opcode::AddF if term.as_float() == Some(0.0) => once(term),
        Opcode::AddF if may_scale => {
            let times = b.convert(Opcode::SIToFP, b.resize(count, Element::I64), term.ty());
            once(b.binary(Opcode::MulF, term, times))
        }
        _ => return None,
    })
}

fn is_odd(b: Builder, count: Value) -> Value {
    b.cmpi(Predicate::Ne, b.andi(count, b.index(1)), b.index(0))
}

/// Binary powering. It makes no power beyond the last that it needs, which might fault or overflow.
fn doubling(b: Builder, fold: Fold, accumulators: &[Value], terms: &[Value], count: Value) -> Vec<Value> {
    let width = accumulators.len();
    let take_low_bit = |b: Builder, state: &[Value]| {
        let (accumulators, powers) = state[1..].split_at(width);
        let combine = |b| fold.combine(b, accumulators, powers);
        If::build(b, is_odd(b, state[0]), combine, |_| accumulators.to_vec()).results()
    };
    let more =
        |b: Builder, state: &[Value]| [&[b.cmpi(Predicate::Sgt, state[0], b.index(1))], state].concat();
    let step = |b: Builder, state: &[Value]| {
        let (rest, powers) = (b.binary(Opcode::ShRUI, state[0], b.index(1)), &state[1 + width..]);
        [vec![rest], take_low_bit(b, state), fold.combine(b, powers, powers)].concat()
    };
    take_low_bit(b, &While::build(b, &[&[count], accumulators, terms].concat(), more, step).results())
}
