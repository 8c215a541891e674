//! `--arr-lower-halves` converts between `f32` and the bits of 16-bit floats.
//!
//! `f16` takes the processor's own instructions where it has them. `bf16` is a shift one way, and an addition before it the
//! other: the instruction of AVX-512 flushes subnormal numbers, and without it LLVM calls a library for each lane.

use arr_dialect::{Decode, Encode};
use arr_ir::pass::{Invocation, Outcome, Pass};
use arr_ir::{Builder, DataType, Element, FloatPredicate, Half, Opcode, Predicate, Type, Value};

use crate::scalar_ops;

/// The pass.
pub static PASS: Pass = Pass {
    name: "arr-lower-halves",
    summary: "Convert 16-bit floats with the processor's instructions, or else with integer ones",
    options: &[],
    run,
};

/// The bits that a single has after those of a half's fraction.
const FURTHER_BITS: i64 = 13;
/// By how much the exponents of a single are offset beyond a half's.
const FURTHER_BIAS: i64 = 127 - 15;

fn run(pass: &Invocation) -> Outcome {
    let target = arr_dialect::target::of(pass.module)?;
    let is_native = !target.is_x86() || target.has("f16c");
    for op in scalar_ops(pass.module, |op| matches!(op.opcode(), Opcode::Decode | Opcode::Encode)) {
        let (b, x, ty) = (Builder::before(op), op.operand(0), op.result(0).ty());
        let half = Type::of_data(b.context(), DataType::F16);
        let half = ty.lanes().map_or(half, |lanes| Type::vector(lanes, half));
        let words = Words { b, ty: ty.with_element(Element::I32) };
        let new = match (Decode::of(op).map(Decode::format), Encode::of(op).map(Encode::format)) {
            (Some(Half::F16), _) if is_native => {
                b.convert(Opcode::ExtF, b.convert(Opcode::Bitcast, x, half), ty)
            }
            (_, Some(Half::F16)) if is_native => {
                b.convert(Opcode::Bitcast, b.convert(Opcode::TruncF, x, half), ty)
            }
            (Some(Half::F16), _) => words.decode_f16(b.convert(Opcode::ExtUI, x, words.ty)),
            (Some(Half::BF16), _) => {
                words.float(words.with(Opcode::ShLI, b.convert(Opcode::ExtUI, x, words.ty), 16))
            }
            (_, Some(Half::F16)) => b.resize(words.encode_f16(x), Element::I16),
            _ => b.resize(words.encode_bf16(x), Element::I16),
        };
        op.replace_with(&[new]);
    }
    Ok(())
}

/// Arithmetic on the bits of singles.
struct Words {
    b: Builder,
    ty: Type,
}

impl Words {
    fn with(&self, opcode: Opcode, word: Value, constant: i64) -> Value {
        self.b.binary(opcode, word, self.b.int(self.ty, constant))
    }

    fn is_below(&self, word: Value, constant: i64) -> Value {
        self.b.cmpi(Predicate::Slt, word, self.b.int(self.ty, constant))
    }

    fn float(&self, word: Value) -> Value {
        self.b.convert(Opcode::Bitcast, word, self.ty.with_element(Element::F32))
    }

    fn bits(&self, float: Value) -> Value {
        self.b.convert(Opcode::Bitcast, float, self.ty)
    }

    /// `word` without its last `count` bits, to the nearest, and to an even number on a tie.
    fn rounded(&self, word: Value, count: i64) -> Value {
        let is_odd = self.with(Opcode::AndI, self.with(Opcode::ShRUI, word, count), 1);
        self.with(
            Opcode::ShRUI,
            self.b.addi(self.with(Opcode::AddI, word, (1 << (count - 1)) - 1), is_odd),
            count,
        )
    }

    fn encode_bf16(&self, x: Value) -> Value {
        let quiet = self.with(Opcode::OrI, self.with(Opcode::ShRUI, self.bits(x), 16), 0x40);
        let is_nan = self.b.cmpi(
            Predicate::Sgt,
            self.with(Opcode::AndI, self.bits(x), 0x7fff_ffff),
            self.b.int(self.ty, 0x7f80_0000),
        );
        self.b.select(is_nan, quiet, self.rounded(self.bits(x), 16))
    }

    fn decode_f16(&self, word: Value) -> Value {
        let (b, size) = (self.b, self.with(Opcode::AndI, word, 0x7fff));
        let shifted = self.with(Opcode::ShLI, size, FURTHER_BITS);
        // The product rescales subnormal numbers too.
        let scale = b.float(self.float(word).ty(), 2f64.powi(FURTHER_BIAS as i32));
        let finite = self.bits(b.binary(Opcode::MulF, self.float(shifted), scale));
        let size =
            b.select(self.is_below(size, 0x7c00), finite, self.with(Opcode::OrI, shifted, 0x7f80_0000));
        self.float(b.ori(size, self.with(Opcode::ShLI, self.with(Opcode::AndI, word, 0x8000), 16)))
    }

    fn encode_f16(&self, x: Value) -> Value {
        let (b, size) = (self.b, self.with(Opcode::AndI, self.bits(x), 0x7fff_ffff));
        // The last place of 0.5 is that of a subnormal half, so the sum does the rounding.
        let point = b.float(x.ty(), 0.5);
        let small = b.subi(self.bits(b.binary(Opcode::AddF, self.float(size), point)), self.bits(point));
        let normal = self.rounded(self.with(Opcode::SubI, size, FURTHER_BIAS << 23), FURTHER_BITS);
        let finite = b.select(
            self.is_below(size, (FURTHER_BIAS + 1) << 23),
            small,
            self.with(Opcode::MinUI, normal, 0x7c00),
        );
        let size = b.select(b.cmpf(FloatPredicate::Uno, x, x), b.int(self.ty, 0x7e00), finite);
        b.ori(size, self.with(Opcode::AndI, self.with(Opcode::ShRUI, self.bits(x), 16), 0x8000))
    }
}
