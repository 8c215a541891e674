//! The counter-based generators of J. Salmon and others, *Parallel random numbers: as easy as 1, 2, 3* (2011), with
//! their words dealt to the result as XLA deals them.

use arr_dialect::{Array, Extent};
use arr_ir::{Builder, Element, Opcode, Predicate, Result, Value};

use super::Importer;
use super::hlo::Hlo;
use super::scalars::element;
use crate::bits::{integer_of, reinterpret};

fn split(b: Builder, wide: Value) -> [Value; 2] {
    [wide, b.binary(Opcode::ShRUI, wide, b.int(wide.ty(), 32))].map(|half| b.resize(half, Element::I32))
}

fn join(b: Builder, words: [Value; 2]) -> Value {
    let [low, high] = words.map(|word| b.convert(Opcode::ExtUI, word, b.ty(Element::I64)));
    b.ori(low, b.binary(Opcode::ShLI, high, b.int(high.ty(), 32)))
}

/// Threefry-2x32 with 20 rounds.
fn threefry(b: Builder, key: [Value; 2], counter: [Value; 2]) -> [Value; 2] {
    const ROTATIONS: [[i64; 4]; 2] = [[13, 15, 26, 6], [17, 29, 16, 24]];
    let word = |number| b.int(b.ty(Element::I32), number);
    let keys = [key[0], key[1], b.xori(b.xori(key[0], key[1]), word(0x1BD1_1BDA))];
    let [mut x, mut y] = [0, 1].map(|i| b.addi(counter[i], keys[i]));
    for group in 1..=5 {
        for bits in ROTATIONS[(group - 1) % 2] {
            x = b.addi(x, y);
            y = b.xori(
                x,
                b.ori(b.binary(Opcode::ShLI, y, word(bits)), b.binary(Opcode::ShRUI, y, word(32 - bits))),
            );
        }
        (x, y) = (b.addi(x, keys[group % 3]), b.addi(y, b.addi(keys[(group + 1) % 3], word(group as i64))));
    }
    [x, y]
}

/// Philox-4x32 with 10 rounds.
fn philox(b: Builder, mut key: [Value; 2], mut x: [Value; 4]) -> [Value; 4] {
    let times = |word, factor| {
        split(
            b,
            b.muli(b.convert(Opcode::ExtUI, word, b.ty(Element::I64)), b.int(b.ty(Element::I64), factor)),
        )
    };
    for _ in 0..10 {
        let (first, second) = (times(x[0], 0xD251_1F53), times(x[2], 0xCD9E_8D57));
        x = [
            b.xori(b.xori(second[1], x[1]), key[0]),
            second[0],
            b.xori(b.xori(first[1], x[3]), key[1]),
            first[0],
        ];
        key = [(key[0], 0x9E37_79B9), (key[1], 0xBB67_AE85)]
            .map(|(word, step)| b.addi(word, b.int(word.ty(), step)));
    }
    x
}

/// The 128-bit `counter` plus `more`.
fn advance(b: Builder, [low, high]: [Value; 2], more: Value) -> [Value; 2] {
    let sum = b.addi(low, b.resize(more, Element::I64));
    [sum, b.addi(high, b.convert(Opcode::ExtUI, b.cmpi(Predicate::Ult, sum, low), high.ty()))]
}

impl Importer {
    /// The next state, and the bits. A dynamic shape is the operand at `shape`.
    pub fn random_bits(&mut self, op: &Hlo, shape: Option<usize>) -> Result<Vec<Value>> {
        let (b, [state], space) = (op.b, op.first()?, op.result_extents(shape.unwrap_or(1))?);
        let is_threefry = op.word("rng_algorithm")? == "THREE_FRY";
        let length = state.ty().static_size().filter(|it| state.ty().rank() == 1 && (2..=3).contains(it));
        op.expect(
            length.is_some() && state.ty().element() == Some(Element::I64),
            "a state of 2 or 3 64-bit integers",
            state.ty(),
        )?;
        let bits = integer_of(op.gives()?)
            .filter(|&it| it != Element::I1)
            .ok_or_else(|| op.refuse("expected integers or floats"))?;
        let mut words: Vec<_> =
            (0..length.unwrap_or_default()).map(|at| element(b, state, &[b.index(at)], true)).collect();
        let (key, counter, is_wide) =
            (split(b, words[0]), [words[1], *words.get(2).unwrap_or(&words[0])], bits == Element::I64);

        // One counter gives `each` neighbours: in row-major order for Philox, and along one axis for Threefry.
        let each = b.index((if is_threefry { 2 } else { 4 }) >> u32::from(is_wide));
        let sizes: Vec<_> = space.iter().map(|extent| extent.as_static().unwrap_or_default()).collect();
        let longest = || sizes.iter().position(|size| Some(size) == sizes.iter().max());
        let halved = sizes.iter().position(|size| size % 2 == 0).or_else(longest).filter(|_| is_threefry);
        let mut counts: Vec<_> = space.iter().map(|extent: &Extent| extent.value(b)).collect();
        halved.into_iter().for_each(|axis| counts[axis] = b.ceildivui(counts[axis], each));
        let total = arr_transform::product(b, &counts);

        let ty = op.result()?.element_type();
        let output = self.generate(b, &space, |b, at| {
            let mut at = at.to_vec();
            let within = halved.map(|axis| (b.remui(at[axis], each), at[axis] = b.divui(at[axis], each)).0);
            let flat = arr_transform::linearize(b, &at, &counts);
            let (number, within) =
                within.map_or_else(|| (b.divui(flat, each), b.remui(flat, each)), |within| (flat, within));
            let [low, high] = advance(b, counter, number).map(|half| split(b, half));
            let drawn = if is_threefry {
                threefry(b, key, low).to_vec()
            } else {
                philox(b, key, [low[0], low[1], high[0], high[1]]).to_vec()
            };
            let drawn =
                if is_wide { drawn.as_chunks().0.iter().map(|&pair| join(b, pair)).collect() } else { drawn };
            let choose = |chosen, (place, &word): (i64, &Value)| {
                b.select(b.cmpi(Predicate::Eq, within, b.index(place)), word, chosen)
            };
            vec![reinterpret(b, b.resize((1..).zip(&drawn[1..]).fold(drawn[0], choose), bits), ty)]
        });
        let next = advance(b, counter, if halved.is_some() { total } else { b.ceildivui(total, each) });
        words.iter_mut().skip(1).zip(next).for_each(|(word, next)| *word = next);
        Ok(vec![Array::build(b, state.ty(), &words), output[0]])
    }
}
