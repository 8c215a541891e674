//! What is known of how a reduction combines its terms.

use arr_dialect::Fold;
use arr_ir::{Block, Element, Op, Opcode, Value};

/// The op that gives each result of the combiner, if each only combines its own accumulator and term.
pub fn operators(combiner: Block) -> Option<Vec<Op>> {
    let (arguments, count) = (combiner.args(), combiner.yielded().len());
    let operator = |(position, result): (usize, Value)| {
        let own = [arguments[position], *arguments.get(count + position)?];
        result.def().filter(|op| op.operands() == own || op.operands() == [own[1], own[0]])
    };
    let only_those = combiner.body_ops().len() == count && arguments.len() == 2 * count;
    combiner.yielded().into_iter().enumerate().map(operator).collect::<Option<_>>().filter(|_| only_those)
}

/// The identity of an op on integers.
pub fn integer_identity(operator: Op, element: Element) -> Option<i64> {
    let least = i64::MIN >> (64 - element.bits());
    Some(match operator.opcode() {
        Opcode::AddI | Opcode::OrI | Opcode::XOrI | Opcode::MaxUI => 0,
        Opcode::MulI => element.wrap(1),
        Opcode::AndI | Opcode::MinUI => -1,
        Opcode::MaxSI => least,
        Opcode::MinSI => !least,
        _ => return None,
    })
}

/// The identity of an op on floats.
pub fn float_identity(operator: Op) -> Option<f64> {
    Some(match operator.opcode() {
        Opcode::AddF => -0.0,
        Opcode::MulF => 1.0,
        Opcode::MaximumF => f64::NEG_INFINITY,
        Opcode::MinimumF => f64::INFINITY,
        _ => return None,
    })
}

/// Whether the operators of `combiner` each have an identity that is known.
pub fn has_identities(combiner: Block) -> bool {
    let is_known = |op: Op| float_identity(op).is_some() || integer_identity(op, Element::I64).is_some();
    operators(combiner).is_some_and(|operators| operators.into_iter().all(is_known))
}

/// Whether the combiner only picks between each accumulator and its term.
pub fn only_picks(fold: Fold) -> bool {
    let (combiner, count) = (fold.combiner(), fold.inits().len());
    let picks = |(position, result): (usize, Value)| {
        let own = [combiner.arg(position), combiner.arg(count + position)];
        let choices = result.def().map(|op| match op.opcode() {
            Opcode::Select => op.operands().split_off(1),
            Opcode::MaxNumF | Opcode::MinNumF => op.operands(),
            _ => Vec::new(),
        });
        choices.is_some_and(|choices| choices == own || choices == [own[1], own[0]])
    };
    combiner.yielded().into_iter().enumerate().all(picks)
}
