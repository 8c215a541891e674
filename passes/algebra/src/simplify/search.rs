//! Finds the folds that look for the best key and its position. Long ones become commutative, so that they can run in
//! lanes and on threads, and short ones get the least combiner that does the job in order.
//!
//! Front ends spell an argmax in many ways, so the combiner is not matched but tried: on each way that the keys, and
//! the positions, can compare.

use std::cmp::Ordering::{self, Equal, Greater, Less};
use std::collections::HashMap;

use arr_analysis::{CallGraph, Estimates, Linear, Range, effects};
use arr_dialect::{Fold, Kind, Scheduled, Settings};
use arr_ir::{Builder, FastMath, FloatPredicate as F, Op, Opcode, Predicate, Value};

/// A shorter fold gains more from keeping its order, in which ties need no test.
const SHORTEST: f64 = 128.0;

/// The pair of which the key is the best, and among equal keys the position.
struct Search {
    key: usize,
    /// How the pair that wins compares with the one that loses.
    best_key: Ordering,
    best_position: Ordering,
    nans: Nans,
}

/// Where NaN ranks among the keys.
#[derive(Clone, Copy, PartialEq)]
enum Nans {
    Absent,
    Best,
    Worst,
}

/// How an accumulator compares with its term.
#[derive(Clone, Copy)]
enum Relation {
    Numbers(Ordering),
    /// Whether each is NaN.
    Unordered([bool; 2]),
}

pub fn commute(root: Op, calls: &CallGraph, settings: &Settings) {
    for fold in root.find_all(Fold::of).into_iter().rev() {
        let arguments = fold.combiner().args();
        let is_pair = arguments.len() == 4
            && fold.inits().len() == 2
            && (0..2).all(|i| arguments[i].ty() == arguments[2 + i].ty());
        if fold.kind() == Kind::Commutative
            || !is_pair
            || fold.states_schedule()
            || !effects::is_pure(*fold, calls)
        {
            continue;
        }
        let Some(search) = (0..2).find_map(|key| Search::of(fold, key, settings)) else { continue };
        let kind = match Estimates::LARGE.points(&fold.extents()) < SHORTEST {
            true if positions_rise(fold, 1 - search.key) => Kind::Ordered,
            true => continue,
            false => Kind::Commutative,
        };
        let terms = |b: Builder, at: &[Value]| b.take_body(fold.body(), at);
        let combine = |b: Builder, held: &[Value], offered: &[Value]| match kind {
            Kind::Ordered => search.in_order(b, held, offered),
            _ => search.in_any_order(b, held, offered),
        };
        let new = Fold::build(Builder::before(*fold), kind, &fold.extents(), &fold.inits(), terms, combine);
        fold.replace_with(&new.results());
    }
}

impl Search {
    fn of(fold: Fold, key: usize, settings: &Settings) -> Option<Self> {
        let position = 1 - key;
        let tried = |keys: Relation, positions: Ordering| {
            let mut relations = [Relation::Numbers(positions); 2];
            relations[key] = keys;
            kept(fold, relations).map(|kept| (kept[key], kept[position]))
        };
        let keeps = |keys: Ordering, positions: Ordering| tried(Relation::Numbers(keys), positions);
        let best_key = if keeps(Less, Less)?.0 { Less } else { Greater };
        // Whether both are kept, or both given up, whatever the positions.
        let always = |keys: Relation, outcome: bool| {
            let agrees = |it| {
                tried(keys, it).is_some_and(|kept| kept.0 == outcome && (it == Equal || kept.1 == outcome))
            };
            [Less, Equal, Greater].into_iter().all(agrees)
        };
        [Less, Greater]
            .into_iter()
            .all(|keys| always(Relation::Numbers(keys), keys == best_key))
            .then_some(())?;
        let best_position = match (keeps(Equal, Less)?.1, keeps(Equal, Greater)?.1) {
            (true, false) => Less,
            (false, true) => Greater,
            // Keeping the first, or the last, is the same as going by positions that only rise.
            (true, true) if positions_rise(fold, position) => Less,
            (false, false) if positions_rise(fold, position) => Greater,
            _ => return None,
        };

        let comparisons = fold.find_all(|op| op.is(Opcode::CmpF).then_some(op));
        let allows = |flag| {
            !fold.inits()[key].ty().is_float() || comparisons.iter().all(|&it| settings.allows(it, flag))
        };
        let with_nan = |which: [bool; 2], outcome: bool| always(Relation::Unordered(which), outcome);
        let starts_with_number =
            || fold.inits()[key].constant().and_then(|it| it.as_float()).is_some_and(|it| !it.is_nan());
        let takes_first = best_position == Less && positions_rise(fold, position);
        let nans = match () {
            () if allows(FastMath::NNan) => Nans::Absent,
            () if with_nan([false, true], true) && starts_with_number() => Nans::Worst,
            () if takes_first
                && with_nan([false, true], false)
                && with_nan([true, false], true)
                && with_nan([true; 2], true) =>
            {
                Nans::Best
            }
            () => return None,
        };
        // Either of two zeros may be the key that is found.
        let is_exact = allows(FastMath::Nsz) || !fold.result(key).is_used();
        (is_exact && !fold.inits()[position].ty().is_float()).then_some(Self {
            key,
            best_key,
            best_position,
            nans,
        })
    }

