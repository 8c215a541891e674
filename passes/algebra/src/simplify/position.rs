//! Simplifies the folds that look for a position, such as an argmin.
//!
//! An accumulator that only ever picks between itself and its term stays within their ranges, so it may fit in 32
//! bits, of which a vector holds twice as many. And where an ordered fold's term is its index, the accumulator is
//! never above it, so a tie-break by position has one outcome.

use arr_analysis::{Linear, Range};
use arr_dialect::{Fold, Kind, Scheduled};
use arr_ir::{Builder, Element, Op, Opcode, Predicate, Value};

pub fn narrow(root: Op) {
    for fold in root.find_all(Fold::of).into_iter().rev() {
        if fold.inits().len() != fold.body().yielded().len() {
            continue;
        }
        let picks: Vec<_> = (0..fold.inits().len()).map(|position| Pick::of(fold, position)).collect();
        picks.iter().flatten().for_each(|pick| pick.drop_tie_break());
        let narrow: Vec<_> = picks.iter().map(|pick| pick.as_ref().is_some_and(Pick::fits_32_bits)).collect();
        if narrow.contains(&true) {
            narrow_accumulators(fold, &narrow);
        }
    }
}

/// An integer accumulator whose next value is a choice between itself and its term.
struct Pick {
    fold: Fold,
    position: usize,
    choice: Op,
    /// The accumulator and the term, as the combiner sees them.
    pair: [Value; 2],
}

impl Pick {
    fn of(fold: Fold, position: usize) -> Option<Self> {
        let combiner = fold.combiner();
        let choice = combiner.yielded()[position].defined_by(Opcode::Select)?;
        let pair = [combiner.arg(position), combiner.arg(fold.inits().len() + position)];
        let is_integer = !pair[0].ty().is_shaped() && !pair[0].ty().is_float();
        let picks = choice.operands()[1..] == pair || choice.operands()[1..] == [pair[1], pair[0]];
        (is_integer && picks).then_some(Self { fold, position, choice, pair })
    }

    fn init_and_term(&self) -> [Value; 2] {
        [self.fold.inits()[self.position], self.fold.body().yielded()[self.position]]
    }

    fn fits_32_bits(&self) -> bool {
        self.pair[0].ty().element().is_some_and(|element| element.bits() > 32)
            && self
                .init_and_term()
                .into_iter()
                .all(|value| Range::of(value).within(Range::full(Element::I32)))
    }

    /// Takes the accumulator to be below the term. Where the two are equal it does not matter which is picked.
    fn drop_tie_break(&self) {
        let [init, term] = self.init_and_term();
        let is_index =
            matches!(self.fold.nest().indices()[..], [index] if Linear::exact(term).as_atom() == Some(index));
        if self.fold.kind() != Kind::Ordered || !is_index || Range::of(init).high > 0 {
            return;
        }
        for comparison in self.pair[0].users().into_iter().filter(|&user| self.only_decides(user, 4)) {
            let operands = comparison.operands();
            let outcome = match Predicate::of(comparison) {
                _ if !operands.contains(&self.pair[1]) => continue,
                Some(Predicate::Slt | Predicate::Sle) => operands[0] == self.pair[0],
                Some(Predicate::Sgt | Predicate::Sge) => operands[0] == self.pair[1],
                _ => continue,
            };
            comparison.result(0).replace_with(Builder::before(comparison).bool(outcome));
        }
    }

    /// Whether the result of `op` matters to nothing but this choice.
    fn only_decides(&self, op: Op, depth: u32) -> bool {
        let leads_there = |user: Op| user == self.choice || depth > 0 && self.only_decides(user, depth - 1);
        matches!(op.opcode(), Opcode::CmpI | Opcode::AndI | Opcode::OrI)
            && op.result(0).users().into_iter().all(leads_there)
    }
}

fn narrow_accumulators(fold: Fold, narrow: &[bool]) {
    let (b, types) = (Builder::before(*fold), fold.result_types());
    let convert = |b: Builder, values: &[Value], narrowing: bool| -> Vec<Value> {
        let one = |(position, &value): (usize, &Value)| match types[position]
            .element()
            .filter(|_| narrow[position])
        {
            Some(wide) => b.resize(value, if narrowing { Element::I32 } else { wide }),
            None => value,
        };
        values.iter().enumerate().map(one).collect()
    };
    let terms = |b: Builder, at: &[Value]| convert(b, &b.take_body(fold.body(), at), true);
    let combine = |b: Builder, sums: &[Value], terms: &[Value]| {
        let mut next = fold.combine(b, &convert(b, sums, false), &convert(b, terms, false));
        for position in (0..next.len()).filter(|&position| narrow[position]) {
            next[position] = narrowed_choice(b, next[position]);
        }
        next
    };
    let narrowed =
        Fold::build(b, fold.kind(), &fold.extents(), &convert(b, &fold.inits(), true), terms, combine);
    narrowed.copy_schedule(*fold);
    fold.replace_with(&convert(Builder::before(*fold), &narrowed.results(), false));
}

/// A choice between two widened values, made on the narrow ones.
fn narrowed_choice(b: Builder, choice: Value) -> Value {
    let op = choice.def().expect("a copy of the choice");
    let narrow = |arm: usize| op.operand(arm).def().expect("a widening").operand(0);
    b.select(op.operand(0), narrow(1), narrow(2))
}
