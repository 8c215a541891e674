//! Comparators that are an order of keys: each side goes through the same function, and the two results are compared.
//! Later keys may break the ties of earlier ones.

use std::collections::HashSet;

use arr_analysis::effects;
use arr_dialect::Sort;
use arr_ir::{Builder, Element, FloatPredicate, Mapping, Opcode, Predicate, Value};

/// One key, in the comparator.
#[derive(Clone, Copy)]
pub struct Key {
    /// What is compared of the first tuple.
    value: Value,
    is_unsigned: bool,
    is_descending: bool,
}

/// The keys of `sort`, the most significant first, if it has keys that cannot fault.
pub fn of(sort: Sort) -> Option<Vec<Key>> {
    let is_safe = sort.body().body_ops().into_iter().all(effects::is_speculatable);
    let arguments = sort.body().args();
    let (these, those) = arguments.split_at(arguments.len() / 2);
    Sides { sort, these, those, known: HashSet::new() }.keys(sort.body().yielded()[0]).filter(|_| is_safe)
}

struct Sides<'a> {
    sort: Sort,
    these: &'a [Value],
    those: &'a [Value],
    /// The pairs that have been found to mirror each other.
    known: HashSet<(Value, Value)>,
}

impl Sides<'_> {
    /// Whether `this` is of the first tuple what `that` is of the second.
    fn mirror(&mut self, this: Value, that: Value) -> bool {
        if let Some(position) = self.these.iter().position(|&it| it == this) {
            return that == self.those[position];
        }
        let inner = |value: Value| value.def().filter(|_| value.is_defined_in(*self.sort));
        let Some((one, other)) = inner(this).zip(inner(that)) else {
            return this == that && !this.is_defined_in(*self.sort);
        };
        let is_alike = one.name() == other.name() && one.attrs() == other.attrs() && this.ty() == that.ty();
        self.known.contains(&(this, that))
            || is_alike
                && this.position() == that.position()
                && one.operands().len() == other.operands().len()
                && one
                    .operands()
                    .into_iter()
                    .zip(other.operands())
                    .all(|(this, that)| self.mirror(this, that))
                && self.known.insert((this, that))
    }

    /// What `comparison` compares of the first tuple, and whether that is on its right.
    fn compared(&mut self, comparison: Value) -> Option<(Value, bool)> {
        let [left, right] = comparison.def()?.operands()[..] else { return None };
        [(left, right, false), (right, left, true)]
            .into_iter()
            .find(|it| self.mirror(it.0, it.1))
            .map(|it| (it.0, it.2))
    }

    fn key(&mut self, less: Value) -> Option<Key> {
        let op = less.def()?;
        let (is_unsigned, is_greater) = match (Predicate::of(op), FloatPredicate::of(op)) {
            (Some(Predicate::Slt), _) | (_, Some(FloatPredicate::Olt)) => (false, false),
            (Some(Predicate::Sgt), _) | (_, Some(FloatPredicate::Ogt)) => (false, true),
            (Some(Predicate::Ult), _) => (true, false),
            (Some(Predicate::Ugt), _) => (true, true),
            _ => return None,
        };
        let (value, is_swapped) = self.compared(less)?;
        Some(Key { value, is_unsigned, is_descending: is_greater != is_swapped })
    }

    /// Whether `tie` says that `key` is equal on both sides.
    fn is_tie(&mut self, tie: Value, key: Key) -> bool {
        let is_equality = |op| {
            Predicate::of(op) == Some(Predicate::Eq) || FloatPredicate::of(op) == Some(FloatPredicate::Oeq)
        };
        tie.def().is_some_and(is_equality)
            && self.compared(tie).is_some()
            && tie.def().is_some_and(|op| op.operands().into_iter().any(|side| self.mirror(key.value, side)))
    }

    /// The keys of `first || tie && rest`, of `tie ? rest : first`, or of one comparison.
    fn keys(&mut self, less: Value) -> Option<Vec<Key>> {
        let (op, mut readings) = (less.def()?, Vec::new());
        match op.opcode() {
            Opcode::Select => readings.push([2, 0, 1].map(|position| op.operand(position))),
            Opcode::OrI => {
                for (first, both) in
                    [0, 1].map(|side| (op.operand(side), op.operand(1 - side).defined_by(Opcode::AndI)))
                {
                    readings.extend(
                        both.into_iter().flat_map(|it| {
                            [0, 1].map(|side| [first, it.operand(side), it.operand(1 - side)])
                        }),
                    );
                }
            }
            _ => return self.key(less).map(|key| vec![key]),
        }
        readings.into_iter().find_map(|[first, tie, rest]| {
            let key = self.key(first).filter(|&key| self.is_tie(tie, key))?;
            Some([vec![key], self.keys(rest)?].concat())
        })
    }
}

/// `bits` as a word of 32 or 64 of them.
fn word(b: Builder, bits: Value, is_unsigned: bool) -> Value {
    let element = bits.ty().element().expect("a scalar");
    let word = if element.bytes() == 8 { Element::I64 } else { Element::I32 };
    if is_unsigned && element.bytes() < 4 {
        b.convert(Opcode::ExtUI, bits, b.ty(word))
    } else {
        b.resize(bits, word)
    }
}

/// The bits of a scalar, in a word.
pub fn into_word(b: Builder, scalar: Value) -> Value {
    word(
        b,
        scalar.ty().float().map_or(scalar, |it| b.convert(Opcode::Bitcast, scalar, b.ty(it.integer()))),
        false,
    )
}

/// The inverse of [`into_word`].
pub fn from_word(b: Builder, word: Value, element: Element) -> Value {
    match element.as_float() {
        Some(float) => b.convert(Opcode::Bitcast, b.resize(word, float.integer()), b.ty(element)),
        None => b.resize(word, element),
    }
}

/// Takes a word from signed order to unsigned order, and back.
pub fn flip_sign(b: Builder, word: Value) -> Value {
    b.xori(word, b.int(word.ty(), i64::MIN >> (64 - word.ty().element().map_or(64, Element::bits))))
}

impl Key {
    /// The key of `tuple`, as a word whose signed order is the comparator's.
    pub fn of(self, b: Builder, sort: Sort, tuple: &[Value]) -> Value {
        let mut mapping = Mapping::default();
        mapping.clone_body(b, sort.body(), &tuple.repeat(2));
        let value = mapping.get(self.value);
        let Some(float) = value.ty().float() else { return self.orient(b, word(b, value, self.is_unsigned)) };
        // A float is a sign and a size, and its two zeros are equal.
        let bits = b.convert(Opcode::Bitcast, value, b.ty(float.integer()));
        let (size, zero) = (b.andi(bits, b.noti(flip_sign(b, b.zero(bits.ty())))), b.zero(bits.ty()));
        self.orient(b, word(b, b.select(b.cmpi(Predicate::Slt, bits, zero), b.subi(zero, size), size), false))
    }

    /// Its own inverse.
    fn orient(self, b: Builder, word: Value) -> Value {
        let word = if self.is_unsigned { flip_sign(b, word) } else { word };
        if self.is_descending { b.noti(word) } else { word }
    }

    /// The input that the key is, if it is an integer that can be had back from the key's word.
    pub fn input(self, sort: Sort) -> Option<usize> {
        (self.value.binder() == Some(*sort) && !self.value.ty().is_float()).then(|| self.value.position())
    }

    /// That input's element.
    pub fn restored(self, b: Builder, word: Value) -> Value {
        b.resize(self.orient(b, word), self.value.ty().element().expect("a scalar"))
    }
}