    /// Whether the key `this` beats `that`.
    fn beats(&self, b: Builder, this: Value, that: Value) -> Value {
        let number = match self.nans {
            Nans::Absent => return compare(b, self.best_key, this, that),
            Nans::Best => that,
            Nans::Worst => this,
        };
        let unless_beaten = b.cmpf(if self.best_key == Less { F::Ult } else { F::Ugt }, this, that);
        b.andi(unless_beaten, b.cmpf(F::Ord, number, number))
    }

    fn in_any_order(&self, b: Builder, held: &[Value], offered: &[Value]) -> Vec<Value> {
        let (key, position) = (self.key, 1 - self.key);
        let (wins, loses) = (self.beats(b, held[key], offered[key]), self.beats(b, offered[key], held[key]));
        let is_nearer = compare(b, self.best_position, offered[position], held[position]);
        let moves = b.ori(loses, b.andi(b.noti(wins), is_nearer));
        let choice = |which| if which == key && self.nans == Nans::Absent { loses } else { moves };
        (0..2).map(|which| b.select(choice(which), offered[which], held[which])).collect()
    }

    /// For positions that rise. A NaN that is the worst key is then never held.
    fn in_order(&self, b: Builder, held: &[Value], offered: &[Value]) -> Vec<Value> {
        let (new, old) = (offered[self.key], held[self.key]);
        let moves = match (self.nans, self.best_position) {
            (Nans::Best, _) => self.beats(b, new, old),
            (_, Less) => compare(b, self.best_key, new, old),
            _ => b.ori(compare(b, self.best_key, new, old), compare(b, Equal, new, old)),
        };
        (0..2).map(|which| b.select(moves, offered[which], held[which])).collect()
    }
}

fn compare(b: Builder, order: Ordering, this: Value, that: Value) -> Value {
    let (float, integer) = match order {
        Less => (F::Olt, Predicate::Slt),
        Equal => (F::Oeq, Predicate::Eq),
        Greater => (F::Ogt, Predicate::Sgt),
    };
    if this.ty().is_float() { b.cmpf(float, this, that) } else { b.cmpi(integer, this, that) }
}

/// Whether the term for an accumulator is the index, and it starts no higher than that.
fn positions_rise(fold: Fold, position: usize) -> bool {
    let term = fold.body().yielded()[position];
    let (indices, extents) = (fold.nest().indices(), fold.extents());
    // Over several axes it is the offset in row-major order.
    let offset = indices.iter().zip(&extents).enumerate().try_fold(
        Linear::from(0),
        |offset, (axis, (&index, extent))| {
            Some(offset * if axis == 0 { 1 } else { extent.as_static()? } + Linear::atom(index))
        },
    );
    !term.ty().is_float()
        && offset == Some(Linear::exact(term))
        && Range::of(fold.inits()[position]).high <= 0
}

/// Whether the combiner keeps each accumulator where they stand to their terms as `relations` say. `None` unless
/// it does nothing but compare and pick.
fn kept(fold: Fold, relations: [Relation; 2]) -> Option<[bool; 2]> {
    let (combiner, arguments) = (fold.combiner(), fold.combiner().args());
    let order = |op: Op| {
        let [lhs, rhs] =
            [0, 1].map(|side| arguments.iter().position(|&argument| argument == op.operand(side)));
        let (lhs, rhs) = lhs.zip(rhs).filter(|(lhs, rhs)| lhs % 2 == rhs % 2)?;
        Some(match relations[lhs % 2] {
            Relation::Unordered(is_nan) if is_nan[lhs / 2] || is_nan[rhs / 2] => None,
            Relation::Numbers(order) if lhs != rhs => Some(if lhs < rhs { order } else { order.reverse() }),
            _ => Some(Equal),
        })
    };
    let (mut flags, mut picks) = (HashMap::new(), HashMap::new());
    for op in combiner.body_ops() {
        let flag = |position: usize| {
            op.operand(position).as_bool().or_else(|| flags.get(&op.operand(position)).copied())
        };
        let outcome = match op.opcode() {
            Opcode::CmpI | Opcode::CmpF => holds(op, order(op)?)?,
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

/// The outcome of a comparison of floats or of signed integers, which have no `order` if one is NaN.
fn holds(comparison: Op, order: Option<Ordering>) -> Option<bool> {
    let predicate = F::of(comparison);
    let Some(order) = order else {
        return Some(matches!(
            predicate?,
            F::Ueq | F::Une | F::Ult | F::Ule | F::Ugt | F::Uge | F::Uno | F::True
        ));
    };
    Some(match (predicate, Predicate::of(comparison)) {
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
