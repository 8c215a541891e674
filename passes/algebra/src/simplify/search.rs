//! Finds the long ordered folds that look for the best key and its position, and makes them commutative, so that
//! they can run in lanes and on threads.
//!
//! Front ends spell an argmax in many ways, so the combiner is not matched but tried: on each way that the keys, and
//! the positions, can compare.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::HashMap;

use arr_analysis::{CallGraph, Estimates, Linear, Range, effects};
use arr_dialect::{Fold, Kind, Scheduled, Settings};
use arr_ir::{Builder, FastMath, FloatPredicate, Op, Opcode, Predicate, Value};

/// A shorter fold gains more from keeping its order, in which ties need no test.
const SHORTEST: f64 = 128.0;

/// The pair of which the key is the best, and among equal keys the position.
struct Search {
    key: usize,
    /// How the pair that wins compares with the one that loses.
    best_key: Ordering,
    best_position: Ordering,
}

pub fn commute(root: Op, calls: &CallGraph, settings: &Settings) {
    for fold in root.find_all(Fold::of).into_iter().rev() {
        let (arguments, is_ordered) = (fold.combiner().args(), fold.kind() == Kind::Ordered);
        let is_pair = arguments.len() == 4
            && fold.inits().len() == 2
            && (0..2).all(|i| arguments[i].ty() == arguments[2 + i].ty());
        if !is_ordered
            || !is_pair
            || fold.states_schedule()
            || Estimates::LARGE.points(&fold.extents()) < SHORTEST
            || !effects::is_pure(*fold, calls)
        {
            continue;
        }
        if let Some(search) = (0..2).find_map(|key| Search::of(fold, key, settings)) {
            let b = Builder::before(*fold);
            let terms = |b: Builder, at: &[Value]| b.take_body(fold.body(), at);
            let combine = |b: Builder, held: &[Value], offered: &[Value]| search.combine(b, held, offered);
            fold.replace_with(
                &Fold::build(b, Kind::Commutative, &fold.extents(), &fold.inits(), terms, combine).results(),
            );
        }
    }
}

impl Search {
    fn of(fold: Fold, key: usize, settings: &Settings) -> Option<Self> {
        let position = 1 - key;
        let keeps = |keys: Ordering, positions: Ordering| {
            let orders = if key == 0 { [keys, positions] } else { [positions, keys] };
            kept(fold, orders, settings).map(|kept| (kept[key], kept[position]))
        };
        let best_key = if keeps(Less, Less)?.0 { Less } else { Greater };
        for keys in [Less, Greater] {
            for positions in [Less, Equal, Greater] {
                let (keeps_key, keeps_position) = keeps(keys, positions)?;
                (keeps_key == (keys == best_key) && (positions == Equal || keeps_position == keeps_key))
                    .then_some(())?;
            }
        }
        let best_position = match (keeps(Equal, Less)?.1, keeps(Equal, Greater)?.1) {
            (true, false) => Less,
            (false, true) => Greater,
            // Keeping the first, or the last, is the same as going by positions that only rise.
            (keeps_first, _) if positions_rise(fold, position) => {
                if keeps_first {
                    Less
                } else {
                    Greater
                }
            }
            _ => return None,
        };
        (!fold.inits()[position].ty().is_float()).then_some(Self { key, best_key, best_position })
    }

    fn combine(&self, b: Builder, held: &[Value], offered: &[Value]) -> Vec<Value> {
        let compare = |which: usize, order: Ordering| {
            let (float, integer) = match order {
                Less => (FloatPredicate::Olt, Predicate::Slt),
                Equal => (FloatPredicate::Oeq, Predicate::Eq),
                Greater => (FloatPredicate::Ogt, Predicate::Sgt),
            };
            let (this, that) = (held[which], offered[which]);
            if this.ty().is_float() { b.cmpf(float, this, that) } else { b.cmpi(integer, this, that) }
        };
        let is_better = compare(self.key, self.best_key);
        let stays =
            b.ori(is_better, b.andi(compare(self.key, Equal), compare(1 - self.key, self.best_position)));
        (0..2)
            .map(|which| {
                b.select(if which == self.key { is_better } else { stays }, held[which], offered[which])
            })
            .collect()
    }
}

