//! `--arr-lower-appends` writes the lanes that an `arr.append` keeps without a branch on any of them: it moves them to the
//! front of a register, stores all of that if there is room, and moves on by their number.

use arr_dialect::{Append, Load, Reload, Store};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::scf::If;
use arr_ir::{Attr, Builder, Element, Opcode, Predicate, Type, Value};
use arr_machine::Target;

use crate::scalar_ops;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-lower-appends",
    summary: "Compress the lanes of each append within registers",
    options: &[],
    run,
};

fn run(pass: &Invocation) -> Outcome {
    let target = arr_dialect::target::of(pass.module)?;
    for op in scalar_ops(pass.module, |op| op.is(Append::OPCODE)).into_iter().filter_map(Append::of) {
        let (b, [value, keep, buffer, cursor]) = (Builder::before(*op), op.parts());
        let [next, end] = [0, 1].map(|word| Reload::each(b, &[cursor], b.index(word))[0]);
        let next = match value.ty().lanes() {
            Some(width) => {
                let element = value.ty().element().filter(|it| it.bytes() == 8).unwrap_or(Element::I32);
                let lanes = target.lanes(element).min(width);
                (0..width).step_by(lanes).fold(next, |next, first| {
                    let [value, keep] = [value, keep].map(|all| b.pick_lanes(all, first..first + lanes));
                    append(b, compressed(b, &target, value, keep), keep, buffer, [next, end])
                })
            }
            None => append(b, value, keep, buffer, [next, end]),
        };
        Store::build(b, next, cursor, b.index(0), None);
        op.erase();
    }
    Ok(())
}

/// Stores as much of `value` as there is room for, and gives the offset after what `keep` counts.
fn append(b: Builder, value: Value, keep: Value, buffer: Value, [next, end]: [Value; 2]) -> Value {
    let (width, room) = (value.ty().lanes(), b.subi(end, next));
    let store = |b: Builder, mask: Option<Value>| {
        Store::build(b, value, buffer, next, mask);
        Vec::new()
    };
    let part = |b: Builder| {
        let fitting = |width| {
            b.cmpi(
                Predicate::Slt,
                b.iota(Element::I32, width, 1),
                b.splat(b.resize(room, Element::I32), width),
            )
        };
        width.map(|width| store(b, Some(fitting(width)))).unwrap_or_default()
    };
    If::build(b, b.cmpi(Predicate::Sge, room, b.index(width.unwrap_or(1) as i64)), |b| store(b, None), part);
    let ones = b.convert(Opcode::ExtUI, keep, keep.ty().with_element(Element::I32));
    b.addi(
        next,
        b.convert(Opcode::IndexCastUI, width.map_or(ones, |_| b.across_lanes(Opcode::AddI, ones)), next.ty()),
    )
}

/// The lanes of `value` that `keep` sets, followed by any others.
fn compressed(b: Builder, target: &Target, value: Value, keep: Value) -> Value {
    let (ty, element) = (value.ty(), value.ty().element().expect("the verifier allows only our elements"));
    let bits = element
        .as_float()
        .map_or(value, |it| b.convert(Opcode::Bitcast, value, ty.with_element(it.integer())));
    let words = b.resize(bits, if element.bytes() == 8 { Element::I64 } else { Element::I32 });
    let packed = by_table(b, target, words, keep).unwrap_or_else(|| {
        b.intrinsic("llvm.experimental.vector.compress", &[words, keep, b.zero(words.ty())], words.ty())
    });
    let bits = b.resize(packed, bits.ty().element().unwrap_or(element));
    if element.is_float() { b.convert(Opcode::Bitcast, bits, ty) } else { bits }
}

/// AVX2 cannot compress, but can permute eight words as a table says. LLVM would go through memory, lane by lane.
fn by_table(b: Builder, target: &Target, words: Value, keep: Value) -> Option<Value> {
    const WORDS: usize = 8;
    let is_whole = Some(words.width()) == words.ty().element().map(|element| target.lanes(element));
    (target.has("avx2") && !target.has("avx512f") && is_whole).then(|| {
        let (byte, wide) = (b.ty(Element::I8), Type::vector(WORDS, b.ty(Element::I32)));
        let row =
            |mask: usize| (0..WORDS).filter(move |lane| mask >> lane & 1 > 0).chain([0; WORDS]).take(WORDS);
        let picks: Vec<_> = (0..1 << WORDS).flat_map(row).map(|lane| Attr::int(byte, lane as i64)).collect();
        let ty = Type::tensor(&[Some(picks.len() as i64)], byte);
        let table = b.constant(ty, Attr::elements(ty, &picks));

        let mask = b.pick_lanes(keep, (0..WORDS).map(|word| word * keep.width() / WORDS));
        let mask =
            b.convert(Opcode::IndexCastUI, b.convert(Opcode::LlvmBitcast, mask, byte), b.ty(Element::Index));
        let picks =
            Load::build(b, wide.with_element(Element::I8), table, b.muli(mask, b.index(WORDS as i64)), None);
        let operands = [b.convert(Opcode::LlvmBitcast, words, wide), b.convert(Opcode::ExtUI, picks, wide)];
        b.convert(Opcode::LlvmBitcast, b.intrinsic("llvm.x86.avx2.permd", &operands, wide), words.ty())
    })
}
