//! Instructions of x86 processors that LLVM does not reach from portable code.

use arr_ir::{Builder, Element, Float, Opcode, Type, Value};
use arr_machine::Target;

/// Calls an intrinsic on each register's worth of `operands`, which must fill whole registers. `more` gives its
/// further arguments for a register's type.
fn per_register(
    b: Builder,
    target: &Target,
    name: &str,
    operands: &[Value],
    more: &dyn Fn(Type) -> Vec<Value>,
) -> Option<Value> {
    let (width, lanes) = (operands[0].ty().lanes()?, target.lanes(operands[0].ty().element()?));
    if width < lanes {
        return None;
    }
    if width > lanes {
        let half = |first| {
            operands
                .iter()
                .map(|&operand| b.pick_lanes(operand, first..first + width / 2))
                .collect::<Vec<_>>()
        };
        let [low, high] = [0, width / 2].map(|first| per_register(b, target, name, &half(first), more));
        return Some(b.shuffle(low?, high?, (0..width).map(Some)));
    }
    let ty = operands[0].ty();
    Some(b.intrinsic(name, &[operands, &more(ty)].concat(), ty))
}

/// The arguments with which an AVX-512 intrinsic works on every lane.
fn unmasked(b: Builder, ty: Type) -> Vec<Value> {
    vec![b.zero(ty), b.int(b.ty(if ty.lanes() == Some(16) { Element::I16 } else { Element::I8 }), -1)]
}

/// `value * 2^exponent`.
pub fn scale(b: Builder, target: &Target, value: Value, exponent: Value) -> Option<Value> {
    const CURRENT_ROUNDING: i64 = 4;
    let more = |ty| [unmasked(b, ty), vec![b.int(b.ty(Element::I32), CURRENT_ROUNDING)]].concat();
    let name = format!("llvm.x86.avx512.mask.scalef.{}.512", suffix(value)?);
    target.has("avx512f").then(|| per_register(b, target, &name, &[value, exponent], &more))?
}

/// About 14 bits of the reciprocal square root of each float.
pub fn rsqrt_estimate(b: Builder, target: &Target, value: Value) -> Option<Value> {
    let name = format!("llvm.x86.avx512.rsqrt14.{}.512", suffix(value)?);
    target.has("avx512f").then(|| per_register(b, target, &name, &[value], &|ty| unmasked(b, ty)))?
}

/// `arr.dot_pairs`, on the widest registers that `operands` fill.
pub fn dot_pairs(b: Builder, target: &Target, operands: [Value; 2]) -> Option<Value> {
    const FORMS: [(usize, &str, &str); 3] =
        [(16, "avx512bw", "avx512.pmaddw.d.512"), (8, "avx2", "avx2.pmadd.wd"), (4, "sse2", "sse2.pmadd.wd")];
    let (ty, width) = (operands[0].ty(), operands[0].ty().lanes()?);
    let (lanes, _, name) = FORMS.into_iter().find(|form| form.0 <= width && target.has(form.1))?;
    if width > lanes {
        let half = |first| operands.map(|operand| b.pick_lanes(operand, first..first + width / 2));
        let [low, high] = [0, width / 2].map(|first| dot_pairs(b, target, half(first)));
        return Some(b.shuffle(low?, high?, (0..width).map(Some)));
    }
    let halves =
        operands.map(|it| b.convert(Opcode::LlvmBitcast, it, Type::vector(2 * width, b.ty(Element::I16))));
    Some(b.intrinsic(&format!("llvm.x86.{name}"), &halves, ty))
}

fn suffix(floats: Value) -> Option<&'static str> {
    Some(match floats.ty().float()? {
        Float::F32 => "ps",
        Float::F64 => "pd",
    })
}
