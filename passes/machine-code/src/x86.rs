//! Instructions of x86 processors that LLVM does not reach from portable code.

use arr_ir::{Attr, Builder, Element, Float, Op, Opcode, Type, Value};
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
    let (context, ty) = (b.context(), operands[0].ty());
    let spec = b
        .op(Opcode::LlvmCallIntrinsic)
        .attr("intrin", Attr::string(context, name))
        .attr("op_bundle_sizes", Attr::i32s(context, &[]));
    Some(spec.segment(&[operands, &more(ty)].concat()).segment(&[]).value(ty))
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

fn suffix(floats: Value) -> Option<&'static str> {
    Some(match floats.ty().float()? {
        Float::F32 => "ps",
        Float::F64 => "pd",
    })
}

/// A `vector.shuffle` that takes a run of lanes out of two whole registers. For floats LLVM would use a general
/// permutation, which needs a register of its own for each shift and overwrites an operand.
pub fn shift_across(b: Builder, target: &Target, shuffle: Op) -> Option<Value> {
    let (picks, ty) = (shuffle.ints("mask"), shuffle.result(0).ty());
    let element = ty.element().filter(|&element| target.shuffles_shifts(element))?;
    let suffix = match element.as_float()? {
        Float::F32 => 'd',
        Float::F64 => 'q',
    };
    let is_whole = shuffle.operand(0).ty() == ty && ty.lanes() == Some(target.lanes(element));
    let is_run = picks[0] > 0 && picks.windows(2).all(|pair| pair[1] == pair[0] + 1);
    (is_whole && is_run && picks[0] < picks.len() as i64).then(|| {
        let text = format!("valign{suffix} $${}, $1, $2, $0", picks[0]);
        let spec = b.op(Opcode::LlvmInlineAsm).operands(&shuffle.operands());
        let spec = spec.attr("asm_string", Attr::string(b.context(), &text));
        spec.attr("constraints", Attr::string(b.context(), "=v,v,v")).value(ty)
    })
}