/// Whether the term for an accumulator is the index, and it starts no higher than that.
fn positions_rise(fold: Fold, position: usize) -> bool {
    let term = fold.body().yielded()[position];
    let is_index = |index: Value| !term.ty().is_float() && Linear::exact(term).as_atom() == Some(index);
    matches!(fold.nest().indices()[..], [index] if is_index(index))
        && Range::of(fold.inits()[position]).high <= 0
}

/// Whether the combiner keeps each accumulator where they compare with their terms as `orders` say. `None` unless
/// it does nothing but compare and pick.
fn kept(fold: Fold, orders: [Ordering; 2], settings: &Settings) -> Option<[bool; 2]> {
    let (combiner, arguments) = (fold.combiner(), fold.combiner().args());
    let order = |op: Op| {
        let [lhs, rhs] =
            [0, 1].map(|side| arguments.iter().position(|&argument| argument == op.operand(side)));
        match (lhs?, rhs?) {
            (lhs, rhs) if lhs == rhs => Some(Equal),
            (lhs, rhs) if lhs + 2 == rhs => Some(orders[lhs]),
            (lhs, rhs) if lhs == rhs + 2 => Some(orders[rhs].reverse()),
            _ => None,
        }
    };
    let (mut flags, mut picks) = (HashMap::new(), HashMap::new());
    for op in combiner.body_ops() {
        let flag = |position: usize| {
            op.operand(position).as_bool().or_else(|| flags.get(&op.operand(position)).copied())
        };
        let outcome = match op.opcode() {
            Opcode::CmpI | Opcode::CmpF => holds(op, order(op)?, settings)?,
            Opcode::AndI => flag(0)? & flag(1)?,
            Opcode::OrI => flag(0)? | flag(1)?,
            Opcode::XOrI => flag(0)? ^ flag(1)?,
            Opcode::Select => {
                picks.insert(op.result(0), op.operand(if flag(0)? { 1 } else { 2 }));
                continue;
            }
            _ => return None,
        };
        flags.insert(op.result(0), outcome);
    }
    let keeps = |which: usize| {
        let picked = *picks.get(&combiner.yielded()[which])?;
        (picked == arguments[which] || picked == arguments[2 + which]).then_some(picked == arguments[which])
    };
    Some([keeps(0)?, keeps(1)?])
}

/// The outcome of a signed comparison, or of one of floats that may ignore NaN and the sign of zero.
fn holds(comparison: Op, order: Ordering, settings: &Settings) -> Option<bool> {
    use FloatPredicate as F;
    let ignores_specials =
        [FastMath::NNan, FastMath::Nsz].iter().all(|&flag| settings.allows(comparison, flag));
    Some(match (F::of(comparison).filter(|_| ignores_specials), Predicate::of(comparison)) {
        (Some(F::Oeq | F::Ueq), _) | (_, Some(Predicate::Eq)) => order.is_eq(),
        (Some(F::One | F::Une), _) | (_, Some(Predicate::Ne)) => order.is_ne(),
        (Some(F::Olt | F::Ult), _) | (_, Some(Predicate::Slt)) => order.is_lt(),
        (Some(F::Ole | F::Ule), _) | (_, Some(Predicate::Sle)) => order.is_le(),
        (Some(F::Ogt | F::Ugt), _) | (_, Some(Predicate::Sgt)) => order.is_gt(),
        (Some(F::Oge | F::Uge), _) | (_, Some(Predicate::Sge)) => order.is_ge(),
        (Some(F::Uno), _) => false,
        (Some(F::Ord), _) => true,
        _ => return None,
    })
}
